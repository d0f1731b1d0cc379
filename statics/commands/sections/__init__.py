"""Cross-sections and their stresses."""
