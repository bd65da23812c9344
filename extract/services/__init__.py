"""Clients of the public registers. They keep to the limits and never work round a block."""
