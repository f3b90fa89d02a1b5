"""What decoding a tile needs to know of the header."""

import ctypes
import struct
from dataclasses import dataclass, replace

import numpy as np

from .metadata import Item, own_item
from .samples import TYPES, nodata_sample

ALPHA_INTERPRETATION = b"\x06"
NEAREST, AVERAGE, MODE = 0, 4, 5


@dataclass
class Band:
    is_alpha: bool
    nodata: bytes | None
    # The red, green, blue and alpha of each entry, from 0 to 255.
    palette: np.ndarray


@dataclass
class Layout:
    dtype: np.dtype
    bands: list[Band]
    mask_count: int
    resampling: int
    nodata_pixel: np.ndarray | None

    def is_reduced(self) -> bool:
        """Whether tile levels 1 and 2 come from the full tile, unless they are mean levels."""
        return self.resampling in (AVERAGE, MODE)

    def band_alone(self, band: int) -> "Layout":
        return replace(self, bands=[self.bands[band]], mask_count=min(self.mask_count, 1),
                       nodata_pixel=None)

    def blank_pixel(self) -> bytes:
        zero = bytes(self.dtype.itemsize)
        return b"".join(band.nodata or zero for band in self.bands) + bytes(self.mask_count)


def read_band(items: list[Item], sample_type: str) -> Band:
    return Band(own_item(items, "role") == ALPHA_INTERPRETATION,
                nodata_sample(own_item(items, "nodata"), sample_type),
                read_palette(own_item(items, "palette")))


def read_palette(item: bytes | None) -> np.ndarray:
    if not item or item[0] not in (1, 2) or (len(item) - 1) % (4 * item[0]):
        return np.zeros((0, 4), int)
    high_bytes = item[item[0]::item[0]]
    return np.frombuffer(high_bytes, np.uint8).reshape(4, -1).T.astype(int)


def read_nodata_pixel(items: list[Item], sample_type: str, band_count: int) -> np.ndarray | None:
    text = next((item[2] for item in items if item[:2] == ("", "NODATA_VALUES")), b"")
    numbers = [strtod(word) for word in text.split(b" ") if word]
    if len(numbers) != band_count or sample_type[0] == "c" or sample_type.endswith("int64"):
        return None
    samples = [nodata_sample(number, sample_type) for number in numbers]
    if None in samples:
        return None
    return np.frombuffer(b"".join(filter(None, samples)), TYPES[sample_type])


def strtod(word: bytes) -> bytes | None:
    """The number that is the whole word, as an f64. Python's own float() has another grammar."""
    function = ctypes.CDLL(None).strtod
    function.restype = ctypes.c_double
    rest = ctypes.c_char_p()
    number = function(word, ctypes.byref(rest))
    return None if rest.value else struct.pack("<d", number)
