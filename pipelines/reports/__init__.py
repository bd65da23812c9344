"""Whatever shows data. It reads the public views alone, as a user's SQL would."""
