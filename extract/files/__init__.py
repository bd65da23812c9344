"""Files that nobody vouches for: what they are, how they unpack, and how large they may be."""
