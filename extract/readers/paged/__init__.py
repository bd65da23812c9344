"""A whole document of pages: which pages hold statements, and a second look at cells that the sums doubt."""
