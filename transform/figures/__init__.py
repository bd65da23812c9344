"""Which figure stands for a firm's year, and why."""
