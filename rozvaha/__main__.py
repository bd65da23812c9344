"""`python -m rozvaha` is the `rozvaha` command."""

from pipelines.cli import main

main()
