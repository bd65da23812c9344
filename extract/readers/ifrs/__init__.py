"""IFRS statements, in print or as ESEF. Their sums are found by arithmetic, and their items by label."""
