"""A coded tile, from its segments: docs/format.md, "Parts"."""

from dataclasses import replace

import numpy as np

from . import overviews
from .errors import require
from .layout import AVERAGE, Layout
from .methods import CONSTANT, METHODS
from .notation import Bytes
from .part import Part, any_valid
from .samples import TYPES, Pixels, as_bits, beside

ALPHA_APART, ONE_NODATA_MASK, NODATA_MASK_PER_BAND, NODATA_OUTSIDE_HOLES = 1, 2, 4, 8


class Tile:
    def __init__(self, layout: Layout, method_id: int, width: int, height: int):
        self.layout = layout
        self.method_id = method_id
        self.method = METHODS[method_id]
        self.whole = Part([], 0, layout.dtype, len(layout.bands), width, height)
        self.is_reduced = layout.is_reduced() and not self.method.has_mean_levels

    def segment_count(self, level: int) -> int:
        """How many segments a tile level needs."""
        return 3 if self.is_reduced else 3 - level

    def decode(self, segments: list[bytes], level: int) -> Pixels:
        pixels = self.read_parts([Bytes(segment) for segment in segments])
        return overviews.reduce(self.layout, pixels, level) if self.is_reduced else pixels

    def read_parts(self, sources: list[Bytes]) -> Pixels:
        """The tile level is the finest that `sources` give."""
        layout = self.layout
        whole = replace(self.whole, level=3 - len(sources))
        flags = self.read_flags(sources[0])
        if self.method.has_mean_levels:
            require(layout.resampling == AVERAGE and not flags & ALPHA_APART,
                    "mean levels do not fit the file or the tile")
            require(not layout.mask_count or sources[0].peek() == CONSTANT,
                    "mean levels come with masks that are not constant")
        samples = np.zeros(whole.shape(), layout.dtype)
        masks = side_part(sources, whole, TYPES["uint8"], layout.mask_count)

        apart = np.array([band.is_alpha for band in layout.bands]) & bool(flags & ALPHA_APART)
        samples[apart] = side_part(sources, whole, layout.dtype, int(apart.sum()))

        bands = np.flatnonzero(~apart)
        part = replace(whole, band_count=len(bands))
        part.nodata_mask = valid = self.read_nodata_mask(sources, part, flags)
        part.segments = [source.rest() for source in sources]
        samples[bands] = decode_part(self.method_id, part)
        if self.method.has_mean_levels:
            valid = any_valid(valid, part.level)
        if self.method.uses_nodata_mask:
            for band, plane in zip(bands, valid):
                mend(samples[band], plane, layout.bands[band].nodata, flags)
        return Pixels(samples, masks)

    def read_flags(self, source: Bytes) -> int:
        flags = source.u8()
        require(flags < 16, "a tile has an unknown flag")
        require(not (flags & ONE_NODATA_MASK and flags & NODATA_MASK_PER_BAND), "two nodata masks")
        if flags & ALPHA_APART:
            require({band.is_alpha for band in self.layout.bands} == {False, True},
                    "no alpha can be set apart")
        if flags & (ONE_NODATA_MASK | NODATA_MASK_PER_BAND):
            require(self.method.uses_nodata_mask, "the method uses no nodata mask")
        return flags

    def read_nodata_mask(self, sources: list[Bytes], samples: Part, flags: int) -> np.ndarray:
        part = replace(samples, level=0) if self.method.has_mean_levels else samples
        mask = np.ones(part.shape(), np.uint8)
        if flags & (ONE_NODATA_MASK | NODATA_MASK_PER_BAND):
            planes = 1 if flags & ONE_NODATA_MASK else part.band_count
            if self.method.has_mean_levels:
                method_id = sources[0].u8()
                part = replace(part, segments=[sources[0].block() for _ in range(3)],
                               dtype=mask.dtype, band_count=planes)
                mask[:] = decode_side_part(method_id, part)
            else:
                mask[:] = side_part(sources, part, mask.dtype, planes)
            require(mask.max() <= 1, "a nodata mask holds more than 0 and 1")
        return mask


def side_part(sources: list[Bytes], whole: Part, dtype: np.dtype, planes: int) -> np.ndarray:
    """The masks, the alpha bands or the nodata mask. Without planes there is no such part."""
    part = replace(whole, dtype=dtype, band_count=planes)
    if planes == 0:
        return np.zeros(part.shape(), dtype)
    first, *later = sources
    method_id = first.u8()
    part.segments = [first.block(), *(each.block() if each.left() else b"" for each in later)]
    return decode_side_part(method_id, part)


def decode_side_part(method_id: int, part: Part) -> np.ndarray:
    require(method_id in METHODS, "a part has an unknown method")
    require(not METHODS[method_id].has_mean_levels, "only samples may have mean levels")
    return decode_part(method_id, part)


def decode_part(method_id: int, part: Part) -> np.ndarray:
    method = METHODS[method_id]
    require(part.dtype in method.types, "the method does not take this sample type")
    if method.has_levels or method.has_mean_levels:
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
