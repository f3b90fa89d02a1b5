"""Finding and loading the rasters that the benchmarks run on."""
import sys
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, gdal_array

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = ROOT / "samples"

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")


class Raster:
    """A raster held in memory, so that no timing includes reading it."""

    def __init__(self, name: str, dataset: gdal.Dataset) -> None:
        self.name = name
        self.dataset = gdal.Translate("", dataset, format="MEM")
        self.width, self.height = dataset.RasterXSize, dataset.RasterYSize
        self.band_count = dataset.RasterCount
        self.sample_count = self.width * self.height * self.band_count
        self.jpeg_file: Path | None = None  # where it came from, if that holds JPEG data

    @classmethod
    def load(cls, path: Path) -> "Raster":
        dataset = gdal.Open(str(path))
        raster = cls(path.name, dataset)
        compression = dataset.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE")
        if dataset.GetDriver().ShortName == "JPEG" or compression in ("JPEG", "YCbCr JPEG"):
            raster.jpeg_file = path
        return raster

    @classmethod
    def of(cls, name: str, samples: NDArray) -> "Raster":
        """From an array of (rows, columns) or (bands, rows, columns)."""
        return cls(name, gdal_array.OpenArray(np.ascontiguousarray(samples)))

    def middle(self, side: int) -> "Raster":
        """At most this many pixels each way."""
        width, height = min(side, self.width), min(side, self.height)
        window = (self.width - width) // 2, (self.height - height) // 2, width, height
        return Raster(self.name, gdal.Translate("", self.dataset, format="VRT", srcWin=window))

    @cached_property
    def samples(self) -> NDArray:
        """By band, row and column."""
        return self.dataset.ReadAsArray().reshape(self.band_count, self.height, self.width)

    @cached_property
    def palette(self) -> NDArray | None:
        """Rows of red, green, blue and alpha."""
        table = self.dataset.GetRasterBand(1).GetColorTable()
        if table is None or self.band_count > 1:
            return None
        return np.array([table.GetColorEntry(i) for i in range(table.GetCount())], np.uint8)

    @cached_property
    def in_rgb(self) -> "Raster":
        """As `gdal_translate -expand rgb` gives it."""
        return Raster(self.name, gdal.Translate("", self.dataset, format="VRT", rgbExpand="rgb"))

    @cached_property
    def bits(self) -> NDArray | None:
        """If it is one band of two values: its rows, eight pixels to a byte, the rarer value 1."""
        is_least = self.samples[0] == self.samples.min()
        if self.band_count > 1 or not (is_least | (self.samples[0] == self.samples.max())).all():
            return None
        return np.packbits(is_least if 2 * is_least.sum() < is_least.size else ~is_least, axis=1)

    @cached_property
    def unsigned(self) -> NDArray:
        """The samples, with 16-bit ones moved up to where formats without a sign can hold them."""
        if self.samples.dtype != np.int16:
            return self.samples
        return (self.samples.astype(np.int32) - self.samples.min()).astype(np.uint16)

    @cached_property
    def picture(self) -> NDArray:
        """By row, column and channel, with any palette applied that tells all values apart."""
        if self.palette is not None and self.samples.dtype == np.uint8:
            used = np.flatnonzero(np.bincount(self.samples.ravel()))
            colours = self.palette[used[used < len(self.palette)]]
            if len(np.unique(colours, axis=0)) == len(used):
                channel_count = 3 if (colours[:, 3] == 255).all() else 4
                return self.palette[:, :channel_count][self.samples[0]]
        return np.ascontiguousarray(self.unsigned.transpose(1, 2, 0))


def is_raster(path: Path) -> bool:
    if not path.is_file() or path.suffix in (".ovr", ".msk", ".xml"):
        return False
    return gdal.IdentifyDriverEx(str(path), gdal.OF_RASTER) is not None


def find_rasters(inputs: Iterable[Path], only: str = "") -> list[Path]:
    """These files and the rasters under these folders, whose path holds `only`. Exits on none."""
    found: list[Path] = []
    for given in inputs:
        if not given.exists():
            sys.exit(f"{given} does not exist")
        if given.is_file() and not is_raster(given):
            sys.exit(f"{given} is not a raster that GDAL reads")
        found += [given] if given.is_file() else filter(is_raster, sorted(given.rglob("*")))
    found = [path for path in found if only in str(path)]
    if not found:
        sys.exit("found no raster" + (f" whose path holds {only!r}" if only else ""))
    return found


def load_each(paths: list[Path]) -> Iterator[Raster]:
    """One at a time, with progress on the standard error."""
    for number, path in enumerate(paths, 1):
        print(f"[{number}/{len(paths)}] {path}", file=sys.stderr)
        yield Raster.load(path)


def write_mosaic(source: Path, width: int, height: int, target: Path) -> None:
    """Writes a VRT that repeats the source, and beside it an uncompressed copy to read from."""
    patch = target.with_suffix(".patch.tif")
    dataset = gdal.Translate(str(patch), str(source), creationOptions=["TILED=YES"])
    # Odd steps, so that tiles do not repeat.
    step_x, step_y = dataset.RasterXSize - 1 | 1, dataset.RasterYSize - 1 | 1
    dataset.FlushCache()
    mosaic = gdal.GetDriverByName("VRT").Create(
        str(target), width, height, dataset.RasterCount, dataset.GetRasterBand(1).DataType)
    size = f'xSize="{step_x}" ySize="{step_y}"'
    for number in range(1, dataset.RasterCount + 1):
        band, original = mosaic.GetRasterBand(number), dataset.GetRasterBand(number)
        band.SetColorInterpretation(original.GetColorInterpretation())
        band.SetColorTable(original.GetColorTable())
        name = gdal.EscapeString(str(patch.resolve()), gdal.CPLES_XML)
        for x, y in ((x, y) for y in range(0, height, step_y) for x in range(0, width, step_x)):
            band.SetMetadataItem("source", (
                f"<SimpleSource><SourceFilename>{name}</SourceFilename>"
                f'<SourceBand>{number}</SourceBand><SrcRect xOff="0" yOff="0" {size}/>'
                f'<DstRect xOff="{x}" yOff="{y}" {size}/></SimpleSource>'), "new_vrt_sources")
    mosaic.FlushCache()
