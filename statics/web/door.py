"""Who may come in. Commands read and write files, so every request must show the secret, and come from our own page.

The secret is in the address's path, and not in a cookie, which a browser would hand to any other port of this host.
"""

from __future__ import annotations

import secrets
from collections.abc import Mapping

HOST = "127.0.0.1"


class Door:
    def __init__(self, port: int) -> None:
        self.port, self.secret = port, secrets.token_urlsafe(24)
        self.host = HOST if port == 80 else f"{HOST}:{port}"
        self.origin = f"http://{self.host}"
        self.address = f"{self.origin}/{self.secret}/"
        self._tickets: list[str] = []

    def ticket(self) -> str:
        """Return an address that leads in once. A browser's command line can be read by all the computer's users."""
        self._tickets.append(ticket := secrets.token_urlsafe(24))
        return f"{self.origin}/{ticket}"

    def is_from_here(self, headers: Mapping[str, str]) -> bool:
        """Another site's page names itself in Origin or, if it has pointed its name at this computer, in Host."""
        return headers.get("Host") == self.host and headers.get("Origin", self.origin) == self.origin

    def is_secret(self, word: str) -> bool:
        return _is_same(word, self.secret)

    def takes_ticket(self, word: str) -> bool:
        if is_good := any(_is_same(word, ticket) for ticket in self._tickets):
            self._tickets.remove(word)
        return is_good

    @property
    def headers(self) -> dict[str, str]:
        """For every response: the page may load and run only its own files, and may not be framed."""
        policy = (
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src "
            f"ws://{self.host}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
        )
        return {
            "Content-Security-Policy": policy,
            "Cross-Origin-Opener-Policy": "same-origin",
            "Cross-Origin-Resource-Policy": "same-origin",
            "Referrer-Policy": "no-referrer",
            "X-Content-Type-Options": "nosniff",
            "Cache-Control": "no-store",
        }


def _is_same(word: str, secret: str) -> bool:
    return secrets.compare_digest(word.encode(errors="replace"), secret.encode())
