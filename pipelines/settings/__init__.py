"""What the user sets: in the environment, and in `settings.toml`."""
