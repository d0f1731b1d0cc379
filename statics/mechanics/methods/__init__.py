"""Methods that are built on the solution: the transformation method, influence lines, trains and the cable."""
