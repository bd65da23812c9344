"""A verdict on each firm's year, and short sentences about it, from stated rules."""
