"""Matrix structural analysis, a step at a time.

The public interface is `Session` and `StaticsError`. Everything else in the package may change.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from statics.errors import StaticsError
from statics.version import __version__

if TYPE_CHECKING:
    from statics.session import Session

__all__ = ["Session", "StaticsError", "__version__"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that the command line can set NumPy up before it loads.
    if name == "Session":
        from statics.session import Session

        return Session
    raise AttributeError(f"module 'statics' has no attribute {name!r}")


def load_ipython_extension(ipython: Any) -> None:
    """Add the %%statics cell magic. IPython calls this for `%load_ext statics`."""
    from statics.notebook import register

    register(ipython)
