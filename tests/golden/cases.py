"""What each golden file was made from: between them, every method, sample type and feature."""
import numpy as np
from osgeo import gdal, osr

from rasters import (COMPLEX_TYPES, REAL_TYPES, anti_aliased, as_jpeg, as_jpeg_tiff, changed,
                     contours, crop, hills, random, raster, with_alpha, with_masks,
                     with_nodata_pixel, with_palette)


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


def scattered(samples, values, share=0.3):
    """Puts the values at random places, the same in all bands."""
    places = random().random(samples.shape[-2:]) < share
    return changed(samples, np.s_[..., places], random().choice(values, places.sum()))


def doubles():
    """Zeros and extremes without nodata, then around the nodata values 0 and 1000."""
    values = [[0.0, -0.0, 5e-324, -5e-324, 1.7e308, np.nan, np.nan], [0.0, -0.0, 1, -1],
              [999, 1000, 1000.0002, 1000.0003, 1001]]
    dataset = raster(np.array([random().choice(each, (18, 11)) for each in values]))
    dataset.GetRasterBand(2).SetNoDataValue(0)
    dataset.GetRasterBand(3).SetNoDataValue(1000)
    return dataset


def reduced_levels():
    steps = np.float32(1000) + np.spacing(np.float32(1000)) * np.arange(-12, 13)
    near_nodata = random().choice([*steps, 999, 1001, np.nan, np.inf, -np.inf], (19, 21))
    pairs = random().choice([3, 3, 4, 5, 5, np.nan], (9, 38)).view(complex)
    wide = changed(random().integers(2 ** 64 - 5000, 2 ** 64, (9, 35), "uint64"), np.s_[:, :16],
                   2 ** 60 + 1)
    few = random().integers(1, 4, (3, 19, 21))
    sources = {
        "two-tiers": raster(scattered(hills(135, 11) // 40, [2]), "uint8", nodata=2),
        "one-mask": with_masks(raster(hills(35, 19, 2), "uint8"), gdal.GMF_PER_DATASET),
        "band-masks": with_masks(raster(few[:2] - 2, "int32"), 0),
        "alpha": with_alpha(hills(21, 19)),
        "nodata-pixel": with_nodata_pixel(raster(few[:2], "uint8"), "2 2.0e0"),
        "near-nodata": raster(near_nodata, "float32", nodata=1000),
        "doubles": doubles(),
        "uint64": raster(wide),
        "complex": raster(pairs, "complex64", nodata=4)}
    for name, source in sources.items():
        yield f"average-{name}", source, "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE"
    for name in "two-tiers", "nodata-pixel", "complex":
        yield f"mode-{name}", sources[name], "BLOCKSIZE=16 OVERVIEW_RESAMPLING=MODE"


def blended():
    colours = changed(random().integers(256, size=(300, 4)), np.s_[4:, 3], 255)
    colours[3, 3], colours[6] = 0, colours[4]
    indices = scattered(hills(37, 21) // 25, range(9), 0.1)
    greys = [(value, value, value, 255) for value in range(256)]
    shades = raster(random().choice([6, 8, 10, 12], (2, 9, 19)), "uint8", nodata=9)
    shades.GetRasterBand(2).WriteArray(random().integers(2, size=(9, 19)))
    for name, source in {
            "uint8": with_palette(raster(indices, "uint8", nodata=5), colours[:8]),
            "two-bands": with_nodata_pixel(with_palette(shades, greys), "8 1"),
            "uint16": with_masks(with_palette(raster(indices * 37, "uint16"), colours),
                                 gdal.GMF_PER_DATASET)}.items():
        yield f"blended-{name}", source, "BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE"


def mean_levels():
    y, x = np.mgrid[:45, :67]
    noise = random().integers(16, size=x.shape) + random().integers(3, size=(5, *x.shape))
    waves = changed(120 + 80 * np.sin(x / 7) * np.cos(y / 5) + noise, np.s_[:, 9, 9], 255)
    extremes = scattered(random().integers(-32767, 32768, (19, 21)), [-32768], 1 / 3)
    holed = changed(scattered(hills(35, 21, 2), [100]), np.s_[0, :9, :9], 100)
    masked = with_masks(raster(hills(48, 16), "uint8"), gdal.GMF_PER_DATASET)
    for name, source, tile_size in [
            ("five-bands", raster(changed(waves, 2, 9), "uint8"), 64),
            ("corrections", raster(extremes, "int16", nodata=-32768), 16),
            ("ramp", raster(1000 + y, "uint16"), 32),
            ("flat", raster(5 * (x > y)[:20, :20], "uint8", nodata=0), 16),
            ("band-nodata-masks", raster(holed, "uint8", nodata=100), 32),
            ("mask", masked, 16)]:
        yield (f"mean-{name}", source,
               f"METHOD=HGI OVERVIEW_RESAMPLING=AVERAGE BLOCKSIZE={tile_size}")


def bands_apart():
    samples = changed(changed(hills(21, 9, 5), 2, 9), 3, random().integers(2, size=(9, 21)) * 50)
    for name, source, options in [
            ("nearest", with_masks(raster(samples, "uint8"), 0), ""),
            ("average", raster(samples, "int16", nodata=50), "OVERVIEW_RESAMPLING=AVERAGE"),
            ("mode", with_masks(raster(samples // 30, "uint8"), gdal.GMF_PER_DATASET),
             "OVERVIEW_RESAMPLING=MODE")]:
        yield f"bands-{name}", source, f"INTERLEAVE=BAND BLOCKSIZE=16 {options}"


def bilevel():
    y, x = np.mgrid[:157, :203]
    ink = (contours(x, y, 9000) | (y > 30) & (x < 110) & ((x + y) % 7 == 0)
           | (x > 120) & (y < 60) & (x % 11 == 4) & (y % 11 == 4)
           | np.isin(y, (130, 133, 136)) & (120 < x) & (x < 190))
    hatching = ((x + y) % 7 == 0)[:128, :130]
    masked = raster(np.full(ink.shape, 7), "uint8")
    masked.CreateMaskBand(gdal.GMF_PER_DATASET)
    masked.GetRasterBand(1).GetMaskBand().WriteArray(255 * ink)
    colours = np.array([[60000, 5], [1, 300], [77, 77]])
    for name, source in {"lines": raster(ink, "uint8"), "mask": masked,
                         "rgb16": raster(colours[:, 1 * hatching], "uint16")}.items():
        yield f"bilevel-{name}", source, ""


def mixing():
    y, x = np.mgrid[:45, :70]
    curves = scattered(1 * contours(x, y, 900), [1], 0.003)
    areas = (x // 17 + 4 * (y // 13))[:26, :43]
    patches = changed(hills(33, 26, top=250, noise=0.1)[0], np.s_[:8, :32],
                      np.tile(random().integers(256, size=(8, 8)), 4))
    patches[18:] = np.arange(33) % 3 * 40
    colours = changed(random().integers(256, size=(256, 4)), np.s_[:, 3], 255)
    for name, source in {
            "two-colours": raster(curves, "uint8"),
            "few-colours": raster(scattered(areas % 6, range(6), 0.02), "uint8"),
            "int16": raster(scattered(areas, range(20), 0.05) * 300 - 900, "int16"),
            "palette": with_palette(raster(patches, "uint8"), colours),
            "rgb-list": raster(colours[patches[:13].astype(int), :3].transpose(2, 0, 1), "uint8"),
            "rgba": raster((hills(21, 18, 4, top=400, noise=0.005) - 70).clip(0, 255), "uint8"),
            "uint16": raster(hills(22, 15, top=9000), "uint16"),
            "fixed-green": raster(changed(hills(22, 15, 3), 1, 77), "uint8"),
            "long-runs": raster(changed(np.zeros((6, 600)), (3, 590), 1), "uint8"),
            "column": raster(np.arange(9).reshape(9, 1) % 4, "uint8")}.items():
        yield f"mixing-{name}", source, "METHOD=MIXING BLOCKSIZE=1024"


def jpeg():
    def noisy(width, height, bands=3):
        return hills(width, height, bands, top=255, noise=0.05)

    harsh = changed(255 * random().integers(2, size=(3, 16, 24)), np.s_[..., 12:], 0)
    harsh[..., 20:] = 255
    masked = with_masks(raster(noisy(70, 53), "uint8"), gdal.GMF_PER_DATASET)
    tiled = ["PHOTOMETRIC=YCBCR", "TILED=YES", "BLOCKXSIZE=32", "BLOCKYSIZE=32"]
    alike = raster(noisy(24, 17, 1) * 0.9 + np.arange(4).reshape(4, 1, 1), "uint8")
    for name, source, tile_size in [
            ("420", as_jpeg(noisy(39, 37), 85, "4:2:0"), 16),
            ("422", as_jpeg(noisy(35, 18), 60, "4:2:2"), 16),
            ("440", as_jpeg(noisy(16, 32), 60, "4:4:0"), 16),
            ("444-harsh", as_jpeg(harsh, 100), 512),
            ("grey-coarse", as_jpeg(hills(264, 256, noise=0).clip(140, 200), 10), 512),
            ("repeated", as_jpeg(noisy(3, 20), 85, "4:2:0"), 512),
            ("tiff-seams", as_jpeg_tiff(masked, tiled), 48),
            ("tiff-differenced", as_jpeg_tiff(alike, ["PHOTOMETRIC=MINISBLACK"]), 512)]:
        yield f"jpeg-{name}", source, f"METHOD=JPEG BLOCKSIZE={tile_size}"
    yield ("jpeg-overviews", as_jpeg(noisy(39, 37), 85, "4:2:0"),
           "METHOD=JPEG BLOCKSIZE=16 OVERVIEW_RESAMPLING=AVERAGE OVERVIEW_STORAGE=SEPARATE")


def palette_rgb():
    opaque = changed(anti_aliased(random(), 131, 79, 4), 3, 255)
    for name, samples in {"three-bands": anti_aliased(random(), 163, 131, 3), "opaque": opaque,
                          "four-bands": anti_aliased(random(), 131, 79, 4)}.items():
        yield f"rgb-{name}", raster(samples), ""


def all_cases():
    """Each is a name, a dataset and its options. {mask} stands for a file that marks an object."""
    for group in sample_types, palette, hgi, papers, object_coding, container:
        for name, source, options in group():
            yield name, source, f"{options} COMPATIBILITY=1.0"
    for group in (reduced_levels, blended, mean_levels, bands_apart, bilevel, mixing, jpeg,
                  palette_rgb):
        yield from group()
