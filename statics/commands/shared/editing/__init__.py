"""Changing the model's tables, and saying what they hold."""
