"""Who gets into `statics --web`, and how it starts and stops."""

import asyncio
import http.client
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import aiohttp
import pytest
from helpers import PROGRAM, program

from statics import limits

driver = pytest.importorskip("workbench_driver")


def get(address, path, **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=30)
    connection.request("GET", path, headers=headers)
    return connection.getresponse()


def converse(address, *texts, origin=None, until="ended"):
    """Send some messages, and return all that comes back until some words come, or the line closes."""

    async def talk():
        async with aiohttp.ClientSession() as session, session.ws_connect(address + "socket", origin=origin) as line:
            for text in texts:
                await line.send_str(text)
            said = []
            async for message in line:
                said.append(message.data)
                if until in str(message.data):
                    break
            return said

    return asyncio.run(asyncio.wait_for(talk(), 30))


def test_only_the_secret_with_our_own_host_and_origin_gets_in():
    with driver.served() as (process, address), driver.served() as (_, other):
        own = urlsplit(address)
        assert own.hostname == "127.0.0.1" and len(own.path) > 30 and own.path != urlsplit(other).path
        page = get(address, own.path)
        assert page.status == 200 and b"<title>statics" in page.read()
        policy = page.getheader("Content-Security-Policy")
        assert "default-src 'none'" in policy and "unsafe" not in policy and "frame-ancestors 'none'" in policy
        for path in ("/", "/main.js", "/socket", urlsplit(other).path, own.path[:-2] + "/", "/%C3%A9/"):
            assert get(address, path).status == 403, path
        for headers in ({"Host": f"example.test:{own.port}"}, {"Origin": "http://example.test"}, {"Origin": "null"}):
            assert get(address, own.path, **headers).status == 403
        assert get(address, own.path + "..%2Fserver.py").status == 404
        assert get(address, own.path, **{"Content-Length": str(limits.REQUEST_BYTES + 1)}).status == 413
        write = '{"id": 1, "ask": "enter", "text": "SET X=1\\nSAVE made.db\\nSTOP"}'
        with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
            converse(address, write, origin=f"http://127.0.0.1:{urlsplit(other).port}")
        assert not Path("made.db").exists()
        assert "ended" in converse(address, write, origin=f"http://{own.netloc}")[-1]
        assert Path("made.db").exists() and process.wait(30) == 0


@pytest.mark.parametrize("text", ["[]", "x" * (limits.REQUEST_BYTES + 1)], ids=["garbled", "too long"])
def test_a_bad_message_closes_only_its_own_line(text):
    with driver.served() as (_, address):
        with suppress(aiohttp.ClientError, ConnectionError):
            converse(address, text)
        said = converse(address, '{"id": 1, "ask": "nothing"}', '{"id": 2, "ask": "enter", "text": "STOP"}')
        assert any("Reload the page" in each for each in said)


def test_a_busy_port_says_what_to_do():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = program("--web", "--port", str(taken.getsockname()[1]))
    assert run.returncode == 1 and "another program is using it" in run.stderr and "Choose another" in run.stderr


@pytest.mark.parametrize("words", ["--port 8000", "--no-browser", "--web -i", "--web --no-plots", "--web --port 70000"])
def test_options_that_do_not_go_together(words):
    assert program(*words.split()).returncode == 2


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="any other system has a browser")
def test_with_no_browser_it_says_so_and_ctrl_c_keeps_the_work(monkeypatch):
    monkeypatch.delenv("BROWSER", raising=False)
    with subprocess.Popen([*PROGRAM, "--web", "V1"], stdout=subprocess.PIPE, text=True) as process:
        try:
            lines = [process.stdout.readline() for _ in range(3)]
            assert "No browser could be opened" in lines[2]
            converse(lines[0].split()[-1], '{"id": 1, "ask": "enter", "text": "SET LEFT=7"}', until="LEFT = 7")
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == 0 and "RESUME" in process.stdout.read()
        finally:
            process.kill()
    assert "= 14" in program("-q", text="RESUME\nPRINT 2*LEFT").stdout


@pytest.mark.skipif(os.name == "nt", reason="needs a shell script")
def test_the_browser_is_given_a_ticket_that_serves_once_and_not_the_secret(monkeypatch):
    Path("browser").write_text('#!/bin/sh\necho "$1" > part && mv part given\n')
    Path("browser").chmod(0o755)
    monkeypatch.setenv("BROWSER", str(Path("browser").absolute()))
    with subprocess.Popen([*PROGRAM, "--web"], stdout=subprocess.PIPE, text=True) as process:
        try:
            address, deadline = process.stdout.readline().split()[-1], time.monotonic() + 30
            while not Path("given").exists() and time.monotonic() < deadline:
                time.sleep(0.02)
            ticket = urlsplit(Path("given").read_text().strip()).path
            assert ticket not in address and get(address, ticket).getheader("Location") == address
            assert get(address, ticket).status == 403
        finally:
            process.kill()


def test_view_in_a_deck_says_that_it_needs_the_prompt(student):
    student.run("SET X=1|VIEW")
    assert "statics --web" in student.warnings[0]
