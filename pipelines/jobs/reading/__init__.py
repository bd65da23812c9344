"""Reading documents in other processes, so that one bad file costs only itself."""
