"""Statements with no statutory lines: IFRS, in print or as ESEF, and the changes in equity.

Their sums are found by arithmetic, and their rows are mapped to the standard items by label.
"""
