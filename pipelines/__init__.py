"""Putting the parts together: the steps, the command line and the demo."""
