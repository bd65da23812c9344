"""Checked statements to standard items."""
