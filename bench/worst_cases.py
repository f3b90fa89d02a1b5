#!/usr/bin/python3
"""Set each raster's size as HIC against the best that anything else does with that raster.

The columns are HIC's size with default options over: the smallest COG; the smallest flat format;
the smallest of HIC's single methods. The last is the size with the palette shuffled over the
size without. The peers are slow at their best, so --peer-sizes can keep their sizes between runs.
"""
import csv
import sys
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from osgeo import gdal

import formats
from command_line import new_parser
from formats import HIC, Cog, Format
from rasters import SAMPLES, Raster, find_rasters, load_each
from report import markdown_table, write_tsv

# With nearest-neighbour overviews, as HIC has by default.
COGS = [Cog(" ".join(["COG", *settings]), *settings, "RESAMPLING=NEAREST")
        for settings in (["DEFLATE"], ["DEFLATE", "LEVEL=12"], ["ZSTD"], ["ZSTD", "LEVEL=19"],
                         ["LERC_ZSTD"], ["LZMA"], ["WEBP", "QUALITY=100"])]
FLAT_FORMATS = {"zip": formats.ZIP, "gif": formats.GIF, "png": formats.PNG, "webp": formats.WEBP,
                "jpegls": formats.JPEG_LS, "jp2": formats.JPEG_2000, "jxl": formats.JPEG_XL,
                "jbig": formats.JBIG}
METHODS = [formats.hic(f"METHOD={name}", name=name)
           for name in ("PALETTE", "HGI", "QUAD", "MRK", "BITPLANE", "ZSTD")]
COLUMNS = ["best COG", "best flat format", "best method", "shuffled"]


def sizes_in(forms: Iterable[Format], raster: Raster) -> dict[str, int]:
    """Leaves out a format that refuses the raster."""
    sizes = {}
    for form in (form for form in forms if form.accepts(raster)):
        try:
            sizes[form.name] = len(form.encode_exactly(raster))
        except formats.NotExact as error:
            if form in METHODS:
                raise
            print(f"Left out: {error}", file=sys.stderr)
        except RuntimeError:
            continue
    return sizes


class PeerSizes:
    """A table of `image`, which is the end of a path, `cog_best`, and the flat formats."""

    def __init__(self, file: Path | None) -> None:
        self.file = file
        self.rows: list[dict[str, str]] = []
        if file and file.exists():
            self.rows = list(csv.DictReader(file.read_text().splitlines(), delimiter="\t"))

    def measure(self, path: Path, raster: Raster) -> dict[str, str]:
        flat = sizes_in(FLAT_FORMATS.values(), raster)
        row = {"image": str(path.resolve()), "cog_best": str(min(sizes_in(COGS, raster).values())),
               **{key: str(flat.get(form.name, "-")) for key, form in FLAT_FORMATS.items()}}
        self.rows.append(row)
        if self.file:
            write_tsv(self.file, self.rows)
        return row

    def best(self, path: Path, raster: Raster) -> tuple[int, int]:
        """The smallest COG and the smallest flat file."""
        known = (row for row in self.rows
                 if str(path.resolve()).endswith("/" + row["image"].lstrip("/")))
        row = next(known, None) or self.measure(path, raster)
        flat_sizes = (row.get(key, "-") for key in FLAT_FORMATS)
        return int(row["cog_best"]), min(int(size) for size in flat_sizes if size != "-")


def with_shuffled_palette(raster: Raster) -> Raster | None:
    """The same picture, with its colours in another order."""
    if raster.palette is None or raster.samples.max() >= len(raster.palette):
        return None
    new_index = np.random.default_rng(0).permutation(len(raster.palette))
    table = gdal.ColorTable()
    for index, colour in zip(new_index.tolist(), raster.palette.tolist()):
        table.SetColorEntry(index, tuple(colour))
    shuffled = Raster(raster.name, raster.dataset)
    band = shuffled.dataset.GetRasterBand(1)
    band.WriteArray(new_index.astype(raster.samples.dtype)[raster.samples[0]])
    band.SetColorTable(table)
    if band.GetNoDataValue() in range(len(new_index)):
        band.SetNoDataValue(int(new_index[int(band.GetNoDataValue())]))
    return shuffled


def summary(ratios: dict[Path, list[float | None]]) -> str:
    rows = []
    for index, column in enumerate(COLUMNS):
        known = {path: ratio for path, row in ratios.items() if (ratio := row[index])}
        if known:
            worst = max(known, key=known.__getitem__)
            rows.append([column, len(known), f"{geometric_mean(known.values()):.3f}",
                         f"{min(known.values()):.3f}", f"{known[worst]:.3f}", worst.name])
    return markdown_table(["HIC over", "rasters", "mean", "least", "most", "most on"], rows)


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="*", type=Path, default=[SAMPLES], metavar="PATH",
                        help="a raster or a folder")
    parser.add_argument("--only", default="", metavar="TEXT", help="the paths that hold this text")
    parser.add_argument("--peer-sizes", type=Path, metavar="FILE",
                        help="a table that is read if it exists, and gains what it lacks")
    arguments = parser.parse_args()
    paths, peers = find_rasters(arguments.inputs, arguments.only), PeerSizes(arguments.peer_sizes)

    rows = []
    ratios: dict[Path, list[float | None]] = {}
    for path, raster in zip(paths, load_each(paths)):
        size, methods = len(HIC.encode_exactly(raster)), sizes_in(METHODS, raster)
        shuffled = with_shuffled_palette(raster)
        ratios[path] = [size / best for best in (*peers.best(path, raster), min(methods.values()))]
        ratios[path].append(len(HIC.encode_exactly(shuffled)) / size if shuffled else None)
        rows.append([path.name, f"{size:,}", *(ratio and f"{ratio:.3f}" for ratio in ratios[path]),
                     min(methods, key=methods.__getitem__)])
    print(markdown_table(["raster", "bytes", *COLUMNS, "that method"], rows), summary(ratios),
          sep="\n\n")


if __name__ == "__main__":
    main()
