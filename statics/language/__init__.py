"""From text to commands and numbers. Nothing here knows what a command does."""
