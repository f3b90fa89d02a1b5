"""Sample types, and the values that stand in for missing samples."""

import math
import struct
from typing import NamedTuple

import numpy as np

# In the order of their numbers, which start at 1.
TYPES: dict[str, np.dtype] = {
    "uint8": np.dtype("u1"),
    "int8": np.dtype("i1"),
    "uint16": np.dtype("<u2"),
    "int16": np.dtype("<i2"),
    "uint32": np.dtype("<u4"),
    "int32": np.dtype("<i4"),
    "uint64": np.dtype("<u8"),
    "int64": np.dtype("<i8"),
    "float32": np.dtype("<f4"),
    "float64": np.dtype("<f8"),
    "cint16": np.dtype([("real", "<i2"), ("imag", "<i2")]),
    "cint32": np.dtype([("real", "<i4"), ("imag", "<i4")]),
    "cfloat32": np.dtype("<c8"),
    "cfloat64": np.dtype("<c16"),
}


class Pixels(NamedTuple):
    # Each as (planes, height, width).
    samples: np.ndarray
    masks: np.ndarray


def nodata_sample(item: bytes | None, sample_type: str) -> bytes | None:
    """A band's nodata sample, from its `nodata` item."""
    if item is None or len(item) != 8:
        return None
    if sample_type in ("int64", "uint64"):
        return item
    (value,) = struct.unpack("<d", item)
    real = TYPES[sample_type.removeprefix("c")]
    if real.kind == "f":
        with np.errstate(all="ignore"):
            sample = np.array(value).astype(real)
        if math.isfinite(value) and np.isinf(sample):
            return None
    elif value.is_integer() and np.iinfo(real).min <= value <= np.iinfo(real).max:
        sample = np.array(int(value), real)
    else:
        return None
    return sample.tobytes().ljust(TYPES[sample_type].itemsize, b"\0")


def beside(nodata: np.generic) -> np.generic:
    """What a valid sample becomes where it has the bits of the nodata sample."""
    number = nodata.dtype.type
    if isinstance(nodata, np.integer):
        return number(int(nodata) + (1 if nodata < np.iinfo(nodata.dtype).max else -1))
    with np.errstate(all="ignore"):
        above = np.nextafter(nodata, number(math.inf))
        return above if np.isfinite(above) else np.nextafter(nodata, number(0))


def as_bits(samples: np.ndarray) -> np.ndarray:
    """The same memory, as unsigned numbers."""
    return samples.view(f"<u{samples.itemsize}")
