"""The commands: a folder for each chapter of HELP, and `core` for what they share."""
