"""The current results, the solutions of the load cases, and which analysis takes which feature."""
