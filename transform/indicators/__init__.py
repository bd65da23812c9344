"""Indicators: declared once in `catalogue`, compiled to SQL, and computed for all firms at a time."""
