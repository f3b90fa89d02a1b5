#!/usr/bin/python3
"""Train the probabilities from which PALETTE starts each tile, and print them as C.

    scripts/train_palette.py FOLDER... > libhic/methods/palette/model/priors.c

The probabilities are part of the format: files written with others cannot be read with these.
Contexts are those of docs/format/palette.md.
"""
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "bench"))
from command_line import new_parser  # noqa: E402
from rasters import Raster, find_rasters  # noqa: E402

TILE_SIDE = 512
TILES_PER_RASTER = 24
LEVELS = 4
PRIOR_COUNT = 100
PROBABILITY_ONE = 1 << 15
FIRST_RATE = PROBABILITY_ONE // 6
CHOICES = 4
PATTERNS = 243
SHAPE = (2, 12, PATTERNS)  # full size or overview; phase and far neighbours; pattern

# For each phase: where its first sample lies, and its neighbours, all as (row, column).
PHASES = [
    ((0, 1), [(0, -1), (0, 1), (-2, 0), (2, -1), (2, 1), (-2, -1), (-2, 1), (-4, 0)]),
    ((1, 0), [(-1, 0), (1, 0), (-1, -1), (1, 1), (-1, 1), (1, -1), (-2, 0), (1, 2)]),
    ((1, 1), [(-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, 1), (-1, 1), (1, -1)]),
]
MARGIN = 4  # samples this near an edge are left out, so that every neighbour exists


def index_tiles(raster: Raster) -> Iterator[NDArray]:
    """Tiles from all over the raster, with each pixel replaced by the rank of its colour."""
    tiles = [raster.samples[:, y:y + TILE_SIDE, x:x + TILE_SIDE]
             for y in range(0, raster.height, TILE_SIDE) for x in range(0, raster.width, TILE_SIDE)]
    tiles = [tile for tile in tiles if (tile != tile[:, :1, :1]).any()]
    for tile in tiles[::len(tiles) // TILES_PER_RASTER + 1]:
        colours = tile[0].ravel()
        if len(tile) > 1 or tile.dtype != np.uint8:
            pixels = np.ascontiguousarray(tile.transpose(1, 2, 0))
            colours = np.unique(pixels.view(f"V{pixels[0, 0].nbytes}"), return_inverse=True)[1]
        ranks = np.argsort(np.argsort(-np.bincount(colours), kind="stable"))
        yield np.minimum(ranks, 255).astype(np.uint8)[colours].reshape(tile[0].shape)


def count_phase(level: NDArray, phase: int, counts: NDArray) -> None:
    (top, left), offsets = PHASES[phase]
    rows, columns = (max(side - 2 * MARGIN, 0) // 2 for side in level.shape)
    grids = np.array([level[MARGIN + top + down::2, MARGIN + left + right::2][:rows, :columns]
                      for down, right in [(0, 0), *offsets]])
    sample, first, *others = grids[:, (grids[1:8] != grids[1]).any(axis=0)]
    second = first
    for value in reversed(others):
        second = np.where(value != first, value, second)
    third = first
    pattern = np.zeros(len(first), int)
    for value in reversed(others[:5]):
        third = np.where((value != first) & (value != second), value, third)
        pattern = 3 * pattern + (value != first) * (1 + ((value == second) == (second < first)))
    pattern_set = 4 * phase + (others[5] != first) + 2 * (others[6] != first)
    choice = np.select([sample == first, sample == second, sample == third], [0, 1, 2], 3)
    cells = np.ravel_multi_index((pattern_set, pattern, choice), counts.shape)
    counts += np.bincount(cells, minlength=counts.size).reshape(counts.shape)


def count_choices(raster: Raster) -> NDArray:
    """Counts by context and choice, weighted for what a prior is worth.

    Every raster should have a say, whatever its size. And the coder soon learns a
    common context for itself, so a count weighs as its square root.
    """
    counts = np.zeros((*SHAPE, CHOICES))
    for tile in index_tiles(raster):
        for level in range(LEVELS):
            if min(tile.shape) >> level > 2 * MARGIN:
                for phase in range(len(PHASES)):
                    count_phase(tile[::1 << level, ::1 << level], phase, counts[min(level, 1)])
    counts *= np.sqrt(3e5 / max(counts.sum(), 1))
    return counts / np.sqrt(1 + counts.sum(axis=-1, keepdims=True) / 30)


def cluster(counts: NDArray) -> tuple[NDArray, NDArray]:
    """K-means under code length. Returns the priors, and each context's prior."""
    def probabilities_of(sums: NDArray) -> NDArray:
        return sums / sums.sum(axis=-1, keepdims=True)

    own_costs = -(counts * np.log(probabilities_of(counts))).sum(axis=1)
    priors = probabilities_of(counts.sum(axis=0, keepdims=True))
    for _ in range(3 * PRIOR_COUNT):
        costs = -counts @ np.log(priors).T
        nearest = costs.argmin(axis=1)
        priors = np.array([probabilities_of(counts[nearest == i].sum(axis=0))
                           for i in np.unique(nearest)])
        if len(priors) < PRIOR_COUNT:
            worst_served = (costs.min(axis=1) - own_costs).argmax()
            priors = np.vstack([priors, probabilities_of(counts[worst_served])])
    priors = priors[np.argsort(-priors[:, 0], kind="stable")]
    return priors, (-counts @ np.log(priors).T).argmin(axis=1)


def as_c(priors: NDArray, prior_of: NDArray) -> str:
    def wrapped(items: list[str]) -> str:
        return textwrap.fill(" ".join(items), 100, initial_indent="    ", subsequent_indent="    ")

    cdfs = priors.cumsum(axis=1)[:, :-1]
    ends = np.rint(cdfs * (PROBABILITY_ONE - CHOICES)).astype(int) + [1, 2, 3]
    lines = ["/* Written by scripts/train_palette.py. These numbers are part of the format. */",
             '#include "methods/palette/model/priors.h"', "", "/* clang-format off */",
             "const choice_cdf hic_palette_priors[PRIOR_COUNT] = {",
             wrapped([f"{{{{{a},{b},{c}}},{FIRST_RATE}}}," for a, b, c in ends]), "};", "",
             "const uint8_t hic_palette_prior_of[PRIOR_KIND_COUNT * PATTERN_SET_COUNT]"
             "[PATTERN_COUNT] = {"]
    for patterns in prior_of.reshape(-1, PATTERNS):
        numbers = ",".join(f"{prior:2}" for prior in patterns)
        rows = [numbers[at:at + 81] for at in range(0, len(numbers), 81)]
        lines.append("    {" + "\n     ".join(rows) + "},")
    return "\n".join([*lines, "};"])


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="+", type=Path, help="rasters, or folders of them")
    paths = find_rasters(parser.parse_args().inputs)
    counts = np.sum([count_choices(Raster.load(path)) for path in paths], axis=0)
    # A little of each choice keeps unseen contexts and choices possible.
    print(as_c(*cluster(counts.reshape(-1, CHOICES) + [0.3, 0.2, 0.03, 0.05])))


if __name__ == "__main__":
    main()
