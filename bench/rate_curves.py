#!/usr/bin/python3
"""Measures how well HGI meets RATE in each tile, and the error that it leaves.

    build/hic-env bench/rate_curves.py [--plot FILE.png] [FILE_OR_FOLDER...]

Each raster gives its middle tile. The plots are those of figures 3 and 4 in the paper of
Gashnikov, Glumov and Sergeev: the relative squared error, and the rate reached less the one asked
for. The table is Markdown.
"""
import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, mean

import numpy as np
from matplotlib.figure import Figure

from command_line import new_parser
from formats import hic
from rasters import SAMPLES, Raster, find_rasters, load_each
from report import markdown_table

TILE_SIDE = 512
RATES = (0.25, 0.5, 1, 1.5, 2, 3, 4)
MOST_NAMED_CURVES = 8


@dataclass
class Point:
    asked: float
    reached: float  # in bits a sample, like `asked`
    relative_error: float  # the mean squared error over the image's variance


def tile_nbytes(data: bytes) -> int:
    """Of a file with one tile: all but the header and the index."""
    with tempfile.NamedTemporaryFile(suffix=".hic") as file:
        file.write(data)
        file.flush()
        info = json.loads(subprocess.check_output(["hic", "info", "--json", file.name]))
    return sum(level["bytes"] for level in info["levels"])


def measure(tile: Raster) -> list[Point]:
    """Stops at the first rate that is lossless."""
    is_valid = tile.samples != tile.dataset.GetRasterBand(1).GetNoDataValue()
    samples = tile.samples[is_valid].astype(float)
    points = []
    for rate in RATES:
        coder = hic(f"RATE={rate}", "RATE_SCOPE=TILE", f"BLOCKSIZE={TILE_SIDE}")
        data = coder.encode(tile)
        errors = np.abs(coder.decode(data)[is_valid] - samples)
        if not errors.any():
            break
        points.append(Point(rate, 8 * tile_nbytes(data) / tile.samples.size,
                            np.mean(errors ** 2) / samples.var()))
    return points


def table(curves: dict[str, list[Point]]) -> str:
    rows = []
    for rate in RATES:
        points = [point for curve in curves.values() for point in curve if point.asked == rate]
        if points:
            shares = [point.reached / rate for point in points]
            rows.append([rate, len(points), f"{min(shares):.1%}", f"{mean(shares):.1%}",
                         f"{max(shares):.1%}",
                         f"{geometric_mean(point.relative_error for point in points):.2g}"])
    return markdown_table(["RATE", "lossy tiles", "least share used", "mean", "most",
                           "relative squared error"], rows)


def plot(curves: dict[str, list[Point]], path: Path) -> None:
    figure = Figure((9.6, 4.2), layout="constrained")
    errors, deviations = figure.subplots(1, 2)
    for name, curve in curves.items():
        errors.semilogy([point.reached for point in curve],
                        [point.relative_error for point in curve], marker=".", label=name)
        deviations.plot([point.asked for point in curve],
                        [point.reached - point.asked for point in curve], marker=".")
    errors.set(xlabel="bits a sample reached", ylabel="squared error / variance of the image")
    deviations.set(xlabel="bits a sample asked for", ylabel="reached - asked, bits a sample")
    deviations.axhline(0, color="black", linewidth=0.8)
    if len(curves) <= MOST_NAMED_CURVES:
        deviations.legend(*errors.get_legend_handles_labels(), loc="lower left")
    figure.savefig(path)


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="*", type=Path, default=[SAMPLES], metavar="FILE_OR_FOLDER")
    parser.add_argument("--plot", type=Path, metavar="FILE.png", help="where to draw the curves")
    arguments = parser.parse_args()
    curves = {raster.name: measure(raster.middle(TILE_SIDE))
              for raster in load_each(find_rasters(arguments.inputs)) if raster.palette is None}
    if not any(curves.values()):
        parser.exit(1, "no raster of continuous tone needs any loss at these rates\n")
    print(table(curves))
    if arguments.plot:
        plot(curves, arguments.plot)


if __name__ == "__main__":
    main()
