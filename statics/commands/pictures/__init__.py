"""Pictures of structures, results and tables."""
