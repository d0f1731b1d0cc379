"""Named matrices with their labels and origins, and how they are saved."""
