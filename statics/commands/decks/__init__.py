"""Running and listing decks."""
