"""HIC and its peers behind one interface, each coding from memory to memory in this process."""
import io
import sys
import uuid
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import c_int, c_size_t
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal
from PIL import Image

import jbig
import jpeg_ls
import jpeg_xl
from native import call, create, library, span
from rasters import Raster

TILE = 512  # the default side, of HIC and of a COG
WEBP_DECODER_ABI = 0x0209


class NotExact(RuntimeError):
    pass


class Format(ABC):
    name: str
    is_threaded = False
    has_pyramid = False
    is_lossy = False

    def accepts(self, raster: Raster) -> bool:
        return True

    def held(self, raster: Raster) -> NDArray:
        """The raster as this format holds it, and as `decode` gives it back."""
        return raster.samples

    def prepare(self, raster: Raster) -> None:
        """Does beforehand what should not count as encoding time."""
        self.held(raster)

    @abstractmethod
    def encode(self, raster: Raster, threads: int = 1) -> bytes:
        ...

    @abstractmethod
    def decode(self, data: bytes, threads: int = 1) -> NDArray:
        ...

    def encode_exactly(self, raster: Raster) -> bytes:
        """Encodes, and raises an error unless every sample reads back."""
        data = self.encode(raster)
        self.check(raster, self.decode(data))
        return data

    def check(self, raster: Raster, decoded: NDArray) -> None:
        if not self.is_lossy and decoded.tobytes() != self.held(raster).tobytes():
            raise NotExact(f"{self.name} does not give back the samples of {raster.name}")


@contextmanager
def memory_file(data: bytes | None = None) -> Iterator[str]:
    """A path in GDAL's memory. Whatever is made beside it is removed too."""
    folder = f"/vsimem/{uuid.uuid4()}"
    gdal.Mkdir(folder, 0o700)
    if data is not None:
        gdal.FileFromMemBuffer(f"{folder}/raster", data)
    try:
        yield f"{folder}/raster"
    finally:
        gdal.RmdirRecursive(folder)


def find_driver(name: str) -> gdal.Driver:
    driver = gdal.GetDriverByName(name)
    if driver is None:
        sys.exit(f"GDAL has no {name} driver; run this under build/hic-env")
    return driver


def use_threads(count: int) -> None:
    gdal.SetConfigOption("GDAL_NUM_THREADS", str(count))


class GdalFormat(Format):
    """Any driver with any creation options. `types` limits the sample types that it accepts."""

    def __init__(self, name: str, driver: str, *options: str, types: tuple[str, ...] = (),
                 max_bands: int = 65535) -> None:
        self.name, self.driver, self.options = name, driver, options
        self.types, self.max_bands = types, max_bands
        self.is_threaded = self.has_pyramid = driver in ("HIC", "COG", "JP2OpenJPEG")

    def accepts(self, raster: Raster) -> bool:
        return (raster.band_count <= self.max_bands
                and (not self.types or raster.samples.dtype.name in self.types))

    def encode(self, raster: Raster, threads: int = 1) -> bytes:
        return self.encode_with(raster, threads, *self.options)

    def encode_with(self, raster: Raster, threads: int, *options: str) -> bytes:
        with memory_file() as path:
            self.write(path, raster, threads, *options)
            return bytes(gdal.VSIGetMemFileBuffer_unsafe(path))

    def decode(self, data: bytes, threads: int = 1) -> NDArray:
        with memory_file(data) as path:
            return self.read(path, threads)

    def write(self, path: str, raster: Raster, threads: int, *options: str) -> None:
        use_threads(threads)
        if self.driver in ("HIC", "COG"):
            options += (f"NUM_THREADS={threads}",)
        find_driver(self.driver).CreateCopy(path, self.source(raster), 0, list(options))

    def source(self, raster: Raster) -> gdal.Dataset:
        return raster.dataset

    def read(self, path: str, threads: int) -> NDArray:
        use_threads(threads)
        samples = gdal.Open(path).ReadAsArray()
        return samples.reshape(-1, *samples.shape[-2:])


class HicAsConverted(GdalFormat):
    """Written from the file itself where that holds JPEG data, which HIC then keeps."""

    def __init__(self, name: str, *options: str) -> None:
        super().__init__(name, "HIC", *options)

    def source(self, raster: Raster) -> gdal.Dataset:
        return gdal.Open(str(raster.jpeg_file)) if raster.jpeg_file else raster.dataset


class Cog(GdalFormat):
    """With a predictor where that is smaller."""

    def __init__(self, name: str, compression: str, *options: str) -> None:
        super().__init__(name, "COG", f"COMPRESS={compression}", *options)
        self.can_predict = compression in ("DEFLATE", "ZSTD")
        self.predictors: WeakKeyDictionary[Raster, list[str]] = WeakKeyDictionary()

    def prepare(self, raster: Raster) -> None:
        if raster in self.predictors:
            return
        self.predictors[raster] = []
        if self.can_predict and raster.palette is None and raster.samples.dtype.kind != "c":
            self.predictors[raster] = min(
                ["PREDICTOR=NO"], ["PREDICTOR=YES"],
                key=lambda choice: len(self.encode_with(raster, 1, *self.options, *choice)))

    def encode(self, raster: Raster, threads: int = 1) -> bytes:
        self.prepare(raster)
        return self.encode_with(raster, threads, *self.options, *self.predictors[raster])


class PictureCog(GdalFormat):
    """WebP or JPEG inside. Neither can hold a palette, so that is applied beforehand."""

    def __init__(self, name: str, *options: str, band_counts: tuple[int, ...],
                 is_lossy: bool = True) -> None:
        super().__init__(name, "COG", *options)
        self.band_counts, self.is_lossy = band_counts, is_lossy

    def accepts(self, raster: Raster) -> bool:
        return (raster.samples.dtype == np.uint8
                and (raster.palette is not None or raster.band_count in self.band_counts))

    def held(self, raster: Raster) -> NDArray:
        return raster.samples if raster.palette is None else raster.in_rgb.samples

    def source(self, raster: Raster) -> gdal.Dataset:
        return raster.dataset if raster.palette is None else raster.in_rgb.dataset


class Zip(Format):
    """The raw samples, pixel by pixel, through zlib at level 9."""
    name = "ZIP"

    def held(self, raster: Raster) -> NDArray:
        return np.ascontiguousarray(raster.samples.transpose(1, 2, 0))

    def encode(self, raster: Raster, threads: int = 1) -> bytes:
        return zlib.compress(self.held(raster).data, 9)

    def decode(self, data: bytes, threads: int = 1) -> NDArray:
        return np.frombuffer(zlib.decompress(data), np.uint8)


class WebP(Format):
    """With the settings of `cwebp -lossless -exact`."""
    name = "WebP"

    def accepts(self, raster: Raster) -> bool:
        return (raster.samples.dtype == np.uint8 and raster.band_count in (1, 3, 4)
                and max(raster.width, raster.height) < 16384)

    def held(self, raster: Raster) -> NDArray:
        picture = raster.picture
        if picture.shape[2] == 4 and picture[..., 3].min() == 255:
            return picture[..., :3]
        return picture.repeat(3, 2) if picture.shape[2] == 1 else picture

    def encode(self, raster: Raster, threads: int = 1) -> bytes:
        file = io.BytesIO()
        Image.fromarray(self.held(raster)).save(file, "WEBP", lossless=True, exact=True, quality=75)
        return file.getvalue()

    def decode(self, data: bytes, threads: int = 1) -> NDArray:
        # Not through Pillow, whose copies would double the time.
        webp, features = library("webp"), (c_int * 10)()
        call(webp.WebPGetFeaturesInternal, data, c_size_t(len(data)), features, WEBP_DECODER_ABI)
        width, height, has_alpha = features[:3]
        picture = np.empty((height, width, 4 if has_alpha else 3), np.uint8)
        create(webp.WebPDecodeRGBAInto if has_alpha else webp.WebPDecodeRGBInto,
               data, c_size_t(len(data)), *span(picture), picture.strides[0])
        return picture


class JpegLs(Format):
    name = "JPEG-LS"

    def accepts(self, raster: Raster) -> bool:
        return raster.unsigned.dtype.name in ("uint8", "uint16") and raster.band_count < 256

    def held(self, raster: Raster) -> NDArray:
        return raster.unsigned

    def encode(self, raster: Raster, threads: int = 1) -> bytes:
        return jpeg_ls.encode(raster.unsigned)

    def decode(self, data: bytes, threads: int = 1) -> NDArray:
        return jpeg_ls.decode(data)


class Jbig(Format):
    name = "JBIG"

    def accepts(self, raster: Raster) -> bool:
        return raster.bits is not None

    def held(self, raster: Raster) -> NDArray:
        assert raster.bits is not None
        return raster.bits

    def encode(self, raster: Raster, threads: int = 1) -> bytes:
        return jbig.encode(self.held(raster), raster.width)

    def decode(self, data: bytes, threads: int = 1) -> NDArray:
        return jbig.decode(data)


class JpegXl(Format):
    """More than four bands are stacked into one tall image, in threes where they divide so."""
    name = "JPEG XL"
    is_threaded = True

    def accepts(self, raster: Raster) -> bool:
        return raster.unsigned.dtype.name in jpeg_xl.DATA_TYPES

    def held(self, raster: Raster) -> NDArray:
        if raster.band_count <= 4:
            return raster.picture
        group_count = raster.band_count // (1 if raster.band_count % 3 else 3)
        return np.ascontiguousarray(np.vstack(np.split(raster.picture, group_count, 2)))

    def encode(self, raster: Raster, threads: int = 1) -> bytes:
        return jpeg_xl.encode(self.held(raster), threads)

    def decode(self, data: bytes, threads: int = 1) -> NDArray:
        return jpeg_xl.decode(data, threads)


def hic(*options: str, name: str = "HIC") -> GdalFormat:
    return GdalFormat(name, "HIC", *options)


def jpeg_2000(*options: str) -> GdalFormat:
    return GdalFormat("JPEG 2000", "JP2OpenJPEG", "CODEC=J2K", "YCBCR420=NO", *options,
                      types=("uint8", "uint16", "int16"))


HIC = hic()
ZIP = Zip()
GIF = GdalFormat("GIF", "GIF", types=("uint8",), max_bands=1)
PNG = GdalFormat("PNG", "PNG", "ZLEVEL=9", types=("uint8", "uint16"), max_bands=4)
WEBP = WebP()
JPEG_LS = JpegLs()
JPEG_2000 = jpeg_2000("REVERSIBLE=YES", "QUALITY=100")
JPEG_XL = JpegXl()
JBIG = Jbig()
