"""Firms compared: panels and ranks in sectors and peer groups."""
