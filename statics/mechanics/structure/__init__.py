"""What is analysed: families, structures, sections and loads."""
