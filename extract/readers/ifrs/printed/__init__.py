"""IFRS statements on pages: words to lines, panels, tables and columns, then the primary statements among them."""
