"""Slow, plain decoders of the object methods that follow docs/format/ and not the library."""
import io
from collections import defaultdict
from itertools import product

import numpy as np
from PIL import Image

from paper_payloads import Stream


class Code:
    """A binary arithmetic code. A model is any key into a dictionary of them."""

    def __init__(self, stream):
        self.stream, self.span = stream, 2 ** 32 - 1
        self.offset = int.from_bytes(stream.take(4), "big")

    def bit(self, models, key):
        chance, seen = models.get(key, (2 ** 23, 0))
        split = self.span * (chance >> 8 | 1) >> 16
        is_one = self.offset < split
        self.offset -= 0 if is_one else split
        self.span = split if is_one else self.span - split
        change = is_one * (2 ** 24 - 1) - chance >> (seen + 2).bit_length() - 1
        models[key] = chance + change, min(seen + 1, 126)
        while self.span < 2 ** 24:
            self.span, self.offset = self.span << 8, self.offset << 8 | self.stream.bits(8)
        return int(is_one)

    def number(self, models, model, sign):
        if not self.bit(models, ("nonzero", model)):
            return 0
        length = 0
        while length < 27 and self.bit(models, ("longer", model, length)):
            length += 1
        size = 2 + self.bit(models, ("second", model, length - 1)) if length else 1
        for _ in range(length - 1):
            size = 2 * size + self.bit({}, None)
        return -size if self.bit(models, ("sign", sign)) else size

    def grid(self, is_skipped):
        models, values = {}, {}
        for y, x in np.ndindex(is_skipped.shape):
            west = values.get((y, x - 1), values.get((y - 1, x), 0))
            north = values.get((y - 1, x), west)
            north_west, north_east = (values.get((y - 1, x + side), north) for side in (-1, 1))
            values[y, x] = guess = sorted([west, north, west + north - north_west])[1]
            slope = abs(west - north_west) + abs(north - north_west) + abs(north - north_east)
            if not is_skipped[y, x]:
                values[y, x] += self.number(models, min(7, slope.bit_length()),
                                            1 + np.sign(north_east - guess))
        return np.reshape(list(values.values()), is_skipped.shape)


def set_sizes(band_count):
    return [3] * (band_count // 3) + [1] * (band_count % 3)


def to_bands(channels, part_of_green):
    if len(channels) == 1:
        return channels
    luma, orange, green = channels
    between = luma - part_of_green(green)
    return [between - (orange >> 1) + orange, between + green, between - (orange >> 1)]


def dct_mask(code, shape):
    models, bits = {}, defaultdict(int)
    mask = np.zeros(shape, bool)
    for y, x in np.ndindex(shape):
        model = bits[y, x - 1], bits[y - 1, x - 1], bits[y - 1, x], bits[y - 1, x + 1]
        mask[y, x] = bits[y, x] = code.bit(models, model)
    return mask


def read_jpeg_squares(stream, squares, is_chosen):
    if is_chosen.any():
        picture = np.atleast_3d(Image.open(io.BytesIO(stream.take(stream.varint()))))
        row_count = -(-is_chosen.sum() // 256)
        assert picture.shape == (8 * row_count, 8 * -(-is_chosen.sum() // row_count), len(squares))
        laid = picture.reshape(row_count, 8, -1, 8, len(squares)).transpose(4, 0, 2, 1, 3)
        squares[:, is_chosen] = laid.reshape(len(squares), -1, 8, 8)[:, :is_chosen.sum()]


def dct(streams, band_count, height, width):
    stream, shape, bands = streams[0], (-(-height // 8), -(-width // 8)), []
    background = stream.bits(8)
    mask = dct_mask(Code(stream), shape) if background else np.ones(shape, bool)
    for size in set_sizes(band_count):
        squares = np.zeros((size, *shape, 8, 8), int)
        read_jpeg_squares(stream, squares, mask)
        if background == 1:
            step, code = stream.bits(8), Code(stream)
            grids = [code.grid(mask) * max(step * times, 8) for times in (1, 2, 2)[:size]]
            means = np.array(to_bands(grids, lambda green: green >> 1)) + 4 >> 3
            squares[:, ~mask] = means[:, ~mask, None, None]
        else:
            read_jpeg_squares(stream, squares, ~mask)
        bands += list(squares.swapaxes(2, 3).reshape(size, 8 * shape[0], -1)[:, :height, :width])
    return bands


class Subband:
    def __init__(self):
        self.kinds, self.details = defaultdict(int), defaultdict(int)

    def read_kind(self, code, models, relatives, y, x, has_coarse):
        parent, sibling, earlier = (relative.kinds for relative in relatives)
        near = (self.kinds[y, x - 1], self.kinds[y - 1, x], parent[y >> 1, x >> 1], sibling[y, x],
                earlier[y, x])
        if code.bit(models, ("filled", *map(bool, near))):
            self.kinds[y, x] = 1 + (has_coarse and code.bit(models, (1 in near, 2 in near)))

    def read_detail(self, code, models, relatives, y, x, direction):
        own, parent, sibling, earlier = (subband.details for subband in (self, *relatives))
        near = 3 * [own[y, x - 1], own[y - 1, x]] + [
            own[y, x - 2], own[y - 2, x], own[y - 1, x - 1], own[y - 1, x + 1],
            parent[y >> 1, x >> 1], sibling[y, x], earlier[y, x]]
        level = 2 + sum(min(abs(detail), 127) for detail in near)
        shift = level.bit_length() - 2
        own[y, x] = code.number(models, min(15, 2 * shift + (level >> shift) - 2),
                                (direction, *np.sign([*near[:2], near[-1]])))

    def read(self, code, models, relatives, shape, direction, has_coarse):
        for y, x in np.ndindex(shape):
            if y % 4 == x == 0:
                for column in range(-(-shape[1] // 4)):
                    self.read_kind(code, models, relatives, y // 4, column, has_coarse)
            if self.kinds[y // 4, x // 4]:
                self.read_detail(code, models, relatives, y, x, direction)

    def values(self, shape, steps):
        return np.reshape([self.details[y, x] * steps[self.kinds[y // 4, x // 4] == 2]
                           for y, x in np.ndindex(shape)], shape)


def merge_rows(low, high):
    padded = np.pad(low, ((0, 0), (1, 1)), "edge")
    difference = high + (padded[:, :-2] - padded[:, 2:] + 2 >> 2)
    second = low - (difference >> 1)
    return np.dstack([second + difference, second]).reshape(len(low), -1)


def wavelet_channels(codes, weights, cells, mean_step, steps):
    def scaled(step, channel, shift):
        return max(1, step * weights[channel] + (128 << shift) >> shift + 8)

    means = [codes[0].grid(np.zeros(cells, bool)) * scaled(mean_step, channel, 4)
             for channel in range(len(weights))]
    models, subbands = [{} for _ in weights], defaultdict(Subband)
    for level, channel in product((3, 2, 1, 0), range(len(weights))):
        shape, details = means[channel].shape, []
        for direction in range(3):
            subband = subbands[level, channel, direction]
            relatives = (subbands[level + 1, channel, direction],
                         subbands[level, channel, direction - 1],
                         subbands[level, channel - 1, direction])
            subband.read(codes[max(2 - level, 0)], models[channel], relatives, shape, direction,
                         steps[1] > 0)
            details.append(subband.values(
                shape, [scaled(step << direction // 2, channel, level) for step in steps]))
        means[channel] = merge_rows(merge_rows(means[channel], details[0]).T,
                                    merge_rows(details[1], details[2]).T).T
    return means


def wavelet(streams, band_count, height, width):
    left, top, right, bottom = (streams[0].bits(2) for _ in range(4))
    mean_step, *steps = (streams[0].varint() for _ in range(3))
    cells = top + -(-height // 16) + bottom, left + -(-width // 16) + right
    codes, bands = [Code(stream) for stream in streams], []
    for size in set_sizes(band_count):
        weights = [256] if size == 1 else [148, 362, 314]
        bands += to_bands(wavelet_channels(codes, weights, cells, mean_step, steps),
                          lambda green: (green >> 2) + (green >> 4))
    return [band[16 * top:, 16 * left:][:height, :width] + 32 >> 6 for band in bands]


def decode_row_of_tiles(file, band_count, height, widths):
    """The samples, not yet limited, of a file of one or two tiles without nodata or masks."""
    index = Stream(file[file.index(b"ROOT") + 4:])
    starts = [index.varint() + int.from_bytes(file[8:12], "little") for _ in range(7)][4:]
    tiles = []
    for width in widths:
        method, streams = {7: dct, 8: wavelet}[index.bits(8) - 3], []
        for segment, nbytes in enumerate([index.varint() for _ in starts]):
            streams.append(Stream(file[starts[segment]:][:nbytes][:-4]))
            starts[segment] += nbytes
        assert streams[0].bits(8) == 0
        tiles.append(method(streams, band_count, height, width))
        assert all(stream.is_used_up() for stream in streams)
    return np.concatenate(tiles, 2)
