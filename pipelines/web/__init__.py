"""The local app: a face over the commands, the public views and the reports, for people who write no SQL."""
