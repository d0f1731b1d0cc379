"""Headless Chromium, driven over its DevTools pipe."""

import base64
import json
import os
import re
import select
import subprocess
from contextlib import contextmanager
from pathlib import Path

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --remote-debugging-pipe""".split()
INCHES = {"A4": (8.27, 11.69), "Letter": (8.5, 11)}
PATIENCE = 60


class Browser:
    def __init__(self, process):
        self.process, self.pending, self.count, self.session, self.events = process, b"", 0, {}, []
        target = self.send("Target.createTarget", url="about:blank")["targetId"]
        self.session = {"sessionId": self.send("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]}
        self.send("Page.enable")
        self.send("Network.enable")
        self.send("Emulation.setFocusEmulationEnabled", enabled=True)

    def _next(self):
        while b"\0" not in self.pending:
            assert select.select([self.process.stdout], [], [], PATIENCE)[0], "The browser does not answer."
            self.pending += (chunk := os.read(self.process.stdout.fileno(), 1 << 20))
            assert chunk, "The browser has gone."
        message, _, self.pending = self.pending.partition(b"\0")
        self.events.append(json.loads(message))
        return self.events[-1]

    def send(self, method, **params):
        self.count += 1
        message = {"id": self.count, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        while (answer := self._next()).get("id") != self.count:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def open(self, name, width=1100, height=600):
        self.send("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        self.events = []
        self.send("Page.navigate", url=Path(name).absolute().as_uri())
        while not any(event.get("method") == "Page.loadEventFired" for event in self.events):
            self._next()

    @property
    def requests(self):
        return [e["params"]["request"]["url"] for e in self.events if e.get("method") == "Network.requestWillBeSent"]

    def value(self, expression):
        answer = self.send("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def point_at(self, element):
        """Scroll to the element that an expression gives, and move the mouse onto it."""
        x, y = self.value(
            f"{{ const e = {element}; e.scrollIntoView({{block: 'end', inline: 'center'}}); "
            "const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2] }"
        )
        self.send("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)

    def tab(self):
        for kind in ("rawKeyDown", "keyUp"):
            self.send("Input.dispatchKeyEvent", type=kind, key="Tab", code="Tab", windowsVirtualKeyCode=9)

    def printed(self, paper):
        width, height = INCHES[paper]
        return base64.b64decode(self.send("Page.printToPDF", paperWidth=width, paperHeight=height)["data"])

    def pages(self, paper):
        return len(re.findall(rb"/Type\s*/Page\b", self.printed(paper)))


@contextmanager
def chromium(profile):
    flags = [*FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
    # The browser listens on file descriptor 3, and answers on 4.
    line = ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 >/dev/null 2>&1 </dev/null', "sh", *flags]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield Browser(process)
        finally:
            process.terminate()
