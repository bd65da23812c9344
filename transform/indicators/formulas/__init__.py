"""The language of formulas, compiled to SQL. A formula is parsed as arithmetic and never run."""
