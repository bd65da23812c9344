"""A made-up sector, its filings, and a stand-in register that serves them on loopback. The tests use them too."""
