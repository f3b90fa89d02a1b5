#!/usr/bin/python3
"""Rebuilds the comparisons of the QUAD, MRK and BITPLANE papers on any rasters.

    build/hic-env bench/papers.py [--paper quad|mrk|bitplane] [FILE_OR_FOLDER...]

Prints Markdown. Every file is read back and compared with its source. A raster joins a comparison
only if all of its formats can hold it, so that the totals are over the same images.
"""
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean

from command_line import new_parser
from formats import GIF, JPEG_2000, JPEG_LS, PNG, ZIP, Format, GdalFormat
from measure import cpu_seconds, describe_machine
from rasters import SAMPLES, Raster, find_rasters, load_each
from report import markdown_table

SHORT_INTEGERS = ("uint8", "int8", "uint16", "int16")


def method(name: str, *options: str) -> GdalFormat:
    return GdalFormat(name, "HIC", *options, types=SHORT_INTEGERS)


@dataclass
class Result:
    nbytes: int
    encode_speed: float = 0  # million samples a second of processor time
    decode_speed: float = 0


def measure(codec: Format, raster: Raster, is_timed: bool) -> Result:
    data = codec.encode_exactly(raster)
    if not is_timed:
        return Result(len(data))
    millions = raster.sample_count / 1e6
    return Result(len(data), millions / cpu_seconds(lambda: codec.encode(raster)),
                  millions / cpu_seconds(lambda: codec.decode(data)))


@dataclass
class Comparison:
    """Sizes are given as shares of the first format's; so are the paper's, where it has any."""
    title: str
    formats: list[Format]
    paper_shares: list[float] = field(default_factory=list)
    is_timed: bool = False
    results: list[tuple[str, list[Result]]] = field(default_factory=list)
    raw_nbytes: int = 0
    left_out: list[str] = field(default_factory=list)

    def add(self, raster: Raster) -> None:
        if not all(codec.accepts(raster) for codec in self.formats):
            self.left_out.append(raster.name)
            return
        row = [measure(codec, raster, self.is_timed) for codec in self.formats]
        self.results.append((raster.name, row))
        self.raw_nbytes += raster.samples.nbytes

    def means(self, value: Callable[[Result, Result], float]) -> list[float]:
        """For each format, the geometric mean of a value from its result and the first's."""
        return [geometric_mean(value(row[column], row[0]) for _, row in self.results)
                for column in range(len(self.formats))]

    def table(self) -> str:
        rows: list[list[object]] = [[name, *(f"{result.nbytes:,}" for result in row)]
                                    for name, row in self.results]

        def summarise(label: str, style: str, values: list[float]) -> None:
            rows.append([f"**{label}**", *(format(value, style) for value in values)])

        first = self.formats[0].name
        totals = [float(sum(row[column].nbytes for _, row in self.results))
                  for column in range(len(self.formats))]
        summarise("total", ",.0f", totals)
        summarise("compression ratio", ".3f", [self.raw_nbytes / total for total in totals])
        summarise(f"total / {first}", ".3f", [total / totals[0] for total in totals])
        if self.paper_shares:
            summarise(f"total / {first}, in the paper", ".2f", self.paper_shares)
        summarise(f"size / {first}, geometric mean", ".3f",
                  self.means(lambda result, base: result.nbytes / base.nbytes))
        if self.is_timed:
            summarise("encode, Msample/s", ".1f", self.means(lambda result, _: result.encode_speed))
            summarise("decode, Msample/s", ".1f", self.means(lambda result, _: result.decode_speed))
        return markdown_table(["bytes", *(codec.name for codec in self.formats)], rows)

    def report(self) -> str:
        parts = [f"## {self.title}"]
        if self.results:
            parts.append(self.table())
        if self.left_out:
            parts.append("Left out, as not every format holds them: " + ", ".join(self.left_out))
        return "\n\n".join(parts)


def comparisons() -> dict[str, Comparison]:
    variants = [method(name.lower(), "METHOD=QUAD", f"QUAD_VARIANT={name}")
                for name in ("BASE", "THRESHOLD", "TEMPLATES", "ADAPTIVE")]
    coders = [method(name.lower().replace("_", "-"), "METHOD=BITPLANE", f"BITPLANE_CODER={name}")
              for name in ("COMBINED", "ARITHMETIC", "RUN_LENGTH")]
    return {
        "quad": Comparison("QUAD", [ZIP, GIF, JPEG_LS, method("HGI", "METHOD=HGI"), *variants],
                           paper_shares=[1, 1.13, 1.12, 1.01, 1.58, 0.96, 0.96, 0.82]),
        "mrk": Comparison("MRK", [PNG, JPEG_LS, JPEG_2000, method("MRK", "METHOD=MRK")],
                          is_timed=True),
        "bitplane": Comparison("BITPLANE", [*coders], paper_shares=[1, 1.02, 1.25]),
    }


def main() -> None:
    chosen = comparisons()
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="*", type=Path, default=[SAMPLES], metavar="FILE_OR_FOLDER",
                        help="the rasters (default: the project's samples)")
    parser.add_argument("--paper", action="append", choices=list(chosen),
                        help="only this comparison; may be repeated")
    parser.add_argument("--only", default="", help="only rasters whose path holds this text")
    args = parser.parse_args()
    wanted = [chosen[name] for name in chosen if not args.paper or name in args.paper]

    for raster in load_each(find_rasters(args.inputs, args.only)):
        for comparison in wanted:
            comparison.add(raster)
    print(*(comparison.report() for comparison in wanted), describe_machine(), sep="\n\n")
    if not any(comparison.results for comparison in wanted):
        sys.exit("no raster suits a comparison")


if __name__ == "__main__":
    main()
