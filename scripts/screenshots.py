"""Take the manual's screenshots of the workbench. It needs Playwright, and `chromium` on the PATH."""

from __future__ import annotations

import io
import os
import tempfile

from manual import PICTURES
from PIL import Image
from workbench_driver import SCREEN, Bench, browser, served


def take(bench: Bench, name: str) -> None:
    bench.settle()
    with Image.open(io.BytesIO(bench.page.screenshot())) as image:
        image.convert("RGB").save(PICTURES / f"{name}.png", optimize=True)


def main() -> None:
    with browser() as chromium, served() as (_, address):
        bench = Bench(chromium.new_page(viewport=SCREEN), address)
        bench.press("Frame")
        bench.click((1, 0), (1, 4), (7, 4))
        bench.point_at(7, 0)
        take(bench, "workbench-drawing")
        bench.press("Examples", "A portal frame in the wind", "node B Fx", "M")
        bench.point_at(5, 4)
        take(bench, "workbench")
        bench.press("Examples", "A lorry on its influence line", "Dark")
        bench.page.get_by_label("First axle").fill("27")
        take(bench, "workbench-lorry")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["STATICS_HOME"] = folder
        main()
