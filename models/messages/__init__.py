"""Notes as codes with values, and their words. English stands in the code, and Czech in the .po files of `cs`."""
