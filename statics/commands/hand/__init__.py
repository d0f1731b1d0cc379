"""HELP's chapter "Hand methods": the tables that students are examined in."""
