"""HELP's chapter "Results and load cases"."""
