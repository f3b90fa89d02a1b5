"""docs/format/mixing.md, "Escapes"."""

from dataclasses import dataclass

from ...notation import clamp
from .colours import br, ch
from .network import Network, mix
from .picture import Neighbours, Pass


@dataclass
class Search:
    network: Network
    first: int
    output: int
    estimates: list[int]
    keys: list[int]
    situation: int
    spread: int

    def ask(self, threshold: int, node: int, step: int, detail: int) -> int:
        offsets = [min(d, 127).bit_length() if d >= 0 else 8 + min(-d - 1, 127).bit_length()
                   for d in (estimate - threshold for estimate in self.estimates)]
        contexts = [self.keys[0] + 4096 * step + 256 * offsets[0] + 16 * offsets[1] + offsets[2],
                    *(key + node for key in self.keys[1:3]),
                    *(key + node // 16 for key in self.keys[3:])]
        features = [*((offset, 16) for offset in offsets),
                    (self.situation, 16), (self.spread, 11), (4 * step + detail, 48)]
        return self.network.decide(self.first, self.output + step, contexts, node % 16, features)

    def entry(self, entries: list[int], refused: list[int]) -> int:
        low, high, node = 0, len(entries), 1
        while high - low > 1:
            middle = (low + high) // 2
            below = sum(low <= c % 256 < middle for c in refused)
            above = sum(middle <= c % 256 < high for c in refused)
            if below == middle - low or above == high - middle:
                bit = int(below == middle - low)
            else:
                bit = self.ask((br(entries[middle - 1]) + br(entries[middle]) + 1) // 2, node,
                               (high - low - 1).bit_length() - 1, (below > 0) + 2 * (above > 0))
            low, high = (middle, high) if bit else (low, middle)
            node = child(node, bit)
        return entries[low]

    def byte(self) -> int:
        value, node = 0, 1
        for step in range(7, -1, -1):
            bit = self.ask(value + 2**step, node, step, 0)
            value += bit << step
            node = child(node, bit)
        return value

    def near(self, guess: int, number: int) -> int:
        if self.ask(guess, 256 + guess, 8, number):
            return guess
        up = 1 if guess == 0 else 0 if guess == 255 else self.ask(guess, guess, 9, number)
        low, high = (guess + 1, 256) if up else (0, guess)
        reach = 1
        while reach < high - low:
            t = low + reach if up else high - reach
            bit = self.ask(t, t, 10 if up else 11, min(reach.bit_length() - 1, 3))
            low, high = (t, high) if bit else (low, t)
            if bit != up:
                break
            reach *= 2
        while high - low > 1:
            t = (low + high) // 2
            bit = self.ask(t, t, (high - low - 1).bit_length() - 1, number)
            low, high = (t, high) if bit else (low, t)
        return low


def child(node: int, bit: int) -> int:
    k = 2 * (node % 16) + bit
    return node - node % 16 + k if k < 16 else 16 * (k - 15) + 1


class Escape:
    def __init__(self, picture: Pass, near: Neighbours, likely: int, is_fresh: bool):
        self.state, self.g, self.near = picture.state, picture.g, near
        self.brightness = self.brightness_search(likely, is_fresh)
        self.known = picture.state.colours.fixed
        # The shifts of the channels that are known, and of the one being read.
        self.done, self.shift = [16], 0

    def read(self, refused: list[int]) -> int:
        colours = self.state.colours
        if colours.count:
            return self.brightness.entry(colours.list, refused)
        if colours.varying & 4:
            self.known += self.brightness.byte() << 16
        for number, self.shift in enumerate((8, 24, 0)):
            if colours.varying >> self.shift // 8 & 1:
                self.known += self.channel(number) << self.shift
                self.done.append(self.shift)
        return self.known

    def brightness_search(self, likely: int, is_fresh: bool) -> Search:
        near, g, count = self.near, self.g, self.state.colours.count
        w, n, ne, nw, ww, nn, nne = map(br, (near.w, near.n, near.ne, near.nw, near.ww, near.nn,
                                             near.nne))
        estimates = [w + n - nw, w, n, ne, nw,
                     (6 * (w + n) + 2 * ne - 3 * nw - ww - 2 * nn + 4) >> 3,
                     w + ne - n, n + ne - nne, 2 * n - nn, 2 * w - ww, br(likely),
                     ww if g else br(near.ahead)]
        keys = [65536 * g, 0, mix(near.ne, 1) if g else mix(near.ahead, 0), mix(near.w, g),
                mix(near.n, g), near.pair,
                mix((w + n - nw) % 2**32 >> 2, 2) if is_fresh else near.four,
                mix((w >> 4) + 16 * (n >> 4) + 256 * (nw >> 5) + 2048 * (ne >> 5), g)]
        situation = (4 if g else near.gap) + 5 * (count > 32 if count else 2)
        spread = (abs(w - nw) + abs(n - nw) + abs(n - ne)).bit_length()
        return Search(self.state.network, 1916, 14, estimates, keys, situation, spread)

    def apart(self, c: int) -> int:
        return sum(abs(ch(c, shift) - ch(self.known, shift)) for shift in self.done)

    def shifted(self, c: int, guide: int) -> int:
        return ch(c, self.shift) + ch(self.known, guide) - ch(c, guide)

    def blended(self, a: int, b: int) -> int:
        last = self.done[-1]
        guide = last if abs(ch(b, last) - ch(a, last)) > abs(br(b) - br(a)) else 16
        span = ch(b, guide) - ch(a, guide)
        if span == 0:
            return self.shifted(a, guide)
        rise = (ch(b, self.shift) - ch(a, self.shift)) * (ch(self.known, guide) - ch(a, guide))
        r = (2 * abs(rise) + abs(span)) // (2 * abs(span))
        return clamp(ch(a, self.shift) + (r if (rise < 0) == (span < 0) else -r), 0, 255)

    def channel(self, number: int) -> int:
        near, table, last = self.near, self.state.next_channels, self.done[-1]
        around = near.w, near.n, near.ne, near.nw, near.ww, near.nn, near.nee, near.nne
        dark, light, close = min(around, key=br), max(around, key=br), min(around, key=self.apart)
        w, n, ne, nw, from_close = (self.shifted(c, last) for c in (*around[:4], close))
        key = mix(sum(ch(self.known, shift) << shift for shift in self.done), self.shift)
        lit = mix(key, light)
        streak, is_lit = table.streak(key), table.streak(lit) > 0
        blend = self.blended(dark, light)
        by_key = table.value(key) if streak else blend
        by_lit = table.value(lit) if is_lit else blend

        estimates = [blend, from_close, by_key, by_lit, self.blended(near.w, near.n),
                     self.blended(close, light), self.blended(close, dark), w, n, w + n - nw, ne,
                     ch(self.known, last)]
        keys = [65536 * number, mix(blend, number), key, lit, mix(key + 1, dark),
                mix(key + 2, near.w) if streak else mix(w, 8 + number),
                mix(from_close, 4 + number), mix(key + 4, close)]
        situation = (streak > 0) + 2 * is_lit + 4 * self.g + 8 * (streak > 1)
        search = Search(self.state.network, 2335, 22, estimates, keys, situation,
                        self.apart(close).bit_length())
        guess = by_lit if is_lit else by_key if abs(by_key - blend) <= 2 else blend
        value = search.near(clamp(guess, 0, 255), number)
        table.note(key, value)
        table.note(lit, value)
        return value
