"""The tables that describe a structure: reading them, checking them and putting them in words."""
