"""Reading and checking the student's tables."""
