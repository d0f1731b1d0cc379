"""The commands. Each module declares its commands beside their handlers, and importing it registers them."""

from importlib import import_module

from statics.commands.registry import COMMANDS, find_command

# In the order of HELP and the reference.
for _module in (
    *("loadr", "print", "list", "edit", "export", "resume", "submit", "help"),
    *("gridex", "grideq", "merge", "gridld", "grmstf", "grgstf", "grdfrc", "pltgrd", "diagrm", "combine"),
    *("algebra", "solve", "blocks", "assembly"),
    *("freebd", "mechan", "transf", "influ", "report"),
    *("section", "energy", "sweep", "optimise", "pltxy", "cable"),
):
    import_module(f"{__name__}.{_module}")

__all__ = ["COMMANDS", "find_command"]
