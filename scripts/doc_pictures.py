"""Redraw the manual's pictures by running the shipped decks."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

PICTURES = {
    "H1-1-diagrams": "first-beam",
    "G4-2-moments": "grid-moments",
    "B2-1-diagrams": "beam",
    "B4-2-moments": "envelope",
    "W3-1-free-body": "free-body",
    "W4-1-mechanism": "mechanism",
    "W7-3-train": "train",
    "XIE-1-moments": "rigid-frame-moments",
    "XIE-3-stresses": "rigid-frame-stresses",
    "XIESTUDY-1-plot": "rigid-frame-energy",
    "BORGES-1-plot": "hanger-force",
    "BORGES-2-plot": "deck-moment",
}


def main() -> None:
    target = Path(__file__).parent.parent / "docs" / "pictures"
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        for deck in dict.fromkeys(name.partition("-")[0] for name in PICTURES):
            environment = os.environ | {"STATICS_HOME": folder}
            subprocess.run(
                [sys.executable, "-m", "statics", deck], cwd=folder, env=environment, check=True, capture_output=True
            )
        for made, name in PICTURES.items():
            with Image.open(Path(folder, f"{made}.png")) as picture:
                picture.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(
                    target / f"{name}.png", optimize=True
                )


if __name__ == "__main__":
    main()
