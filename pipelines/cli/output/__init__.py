"""What the commands say of their own work."""
