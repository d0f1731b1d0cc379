"""HELP's chapter "Decks and help"."""
