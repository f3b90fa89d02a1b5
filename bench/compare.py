#!/usr/bin/python3
"""Compare HIC with COG, PNG, WebP, JPEG-LS, JPEG 2000 and JPEG XL, all lossless.

    build/hic-env bench/compare.py
    build/hic-env bench/compare.py Maps=charts/ Maps=scan.tif Imagery=scenes/

Prints Markdown tables. Writes every figure to compare.tsv, and size against read speed to
compare.png. Every file is read back and compared with its source.
"""
import argparse
import sys
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

import formats
from command_line import new_parser, positive
from formats import COG_ZSTD, HIC, Format
from measure import CPU_COUNT, describe_machine
from rasters import ROOT, SAMPLES, Raster, find_rasters, load_each
from report import markdown_table, write_tsv
from scatter import plot_size_against_speed
from trials import run_trial

FORMATS = [HIC, formats.COG_DEFLATE, COG_ZSTD, formats.COG_LERC, formats.PNG, formats.WEBP,
           formats.JPEG_LS, formats.JPEG_2000, formats.JPEG_XL]
DEFAULT_GROUPS = {"Sample map": [SAMPLES / "map.tif"],
                  "Sample imagery and elevation": [SAMPLES / "aerial.tif",
                                                   SAMPLES / "elevation.tif"]}


@dataclass
class Result:
    path: Path
    sample_count: int
    figures: dict[tuple[str, int], dict[str, float]]  # by format and thread count


def try_all(path: Path, raster: Raster, arguments: argparse.Namespace) -> Result:
    clock = time.process_time if arguments.cpu_time else time.perf_counter
    raster = raster.middle(arguments.crop) if arguments.crop else raster
    figures = {}
    for form in FORMATS:
        if form.name in arguments.without or not form.accepts(raster):
            continue
        try:
            for threads in sorted({1, CPU_COUNT if form.is_threaded else 1}):
                figures[form.name, threads] = run_trial(form, raster, threads, clock)
        except RuntimeError as error:
            if form in (HIC, COG_ZSTD):
                sys.exit(f"{raster.name}: {form.name}: {error}")
            print(f"{form.name} is left out for {raster.name}: {error}", file=sys.stderr)
    return Result(path, raster.sample_count, figures)


def relative(results: list[Result], form: Format, threads: int, column: str) -> float | None:
    """The geometric mean against the ZSTD COG, over the rasters that have this figure."""
    ratios = [result.figures[form.name, threads][column]
              / result.figures[COG_ZSTD.name, threads][column]
              for result in results if column in result.figures.get((form.name, threads), {})]
    return geometric_mean(ratios) if ratios else None


def table(results: list[Result], threads: int) -> str:
    views = max(([column for column in result.figures[HIC.name, 1] if column.startswith("view")]
                 for result in results), key=len)
    columns = ["size", "write", "read", *views, "tile"]
    rows = []
    for form in FORMATS:
        trials = [result.figures[form.name, threads] for result in results
                  if (form.name, threads) in result.figures]
        if trials:
            ratios = (relative(results, form, threads, column) for column in columns)
            peaks = (max(trial[f"{work} memory"] for trial in trials) for work in ("write", "read"))
            rows.append([form.name, len(trials),
                         *(ratio and f"{ratio:.{2 if ratio < 10 else 0}f}" for ratio in ratios),
                         *(f"{peak / 1e6:.0f}" for peak in peaks)])
    return markdown_table(["format", "rasters", *columns, "write MB", "read MB"], rows)


def absolutes(results: list[Result], form: Format, threads: int) -> str:
    def per_sample(column: str) -> float:
        return geometric_mean(result.figures[form.name, threads][column] / result.sample_count
                              for result in results)

    return (f"{form.name} takes {8 * per_sample('size'):.2f} bits a sample, and writes "
            f"{1e-6 / per_sample('write'):.0f} and reads {1e-6 / per_sample('read'):.0f} "
            "million samples a second.")


def print_tables(title: str, results: list[Result]) -> None:
    for threads in sorted({1, CPU_COUNT}):
        print(f"### {title}, {'one thread' if threads == 1 else f'{threads} threads'}\n",
              table(results, threads) + "\n", absolutes(results, HIC, threads),
              absolutes(results, COG_ZSTD, threads) + "\n", sep="\n", flush=True)


def points_of(results: list[Result]) -> dict[str, tuple[float, float]]:
    """Read speed and size, by format."""
    points = {}
    for form in FORMATS:
        seconds, size = relative(results, form, 1, "read"), relative(results, form, 1, "size")
        if seconds and size:
            points[form.name] = 1 / seconds, size
    return points


def parse_groups(words: list[str]) -> dict[str, list[Path]]:
    groups = defaultdict(list)
    for word in words:
        title, _, place = word.partition("=")
        if not place or Path(word).exists():
            title, place = Path(word).resolve().name, word
        groups[title].append(Path(place))
    return groups or DEFAULT_GROUPS


def parse_arguments() -> argparse.Namespace:
    parser = new_parser(__doc__)
    parser.add_argument("places", nargs="*", metavar="[TITLE=]PATH",
                        help="a raster or a folder; those with one title are averaged together")
    parser.add_argument("--only", default="", metavar="TEXT", help="the paths that hold this text")
    parser.add_argument("--crop", type=positive, metavar="PIXELS",
                        help="the middle of each raster, at most this wide and high")
    parser.add_argument("--without", action="append", default=[], metavar="FORMAT",
                        choices=[form.name for form in FORMATS if form not in (HIC, COG_ZSTD)],
                        help="leave out one of: %(choices)s")
    parser.add_argument("--cpu-time", action="store_true",
                        help="count processor time, as on a busy machine, and not the wall clock")
    parser.add_argument("--output", type=Path, default=ROOT / "build" / "bench", metavar="FOLDER")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    groups = {title: find_rasters(places, arguments.only)
              for title, places in parse_groups(arguments.places).items()}
    arguments.output.mkdir(parents=True, exist_ok=True)

    results = {}
    for title, paths in groups.items():
        results[title] = [try_all(path, raster, arguments)
                          for path, raster in zip(paths, load_each(paths))]
        print_tables(title, results[title])
    print(describe_machine())

    write_tsv(arguments.output / "compare.tsv", [
        {"group": title, "raster": result.path, "samples": result.sample_count, "format": name,
         "threads": threads, **figures}
        for title in results for result in results[title]
        for (name, threads), figures in result.figures.items()])
    plot_size_against_speed({title: points_of(results[title]) for title in results},
                            arguments.output / "compare.png")
    print(f"Wrote compare.tsv and compare.png in {arguments.output}", file=sys.stderr)


if __name__ == "__main__":
    main()
