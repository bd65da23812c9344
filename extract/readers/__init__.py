"""Pages, XML and tables to statements."""
