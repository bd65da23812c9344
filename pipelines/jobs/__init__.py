"""The work behind each command. Jobs know nothing of the command line or of Prefect."""
