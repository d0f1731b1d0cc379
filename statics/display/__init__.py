"""What the student sees: messages, tables, pictures and the report."""
