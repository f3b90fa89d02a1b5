"""docs/format/mixing.md, "Pixels"."""

from .colours import br
from .escapes import Escape
from .network import Features, mix
from .picture import Neighbours, Pass

FAR = (4, -3), (4, 1), (5, -3), (5, 1), (6, -3), (6, 1), (1, 5), (2, 5), (1, -7)


def bits(mask: int, first: int, count: int) -> int:
    return (mask >> first) % 2**count


class Pixel:
    def __init__(self, picture: Pass, x: int, y: int):
        self.picture, self.x, self.y = picture, x, y
        self.state, self.g = picture.state, picture.g
        self.colours = picture.state.colours
        self.near = Neighbours(picture, x, y)
        self.refused: list[int] = []

    def read(self, ended: bool) -> int:
        near, x, outcomes = self.near, self.x, self.picture.outcomes
        if not self.g and near.phase == 0:
            outcomes[x] = outcomes[x - 1]
            return self.picture.grid_at(self.y // 4, x // 4)
        s = near.same(near.usual)
        doubt = 3 if self.g else 0 if near.ahead == near.usual else 1 + (near.gap < 2)
        model = self.state.shapes[bits(s, 6, 2) + 4 * bits(s, 9, 5) + 128 * bits(s, 17, 5)
                                  + 4096 * doubt]
        is_sure = not self.colours.are_two and model.p > 7 * 2**21
        if not ended and is_sure and self.state.network.code.bit(model):
            outcomes[x] = 0
            return near.usual
        if ended or is_sure:
            self.refused.append(near.usual)
        colour, outcomes[x] = self.choose()
        if not (ended or is_sure):
            model.adapt(colour == near.usual)
        return colour

    def choose(self) -> tuple[int, int]:
        """The colour and the outcome."""
        near, successors = self.near, self.state.next_colours
        self.keys = [mix(near.digest(0x3e7f7ff0), self.g), mix(near.digest(0x003e3ec0), self.g),
                     near.four]
        # With few colours nothing is noted, so all trust is 0.
        self.trust = [min(streak, 3) + (streak == 16)
                      for streak in map(successors.streak, self.keys)]
        self.offers = [*map(successors.value, self.keys),
                       near.usual, near.w ^ near.n ^ near.usual, near.ne, near.nw]
        self.is_fresh = self.colours.are_many and self.trust[2] == 0

        colour = self.taken_offer()
        if colour is None:
            likely = next((each for each, trust in zip(self.offers, self.trust) if trust), near.nn)
            colour = Escape(self.picture, near, likely, self.is_fresh).read(self.refused)
            outcome = 2
        else:
            outcome = 1 if self.refused else 0 if colour in (near.w, near.n) else 3
        if self.colours.are_many:
            for key in self.keys:
                successors.note(key, colour)
        return colour, outcome

    def taken_offer(self) -> int | None:
        for number, offer in enumerate(self.offers):
            if len(self.refused) + 1 == self.colours.count:
                break
            if number < 3 and self.trust[number] == 0 or offer in self.refused:
                continue
            if self.candidate(offer, number):
                return offer
            self.refused.append(offer)
        return None

    def candidate(self, c: int, number: int) -> int:
        near, g, many = self.near, self.g, self.colours.are_many
        s = near.same(c)
        before, corners = s % 2**32, s >> 32 & 0x64
        rank = min(len(self.refused), 2)
        stage = rank + 3 * g
        variant = mix(c, rank > 0) >> 20
        contexts = [(before & 0x3e3ec0) + stage,
                    mix(before, stage + 8 * corners),
                    mix((before & 0x3e3ec0) + stage, corners + 256 * near.phase),
                    near.pair,
                    g if self.is_fresh else near.four,
                    mix(near.w, g) if many and self.trust[1] == 0 else self.keys[1],
                    mix(near.n, g) if many and self.trust[0] == 0 else self.keys[0],
                    mix(c, (before & 0x1c80) + corners + g)]
        features = self.shape_features(s)
        if not self.colours.are_two:
            features += self.colour_features(c, number, rank)
            return self.state.network.decide(306, 6 + stage, contexts, variant, features)

        far = [sum(2**i * (self.picture.at(self.y - up, self.x + dx + i) == c) for i in range(4))
               for up, dx in FAR]
        features += [(value, 16) for value in (bits(s, 23, 2) + 4 * bits(s, 30, 2), *far)]
        features += [] if g else self.grid_features(c)
        place = (s >> 32) + 256 * near.phase
        contexts[3:7] = [mix(before, place), (before & 0x1c3e7fe0) + g, mix(before & 0x1c80, place),
                         mix(contexts[1], far[0] + 16 * far[1] + 256 * far[2] + 4096 * far[3])]
        return self.state.network.decide(1092, 12 + g, contexts, variant, features)

    def quarter(self) -> int:
        return bits(self.near.phase, 1, 1) + 2 * bits(self.near.phase, 3, 1)

    def grid_features(self, c: int) -> Features:
        def q(down: int, dx: int) -> int:
            return self.picture.grid_at(self.y // 4 + down, self.x // 4 + dx) == c

        return [(q(2, -1) + 2 * q(2, 0) + 4 * q(2, 1) + 8 * q(2, 2) + 16 * self.quarter(), 64),
                (q(1, -2) + 2 * q(1, 3) + 4 * q(2, -2) + 8 * q(2, 3) + 16 * q(0, 3), 32)]

    def shape_features(self, s: int) -> Features:
        phase, x, outcomes = self.near.phase, self.x, self.picture.outcomes
        return [(bits(s, 7, 1) + 2 * bits(s, 9, 5), 64), (bits(s, 17, 5), 32), (bits(s, 25, 5), 32),
                (bits(s, 3, 4), 16), (bits(s, 8, 1) + 2 * bits(s, 14, 3) + 16 * bits(s, 22, 1), 32),
                (8 * phase + bits(s, 34, 1) + 2 * bits(s, 37, 2), 128),
                (8 * self.quarter() + bits(s, 35, 2) + 4 * bits(s, 39, 1), 32),
                (outcomes[x - 1] + 4 * outcomes[x] + 16 * outcomes[x + 1], 64)]

    def colour_features(self, c: int, number: int, rank: int) -> Features:
        near = self.near
        w, n, nw = near.w, near.n, near.nw
        edges = ((w == nw) + 2 * (n == nw) + 4 * (n == near.ne) + 8 * (w == near.ww)
                 + 16 * (n == near.nn))
        features = [(2 * self.colours.count_class + self.g, 10), (edges, 32),
                    (3 * number + rank, 21)]
        if not self.colours.are_many:
            return features

        def d(brightness: int) -> int:
            return abs(br(c) - brightness).bit_length()

        support = [trust + 4 * (trust > 0 and offer == c)
                   for trust, offer in zip(self.trust, self.offers)]
        return [*features, (9 * support[0] + support[1], 81), (2 * support[2] + (rank > 0), 18),
                (d(br(w) + br(n) - br(nw)), 10), (5 * (d(br(w)) // 2) + d(br(n)) // 2, 25),
                (20 if self.g else 4 * (d(br(near.ahead)) // 2) + near.gap, 21)]
