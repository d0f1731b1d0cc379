"""Stability, and the linear solution. Begin with `method`, which is the textbook's few lines."""
