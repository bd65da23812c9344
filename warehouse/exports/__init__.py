"""Files to hand on. Each is written whole or not at all."""
