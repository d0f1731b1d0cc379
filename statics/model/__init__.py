"""The student's structure: its tables, sections and load cases, and the steps that solve it."""
