"""The textbook's steps. Each module has the name of the grid's command, and serves every family."""
