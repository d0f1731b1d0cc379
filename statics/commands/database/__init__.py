"""Making, changing, showing and saving matrices."""
