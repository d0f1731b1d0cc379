"""Plastic collapse."""
