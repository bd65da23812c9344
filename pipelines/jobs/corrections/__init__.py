"""Corrections by the user: of a standard item, of a printed cell, or of a whole document."""
