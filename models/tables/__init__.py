"""The tables that packages hand each other, declared once: their columns, types and meanings.

`warehouse` fills `store`, `transform` makes `analysis` from it, and `views` are what everyone else reads.
"""
