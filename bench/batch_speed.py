#!/usr/bin/python3
"""Times hic encode on a folder of maps: on one core, on two, and beside mogrify -format hic.

    build/hic-env bench/batch_speed.py [FILE or FOLDER]...

The maps are windows cut from the rasters given, as compressed GeoTIFF and as PNG.
"""
import os
import random
import shutil
import sys
import tempfile
from pathlib import Path

from osgeo import gdal

from command_line import new_parser, positive
from magick_speed import require_hic
from measure import describe_machine, run_command
from rasters import SAMPLES, find_rasters
from report import markdown_table

FORMATS = {"GeoTIFF": (".tif", ["COMPRESS=DEFLATE"]), "PNG": (".png", [])}


def cut_maps(rasters: list[Path], folder: Path, kind: str, count: int, side: int) -> list[Path]:
    extension, options = FORMATS[kind]
    chooser = random.Random(1)
    folder.mkdir()
    maps = [folder / f"{number}{extension}" for number in range(count)]
    sources = [gdal.Open(str(path)) for path in rasters]
    for number, path in enumerate(maps):
        source = sources[number % len(sources)]
        corner = [chooser.randint(0, max(0, length - side))
                  for length in (source.RasterXSize, source.RasterYSize)]
        gdal.Translate(str(path), source, srcWin=[*corner, side, side], creationOptions=options)
    return maps


def time_commands(maps: list[Path], output: Path, runs: int) -> list[float]:
    """The commands take turns, so that a slow spell of the machine touches them all."""
    first, second = sorted(os.sched_getaffinity(0))[:2]
    one, two = ["taskset", "-c", f"{first}"], ["taskset", "-c", f"{first},{second}"]
    encode: list[str | Path] = ["hic", "encode", "--output-dir", output, maps[0].parent]
    mogrify: list[str | Path] = ["mogrify", "-path", output, "-format", "hic", *maps]
    times: list[list[float]] = [[], [], []]
    for _ in range(runs):
        for seconds, command in zip(times, ([*one, *encode], [*two, *encode], [*two, *mogrify])):
            output.mkdir()
            seconds.append(run_command(*command)[0])
            for path in maps:
                require_hic(output / f"{path.stem}.hic")
            shutil.rmtree(output)
    return [min(seconds) for seconds in times]


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="*", type=Path, default=[SAMPLES / "map.tif"])
    parser.add_argument("--count", type=positive, default=200, help="maps in the folder")
    parser.add_argument("--side", type=positive, default=1000, help="of a map, in pixels")
    parser.add_argument("--runs", type=positive, default=3, help="take the best of so many")
    parser.add_argument("--format", choices=FORMATS, help="of the maps (default: each)")
    arguments = parser.parse_args()
    if len(os.sched_getaffinity(0)) < 2:
        sys.exit("this benchmark needs two cores")
    gdal.SetConfigOption("GDAL_PAM_ENABLED", "NO")
    rows = []
    for kind in [arguments.format] if arguments.format else FORMATS:
        with tempfile.TemporaryDirectory() as name:
            maps = cut_maps(find_rasters(arguments.inputs), Path(name, "maps"), kind,
                            arguments.count, arguments.side)
            one, two, mogrify = time_commands(maps, Path(name, "output"), arguments.runs)
        figures = one, two, mogrify, one / two, mogrify / two
        rows.append([f"{len(maps)} as {kind}", *(f"{figure:.2f}" for figure in figures)])
    print(markdown_table(["maps", "one core, s", "two cores, s", "mogrify, s",
                          "times one core's speed", "times mogrify's"], rows))
    print(f"\n{describe_machine()}")


if __name__ == "__main__":
    main()
