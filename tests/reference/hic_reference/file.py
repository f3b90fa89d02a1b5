"""A whole file, and its levels: docs/format.md, "Levels, tiers and tiles"."""

import numpy as np

from .header import Header
from .index import CodedTile, Index
from .notation import Bytes, without_checksum
from .samples import TYPES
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

    def read(self, level: int) -> tuple[np.ndarray, np.ndarray]:
        """The samples, as (bands, height, width), and the masks, as (masks, height, width)."""
        if not 0 <= level < self.level_count:
            raise IndexError(f"the file has no level {level}")
        tier, tile_level = divmod(level, self.header.grid.levels_per_tier())
        width, height = self.header.grid.level_size(level)
        samples = np.empty((self.band_count, height, width), TYPES[self.sample_type])
        masks = np.empty((self.mask_count, height, width), np.uint8)
        samples[:], masks[:] = self.unpack(self.header.blank_pixel())

        index = Index(self.data, self.header, tier)
        side = self.tile_size >> tile_level
        for column, row, entry in index.tiles():
            window = np.s_[:, row * side:(row + 1) * side, column * side:(column + 1) * side]
            if isinstance(entry, CodedTile):
                segments = [self.segment(*position) for position in entry.segments[:3 - tile_level]]
                tile = Tile(self.header, segments,
                            min(self.tile_size, index.width - column * self.tile_size),
                            min(self.tile_size, index.height - row * self.tile_size))
                samples[window], masks[window] = tile.decode(entry.method_id)
            else:
                samples[window], masks[window] = self.unpack(entry.pixel)
        return samples, masks

    def segment(self, offset: int, length: int) -> bytes:
        if length == 0:
            return b""
        return without_checksum(Bytes(self.data, offset).take(length), "a segment")

    def unpack(self, pixel: bytes) -> tuple[np.ndarray, np.ndarray]:
        samples = np.frombuffer(pixel, TYPES[self.sample_type], self.band_count)
        masks = np.array(list(pixel[samples.nbytes:]), np.uint8)
        return samples.reshape(-1, 1, 1), masks.reshape(-1, 1, 1)
