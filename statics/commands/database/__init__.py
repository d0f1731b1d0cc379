"""HELP's chapter "The database"."""
