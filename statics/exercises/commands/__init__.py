"""The commands for setting, doing and marking exercises."""
