"""How a command is declared, found and called. Nothing here knows any one command."""
