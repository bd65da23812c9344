"""Tables that people keep: CSV files and workbooks."""
