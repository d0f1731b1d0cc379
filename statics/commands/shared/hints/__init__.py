"""What statics suggests: the next step, and the meaning of a row."""
