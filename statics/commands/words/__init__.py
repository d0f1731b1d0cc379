"""HELP's chapter "A structure in words": a shorter way to fill the textbook's matrices."""
