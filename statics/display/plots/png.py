"""Pixels as a PNG file.

Pillow tries several filters on every row, and cannot be told not to. On a drawing that is mostly blank, that takes
longer than packing the rows as they are, and saves little room.
"""

from __future__ import annotations

import struct
import zlib

import numpy as np
from numpy.typing import NDArray

SIGNATURE = b"\x89PNG\r\n\x1a\n"
RGBA, NO_FILTER, PER_METRE = 6, b"\0", 1
# The tightest of zlib's quick levels.
LEVEL = 3


def encoded(pixels: NDArray[np.uint8], dpi: float) -> bytes:
    """Return the file for (height, width, 4) bytes of red, green, blue and opacity."""
    packer, density = zlib.compressobj(LEVEL), round(dpi / 0.0254)
    rows = [packer.compress(NO_FILTER + row.tobytes()) for row in pixels]
    chunks = (
        b"IHDR" + struct.pack(">IIBB3x", pixels.shape[1], pixels.shape[0], 8, RGBA),
        b"pHYs" + struct.pack(">IIB", density, density, PER_METRE),
        b"".join([b"IDAT", *rows, packer.flush()]),
        b"IEND",
    )
    return SIGNATURE + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )
