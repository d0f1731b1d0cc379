"""HELP's chapter "Matrix commands"."""
