"""Making rasters with GDAL, and comparing what GDAL sees in two files."""
import numpy as np
from osgeo import gdal

from helpers import colour_table, crs_of, in_memory, run

gdal.UseExceptions()

TRANSFORM = (440720.0, 60.0, 0.0, 3751320.0, 0.0, -60.0)


def noise(shape, dtype="uint8", bits=None):
    """Samples that use every one of their bits. The shape is (bands, height, width)."""
    random = np.random.default_rng(1)
    if bits:
        return random.integers(0, 2**bits, shape, dtype=dtype)
    nbytes = int(np.prod(shape)) * np.dtype(dtype).itemsize
    return np.frombuffer(random.bytes(nbytes), dtype).reshape(shape).copy()


def make(path, samples, *options, edit=None, crs="EPSG:32611", transform=TRANSFORM):
    """Write a TIFF or .hic file through GDAL; `edit` may change the dataset first."""
    dataset = in_memory(samples)
    if crs:
        dataset.SetSpatialRef(crs_of(crs))
    if transform:
        dataset.SetGeoTransform(transform)
    if edit:
        edit(dataset)
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
    driver = gdal.GetDriverByName("HIC" if path.suffix == ".hic" else "GTiff")
    driver.CreateCopy(str(path), dataset, options=list(options)).FlushCache()
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", None)
    return path


def with_palette(colours):
    """An `edit` for make."""
    return lambda dataset: dataset.GetRasterBand(1).SetColorTable(colour_table(colours))


def with_mask(mask):
    """An `edit` for make."""
    def edit(dataset):
        dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
        dataset.GetRasterBand(1).GetMaskBand().WriteArray(np.asarray(mask))
    return edit


def with_gcps(dataset):
    """An `edit` for make."""
    points = [gdal.GCP(10 + x / 7, 50 - y / 3, 2, x, y) for x, y in ((0, 0), (8, 0.5), (3, 6))]
    dataset.SetGCPs(points, crs_of(4326))


def with_nodata(value):
    """An `edit` for make, of every band."""
    def edit(dataset):
        for number in range(1, dataset.RasterCount + 1):
            dataset.GetRasterBand(number).SetNoDataValue(value)
    return edit


def encode(source, *options):
    target = source.with_suffix(".hic")
    run("hic", "encode", source, target, *options)
    return target


def decode(source, *options):
    target = source.with_suffix(".decoded.tif")
    run("hic", "decode", source, target, *options)
    return target


def samples_of(path):
    samples = gdal.Open(str(path)).ReadAsArray()
    return samples.reshape(-1, *samples.shape[-2:])


def metadata_of(owner, domains):
    """The driver adds statistics of its own, and "Area" goes without saying."""
    return {(domain, key): value for domain in domains
            for key, value in owner.GetMetadata_Dict(domain).items()
            if not key.startswith("STATISTICS_") and (key, value) != ("AREA_OR_POINT", "Area")}


def band_as_seen(band):
    palette = band.GetColorTable()
    return {
        "type": band.DataType,
        "samples": band.ReadRaster(),
        "mask": (band.GetMaskFlags(), band.GetMaskBand().ReadRaster()),
        "nodata": repr(band.GetNoDataValue()),
        "role": band.GetColorInterpretation(),
        "palette": palette and [palette.GetColorEntry(i) for i in range(palette.GetCount())],
        "meaning": (band.GetDescription(), band.GetUnitType(), band.GetScale() or 1,
                    band.GetOffset() or 0),
        "metadata": metadata_of(band, ["", "OTHER"]),
    }


def as_seen(dataset):
    facts = {
        "size": (dataset.RasterXSize, dataset.RasterYSize, dataset.RasterCount),
        "geotransform": dataset.GetGeoTransform(can_return_null=True),
        "gcps": [(p.GCPPixel, p.GCPLine, p.GCPX, p.GCPY, p.GCPZ) for p in dataset.GetGCPs()],
        "rpc": {key: [float(word) for word in value.split()]
                for key, value in dataset.GetMetadata("RPC").items()},
        "metadata": metadata_of(dataset, ["", "OTHER"]),
        "documents": [dataset.GetMetadata(domain) or None for domain in ("xml:XMP", "xml:notes")],
    }
    for number in range(1, dataset.RasterCount + 1):
        for name, fact in band_as_seen(dataset.GetRasterBand(number)).items():
            facts[f"{name} of band {number}"] = fact
    return facts


def assert_same_crs(crs, expected):
    assert (crs is None) == (expected is None)
    if expected:
        assert crs.IsSame(expected), (crs.ExportToWkt(["FORMAT=WKT2"]), expected.ExportToWkt())
        assert crs.GetCoordinateEpoch() == expected.GetCoordinateEpoch()


def assert_same_raster(path, expected_path):
    dataset, expected = gdal.Open(str(path)), gdal.Open(str(expected_path))
    facts, expected_facts = as_seen(dataset), as_seen(expected)
    for name, fact in expected_facts.items():
        is_same = facts[name] == fact
        assert is_same, f"{name}: {facts[name]!r:.300} in {path}, not {fact!r:.300}"
    assert_same_crs(dataset.GetSpatialRef(), expected.GetSpatialRef())
    assert_same_crs(dataset.GetGCPSpatialRef(), expected.GetGCPSpatialRef())


def assert_survives(tiff):
    """GDAL sees the TIFF's raster in its .hic, and in the TIFF that is decoded from that."""
    encoded = encode(tiff, "--method=zstd")  # the quickest; how tiles are coded is not at issue
    assert_same_raster(decode(encoded, "--compress=none"), tiff)
    if gdal.GetDriverByName("HIC"):
        assert_same_raster(encoded, tiff)
