"""A tile whose bands are tiles of their own: docs/format.md, "Bands apart"."""

import numpy as np

from .errors import require
from .layout import Layout
from .methods import METHODS
from .notation import Bytes, segment_content, without_checksum
from .samples import Pixels
from .tile import Tile


def decode(layout: Layout, segments: list[bytes], width: int, height: int) -> Pixels:
    """The tile level is the finest that `segments` give."""
    require(len(layout.bands) > 1, "a single band is stored apart")
    depend_on_others = layout.bands[-1].is_alpha or layout.nodata_pixel is not None
    require(not (layout.is_reduced() and depend_on_others), "these bands cannot be reduced apart")
    sources = [Bytes(segment) for segment in segments]
    level = 3 - len(segments)

    bands = []
    for number, (method_id, lengths) in enumerate(read_directory(sources[0], len(layout.bands))):
        tile = Tile(layout.band_alone(number), method_id, width, height)
        places = (0, 0, 0) if tile.is_reduced else range(len(sources))
        pieces = [sources[place].take(length) for place, length in zip(places, lengths)]
        needed = pieces[:tile.segment_count(level)]
        bands.append(tile.decode([segment_content(piece) for piece in needed], level))
    samples, masks = (np.concatenate(planes) for planes in zip(*bands))
    return Pixels(samples, masks[:layout.mask_count])


def read_directory(segment: Bytes, band_count: int) -> list[tuple[int, list[int]]]:
    """Each band's method, and the lengths of its pieces."""
    length = Bytes(segment.data).u32()
    require(length <= 8 + 16 * band_count, "a directory of bands is too long")
    source = Bytes(without_checksum(segment.take(length), "a directory of bands"), 4)
    entries = []
    for _ in range(band_count):
        method_id = source.u8()
        require(method_id in METHODS, "a band has an unknown method")
        entries.append((method_id, [source.varint(least, 2**32 - 1) for least in (1, 0, 0)]))
    return entries
