"""Small rasters to write HIC files from."""
import io
import uuid
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array
from PIL import Image

from helpers import colour_table

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
REAL_TYPES = ["uint8", "int8", "uint16", "int16", "uint32", "int32", "uint64", "int64", "float32",
              "float64"]
COMPLEX_TYPES = {"cint16": gdal.GDT_CInt16, "cint32": gdal.GDT_CInt32,
                 "cfloat32": gdal.GDT_CFloat32, "cfloat64": gdal.GDT_CFloat64}


def random():
    return np.random.default_rng(1)


def crop(name, x, y, width, height):
    return gdal.Translate("", str(SAMPLES / f"{name}.tif"), format="MEM",
                          srcWin=[x, y, width, height])


def hills(width, height, bands=1, top=200, noise=0.02):
    y, x = np.mgrid[:height, :width]
    shapes = [2.2 + np.sin(x / 9 + band / 3) + np.cos(y / 7) for band in range(bands)]
    noisy = shapes + random().normal(0, 4.4 * noise, (bands, height, width))
    return noisy.clip(0, 4.4) / 4.4 * top


def contours(x, y, spacing):
    """True on thin curved lines."""
    def height(x, y):
        return (x * x + 2 * y * y + x * y) // spacing
    return height(x, y) != height(x + 1, y + 1)


def raster(samples, dtype=None, nodata=None, gdal_type=None):
    samples = samples.astype(dtype or samples.dtype).reshape(-1, *samples.shape[-2:])
    is_signed_byte = samples.dtype == np.int8 and not hasattr(gdal, "GDT_Int8")
    if is_signed_byte:
        samples = samples.view(np.uint8)
    gdal_type = gdal_type or gdal_array.NumericTypeCodeToGDALTypeCode(samples.dtype)
    dataset = gdal.GetDriverByName("MEM").Create("", *samples.shape[::-1], gdal_type)
    for number, plane in enumerate(samples, 1):
        band = dataset.GetRasterBand(number)
        band.WriteArray(plane)
        if is_signed_byte:
            band.SetMetadataItem("PIXELTYPE", "SIGNEDBYTE", "IMAGE_STRUCTURE")
        if nodata is not None:
            band.SetNoDataValue(nodata)
    return dataset


def changed(samples, place, value):
    samples[place] = value
    return samples


def with_masks(dataset, flags):
    y, x = np.mgrid[:dataset.RasterYSize, :dataset.RasterXSize]
    for number in [1] if flags else range(1, dataset.RasterCount + 1):
        band = dataset.GetRasterBand(number)
        band.CreateMaskBand(flags)
        band.GetMaskBand().WriteArray(255 * (x + 2 * y > 20 * number))
    return dataset


def with_alpha(samples, **more):
    y, x = np.indices(samples.shape[1:])
    dataset = raster(np.concatenate([samples, [(9 * (x + y - 20)).clip(0, 255)]]), "uint8", **more)
    dataset.GetRasterBand(dataset.RasterCount).SetColorInterpretation(gdal.GCI_AlphaBand)
    return dataset


def with_palette(dataset, colours):
    dataset.GetRasterBand(1).SetColorTable(colour_table(colours))
    dataset.GetRasterBand(1).SetColorInterpretation(gdal.GCI_PaletteIndex)
    return dataset


def with_nodata_pixel(dataset, text):
    dataset.SetMetadataItem("NODATA_VALUES", text)
    return dataset


def as_jpeg(samples, quality, subsampling="4:4:4"):
    """A JPEG file in memory, of one band or three."""
    picture = Image.fromarray(samples.astype("uint8").transpose(1, 2, 0).squeeze())
    stream = io.BytesIO()
    picture.save(stream, "JPEG", quality=quality,
                 subsampling="4:2:2" if subsampling == "4:4:0" else subsampling)
    data = stream.getvalue()
    if subsampling == "4:4:0":
        # Pillow cannot write it. These blocks are as valid one above the other as side by side.
        data = data.replace(b"\x03\x01\x21\x00", b"\x03\x01\x12\x00", 1)
    path = f"/vsimem/{uuid.uuid4()}.jpg"
    gdal.FileFromMemBuffer(path, data)
    return gdal.Open(path)


def as_jpeg_tiff(dataset, options):
    path = f"/vsimem/{uuid.uuid4()}.tif"
    gdal.GetDriverByName("GTiff").CreateCopy(path, dataset, options=["COMPRESS=JPEG", *options])
    return gdal.Open(path)


def anti_aliased(random, width, height, band_count):
    """Curved lines of many colours, whose edges blend into a plain ground."""
    y, x = np.mgrid[:height, :width]
    distance = abs(np.sin(x / 5 + 2 * np.sin(y / 17) + random.random()))
    cover = (1.2 - 2 * distance).clip(0, 1)
    inks = random.integers(200, size=(band_count, height // 16 + 1, width // 16 + 1))
    return np.rint(240 + cover * (inks[:, y // 16, x // 16] - 240)).astype("uint8")
