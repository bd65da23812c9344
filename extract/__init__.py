"""Outside world to statements: register clients, readers and checks."""

# Raise it with any change to what the readers give: stored readings of an older version are made again.
READER_VERSION = 7
