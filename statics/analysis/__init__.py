"""The results in hand, the solutions of the load cases, and which analysis takes which feature."""
