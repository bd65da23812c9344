"""Scanned pages to words with boxes."""
