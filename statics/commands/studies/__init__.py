"""HELP's chapter "Studies"."""
