"""Czech companies' financial statements, from Python."""
