"""docs/format/jpeg.md, "A block"."""

import numpy as np

from ...notation import clamp, wrap
from .symbols import ENDS, Decoder, level

ZIGZAG = (0, 1, 8, 16, 9, 2, 3, 10, 17, 24, 32, 25, 18, 11, 4, 5, 12, 19, 26, 33, 40, 48, 41, 34,
          27, 20, 13, 6, 7, 14, 21, 28, 35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23, 30, 37, 44,
          51, 58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63)
EDGE_WEIGHTS = 2, -3, 3, -3, 3, -3, 3, -3


class Block:
    def __init__(self, steps: list[int]):
        self.steps = steps
        self.n = 0
        self.c = [0] * 64
        self.m = [0] * (64 + 24)

    def column(self, u: int) -> list[int]:
        return [c * q for c, q in zip(self.c[u::8], self.steps[u::8])]

    def row(self, v: int) -> list[int]:
        return [self.c[k] * self.steps[k] for k in range(8 * v, 8 * v + 8)]

    def inner(self, k: int) -> int:
        m = self.m
        return (3 * (m[k + 1] + m[k + 8]) + 2 * (m[k + 2] + m[k + 9] + m[k + 16])
                + m[k + 3] + m[k + 24])

    def read_ac(self, decoder: Decoder, outer: list[int]) -> None:
        end = min(ENDS[self.n] + decoder.token(decoder.place[self.n]), 63)
        for i in range(end, 0, -1):
            k = ZIGZAG[i]
            a, b = self.inner(k), outer[k]
            kind = 4 * ((i < 6) + (i < 21)) + (4 * a > b) + (a > b) + (a > 3 * b)
            distribution = decoder.last[level(b)] if i == end else decoder.ac[level(a + b)][kind]
            self.c[k] = decoder.number(distribution, int(i == end), k % 8 > 0 and k > 8)
            self.m[k] = min(abs(self.c[k]), 1023)

    def read_sign(self, decoder: Decoder, k: int, e: int) -> None:
        if a := self.c[k]:
            expected = abs(e) * (32768 // self.steps[k]) >> 14
            ratio = clamp((level(expected) - level(a) + 4) >> 1, 0, 11)
            if decoder.flag((a > 1) + (a > 3), ratio) == (e < 0):
                self.c[k] = -a

    def read_dc(self, decoder: Decoder, a: int, b: int, outer: int) -> None:
        r = 32768 // self.steps[0]
        predicted = clamp(((a + b) * r + 65536) >> 17, -4095, 4095)
        activity = (abs(a - b) * r >> 14) + outer + self.inner(0) // 2
        residual = decoder.number(decoder.dc[level(activity)], 0, True)
        self.c[0], self.m[0] = predicted + residual, min(abs(residual), 1023)


def mismatch(neighbour: list[int], own: list[int]) -> int:
    """Each is a column, or each a row, of dequantised coefficients."""
    edge = sum(weight * value for weight, value in zip(EDGE_WEIGHTS, neighbour))
    return wrap(edge - 3 * sum(own[1:]), 16)


def read_block(decoder: Decoder, steps: list[int], blocks: dict[tuple[int, int], Block], y: int,
               x: int) -> Block:
    above, left = blocks.get((y - 1, x)), blocks.get((y, x - 1))
    a = above or left or Block(steps)
    b = left or a
    c, d = blocks.get((y - 1, x - 1), b), blocks.get((y - 1, x + 1), a)
    outer = [3 * (a.m[k] + b.m[k]) + c.m[k] + d.m[k] for k in range(64)]

    block = Block(steps)
    block.n = decoder.token(decoder.span[(3 * (a.n + b.n) + c.n + d.n + 2) // 4])
    block.read_ac(decoder, outer)
    for u in range(1, 8):
        block.read_sign(decoder, u, mismatch(above.column(u), block.column(u)) if above else 0)
    for v in range(1, 8):
        block.read_sign(decoder, 8 * v, mismatch(left.row(v), block.row(v)) if left else 0)
    mismatches = [mismatch(above.column(0), block.column(0))] if above else []
    mismatches += [mismatch(left.row(0), block.row(0))] if left else []
    mismatches = mismatches or [0]
    block.read_dc(decoder, mismatches[0], mismatches[-1], outer[0])
    return block


def read_blocks(decoder: Decoder, steps: list[int], columns: int, rows: int) -> np.ndarray:
    """The coefficients, as (rows, columns, 64)."""
    blocks: dict[tuple[int, int], Block] = {}
    for y in range(rows):
        for x in range(columns):
            blocks[y, x] = read_block(decoder, steps, blocks, y, x)
    return np.array([block.c for block in blocks.values()]).reshape(rows, columns, 64)
