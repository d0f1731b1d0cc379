"""What statics suggests and explains: the next step, the meaning of a row, and the pages of HELP."""
