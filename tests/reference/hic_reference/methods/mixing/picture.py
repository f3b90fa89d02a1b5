"""A pass, and a pixel's neighbours in it: docs/format/mixing.md, "Passes" and "Pixels"."""

from collections import defaultdict

from ...entropy import Model
from ...notation import clamp
from .colours import Colours
from .network import F, Network, Successors, mix

GAPS = 3, 3, 2, 0, 3, 3, 3, 3, 2, 2, 3, 2, 0, 1, 2, 1
POWERS_OF_F = [F**(i + 1) % 2**32 for i in range(32)]


class State:
    """What both passes share."""

    def __init__(self, colours: Colours, network: Network):
        self.colours = colours
        self.network = network
        self.next_colours = Successors(network.counter_bits - 2)
        self.next_channels = Successors(14)
        self.shapes: dict[int, Model] = defaultdict(Model)


class Pass:
    def __init__(self, state: State, width: int, height: int, grid: list[list[int]] | None):
        self.state = state
        self.width, self.height = width, height
        self.grid = grid or []
        self.g = int(grid is None)
        self.above = [grid[0][x // 4] if grid else state.colours.fixed for x in range(width)]
        # The last is the one being coded, as far as it is known.
        self.rows: list[list[int]] = []
        self.outcomes: dict[int, int] = defaultdict(int)

    def at(self, y: int, x: int) -> int:
        if x < 0 and y == len(self.rows) - 1:
            y -= 1
        return (self.rows[y] if y >= 0 else self.above)[clamp(x, 0, self.width - 1)]

    def grid_at(self, y: int, x: int) -> int:
        row = self.grid[clamp(y, 0, len(self.grid) - 1)]
        return row[clamp(x, 0, len(row) - 1)]


class Neighbours:
    def __init__(self, picture: Pass, x: int, y: int):
        self.all = near = [picture.at(y, x + dx) for dx in range(-8, 0)]
        near += [picture.at(y - up, x + dx) for up in (1, 2, 3) for dx in range(-3, 5)]
        self.ww, self.w = near[6:8]
        self.nw, self.n, self.ne, self.nee = near[10:14]
        self.nn, self.nne = near[19:21]
        self.usual = self.n if self.w == self.nw else self.w
        self.pair = mix(mix(self.w, picture.g), self.n)
        self.four = mix(mix(self.pair, self.nw), self.ne)

        self.phase = self.ahead = self.gap = 0
        if not picture.g:
            near += [picture.grid_at(y // 4 + dy, x // 4 + dx)
                     for dy in (0, 1) for dx in range(-1, 3)]
            self.phase = 4 * (y % 4) + x % 4
            self.ahead = near[34 if self.phase < 4 else 37 if self.phase % 4 < 2 else 38]
            self.gap = GAPS[self.phase]

    def same(self, colour: int) -> int:
        return sum(1 << i for i, each in enumerate(self.all) if each == colour)

    def digest(self, mask: int) -> int:
        return sum((v ^ v >> 15) * power
                   for i, (v, power) in enumerate(zip(self.all, POWERS_OF_F)) if mask >> i & 1)
