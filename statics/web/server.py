"""The web server, in a thread of its own. It hands out the page's files, and carries messages to and from each tab.

A tab sends {"id": 7, "ask": "picture", ...} over its WebSocket, and gets {"id": 7, "answer": ...} or an "error".
All tabs get the news: {"log": [...]}, {"state": ...}, {"activity": ...} and {"ended": true}.
"""

from __future__ import annotations

import asyncio
import errno
import json
import logging
import socket
import threading
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Protocol

from aiohttp import WSMsgType, web

from statics import files, limits
from statics.errors import StaticsError
from statics.web.door import HOST, Door
from statics.web.messages import Message, Request, Tab

PAGE = Path(__file__).with_name("page")
# Windows keeps its own list, in which a script may be plain text.
KINDS = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
FORBIDDEN = "403: This is not the workbench's address. Use the whole of the one that statics showed when it started.\n"
# How often the tabs are told what long work is doing, in seconds.
TICK = 0.2


class Clerk(Protocol):
    """What answers the tabs. Its methods are called in the server's thread, and must not wait."""

    def submit(self, request: Request) -> None: ...

    def activity(self) -> str: ...


class Server:
    def __init__(self, port: int) -> None:
        try:
            self._socket = socket.create_server((HOST, port))
        except OSError as error:
            why = "another program is using it" if error.errno == errno.EADDRINUSE else files.reason(error)
            raise StaticsError(
                f"The workbench cannot use port {port}: {why}.", "Choose another, or leave it out for any that is free."
            ) from None
        self.door = Door(self._socket.getsockname()[1])
        self._files = {path.name: path for path in PAGE.iterdir() if path.suffix in KINDS} | {"": PAGE / "index.html"}
        self._outboxes: dict[Tab, asyncio.Queue[str | None]] = {}
        # All that a tab needs when it opens, so that it is served at once, even while a command is at work.
        self._log: deque[Message] = deque(maxlen=limits.LOG_ENTRIES)
        self._latest: Message = {}

    def start(self, clerk: Clerk) -> None:
        self._clerk, is_ready = clerk, threading.Event()
        self._thread = threading.Thread(target=lambda: asyncio.run(self._serve(is_ready)), daemon=True)
        self._thread.start()
        is_ready.wait()

    def close(self) -> None:
        self._soon(self._is_closing.set)
        self._thread.join(3)

    def announce(self, news: Message) -> None:
        self._soon(lambda: self._announce(news))

    def reply(self, request: Request, answer: Message) -> None:
        text = json.dumps({"id": request.id, **answer}, allow_nan=False)

        def post() -> None:
            if request.tab in self._outboxes:
                self._outboxes[request.tab].put_nowait(text)

        self._soon(post)

    def _soon(self, work: Callable[[], object]) -> None:
        # Once the server has closed, there is no one to tell.
        with suppress(RuntimeError):
            self._loop.call_soon_threadsafe(work)

    def _announce(self, news: Message) -> None:
        if "log" in news:
            self._log.extend(news["log"])
        else:
            self._latest |= news
        text = json.dumps(news)
        for outbox in self._outboxes.values():
            outbox.put_nowait(text)

    async def _serve(self, is_ready: threading.Event) -> None:
        self._loop, self._is_closing = asyncio.get_running_loop(), asyncio.Event()
        app = web.Application(middlewares=[self._guard], client_max_size=limits.REQUEST_BYTES)
        app.on_response_prepare.append(self._add_headers)
        app.add_routes([web.get("/{secret}/socket", self._converse), web.get("/{secret}/{name:.*}", self._send_file)])
        # A stranger's garbled request is refused, and is no news to the student.
        unheard = logging.Logger("statics.web", logging.CRITICAL)
        runner = web.AppRunner(app, access_log=None, logger=unheard, shutdown_timeout=1)
        await runner.setup()
        await web.SockSite(runner, self._socket).start()
        is_ready.set()
        while not self._is_closing.is_set():
            with suppress(asyncio.TimeoutError):
                await asyncio.wait_for(self._is_closing.wait(), TICK)
            if (activity := self._clerk.activity()) != self._latest.get("activity", ""):
                self._announce({"activity": activity})
        self._announce({"ended": True})
        for outbox in self._outboxes.values():
            outbox.put_nowait(None)
        await asyncio.sleep(0.05)
        await runner.cleanup()

    @web.middleware
    async def _guard(
        self, request: web.Request, handler: Callable[[web.Request], Awaitable[web.StreamResponse]]
    ) -> web.StreamResponse:
        first, slash, _ = request.path.removeprefix("/").partition("/")
        if not self.door.is_from_here(request.headers):
            return web.Response(status=403, text=FORBIDDEN)
        if not slash and (self.door.is_secret(first) or self.door.takes_ticket(first)):
            return web.Response(status=303, headers={"Location": self.door.address})
        if not self.door.is_secret(first):
            return web.Response(status=403, text=FORBIDDEN)
        if (request.content_length or 0) > limits.REQUEST_BYTES:
            return web.Response(status=413, text="413: That request is too large.\n")
        return await handler(request)

    async def _add_headers(self, request: web.Request, response: web.StreamResponse) -> None:
        response.headers.update(self.door.headers)

    async def _send_file(self, request: web.Request) -> web.Response:
        if (path := self._files.get(request.match_info["name"])) is None:
            raise web.HTTPNotFound
        return web.Response(body=path.read_bytes(), content_type=KINDS[path.suffix], charset="utf-8")

    async def _converse(self, request: web.Request) -> web.WebSocketResponse:
        connection = web.WebSocketResponse(max_msg_size=limits.REQUEST_BYTES, compress=False, timeout=1)
        await connection.prepare(request)
        tab, outbox = Tab(), asyncio.Queue[str | None]()
        outbox.put_nowait(json.dumps({"hello": limits.REQUEST_BYTES, "log": list(self._log), **self._latest}))
        self._outboxes[tab] = outbox
        self._announce({"tabs": len(self._outboxes)})
        sender = asyncio.create_task(_send_all(outbox, connection))
        try:
            async for message in connection:
                if message.type != WSMsgType.TEXT or (asked := _request(tab, message.data)) is None:
                    break
                self._clerk.submit(asked)
        finally:
            del self._outboxes[tab]
            self._announce({"tabs": len(self._outboxes)})
            sender.cancel()
        return connection


async def _send_all(outbox: asyncio.Queue[str | None], connection: web.WebSocketResponse) -> None:
    with suppress(ConnectionError):
        while (text := await outbox.get()) is not None:
            await connection.send_str(text)
        await connection.close()


def _request(tab: Tab, text: str) -> Request | None:
    try:
        fields: dict[str, Any] = json.loads(text)
        return Request(tab, int(fields.pop("id")), str(fields.pop("ask")), fields)
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        return None
