"""Exercises: seeded values, questions, sheets for a class, and their grading."""
