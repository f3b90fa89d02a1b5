"""A slow, plain decoder of PALETTE that follows docs/format/palette.md and not the library."""
import re
from collections import defaultdict

import numpy as np

from helpers import ROOT
from paper_payloads import Stream

NEIGHBOURS = {
    "R": [("E", 0, 0), ("E", 0, 1), ("R", -1, 0), ("E", 1, 0),
          ("E", 1, 1), ("E", -1, 0), ("E", -1, 1), ("R", -2, 0)],
    "B": [("E", 0, 0), ("E", 1, 0), ("R", 0, -1), ("R", 1, 0),
          ("R", 0, 0), ("R", 1, -1), ("B", -1, 0), ("E", 1, 1)],
    "D": [("R", 0, 0), ("R", 1, 0), ("B", 0, 0), ("B", 0, 1),
          ("E", 0, 0), ("E", 1, 1), ("E", 0, 1), ("E", 1, 0)],
}


def read_priors(source):
    """The two arrays of priors.c."""
    priors, prior_of = (np.array(re.findall(r"\d+", text.split(";")[0]), int)
                        for text in source.split("=")[1:])
    return priors.reshape(-1, 4), prior_of.reshape(2, 12, 243)


def built_in_odds(kind):
    priors, prior_of = read_priors((ROOT / "libhic/methods/palette/priors.c").read_text())
    table = priors[prior_of[kind]]
    return {context: tuple(table[context].tolist()) for context in np.ndindex(12, 243)}


def learnt(odds, symbol):
    *ends, rate = odds
    ends = [end + ((i + 32764 * (symbol < i) - end) * rate + 16384) // 32768
            for i, end in enumerate(ends, 1)]
    return *ends, max(rate - rate * rate // 32768, 682)


def first_digit_odds(digits, digit_count, colour_count):
    def lowest_index(digit):
        return int("".join(map(str, (*digits, digit))).ljust(digit_count, "0"), 4)

    possible = max(sum(lowest_index(digit) < colour_count for digit in range(4)), 1)
    return *(i + min(i, possible) * (32764 // possible) for i in (1, 2, 3)), 10922


def neighbour(planes, name, y, x):
    if y < 0:
        name, y = "E", 0
    y = min(y, len(planes[name]) - 1)
    if name == "R" and not 0 <= x < planes["R"].shape[1]:
        name = "E"
    return int(planes[name][y, min(max(x, 0), planes[name].shape[1] - 1)])


def describe(values, phase):
    """The candidates and the context."""
    first = values[0]
    second = next((value for value in values if value != first), int(first == 0))
    third = next((value for value in values[:6] if value not in (first, second)), first)
    digit_of = {first: 0, second: 2 if second < first else 1}
    pattern = sum(digit_of.get(value, 3 - digit_of[second]) * 3 ** i
                  for i, value in enumerate(values[1:6]))
    far = (values[6] != first) + 2 * (values[7] != first)
    return (first, second, third), (4 * phase + far, pattern)


def selection(stream):
    """The exceptions' places, or None for a dense level."""
    code = stream.gamma()
    if code == 0:
        return None
    shift = stream.bits(4) if code > 1 else 0
    steps = [(stream.gamma() << shift) + stream.bits(shift) + 1 for _ in range(code - 1)]
    return set(np.cumsum(steps) - 1)


class IndexReader:
    def __init__(self, colour_count):
        self.colour_count = colour_count
        self.states, self.words = [], None
        self.choice_odds, self.digit_odds = {}, {}
        self.escape_count = 0

    def run(self, odds, contexts, teaches):
        symbols = []
        for start in range(0, len(contexts), len(self.states)):
            group = contexts[start:start + len(self.states)]
            for lane, context in enumerate(group):
                upper, slot = divmod(self.states[lane], 65536)
                ends = [0, *(2 * end for end in odds[context][:3]), 65536]
                symbol = sum(slot >= end for end in ends[1:])
                state = (ends[symbol + 1] - ends[symbol]) * upper + slot - ends[symbol]
                self.states[lane] = state if state >> 16 else state << 16 | self.words.bits(16)
                symbols.append(symbol)
            if teaches:
                odds.update({context: learnt(odds[context], symbol)
                             for context, symbol in zip(group, symbols[start:])})
        return symbols

    def escapes(self, hints, number):
        digit_count = ((self.colour_count - 1).bit_length() + 1) // 2
        paths = [()] * len(hints)
        for _ in range(digit_count):
            contexts = list(zip(paths, hints))
            for context in set(contexts) - self.digit_odds.keys():
                self.digit_odds[context] = first_digit_odds(context[0], digit_count,
                                                            self.colour_count)
            teaches = number % 3 == 0 or self.escape_count < 16384
            digits = self.run(self.digit_odds, contexts, teaches)
            paths = [(*path, digit) for path, digit in zip(paths, digits)]
        self.escape_count += len(hints)
        return iter(int("".join(map(str, path)), 4) for path in paths)

    def level(self, picture, exceptions):
        """Fills in the new samples of a picture whose even rows and columns are known."""
        for even_set in range(0, 12, 2):
            self.choice_odds[even_set, 0] = ((30720, 31744, 32256, 4096) if exceptions is None
                                             else (1, 24576, 28672, 8192))
        planes = {"E": picture[::2, ::2], "R": picture[::2, 1::2],
                  "B": picture[1::2, ::2], "D": picture[1::2, 1::2]}
        place = coded_count = 0
        for number in range(len(planes["E"]) + 3):
            coded = []
            for phase, (name, y) in enumerate(zip("RBD", (number, number - 2, number - 3))):
                for x in range(planes[name].shape[1] if 0 <= y < len(planes[name]) else 0):
                    values = [neighbour(planes, plane, y + down, x + right)
                              for plane, down, right in NEIGHBOURS[name]]
                    planes[name][y, x] = values[0]
                    if exceptions is None or place in exceptions or len(set(values[:7])) > 1:
                        coded.append((planes[name][y, x:], *describe(values, phase)))
                    place += 1
            choices = self.run(self.choice_odds, [context for *_, context in coded],
                               number % 3 == 0 or coded_count < 16384)
            coded_count += len(coded)
            escaped = self.escapes([max(candidates[:2]) for (_, candidates, _), choice
                                    in zip(coded, choices) if choice == 3], number)
            for (sample, candidates, _), choice in zip(coded, choices):
                sample[0] = next(escaped) if choice == 3 else candidates[choice]


def size(value):
    return min(value.bit_length(), 7)


class RareReader:
    def __init__(self, band_count, sample_bits):
        self.band_count, self.bits = band_count, sample_bits
        self.models, self.means = defaultdict(lambda: (2 ** 23, 0)), defaultdict(int)

    def modelled_bit(self, context):
        chance, seen = self.models[context]
        split = self.range * (chance >> 8 | 1) >> 16
        bit = self.offset < split
        self.offset -= 0 if bit else split
        self.range = split if bit else self.range - split
        chance += (bit * (2 ** 24 - 1) - chance) // 2 ** ((seen + 2).bit_length() - 1)
        self.models[context] = chance, min(seen + 1, 126)
        while self.range < 2 ** 24:
            self.range, self.offset = self.range << 8, self.offset << 8 | self.modelled.bits(8)
        return bit

    def sample(self, guess, context):
        usual = max(self.means[context] // 16, self.bits - 32)
        extra = self.plain.unary()
        count = min(usual + extra, self.bits) - 1 if extra else usual
        number = self.plain.bits(count) + (bool(extra) << count)
        self.means[context] += number.bit_length() - self.means[context] // 16
        error = -(number + 1) // 2 if number % 2 else number // 2
        return (guess + error) % 2 ** self.bits, number

    def guess(self, low, high, lead_band, lead, band):
        span, rise = high[lead_band] - low[lead_band], lead - low[lead_band]
        if span:
            moved = (abs(high[band] - low[band]) * rise + span // 2) // span
            return low[band] + (moved if high[band] > low[band] else -moved)
        return min(max(low[band] + rise * (lead_band == 1 and band < 3), 0), 2 ** self.bits - 1)

    def colour(self, known, rare):
        for refused, offer in enumerate(dict.fromkeys(rare)):
            if self.modelled_bit((refused, rare.count(offer), len(known))):
                return offer
        known = known or [(0,) * self.band_count]
        lead_band = int(self.band_count >= 3)
        first, last = known[0][lead_band], known[-1][lead_band]
        lead, _ = self.sample((first + last) // 2, size(abs(first - last)))
        nearest_first = sorted(known, key=lambda colour: abs(colour[lead_band] - lead))
        low = next((c for c in nearest_first if c[lead_band] <= lead), nearest_first[0])
        high = next((c for c in nearest_first if c[lead_band] > lead), low)
        colour, number = [lead] * self.band_count, int(low == high)
        reach = size(abs(nearest_first[0][lead_band] - lead))
        for turn, band in enumerate(b for b in range(self.band_count) if b != lead_band):
            colour[band], number = self.sample(self.guess(low, high, lead_band, lead, band),
                                               (min(turn, 2), size(number), reach))
        return tuple(colour)

    def segment(self, streams, colours, is_rare):
        """Fills in the colours of a level that are still None."""
        self.modelled, self.plain = streams
        self.range, self.offset = 2 ** 32 - 1, int.from_bytes(self.modelled.take(4), "big")
        for y, x in np.ndindex(colours.shape):
            if colours[y, x] is None:
                around = [at for at in ((y, x - 1), (y - 1, x), (y, x + 1), (y + 1, x))
                          if 0 <= at[0] < colours.shape[0] and 0 <= at[1] < colours.shape[1]
                          and colours[at] is not None]
                colours[y, x] = self.colour([colours[at] for at in around],
                                            [colours[at] for at in around if is_rare[at]])
        assert self.modelled.is_used_up() and self.plain.is_used_up()


def decode(segments, shape, sample_nbytes):
    """The samples by band, row and column, as unsigned integers."""
    band_count, height, width = shape
    head = segments[0]
    last_index, has_rare = divmod(head.varint(), 2)
    rare_index = head.bits(8) if has_rare else None
    table = np.empty(last_index + 1, object)
    for index in range(len(table)):
        if index != rare_index:
            table[index] = tuple(head.bits(8 * sample_nbytes) for _ in range(band_count))
    indices = np.full((height, width), head.bits(8))
    top = max(2, (max(width, height) - 1).bit_length())
    reader, rare_streams = IndexReader(len(table)), []
    for stream, levels in zip(segments, (range(top - 1, 1, -1), [1], [0])):
        rare_streams.append([Stream(stream.take(stream.varint())) for _ in range(2 * has_rare)])
        selections = [selection(stream) for _ in levels]
        stream.take(0)
        if stream is head:
            reader.states = [head.bits(32) for _ in range(head.bits(8))]
        reader.words = stream
        for level, exceptions in zip(levels, selections):
            if level in (0, top - 1):
                reader.choice_odds = built_in_odds(min(level, 1))
            reader.level(indices[::1 << level, ::1 << level], exceptions)
        assert stream.is_used_up()
    assert set(reader.states) == {65536}

    colours, rare_reader = table[indices], RareReader(band_count, 8 * sample_nbytes)
    for step, streams in zip((4, 2, 1), rare_streams if has_rare else []):
        rare_reader.segment(streams, colours[::step, ::step], indices[::step, ::step] == rare_index)
    return np.array(colours.tolist(), f"u{sample_nbytes}").transpose(2, 0, 1)
