"""PDF files to pages of words."""
