#!/usr/bin/python3
"""Times ImageMagick with HIC against PNG: converting a batch, and making a thumbnail.

    build/hic-env bench/magick_speed.py [FILE or FOLDER]...

The batch is the PNG files among the rasters given, or all of them as PNG where there are none.
The thumbnail is of the largest raster.
"""
import resource
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from osgeo import gdal

from command_line import new_parser, positive
from measure import best_seconds, describe_machine, run_command
from rasters import SAMPLES, find_rasters
from report import markdown_table

THUMBNAIL = "256x256"


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def pixel_count(path: Path) -> int:
    dataset = gdal.Open(str(path))
    return int(dataset.RasterXSize * dataset.RasterYSize)


def as_png(path: Path, target: Path) -> Path:
    if path.suffix == ".png":
        shutil.copyfile(path, target)
    else:
        gdal.Translate(str(target), str(path), format="PNG")
    return target


def require_hic(path: Path) -> None:
    """Without the coder ImageMagick writes a PNG under any name."""
    if path.read_bytes()[1:4] != b"HIC":
        sys.exit("ImageMagick has no HIC coder: run this through build/hic-env")


def time_batch(paths: list[Path], folder: Path, seconds: Callable[..., float]) -> list[float]:
    sources = [as_png(path, folder / f"{number}.png") for number, path in enumerate(paths)]
    output = folder / "output"
    output.mkdir()
    times = [seconds("mogrify", "-path", output, "-format", kind, *sources)
             for kind in ("png", "hic")]
    require_hic(output / "0.hic")
    return times


def time_thumbnail(path: Path, folder: Path, seconds: Callable[..., float]) -> list[float]:
    png, hic = as_png(path, folder / "large.png"), folder / "large.hic"
    run_command("convert", png, hic)
    require_hic(hic)
    return [seconds("convert", f"{source}[{THUMBNAIL}]", folder / "thumbnail.png")
            for source in (png, hic)]


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="*", type=Path, default=[SAMPLES / "map.tif"])
    parser.add_argument("--runs", type=positive, default=3, help="take the best of so many")
    parser.add_argument("--cpu-time", action="store_true", help="count processor time")
    arguments = parser.parse_args()
    clock = children_cpu_seconds if arguments.cpu_time else time.perf_counter

    def seconds(*command: str | Path) -> float:
        return best_seconds(lambda: run_command(*command), clock, arguments.runs, float("inf"))

    paths = find_rasters(arguments.inputs)
    batch = [path for path in paths if path.suffix == ".png"] or paths
    largest = max(paths, key=pixel_count)
    with tempfile.TemporaryDirectory() as name:
        jobs = {f"mogrify -format, {len(batch)} files": time_batch(batch, Path(name), seconds),
                f"thumbnail of {largest.name}": time_thumbnail(largest, Path(name), seconds)}
    print(markdown_table(["job", "PNG, s", "HIC, s", "times faster"],
                         [[job, f"{png:.2f}", f"{hic:.2f}", f"{png / hic:.1f}"]
                          for job, (png, hic) in jobs.items()]))
    print(f"\n{describe_machine()}")


if __name__ == "__main__":
    main()
