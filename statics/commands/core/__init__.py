"""What the handlers share. Nothing here declares a command."""
