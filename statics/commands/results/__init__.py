"""Reading, adding and reporting results."""
