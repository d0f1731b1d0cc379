"""The prompt: completion, highlighting, hints and history."""
