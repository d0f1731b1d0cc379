"""Write docs/reference.md from the commands' declarations."""

from pathlib import Path

from statics.help.pages import reference

(Path(__file__).parent.parent / "docs" / "reference.md").write_text(reference(), encoding="utf-8", newline="\n")
