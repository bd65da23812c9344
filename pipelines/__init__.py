"""Putting the parts to work: jobs, Prefect flows, reports, the command line and the demo."""
