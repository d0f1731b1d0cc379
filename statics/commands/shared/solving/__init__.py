"""Getting the current analysis or solution, running the steps that are due, and storing the results."""
