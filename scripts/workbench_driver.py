"""The workbench in a real browser, worked as a student works it: for its tests, its benchmark and its screenshots."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, Locator, Page, sync_playwright

CHROMIUM = shutil.which("chromium")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
SCREEN = {"width": 1280, "height": 720}
# The page has had an answer to all that it has asked, three times running. The program answers in order.
SETTLED = """async () => {
    const { ask, isWaiting } = await import("./connection.js");
    for (let calm = 0; calm < 3; calm = isWaiting() ? 0 : calm + 1) {
        await ask("history");
        await new Promise(requestAnimationFrame);
    }
}"""
SPOT = """async (point) => {
    const [x, y] = (await import("./camera.js")).camera.project(point);
    const { left, top } = document.getElementById("stage").getBoundingClientRect();
    return [left + x, top + y];
}"""
# The seconds from a gesture until the frame that holds the new picture has been painted.
TIMED_MOVE = """async (gesture) => {
    const { perform } = await import("./connection.js");
    const shown = new Promise((resolve) => {
        new MutationObserver(resolve).observe(document.getElementById("drawing"), { childList: true });
    });
    const started = performance.now();
    perform(gesture);
    await shown;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return (performance.now() - started) / 1000;
}"""


@contextmanager
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@contextmanager
def served(*arguments: str) -> Iterator[tuple[subprocess.Popen[str], str]]:
    """Run `statics --web`, and give its process and its address."""
    line = [sys.executable, "-m", "statics", "--web", "--no-browser", *arguments]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True, env=os.environ) as process:
        try:
            assert process.stdout
            yield process, process.stdout.readline().split()[-1]
        finally:
            process.kill()


class Bench:
    def __init__(self, page: Page, address: str) -> None:
        self.page, self.address, self.faults = page, address, list[str]()
        page.set_default_timeout(30_000)
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("console", lambda message: self.faults.append(message.text) if message.type == "error" else None)
        page.goto(address)
        self.await_start()

    def await_start(self) -> None:
        self.page.locator("#advice:not(:empty)").wait_for()
        self.settle()

    def settle(self) -> None:
        self.page.evaluate(SETTLED)

    def text(self, name: str) -> str:
        return self.page.locator(f"#{name}").text_content() or ""

    def labels(self) -> list[str]:
        """Return the words and values that are written in the picture."""
        return [each.replace("\N{MINUS SIGN}", "-") for each in self.page.locator("#drawing text").all_text_contents()]

    def commands(self) -> list[str]:
        return [each.partition("> ")[2] for each in self.page.locator("#log .typed").all_text_contents()]

    def type(self, *lines: str) -> None:
        for line in lines:
            self.page.fill("#line", line)
            self.page.press("#line", "Enter")
            self.settle()

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, *names: str) -> None:
        for name in names:
            self.button(name).last.click()
            self.settle()

    def spot(self, *point: float) -> list[float]:
        return self.page.evaluate(SPOT, [*point, 0, 0][:3])

    def point_at(self, *point: float) -> None:
        self.page.mouse.move(*self.spot(*point))
        self.settle()

    def click(self, *points: tuple[float, ...]) -> None:
        for point in points:
            self.page.mouse.click(*self.spot(*point))
            self.settle()

    def drag(self, start: tuple[float, ...], end: tuple[float, ...], lets_go: bool = True) -> None:
        self.point_at(*start)
        self.page.mouse.down()
        self.page.mouse.move(*self.spot(*end), steps=12)
        self.settle()
        if lets_go:
            self.page.mouse.up()
            self.settle()
