#!/usr/bin/python3
"""Compare MAX_Z_ERROR with LERC by size, and RATE=1 with JPEG 2000 by error.

    build/hic-env bench/lossy.py 2=imagery/ 0.05=heights.tif photographs/

A path with a bound is coded with that MAX_Z_ERROR. Every raster that JPEG 2000 can hold is also
coded at one bit a sample. Each figure is HIC's result over the other format's.
"""
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from command_line import new_parser
from formats import Cog, Format, hic, jpeg_2000
from rasters import Raster, find_rasters, load_each
from report import markdown_table

COLUMNS = "size over LERC's", "largest error over JPEG 2000's", "RMS error over JPEG 2000's"


def bound_and_path(word: str) -> tuple[float | None, Path]:
    bound, _, path = word.partition("=")
    return (float(bound), Path(path)) if path and not Path(word).exists() else (None, Path(word))


def size_ratio(raster: Raster, bound: float) -> float:
    option = f"MAX_Z_ERROR={bound}"
    lerc = Cog("COG LERC", "LERC_ZSTD", "RESAMPLING=NEAREST", option)
    return len(hic(option).encode(raster)) / len(lerc.encode(raster))


def largest_and_rms_error(form: Format, raster: Raster) -> tuple[float, float]:
    is_valid = raster.samples != raster.dataset.GetRasterBand(1).GetNoDataValue()
    errors = np.abs(form.decode(form.encode(raster)) - raster.samples.astype(float))[is_valid]
    return errors.max(initial=0), np.sqrt(np.sum(errors ** 2) / max(errors.size, 1))


def error_ratios(raster: Raster) -> list[float | None]:
    """None where either format loses nothing, which a geometric mean could not take."""
    percent = 100 / (8 * raster.samples.itemsize)
    peer = jpeg_2000("BLOCKXSIZE=4096", "BLOCKYSIZE=4096", f"QUALITY={percent}")
    if raster.palette is not None or not peer.accepts(raster):
        return [None, None]
    ours, theirs = (largest_and_rms_error(form, raster) for form in (hic("RATE=1"), peer))
    return [our / their if our and their else None for our, their in zip(ours, theirs)]


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="+", type=bound_and_path, metavar="[BOUND=]PATH",
                        help="a raster or a folder")
    bounds = {path: bound for bound, given in parser.parse_args().inputs
              for path in find_rasters([given])}
    rows = [(raster.name, [None if bound is None else size_ratio(raster, bound),
                           *error_ratios(raster)])
            for raster, bound in zip(load_each(list(bounds)), bounds.values())]
    columns = [[ratio for ratio in column if ratio] for column in zip(*(row for _, row in rows))]
    rows.append(("geometric mean", [geometric_mean(known) if known else None for known in columns]))
    print(markdown_table(["raster", *COLUMNS],
                         [*([name, *(ratio and f"{ratio:.3f}" for ratio in row)]
                            for name, row in rows), ["rasters", *map(len, columns)]]))


if __name__ == "__main__":
    main()
