"""HELP's chapter "Analysis". Each module has the name of the grid command, and serves every family."""
