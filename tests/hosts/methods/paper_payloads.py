"""Slow, plain decoders of QUAD, MRK and BITPLANE that follow docs/format/ and not the library."""
from itertools import product

import numpy as np


class Stream:
    """Bytes that are read as bits, lowest first."""

    def __init__(self, data):
        self.data, self.position = data, 0

    def bits(self, count):
        start, skipped = divmod(self.position, 8)
        self.position += count
        assert self.position <= 8 * len(self.data)
        return int.from_bytes(self.data[start:start + 9], "little") >> skipped & (1 << count) - 1

    def take(self, nbytes):
        self.position += -self.position % 8
        return bytes(self.bits(8) for _ in range(nbytes))

    def is_used_up(self):
        return (self.position + 7) // 8 == len(self.data)

    def varint(self):
        byte = self.bits(8)
        return byte if byte < 128 else byte - 128 + (self.varint() << 7)

    def unary(self):
        count = 0
        while not self.bits(1):
            count += 1
        return count

    def gamma(self):
        count = self.unary()
        return (1 << count) - 1 + self.bits(count)


class HuffmanCode:
    def __init__(self, stream):
        last, self.longest = stream.bits(8), stream.bits(4)
        lengths, length = [] if self.longest else [(0, last)], 1
        for symbol in range(last + 1 if self.longest else 0):
            change = stream.gamma()
            length += (change + 1) // 2 if change % 2 else -change // 2
            if length <= self.longest:
                lengths.append((length, symbol))
        self.symbols, word, previous = {}, -1, min(lengths)[0]
        for length, symbol in sorted(lengths):
            word, previous = word + 1 << length - previous, length
            self.symbols[length, word] = symbol

    def symbol(self, stream):
        length = word = 0
        while (length, word) not in self.symbols:
            length, word = length + 1, 2 * word + stream.bits(1)
        return self.symbols[length, word]

    def array(self, stream, count):
        symbols = []
        if self.longest and count >= 128:
            for size in [stream.bits((count // 4 * self.longest).bit_length()) for _ in range(3)]:
                start = stream.position
                symbols += [self.symbol(stream) for _ in range(count // 4)]
                assert stream.position - start == size
        return symbols + [self.symbol(stream) for _ in range(count - len(symbols))]


def huffman_block(stream, count):
    return HuffmanCode(stream).array(stream, count) if count else []


def quad_list(streams, level, threshold, indices):
    """The matrix below, with any doubled edge still on it."""
    is_late = [False] * threshold + [level == 0 and bool(y % 2 or x % 2)
                                     for y, x in np.argwhere(indices == threshold)]
    code = HuffmanCode(streams[0])
    early = iter(code.array(streams[0], is_late.count(False)))
    late = iter(code.array(streams[1], is_late.count(True)))
    heads = [next(late if flag else early) for flag in is_late]

    stream = streams[max(2 - level, 0)]
    patterns = [stream.bits(3) for _ in range(stream.gamma())]
    tails = iter(code.array(stream, len(patterns) + 3 * (len(heads) - len(patterns))))
    blocks = [[head, *(other if pattern >> i & 1 else head for i in range(3))]
              for pattern, head, other in zip(patterns, heads, tails)]
    blocks += [[head, next(tails), next(tails), next(tails)] for head in heads[len(patterns):]]

    numbers = indices.copy()
    numbers[indices == threshold] = range(threshold, len(blocks))
    return np.array(blocks).reshape(-1, 2, 2)[numbers].swapaxes(1, 2).reshape(2 * len(indices), -1)


def quad_fragment(streams, height, width):
    if streams[0].bits(1):
        side = 1 << (max(height, width) - 1).bit_length() - 1
        return np.block([[quad_fragment(streams, min(side, height - y), min(side, width - x))
                          for x in range(0, width, side)] for y in range(0, height, side)])
    thresholds = [streams[0].bits(8) for _ in range(streams[0].gamma() + 2)]
    shapes = [(-(-height >> level), -(-width >> level)) for level in range(len(thresholds) + 1)]
    matrix = np.reshape(huffman_block(streams[0], shapes[-1][0] * shapes[-1][1]), shapes[-1])
    for level in reversed(range(len(thresholds))):
        rows, columns = shapes[level]
        matrix = quad_list(streams, level, thresholds[level], matrix)[:rows, :columns]
    return matrix


def quad(streams, shape, sample_nbytes):
    pixel_nbytes = shape[0] * sample_nbytes
    table = np.frombuffer(streams[0].take(streams[0].varint() * pixel_nbytes), np.uint8)
    if table.size:
        pixels = table.reshape(-1, pixel_nbytes)[quad_fragment(streams, *shape[1:])]
    else:
        pixels = np.dstack([quad_fragment(streams, *shape[1:]) for _ in range(pixel_nbytes)])
    return np.ascontiguousarray(pixels, np.uint8).view(f"<u{sample_nbytes}").transpose(2, 0, 1)


def mrk_bytes(stream, count):
    if not stream.bits(1):
        return huffman_block(stream, count)
    marks = np.unpackbits(np.array(mrk_bytes(stream, -(-count // 8)), np.uint8), bitorder="little")
    marks[marks == 1] = huffman_block(stream, int(marks.sum()))
    return marks[:count].tolist()


def mrk_slice(stream, height, width):
    guesses, strip_height = [stream.bits(8) for _ in range(8)], 32768 // width
    misses = iter([miss for top in range(0, height, strip_height)
                   for miss in mrk_bytes(stream, min(strip_height, height - top) * width)])
    cells = [[0] * (width + 1) for _ in range(height + 1)]
    for y, x in product(range(height), range(width)):
        west, north, corner = cells[y + 1][x], cells[y][x + 1], cells[y][x]
        cells[y + 1][x + 1] = next(misses) ^ sum(
            guesses[(west >> b & 1) + 2 * (north >> b & 1) + 4 * (corner >> b & 1)] & 1 << b
            for b in range(8))
    return np.array(cells)[1:, 1:]


def mrk(streams, shape, sample_nbytes):
    gray = np.array([sum(mrk_slice(streams[0], *shape[1:]) << 8 * byte
                         for byte in reversed(range(sample_nbytes))) for _ in range(shape[0])])
    values = np.bitwise_xor.reduce([gray >> shift for shift in range(8 * sample_nbytes)])
    if shape[0] >= 3:
        luma, orange, green = values[:3].astype(f"i{sample_nbytes}")
        between = luma - (green >> 1)
        blue = between - (orange >> 1)
        values[:3] = blue + orange, between + green, blue
    return values


def run_lengths(stream, count):
    bit, settings, bits = stream.bits(1), (stream.bits(4), stream.bits(4)), []
    while len(bits) < count:
        excess = stream.unary()
        size = settings[bit] + max(excess - 1, 0)
        bits += [bit] * (1 + (1 << size if excess else 0) + stream.bits(size))
        bit ^= 1
    return bits


def arithmetic_bits(stream, contexts):
    span, offset, models, bits = 2 ** 32 - 1, int.from_bytes(stream.take(4), "big"), {}, []
    for context in contexts:
        chance, seen = models.get(context, (2 ** 23, 0))
        split = span * (chance >> 8 | 1) >> 16
        bits.append(int(offset < split))
        span, offset = (split, offset) if bits[-1] else (span - split, offset - split)
        chance += bits[-1] * (2 ** 24 - 1) - chance >> (seen + 2).bit_length() - 1
        models[context] = chance, min(seen + 1, 126)
        while span < 2 ** 24:
            span, offset = span << 8, offset << 8 | stream.bits(8)
    return bits


def bitplane_band(stream, height, width):
    numbers = np.zeros(height * width, int)
    for _ in range(stream.take(1)[0]):
        form = stream.take(1)[0]
        if form == 0:
            plane = [stream.bits(1) for _ in numbers]
        elif form == 1:
            plane = run_lengths(stream, numbers.size)
        else:
            plane = arithmetic_bits(stream, np.minimum(numbers, 31).tolist())
        numbers = 2 * numbers + plane
    differences = (numbers >> 1) * (1 - 2 * (numbers & 1))
    return differences.reshape(height, width).cumsum(0).cumsum(1)


def bitplane(streams, shape, sample_nbytes):
    return np.array([bitplane_band(streams[0], *shape[1:]) for _ in range(shape[0])])


def decode(file, shape, sample_nbytes):
    """The samples by band, row and column, of a file with one tile and no mask or alpha."""
    header = Stream(file[13:])
    while header.take(4) != b"ROOT":
        header.take(header.varint())
    # The lengths of the chunk, the index, the segments and the root page; then three offsets.
    for _ in range(7):
        header.varint()
    method = {4: quad, 5: mrk, 6: bitplane}[header.bits(8) - 3]
    segments = Stream(file[int.from_bytes(file[8:12], "little"):])
    streams = [Stream(segments.take(header.varint())[:-4]) for _ in range(3)]
    assert streams[0].bits(8) == 0
    samples = method(streams, shape, sample_nbytes)
    assert all(stream.is_used_up() for stream in streams)
    return samples.astype(f"u{sample_nbytes}")
