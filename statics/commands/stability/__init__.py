"""Elastic buckling."""
