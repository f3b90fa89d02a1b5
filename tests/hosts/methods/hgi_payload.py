"""A slow, plain decoder of HGI that follows docs/format/hgi.md and not the library.

It takes tiles whose samples are all valid, and checks only that the bytes are used up.
"""
import ctypes
import ctypes.util
import re
import struct
from copy import deepcopy
from functools import cache
from itertools import accumulate, product

import numpy as np

from paper_payloads import Stream

OFFSETS = {"R": (0, 1), "B": (1, 0), "D": (1, 1)}  # as (y, x), like all places here
NEAREST = {"R": [("C", 0, 0), ("C", 0, 1)], "B": [("C", 0, 0), ("C", 1, 0)],
           "D": [("B", 0, 0), ("B", 0, 1)]}
PREDICTION = {
    "R": ["C(0,-1) C(0,1) C(-1,0) C(1,0) R(-1,0)", "R(0,0) C(0,0) R(-1,0)", "R(0,0) C(0,0)"],
    "B": ["C(0,0) C(1,0) R(0,-1) R(1,-1) B(-1,-1) C(-1,0) C(2,0)", "B(0,0) C(0,0) C(1,0)",
          "B(0,0) C(0,0)"],
    "D": ["B(0,-1) B(0,1) R(0,0) R(1,0) C(0,0) C(1,0) D(-1,0)", "D(0,0) B(0,0) R(0,0)",
          "D(0,0) B(0,0)"]}
SCALE = {"R": ["C(0,0) R(-1,-1) R(-1,1)", "R(0,0)", "R(0,0)"],
         "B": ["R(0,-1) R(1,-1) B(-1,0)", "B(0,0)", "B(0,0)"],
         "D": ["B(0,0) R(1,0) D(-1,-1)", "D(0,0)", "D(0,0)"]}


def clamp(value, low, high):
    return min(max(value, low), high)


def wrap(value, width):
    return (value + 2 ** (width - 1)) % 2 ** width - 2 ** (width - 1)


def unfold(code):
    return -(code + 1) // 2 if code % 2 else code // 2


def golomb(stream, order):
    return (stream.gamma() << order) + stream.bits(order)


def log(value):
    return 128 * value.bit_length() + (256 * value >> value.bit_length())


def unzstd(frame, nbytes):
    data = ctypes.create_string_buffer(nbytes)
    library = ctypes.CDLL(ctypes.util.find_library("zstd"))
    assert nbytes == library.ZSTD_decompress(data, ctypes.c_size_t(nbytes), frame,
                                             ctypes.c_size_t(len(frame)))
    return data.raw


def number_list(stream, count, bit_count):
    numbers = [0] * count
    for shift in range(0, bit_count if count else 0, 8):
        width = min(bit_count - shift, 8)
        block, nbytes = stream.take(stream.varint()), (count * width + 7) // 8
        bits = Stream(block if len(block) == nbytes else unzstd(block, nbytes))
        numbers = [number + (bits.bits(width) << shift) for number in numbers]
    return numbers


def object_map(stream, height, width):
    flips = np.zeros((-(-height // 8), -(-width // 8)), int)
    if stream.bits(1):
        runs = [stream.gamma()]
        while sum(runs) < flips.size:
            runs.append(stream.gamma() + 1)
        flips.flat = np.repeat(np.arange(len(runs)) % 2, runs)
    stream.take(0)
    return flips.cumsum(axis=0) % 2


class Band:
    def __init__(self, stream, dtype):
        flags, self.dtype = stream.bits(8), dtype
        self.form, self.has_exceptions = flags & 3, flags >> 5
        self.origin, self.top = unfold(stream.varint()), stream.varint()
        self.unit = stream.varint() if flags & 4 else 1
        if self.form == 1:
            self.gap = stream.varint()
        if self.form == 2:
            self.scale = *struct.unpack("<dd", stream.take(16)), stream.varint()
        self.low_bits = stream.varint() if flags & 16 else 0
        gaps = number_list(stream, self.top, stream.varint()) if flags & 8 else None
        self.table = gaps and [0, *accumulate(gap + 1 for gap in gaps)]
        self.lows, self.exceptions = {}, {}
        self.cells = {}  # a value and a magnitude by place in the tile

    def read_leftovers(self, stream, places):
        flags = number_list(stream, len(places), self.has_exceptions)
        for flag, found, bit_count in ((0, self.lows, self.low_bits),
                                       (1, self.exceptions, 8 * self.dtype.itemsize)):
            chosen = [place for place, own in zip(places, flags) if own == flag]
            found.update(zip(chosen, number_list(stream, len(chosen), bit_count)))

    def sample(self, place):
        bits = self.exceptions.get(place)
        if bits is None:
            index = self.cells[place][0] + 32768 if self.top else 0
            number = self.table[index] if self.table else index << self.low_bits | self.lows[place]
            key = wrap(self.origin + self.unit * number, 64)
            if self.form == 0:
                return min(key, np.iinfo(self.dtype).max)
            if self.form == 2:
                return (key + self.scale[0]) * self.scale[1] / self.scale[2]
            bits = key and self.gap + abs(key) + ((key < 0) << 8 * self.dtype.itemsize - 1)
        return np.array(bits, f"u{self.dtype.itemsize}").view(self.dtype)


def taps_of(columns, band):
    """As (bands back, plane, dy, dx)."""
    return [(back, plane, int(dy), int(dx) + side) for back, column in enumerate(columns[:band + 1])
            for plane, dy, dx in re.findall(r"(\w)\((.+?),(.+?)\)", column) for side in (0, 1)]


def changes(stream, count):
    if not stream.bits(1):
        return []
    order = stream.bits(2)
    return [wrap(unfold(golomb(stream, order)), 16) for _ in range(count)]


class Settings:
    def __init__(self, band, plane):
        self.taps, self.scale_taps = taps_of(PREDICTION[plane], band), taps_of(SCALE[plane], band)
        self.first, self.second, self.split, self.bias, self.family = 1, 1, 0, 0, 5
        self.weights = {tap: (512, -512, 0)[tap[0]] * (tap[1:] in NEAREST[plane])
                        + 1024 * (tap == (1, plane, 0, 0)) for tap in self.taps}
        self.roots = [5] * len(self.scale_taps) + [16, 16]

    def read(self, stream):
        if stream.bits(1):
            self.first += unfold(stream.gamma())
            self.second, self.split = self.first + unfold(stream.gamma()), stream.gamma()
        anchors = {tap[0]: tap for tap in reversed(self.taps)}
        free = [tap for tap in self.taps if tap != anchors[tap[0]]]
        found = changes(stream, len(free))
        coarseness = stream.bits(3) if found else 0
        for tap, change in zip(free, found):
            for changed, sign in ((tap, 1), (anchors[tap[0]], -1)):
                self.weights[changed] = wrap(self.weights[changed] + (sign * change << coarseness),
                                             16)
        if self.first or self.second:
            for number, change in enumerate(changes(stream, len(self.roots))):
                self.roots[number] += change
            self.bias += unfold(stream.gamma())
            self.family = stream.bits(3) if stream.bits(1) else self.family
        return deepcopy(self)


def token_weights(family, table):
    power, spread = [(2, 40), (3, 89), (5, 189), (12, 540)][family % 4]
    mean = 9 + 2 * ((table - 1) % 4) << (table - 1) // 4
    width, lean = spread * ((mean ** 2 >> 18) + 36), 14 * (family >= 4 and table < 49)
    weights = dict.fromkeys(range(-255, 256), 1 << 24)
    for token, _ in product(weights, range(power)):
        ratio = (width << 24) // (width + (64 * token - lean) ** 2)
        weights[token] = weights[token] * ratio >> 24
    if table < 37:
        total = (sum(abs(token) * weight for token, weight in weights.items()) << 13) // mean
        weights[0] += total - sum(weights.values())
    return weights


@cache
def slots_of(family, table):
    """The reach, and for each slot its token (None for the escape), start and frequency."""
    weights = token_weights(family, table)
    total, reach = sum(weights.values()), 0
    while reach < 127 and 3072 * weights[reach + 1] >= total:
        reach += 1
    entries = {None: sum(weight for token, weight in weights.items() if abs(token) > reach)}
    entries |= {token: weights[token] for token in range(-reach, reach + 1)}
    common = {token: weight for token, weight in entries.items() if 4096 * weight >= 5 * total}
    shared, whole = 1024 - len(entries) + len(common), sum(common.values())
    ends = [(part * shared + whole // 2) // whole for part in accumulate(common.values())]
    frequencies = {token: end - start for token, start, end in zip(common, [0, *ends], ends)}
    slots = []
    for token in entries:
        frequency = frequencies.get(token, 1)
        slots += [(token, len(slots), frequency)] * frequency
    return reach, slots


class Symbols:
    def __init__(self, bits, words):
        self.bits, self.words = bits, words
        self.states = [self.first_state() for _ in range(8 << bits.bits(2))]

    def first_state(self):
        if not self.bits.bits(1):
            return 1 << 16
        length = 16 + self.bits.bits(4)
        return (1 << length) + self.bits.bits(length)

    def next(self, x, family, context):
        plain = clamp(context - 49 >> 2, 0, 6)
        reach, slots = slots_of(family, context - 4 * plain)
        quotient, slot = divmod(self.states[x % len(self.states)], 1024)
        token, start, frequency = slots[slot]
        state, low = divmod(frequency * quotient + slot - start, 1 << plain)
        if state < 1 << 16:
            state = state << 16 | self.words.bits(16)
        self.states[x % len(self.states)] = state
        if token is None:
            code = golomb(self.bits, (reach >> 2).bit_length() + 1)
            token = (reach + 1 + (code >> 1)) * (-1 if code % 2 else 1)
        return wrap((token << plain) + low - (1 << plain >> 1), 16)


class Level:
    def __init__(self, bands, shape, blocks, number, symbols):
        self.bands, self.shape, self.blocks = bands, shape, blocks
        self.number, self.symbols = number, symbols
        self.height, self.width = (-(-side // (2 << number)) for side in shape)

    def place(self, plane, y, x):
        down, right = OFFSETS.get(plane, (0, 0)) if y >= 0 else (0, 0)
        return (2 * clamp(y, 0, self.height - 1) + down << self.number,
                2 * clamp(x, 0, self.width - 1) + right << self.number)

    def decode(self, settings):
        for turn, band in product(range(self.height + 2), range(len(self.bands))):
            for lag, plane in enumerate("RBD"):
                for x in range(self.width if 0 <= turn - lag < self.height else 0):
                    self.decode_cell(band, plane, turn - lag, x, settings[band, plane])

    def step(self, band, place, y, own):
        if place[0] >= self.shape[0] or place[1] >= self.shape[1] or place in band.exceptions:
            return 0
        is_first = y < own.split or self.blocks[place[0] // 8, place[1] // 8]
        return own.first if is_first else own.second

    def decode_cell(self, number, plane, y, x, own):
        def cell(back, name, dy, dx):
            return self.bands[number - back].cells[self.place(name, y + dy, x + dx)]

        band, place = self.bands[number], self.place(plane, y, x)
        step, highest, symbol = self.step(band, place, y, own), band.top - 32768, 0
        total = wrap(sum(weight * cell(*tap)[0] for tap, weight in own.weights.items()), 32)
        prediction, fraction = divmod(clamp(total >> 7, 8 * -32768, 8 * highest) + 4, 8)
        fraction -= 4
        if step:
            ends = [cell(0, *end)[0] for end in NEAREST[plane]]
            terms = [*(cell(*tap)[1] for tap in own.scale_taps),
                     min(abs(ends[0] - ends[1]), 32767), step]
            scale = wrap(sum(root ** 2 * term for root, term in zip(own.roots, terms)), 32)
            height = log(min(scale, 2 ** 24 - 1)) - log(step)
            context = clamp((height >> 5) - 3 + own.bias, 1, 88) if scale > 0 else 1
            symbol = self.symbols.next(x, own.family, context)
        value = prediction + (wrap(-symbol, 16) if fraction < 0 else symbol) * step
        value = clamp(wrap(value, 16) if step == 1 else value, -32768, highest)
        band.cells[place] = value, abs(8 * clamp(value - prediction, -4095, 4095)
                                       - fraction * (step == 1))


def decode_grid(streams, bands, shape, blocks):
    first_level = max((max(shape) - 1).bit_length(), 3) - 1
    passes = {(band, plane): Settings(band, plane) for band in range(len(bands)) for plane in "RBD"}
    for words, levels in zip(streams, (range(first_level, 1, -1), [1], [0])):
        bits = Stream(words.take(words.varint()))
        for band in bands if words is streams[0] else ():
            band.cells[0, 0] = bits.bits(band.top.bit_length()) - 32768, min(band.top, 32767)
        settings = [{key: own.read(bits) for key, own in passes.items()} for _ in levels]
        symbols = Symbols(bits, words)
        for number, own in zip(levels, settings):
            Level(bands, shape, blocks, number, symbols).decode(own)
        assert bits.is_used_up() and set(symbols.states) == {1 << 16}


def decode(segments, band_count, shape, dtype):
    """The samples by band, row and column."""
    streams = [Stream(segment) for segment in segments]
    places = list(np.ndindex(shape))
    blocks, bands = object_map(streams[0], *shape), []
    for _ in range(band_count):
        bands.append(Band(streams[0], dtype))
        for number, stream in enumerate(streams):
            bands[-1].read_leftovers(stream, [(y, x) for y, x in places
                                              if (0, 2, 1, 2)[(y | x) % 4] == number])
    if any(band.top for band in bands):
        decode_grid(streams, [band for band in bands if band.top], shape, blocks)
    assert all(stream.is_used_up() for stream in streams)
    if band_count >= 3:
        bands[:2] = bands[1::-1]
    samples = [[band.sample(place) for place in places] for band in bands]
    return np.array(samples, dtype).reshape(band_count, *shape)
