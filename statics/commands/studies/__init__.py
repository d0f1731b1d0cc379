"""Parameter studies and optimisation."""
