"""The methods by id: the first table of docs/format.md."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..part import Part
from ..samples import TYPES
from . import (bilevel, bitplane, constant, hgi, hgi_mean, jpeg, mixing, mrk, object_dct,
               object_wavelet, palette, palette_rgb, quad, zstd)


@dataclass
class Method:
    decode: Callable[[Part], np.ndarray]
    types: list[np.dtype]
    has_levels: bool = False
    has_mean_levels: bool = False
    uses_nodata_mask: bool = False


def named(*names: str) -> list[np.dtype]:
    return [TYPES[name] for name in names]


ANY = list(TYPES.values())
UP_TO_16_BITS = named("uint8", "int8", "uint16", "int16")
UP_TO_32_BITS = UP_TO_16_BITS + named("uint32", "int32")
INTEGERS = UP_TO_32_BITS + named("uint64", "int64")
FLOATS = named("float32", "float64")

CONSTANT = 0
# It codes whole tiles and no part, so it is not among METHODS.
BANDS = 13
METHODS = {
    CONSTANT: Method(constant.decode, ANY),
    1: Method(zstd.decode, ANY),
    2: Method(palette.decode, ANY, has_levels=True),
    3: Method(hgi.decode, UP_TO_32_BITS + FLOATS, has_levels=True, uses_nodata_mask=True),
    4: Method(quad.decode, INTEGERS, has_levels=True),
    5: Method(mrk.decode, INTEGERS),
    6: Method(bitplane.decode, UP_TO_16_BITS),
    7: Method(object_dct.decode, named("uint8"), uses_nodata_mask=True),
    8: Method(object_wavelet.decode, UP_TO_16_BITS, has_levels=True, uses_nodata_mask=True),
    9: Method(hgi_mean.decode, UP_TO_16_BITS, has_mean_levels=True, uses_nodata_mask=True),
    10: Method(bilevel.decode, ANY, has_levels=True),
    11: Method(mixing.decode, ANY, has_levels=True),
    12: Method(jpeg.decode, named("uint8")),
    14: Method(palette_rgb.decode, named("uint8"), has_levels=True),
}
