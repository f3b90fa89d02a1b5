#!/usr/bin/python3
"""Train the weights from which MIXING starts each tile, and write them as C and as text.

    scripts/train_mixing.py FOLDER... --source libhic/methods/mixing/weights.c \\
        --table docs/format/mixing_weights.txt

The weights are part of the format: files written with others cannot be read with these.
It needs a built tree, whose encoder shows train_mixing.c the decisions to learn from.
"""
import os
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "bench"))
from command_line import new_parser, positive  # noqa: E402
from rasters import Raster, find_rasters  # noqa: E402

TILE_SIDE = 512
MAX_TILES = 60
MAX_EDGES = 150_000  # for each raster: pixels that differ from the one to their left
HIDDEN_COUNT = 16
ROWS_PER_LINE = 8
ZERO_LETTER = ord("m")


def tiles_of(samples: NDArray) -> list[NDArray]:
    tiles = (samples[:, y:y + TILE_SIDE, x:x + TILE_SIDE]
             for y in range(0, samples.shape[1], TILE_SIDE)
             for x in range(0, samples.shape[2], TILE_SIDE))
    return [tile for tile in tiles if (tile != tile[:, :1, :1]).any()]


def packed_tiles(number: int, raster: Raster) -> Iterator[bytes]:
    """Turned and mirrored, so that no direction is favoured, and from the next tier too."""
    samples = raster.samples
    has_palette = raster.palette is not None and samples.itemsize == 1
    palette = raster.palette[:256].tobytes() if has_palette and raster.palette is not None else b""
    tiles = (tiles_of(samples[:, -2::-1, -3::-1]) + tiles_of(samples.transpose(0, 2, 1))
             + 2 * tiles_of(samples[:, ::8, ::8]))
    edge_count = 0
    for index in np.random.default_rng(number).permutation(len(tiles))[:MAX_TILES]:
        tile = tiles[index]
        bands, height, width = tile.shape
        yield (struct.pack("<6I", number, width, height, bands, tile.itemsize, len(palette) // 4)
               + palette + tile.tobytes())
        edge_count += (tile[:, :, 1:] != tile[:, :, :-1]).any(0).sum()
        if edge_count > MAX_EDGES:
            return


def train(paths: list[Path], build: Path, example_count: int, epoch_count: int) -> list[list[int]]:
    rasters = (Raster.load(path) for path in paths)
    tiles = b"".join(tile for number, raster in enumerate(rasters)
                     if raster.band_count * raster.samples.itemsize <= 4
                     for tile in packed_tiles(number, raster))
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "train_mixing")
        subprocess.run([os.environ.get("CC", "cc"), "-O3", "-march=native", "-ffast-math",
                        f"-I{ROOT}/libhic", f"-I{ROOT}/libhic/include", "-o", str(program),
                        str(ROOT / "scripts/train_mixing.c"), str(build / ".libs/libhic_core.a"),
                        "-lm", "-pthread"], check=True)
        printed = subprocess.run([str(program), str(example_count), str(epoch_count)], input=tiles,
                                 stdout=subprocess.PIPE, check=True).stdout
    return [[int(word) for word in line.split()] for line in printed.splitlines()]


def as_source(rows: list[str], outputs: list[list[int]]) -> str:
    lines = ["/* Written by scripts/train_mixing.py. */", '#include "methods/mixing/weights.h"', "",
             "/* clang-format off */",
             "const char hic_mixing_rows[LINE_COUNT][ROWS_PER_LINE * HIDDEN_COUNT + 1] = {"]
    lines += [f'"{"".join(rows[at:at + ROWS_PER_LINE])}",'
              for at in range(0, len(rows), ROWS_PER_LINE)]
    lines += ["};", "", "const int8_t hic_mixing_outputs[OUTPUT_COUNT][INPUT_COUNT] = {"]
    lines += ["    {" + ",".join(map(str, output)) + "}," for output in outputs]
    return "\n".join([*lines, "};", "/* clang-format on */", ""])


def as_table(rows: list[str], outputs: list[list[int]]) -> str:
    lines = [" ".join(rows[at:at + ROWS_PER_LINE]) for at in range(0, len(rows), ROWS_PER_LINE)]
    return "\n".join([*lines, "", *(" ".join(map(str, output)) for output in outputs), ""])


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--source", type=Path, required=True, help="the C file to write")
    parser.add_argument("--table", type=Path, required=True, help="the text file to write")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the built tree")
    parser.add_argument("--examples", type=positive, default=700_000, help="from each raster")
    parser.add_argument("--epochs", type=positive, default=2)
    args = parser.parse_args()
    weights = train(find_rasters(args.folders), args.build, args.examples, args.epochs)
    rows = ["".join(chr(ZERO_LETTER + steps) for steps in line)
            for line in weights if len(line) == HIDDEN_COUNT]
    outputs = weights[len(rows):]
    args.source.write_text(as_source(rows, outputs))
    args.table.write_text(as_table(rows, outputs))


if __name__ == "__main__":
    main()
