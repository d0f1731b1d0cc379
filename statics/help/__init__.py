"""HELP: its pages, its topics and its search."""
