"""How well the scoring models foresaw the failures that are known."""
