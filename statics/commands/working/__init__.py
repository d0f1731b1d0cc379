"""HELP's chapter "Showing the working"."""
