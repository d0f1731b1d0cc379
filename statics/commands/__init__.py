"""The commands. Each module declares its commands beside their handlers, and importing it registers them."""

from importlib import import_module

from statics.commands.core.registry import COMMANDS, find_command

# A folder for each chapter of HELP, with its modules in the order that HELP and the reference list them.
_CHAPTERS = {
    "database": "loadr print list edit merge export resume",
    "decks": "submit help",
    "analysis": "gridex grideq gridld grmstf grgstf grdfrc pltgrd",
    "results": "diagrm combine",
    "matrices": "algebra solve blocks assembly",
    "working": "freebd mechan transf influ report",
    "studies": "section energy sweep optimise pltxy cable",
}
for _chapter, _modules in _CHAPTERS.items():
    for _module in _modules.split():
        import_module(f"{__name__}.{_chapter}.{_module}")

__all__ = ["COMMANDS", "find_command"]
