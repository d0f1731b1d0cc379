"""What the handlers of several subjects share. Nothing here declares a command."""
