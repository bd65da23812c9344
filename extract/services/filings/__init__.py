"""Which of a firm's filings and files to spend requests on."""
