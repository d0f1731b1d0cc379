"""HELP's chapter "A second course": buckling, collapse and vibration."""
