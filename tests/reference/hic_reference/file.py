"""A whole file, and its levels: docs/format.md, "Levels, tiers and tiles"."""

import numpy as np

from . import bands, overviews
from .header import Header
from .index import CodedTile, ConstantTile, Index
from .methods import BANDS
from .notation import Bytes, segment_content
from .samples import Pixels
from .tile import Tile


class File:
    def __init__(self, data: bytes):
        self.data = data
        self.header = header = Header(data)
        grid = header.grid
        self.width, self.height = grid.width, grid.height
        self.band_count, self.mask_count = grid.band_count, grid.mask_count
        self.sample_type = grid.sample_type
        self.tile_size = grid.tile_size
        self.level_count = grid.level_count()
        self.items = header.items
        self.statistics = header.statistics
        self.loss = header.loss
        self.options = header.options

    def read(self, level: int) -> Pixels:
        if not 0 <= level < self.level_count:
            raise IndexError(f"the file has no level {level}")
        tier, tile_level = divmod(level, self.header.grid.levels_per_tier())
        # Blank pixels reduce to blank pixels, so absent tiles need nothing more.
        samples, masks = self.filled(self.header.layout.blank_pixel(),
                                     *self.header.grid.level_size(level))

        index = Index(self.data, self.header, tier)
        side = self.tile_size >> tile_level
        for column, row, entry in index.tiles():
            window = np.s_[:, row * side:(row + 1) * side, column * side:(column + 1) * side]
            size = (min(self.tile_size, index.width - column * self.tile_size),
                    min(self.tile_size, index.height - row * self.tile_size))
            samples[window], masks[window] = self.tile(entry, *size, tile_level)
        return Pixels(samples, masks)

    def tile(self, entry: ConstantTile | CodedTile, width: int, height: int, level: int) -> Pixels:
        layout = self.header.layout
        if isinstance(entry, ConstantTile):
            full = self.filled(entry.pixel, width, height)
            if layout.is_reduced():
                return overviews.reduce(layout, full, level)
            return Pixels(*(planes[:, ::2**level, ::2**level] for planes in full))
        if entry.method_id == BANDS:
            return bands.decode(layout, self.segments(entry, 3 - level), width, height)
        tile = Tile(layout, entry.method_id, width, height)
        return tile.decode(self.segments(entry, tile.segment_count(level)), level)

    def segments(self, entry: CodedTile, count: int) -> list[bytes]:
        return [segment_content(Bytes(self.data, offset).take(length)) if length else b""
                for offset, length in entry.segments[:count]]

    def filled(self, pixel: bytes, width: int, height: int) -> Pixels:
        samples = np.frombuffer(pixel, self.header.layout.dtype, self.band_count)
        masks = np.array(list(pixel[samples.nbytes:]), np.uint8)
        return Pixels(*(each.repeat(width * height).reshape(len(each), height, width)
                        for each in (samples, masks)))
