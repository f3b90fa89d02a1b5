#!/usr/bin/python3
"""Compare HIC with COGs and with image formats, on whole rasters and on screens of them.

    build/hic-env bench/compare.py
    build/hic-env bench/compare.py rasters/ Charts=charts/ Charts=scan.tif

Each folder that holds rasters is a kind, and has a row in the Markdown tables that are printed.
Every figure goes to compare.tsv, and the means to compare.png. Every lossless file is read back and
compared with its source.
"""
import argparse
import sys
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from osgeo import gdal

import formats
import jpeg_xl
from command_line import new_parser, positive
from compare_tables import Comparison
from formats import Cog, Format, HicAsConverted, PictureCog
from measure import describe_machine
from rasters import ROOT, SAMPLES, Raster, find_rasters
from results import Result, Results, load_results, save_results
from trials import run_trial

HICS = [HicAsConverted("HIC"), HicAsConverted("HIC AVERAGE", "OVERVIEW_RESAMPLING=AVERAGE"),
        HicAsConverted("HIC MAX", "EFFORT=MAX")]
# The COGs have GDAL's default levels and overviews: nearest with a palette, and otherwise cubic.
BASELINE = Cog("COG ZSTD", "ZSTD")
WEBP_COGS = [PictureCog("COG WebP", "COMPRESS=WEBP", "QUALITY=100", band_counts=(3, 4),
                        is_lossy=False),
             PictureCog("COG WebP lossy", "COMPRESS=WEBP", band_counts=(3, 4))]
COGS = [Cog("COG DEFLATE", "DEFLATE"), Cog("COG LERC", "LERC_ZSTD"), *WEBP_COGS,
        PictureCog("COG JPEG lossy", "COMPRESS=JPEG", band_counts=(1, 3, 4))]
IMAGE_FORMATS = [formats.PNG, formats.WEBP, formats.JPEG_LS, formats.JPEG_2000, formats.JPEG_XL,
                 formats.JBIG]
FORMATS: list[Format] = [*HICS, *COGS, *IMAGE_FORMATS]
SLOW_FORMATS = [*WEBP_COGS, formats.PNG, formats.WEBP, formats.JPEG_2000, formats.JPEG_XL]
SAMPLE_KINDS = {name: [SAMPLES / f"{name}.tif"] for name in ("map", "aerial", "elevation")}


def is_wanted(form: Format, raster: Raster, arguments: argparse.Namespace) -> bool:
    if form.name in arguments.without:
        return False
    if form in SLOW_FORMATS and raster.width * raster.height > arguments.slow_limit * 1e6:
        return False
    # They would code the decoded pixels, and HIC the JPEG data.
    return not (form in IMAGE_FORMATS and raster.jpeg_file) and form.accepts(raster)


def conditions_of(path: Path, arguments: argparse.Namespace) -> str:
    return (f"modified {path.stat().st_mtime_ns}, crop {arguments.crop}, "
            f"threads {arguments.threads}, {'processor' if arguments.cpu_time else 'wall'} time, "
            f"GDAL {gdal.__version__}, libjxl {jpeg_xl.version()}")


def measure_raster(path: Path, results: Results, arguments: argparse.Namespace) -> None:
    """Adds to the results what they lack of this raster."""
    clock = time.process_time if arguments.cpu_time else time.perf_counter
    conditions = conditions_of(path, arguments)
    for form in FORMATS:
        kept = results.get((path, form.name))
        if kept and (kept.conditions != conditions or (form in HICS and arguments.keep != "all")):
            del results[path, form.name]

    raster = Raster.load(path)
    raster = raster.middle(arguments.crop) if arguments.crop else raster
    baseline: dict[str, float] = {}
    for form in FORMATS:
        if (path, form.name) in results or not is_wanted(form, raster, arguments):
            continue
        baseline = baseline or run_trial(BASELINE, raster, arguments.threads, clock)
        try:
            figures = run_trial(form, raster, arguments.threads, clock)
        except RuntimeError as error:
            if form is HICS[0] or (form in HICS and isinstance(error, formats.NotExact)):
                sys.exit(f"{raster.name}: {form.name}: {error}")
            print(f"{form.name} is left out for {raster.name}: {error}", file=sys.stderr)
        else:
            results[path, form.name] = Result(conditions, figures, baseline)


def find_kinds(words: list[str], only: str) -> dict[str, list[Path]]:
    kinds = defaultdict(list)
    for word in words:
        title, _, given = word.partition("=")
        if not given or Path(word).exists():
            title, given = "", word
        for path in find_rasters([Path(given)]):
            kinds[title or path.absolute().parent.name].append(path.absolute())
    chosen = {kind: [path for path in paths if only in str(path)]
              for kind, paths in (kinds or SAMPLE_KINDS).items()}
    if not any(chosen.values()):
        sys.exit(f"found no raster whose path holds {only!r}")
    return {kind: paths for kind, paths in chosen.items() if paths}


def parse_arguments() -> argparse.Namespace:
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="*", metavar="[KIND=]PATH",
                        help="a raster or a folder; those of one kind are averaged together")
    parser.add_argument("--only", default="", metavar="TEXT", help="the paths that hold this text")
    parser.add_argument("--crop", type=positive, metavar="PIXELS",
                        help="the middle of each raster, at most this wide and high")
    parser.add_argument("--without", action="append", default=[], metavar="FORMAT",
                        choices=[form.name for form in FORMATS],
                        help="leave out one of: %(choices)s")
    parser.add_argument("--slow-limit", type=positive, default=float("inf"), metavar="MEGAPIXELS",
                        help="on larger rasters, leave out "
                        + ", ".join(form.name for form in SLOW_FORMATS))
    parser.add_argument("--keep", choices=["peers", "all"],
                        help="take these figures from the last compare.tsv where it has them: "
                        "peers to measure only HIC again, all to go on with a run")
    parser.add_argument("--libjxl", type=Path, metavar="FOLDER",
                        help="the folder of a libjxl.so to use in place of the system's")
    parser.add_argument("--threads", type=positive, default=1, metavar="COUNT",
                        help="for the formats that can use several (default 1)")
    parser.add_argument("--cpu-time", action="store_true",
                        help="count processor time, as on a busy machine, and not the wall clock")
    parser.add_argument("--output", type=Path, default=ROOT / "build" / "bench", metavar="FOLDER")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    kinds = find_kinds(arguments.inputs, arguments.only)
    if arguments.libjxl:
        jpeg_xl.use_libraries_in(arguments.libjxl)
    arguments.output.mkdir(parents=True, exist_ok=True)
    table = arguments.output / "compare.tsv"
    results = load_results(table) if arguments.keep and table.exists() else {}

    paths = [path for paths in kinds.values() for path in paths]
    for number, path in enumerate(paths, 1):
        print(f"[{number}/{len(paths)}] {path}", file=sys.stderr)
        measure_raster(path, results, arguments)
        save_results(table, results)

    def names(group: Sequence[Format]) -> list[str]:
        return [form.name for form in group if form.name not in arguments.without]

    comparison = Comparison(kinds, results, names(HICS), names(COGS), names(IMAGE_FORMATS))
    print(*comparison.tables(), sep="\n\n")
    print(f"\n{describe_machine()} JPEG XL is libjxl {jpeg_xl.version()}.")
    comparison.plot(arguments.output / "compare.png")
    print(f"Wrote compare.tsv and compare.png in {arguments.output}", file=sys.stderr)


if __name__ == "__main__":
    main()
