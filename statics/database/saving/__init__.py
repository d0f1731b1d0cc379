"""A database in a file. `docs/saving.md` gives the format."""
