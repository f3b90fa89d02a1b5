"""What each golden file was made from: between them, every method, sample type and feature."""
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array, osr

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


def sample_types():
    for name in REAL_TYPES:
        limits = np.finfo(name) if name.startswith("float") else np.iinfo(name)
        samples = (hills(23, 18, top=100) - (50 if limits.min else 0)).astype(name)
        samples[0, 3, 4], samples[0, 17, 22] = limits.min, limits.max
        yield f"type-{name}", raster(samples, nodata=7), "BLOCKSIZE=16"
    for name, gdal_type in COMPLEX_TYPES.items():
        real, imaginary = hills(23, 18, 2, top=3000) - 1000
        yield f"type-{name}", raster(real + 1j * imaginary, gdal_type=gdal_type), "BLOCKSIZE=16"


def palette():
    dots = changed(np.zeros((90, 131)), tuple(random().integers(90, size=(2, 30))), range(30))
    for name, source in {
            "map": crop("map", 200, 200, 150, 110),
            "dots": raster(dots, "uint8"),
            "two-colours": raster(hills(70, 65) // 12 % 2, "uint8"),
            "column": raster(random().integers(3, size=(37, 1)), "uint8"),
            "long-noise": raster(random().integers(17, size=(180, 182)), "uint8"),
            "256-colours": raster(random().permutation(1024).reshape(32, 32) % 256, "uint8"),
            "rare-rgb": crop("aerial", 100, 100, 45, 38),
            "rare-rgba16": raster(hills(22, 19, 4, top=65535), "uint16"),
            "rare-two-bands": raster(hills(22, 19, 2, top=2 ** 31), "uint32"),
            "rare-classes": raster(random().integers(2 ** 31, size=(19, 23)).repeat(3, 0), "int32"),
            "rare-doubles": raster(random().normal(size=(21, 22)))}.items():
        yield f"palette-{name}", source, f"METHOD=PALETTE BLOCKSIZE={64 if name == 'map' else 512}"


def hgi():
    oddities = changed(hills(41, 30) - 100, np.s_[0, 4, 3:7], [np.nan, np.inf, -0.0, -3e38])
    holed = changed(hills(48, 41, 2), np.s_[:, 10:30, 20:], 99)
    for name, source, options in [
            ("rgb", crop("aerial", 300, 300, 61, 50), "BLOCKSIZE=48"),
            ("elevation", crop("elevation", 400, 300, 70, 67), ""),
            ("five-bands", raster(changed(hills(29, 24, 5), 2, 9), "uint8"), ""),
            ("spikes", raster(changed(hills(45, 38), np.s_[:, ::7, 3::11], 9999), "int16"), ""),
            ("64-lanes", raster(hills(130, 126, top=65535, noise=0.05), "uint16"), ""),
            ("table", raster(hills(50, 40, top=40).round() ** 2 * 7 - 500, "int16"), ""),
            ("unit", raster(hills(37, 21, top=9000).round() * 30, "int32"), ""),
            ("low-bits", raster(hills(37, 21, top=4e9), "uint32"), ""),
            ("float-bits", raster(oddities, "float32"), ""),
            ("float-scaled", raster(hills(41, 30, top=9000).round() / 100, "float64"), ""),
            ("shared-footprint", raster(holed + 0.0, "uint8", nodata=99), ""),
            ("band-footprints", raster(changed(holed * 9, np.s_[0, :5], 891), "int16", 891), ""),
            ("bounded", raster(holed, "uint8", nodata=99), "MAX_Z_ERROR=2 BLOCKSIZE=32"),
            ("bounded-float", raster(oddities, "float32", nodata=0), "MAX_Z_ERROR=0.3"),
            ("bounded-alpha", with_alpha(hills(33, 30, 3)), "MAX_Z_ERROR=4"),
            ("rate-file", crop("aerial", 500, 100, 80, 70), "RATE=1.2 BLOCKSIZE=64"),
            ("rate-tile", raster(hills(64, 50, 2), "uint8"), "RATE=0.3 RATE_SCOPE=TILE"),
            ("object-map", raster(hills(64, 50), "uint8"),
             "MAX_Z_ERROR=1 BACKGROUND_MAX_Z_ERROR=9 OBJECT_MASK={mask}")]:
        yield f"hgi-{name}", source, f"METHOD=HGI {options}"


def papers():
    classes = changed(np.zeros((35, 301)), np.s_[20:30, 100:200],
                      random().integers(-3, 3, (10, 100)) * 1000)
    sources = {"map": crop("map", 900, 600, 75, 61), "rgb": crop("aerial", 200, 200, 31, 26),
               "elevation": crop("elevation", 200, 200, 45, 37),
               "classes": raster(classes, "int16")}
    for variant in "BASE", "THRESHOLD", "TEMPLATES", "ADAPTIVE":
        for name in "map", "classes", "rgb":
            yield (f"quad-{variant.lower()}-{name}", sources[name],
                   f"METHOD=QUAD QUAD_VARIANT={variant} BLOCKSIZE=64")
    for coder in "COMBINED", "RUN_LENGTH", "ARITHMETIC":
        for name in "rgb", "elevation":
            yield (f"bitplane-{coder.lower().replace('_', '-')}-{name}", sources[name],
                   f"METHOD=BITPLANE BITPLANE_CODER={coder} BLOCKSIZE=32")
    for name in "map", "rgb", "elevation":
        yield f"mrk-{name}", sources[name], "METHOD=MRK BLOCKSIZE=32"
        yield f"zstd-{name}", sources[name], "METHOD=ZSTD BLOCKSIZE=32"
    yield "zstd-differenced", raster(hills(64, 20, top=9000, noise=0), "uint16"), "METHOD=ZSTD"


def object_coding():
    ships = crop("ships", 400, 170, 85, 37)
    holed = changed(hills(41, 35, 3), np.s_[:, 20:, 25:], 120)
    for method in "dct", "wavelet":
        for name, source, options in [
                ("fine", ships, "QUALITY=97 OBJECT_MASK={mask} BLOCKSIZE=48"),
                ("coarse", ships, "QUALITY=20 OBJECT_MASK={mask}"),
                ("background", ships, "BACKGROUND_QUALITY=30 OBJECT_MASK={mask}"),
                ("no-object", crop("ships", 0, 0, 21, 17), "OBJECT_MASK={mask}"),
                ("grey", raster(hills(41, 35), "uint8"), "OBJECT_MASK=NONE"),
                ("alpha-nodata", with_alpha(holed, nodata=120), "OBJECT_MASK=NONE")]:
            yield f"{method}-{name}", source, f"METHOD=OBJECT_{method.upper()} {options}"
    yield ("wavelet-int16", crop("elevation", 400, 300, 70, 45),
           "METHOD=OBJECT_WAVELET OBJECT_MASK={mask} BLOCKSIZE=64")


def described():
    dataset = raster(hills(9, 7, 2), "int16", nodata=-9999)
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(9000)
    crs.SetCoordinateEpoch(2021.5)
    dataset.SetSpatialRef(crs)
    dataset.SetGeoTransform((11, 0.5, 0.01, 48, 0.02, -0.5))
    dataset.SetGCPs([gdal.GCP(11, 48, 3, 0.5, 1.5, "a note", "first")], crs)
    dataset.SetMetadata({"TITLE": "Zürich <&> 東京"})
    dataset.SetMetadata({"SOURCE_ICC_PROFILE": "AAEC/w=="}, "COLOR_PROFILE")
    dataset.SetMetadata(["<x:xmpmeta/>"], "xml:XMP")
    band = dataset.GetRasterBand(2)
    band.SetDescription("depth")
    band.SetUnitType("m")
    band.SetScale(0.1)
    band.SetOffset(-3)
    band.SetCategoryNames(["water", "", "land"])
    band.SetMetadataItem("NBITS", "12", "IMAGE_STRUCTURE")
    table = gdal.RasterAttributeTable()
    table.CreateColumn("class", gdal.GFT_String, gdal.GFU_Name)
    table.SetValueAsString(0, 0, "water")
    band.SetDefaultRAT(table)
    return dataset


def container():
    flats = np.repeat([0, 5, 5, 9, 0, 5], 16) * np.ones((2, 40, 1))
    far_apart = changed(np.zeros((2, 16400)), np.s_[:, [3, 600, 16399]], [1, 2, 3])
    for name, source, options in [
            ("one-pixel", raster(np.array([[7]], "uint8")), ""),
            ("all-absent", raster(np.full((40, 40), -1.0), nodata=-1), ""),
            ("nodata-too-high", raster(flats, "uint8", nodata=261), ""),
            ("nodata-too-wide", raster(flats, "float32", nodata=1e300), ""),
            ("constants", raster(changed(flats, np.s_[:, 35, 70], 1), "uint16"), ""),
            ("wide-constant", raster(np.arange(9.0).reshape(9, 1, 1) * np.ones((5, 20))), ""),
            ("three-tiers", raster(hills(530, 5) // 40, "uint8"), ""),
            ("deep-index", raster(far_apart, "uint8"), ""),
            ("one-mask", with_masks(raster(hills(50, 20, 2), "uint8"), gdal.GMF_PER_DATASET), ""),
            ("band-masks", with_masks(raster(hills(50, 20, 2), "uint8"), 0), ""),
            ("alpha", with_alpha(hills(33, 20)), ""),
            ("items", described(), ""),
            *((name.lower(), raster(hills(45, 22) // 9, "uint8"), f"OVERVIEW_RESAMPLING={name}")
              for name in ("AVERAGE", "MODE", "CUBIC"))]:
        yield f"file-{name}", source, f"BLOCKSIZE=16 {options}"


def all_cases():
    """Each is a name, a dataset and its options. {mask} stands for a file that marks an object."""
    for group in sample_types, palette, hgi, papers, object_coding, container:
        yield from group()
