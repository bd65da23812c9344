"""Short sentences about a firm's year, from stated rules."""
