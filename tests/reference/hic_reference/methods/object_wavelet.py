"""Method 8: docs/format/object_wavelet.md."""

from dataclasses import dataclass, field

import numpy as np

from ..entropy import ArithmeticCode, new_models
from ..errors import require
from ..notation import Bytes, ceil_div
from ..part import Part
from .object_shared import NumberModel, read_grid, set_sizes

EMPTY, FINE, COARSE = range(3)
ACROSS, DOWN, DIAGONAL = range(3)
WEIGHTS = {1: [256], 3: [148, 362, 314]}


@dataclass
class Layout:
    # The margins and the frame, in units of 16 pixels.
    left: int
    top: int
    columns: int
    rows: int
    means_step: int
    fine_step: int
    coarse_step: int


@dataclass
class Subband:
    """Kinds and details by (x, y). What is not there is empty, or 0."""
    kinds: dict[tuple[int, int], int] = field(default_factory=dict)
    details: dict[tuple[int, int], int] = field(default_factory=dict)

    def kind(self, x: int, y: int) -> int:
        return self.kinds.get((x, y), EMPTY)

    def detail(self, x: int, y: int) -> int:
        return self.details.get((x, y), 0)


def decode(part: Part) -> np.ndarray:
    sources = [Bytes(segment) for segment in part.segments]
    layout = read_layout(sources[0], part)
    codes = [ArithmeticCode(source) for source in sources]
    bands = []
    for size in set_sizes(part.band_count):
        bands += to_bands(read_set(codes, layout, size, part.level))
    for source in sources:
        source.end()

    width, height = part.size(part.level)
    left, top = layout.left * 16 >> part.level, layout.top * 16 >> part.level
    values = np.array(bands)[:, top:top + height, left:left + width]
    limits = np.iinfo(part.dtype)
    return np.clip((values + 32) >> 6, limits.min, limits.max).astype(part.dtype)


def read_layout(source: Bytes, part: Part) -> Layout:
    byte = source.u8()
    left, top, right, bottom = margins = [byte >> shift & 3 for shift in (0, 2, 4, 6)]
    require(3 not in margins, "a margin is too wide")
    return Layout(left, top, left + ceil_div(part.width, 16) + right,
                  top + ceil_div(part.height, 16) + bottom,
                  source.varint(1, 2**24), source.varint(1, 2**24), source.varint(0, 2**24))


def read_set(codes: list[ArithmeticCode], layout: Layout, size: int,
             last_level: int) -> list[np.ndarray]:
    """The means of each channel at `last_level`."""
    channels: list[Channel] = []
    for weight in WEIGHTS[size]:
        channels.append(Channel(codes[0], layout, weight, channels[-1] if channels else None))
    for level in reversed(range(last_level, 4)):
        for channel in channels:
            channel.read_level(codes[max(2 - level, 0)], level)
    return [channel.means for channel in channels]


class Channel:
    def __init__(self, code: ArithmeticCode, layout: Layout, weight: int, before: "Channel | None"):
        self.layout = layout
        self.weight = weight
        self.before = before
        self.filled, self.coarse = new_models(32), new_models(4)
        self.numbers = [NumberModel() for _ in range(16)]
        self.signs = [new_models(27) for _ in range(3)]
        self.subbands: dict[tuple[int, int], Subband] = {}
        grid = read_grid(code, np.zeros((layout.rows, layout.columns), bool))
        self.means = (grid * self.step(layout.means_step, 4)).astype(np.int32)

    def step(self, q: int, n: int) -> int:
        return max(1, (q * self.weight + 2**(n + 7)) >> (n + 8))

    def read_level(self, code: ArithmeticCode, level: int) -> None:
        across, down, diagonal = (self.read_subband(code, level, each) for each in range(3))
        self.means = merge(merge(self.means, across).T, merge(down, diagonal).T).T

    def read_subband(self, code: ArithmeticCode, level: int, direction: int) -> np.ndarray:
        """The details, multiplied by their steps."""
        own = self.subbands[level, direction] = Subband()
        parent = self.subbands.get((level + 1, direction), Subband())
        sibling = self.subbands.get((level, direction - 1), Subband())
        earlier = self.before.subbands[level, direction] if self.before else Subband()
        factor = 2 if direction == DIAGONAL else 1
        steps = {FINE: self.step(factor * self.layout.fine_step, level),
                 COARSE: self.step(factor * self.layout.coarse_step, level)}

        height, width = self.means.shape
        values = np.zeros((height, width), np.int64)
        for y in range(height):
            if y % 4 == 0:
                for x in range(ceil_div(width, 4)):
                    self.read_kind(code, x, y // 4, own, parent, sibling, earlier)
            for x in range(width):
                if (kind := own.kind(x // 4, y // 4)) != EMPTY:
                    self.read_detail(code, direction, x, y, own, parent, sibling, earlier)
                    values[y, x] = own.detail(x, y) * steps[kind]
        return values.astype(np.int32)

    def read_kind(self, code: ArithmeticCode, x: int, y: int,
                  own: Subband, parent: Subband, sibling: Subband, earlier: Subband) -> None:
        five = [own.kind(x - 1, y), own.kind(x, y - 1),
                parent.kind(x >> 1, y >> 1), sibling.kind(x, y), earlier.kind(x, y)]
        if code.bit(self.filled[sum(2**i for i, kind in enumerate(five) if kind != EMPTY)]):
            model = self.coarse[(FINE in five) + 2 * (COARSE in five)]
            own.kinds[x, y] = COARSE if self.layout.coarse_step and code.bit(model) else FINE

    def read_detail(self, code: ArithmeticCode, direction: int, x: int, y: int,
                    own: Subband, parent: Subband, sibling: Subband, earlier: Subband) -> None:
        west, north = own.detail(x - 1, y), own.detail(x, y - 1)
        others = [own.detail(x - 2, y), own.detail(x, y - 2),
                  own.detail(x - 1, y - 1), own.detail(x + 1, y - 1),
                  parent.detail(x >> 1, y >> 1), sibling.detail(x, y), earlier.detail(x, y)]
        activity = 3 * amount(west) + 3 * amount(north) + sum(map(amount, others))
        k = (activity + 2).bit_length() - 2
        number = self.numbers[min(15, 2 * k + ((activity + 2) >> k) - 2)]
        sign = self.signs[direction][side(west) + 3 * side(north) + 9 * side(earlier.detail(x, y))]
        own.details[x, y] = number.read(code, sign)


def amount(detail: int) -> int:
    return min(abs(detail), 127)


def side(detail: int) -> int:
    return 0 if detail == 0 else 1 if detail > 0 else 2


def merge(lows: np.ndarray, highs: np.ndarray) -> np.ndarray:
    """Merges each row."""
    padded = np.pad(lows, ((0, 0), (1, 1)), mode="edge")
    d = highs + ((padded[:, :-2] - padded[:, 2:] + 2) >> 2)
    out = np.empty((lows.shape[0], 2 * lows.shape[1]), np.int32)
    out[:, 1::2] = lows - (d >> 1)
    out[:, 0::2] = out[:, 1::2] + d
    return out


def to_bands(channels: list[np.ndarray]) -> list[np.ndarray]:
    if len(channels) == 1:
        return channels
    y, co, cg = channels
    t = y - ((cg >> 2) + (cg >> 4))
    third = t - (co >> 1)
    return [third + co, t + cg, third]
