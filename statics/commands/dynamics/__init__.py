"""Vibration and earthquake response."""
