"""Statements on the forms of decree 500/2002 Sb."""
