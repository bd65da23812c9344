"""The sums that prove a statement, and the status that they give each row."""
