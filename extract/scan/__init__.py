"""Scanned pages to words with boxes, and a second look at the cells that the sums put in doubt."""
