"""A coded tile, from its segments: docs/format.md, "Parts"."""

from dataclasses import replace

import numpy as np

from .errors import require
from .header import Header
from .methods import METHODS
from .notation import Bytes
from .part import Part
from .samples import TYPES, as_bits, beside

ALPHA_APART, ONE_NODATA_MASK, NODATA_MASK_PER_BAND, NODATA_OUTSIDE_HOLES = 1, 2, 4, 8


class Tile:
    def __init__(self, header: Header, segments: list[bytes], width: int, height: int):
        """The tile level is the finest that `segments` give."""
        self.header = header
        self.sources = [Bytes(segment) for segment in segments]
        grid = header.grid
        self.whole = Part([], 3 - len(segments), TYPES[grid.sample_type], grid.band_count,
                          width, height)

    def decode(self, method_id: int) -> tuple[np.ndarray, np.ndarray]:
        """The samples and the masks."""
        header, dtype = self.header, self.whole.dtype
        flags = self.read_flags(method_id)
        samples = np.zeros(self.whole.shape(), dtype)
        masks = self.side_part(TYPES["uint8"], header.grid.mask_count)

        apart = np.array(header.is_alpha) & bool(flags & ALPHA_APART)
        samples[apart] = self.side_part(dtype, int(apart.sum()))

        bands = np.flatnonzero(~apart)
        part = replace(self.whole, band_count=len(bands))
        nodata_mask = np.ones(part.shape(), np.uint8)
        if flags & (ONE_NODATA_MASK | NODATA_MASK_PER_BAND):
            planes = 1 if flags & ONE_NODATA_MASK else len(bands)
            nodata_mask[:] = self.side_part(TYPES["uint8"], planes)
            require(nodata_mask.max() <= 1, "a nodata mask holds more than 0 and 1")

        pieces = [source.rest() for source in self.sources]
        part = replace(part, segments=pieces, nodata_mask=nodata_mask)
        samples[bands] = decode_part(method_id, part)
        if METHODS[method_id].uses_nodata_mask:
            for band, valid in zip(bands, nodata_mask):
                mend(samples[band], valid, header.nodata[band], flags)
        return samples, masks

    def read_flags(self, method_id: int) -> int:
        flags = self.sources[0].u8()
        require(flags < 16, "a tile has an unknown flag")
        require(not (flags & ONE_NODATA_MASK and flags & NODATA_MASK_PER_BAND), "two nodata masks")
        if flags & ALPHA_APART:
            require(set(self.header.is_alpha) == {False, True}, "no alpha can be set apart")
        if flags & (ONE_NODATA_MASK | NODATA_MASK_PER_BAND):
            require(METHODS[method_id].uses_nodata_mask, "the method uses no nodata mask")
        return flags

    def side_part(self, dtype: np.dtype, planes: int) -> np.ndarray:
        """The masks, the alpha bands or the nodata mask. Without planes there is no such part."""
        part = replace(self.whole, dtype=dtype, band_count=planes)
        if planes == 0:
            return np.zeros(part.shape(), dtype)
        method_id = self.sources[0].u8()
        require(method_id in METHODS, "a part has an unknown method")
        first, *later = self.sources
        part.segments = [first.block(), *(each.block() if each.left() else b"" for each in later)]
        return decode_part(method_id, part)


def decode_part(method_id: int, part: Part) -> np.ndarray:
    method = METHODS[method_id]
    require(part.dtype in method.types, "the method does not take this sample type")
    if method.has_levels:
        return method.decode(part)
    full = method.decode(replace(part, level=0))
    return full[:, ::2**part.level, ::2**part.level]


def mend(band: np.ndarray, valid: np.ndarray, nodata: bytes | None, flags: int) -> None:
    if nodata is None:
        return
    nodata_bits = int.from_bytes(nodata, "little")
    if not flags & NODATA_OUTSIDE_HOLES:
        band[as_bits(band) == nodata_bits] = beside(np.frombuffer(nodata, band.dtype)[0])
    as_bits(band)[valid == 0] = nodata_bits
