"""Notes as codes with values, and their words. English stands in the code, and Czech in `cs.po`, by gettext."""
