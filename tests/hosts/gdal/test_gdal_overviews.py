"""Reads that ask for resampling, and the ways to build or open overviews."""
import numpy as np
import pytest
import rasterio
from osgeo import gdal

from gdal_support import TRANSFORM, load, raster, resampling_of, save, terrain
from helpers import attempt, colour_table, crs_of, run, warnings_heard

FILTERS = ["Bilinear", "Cubic", "CubicSpline", "Lanczos", "Average", "RMS", "Mode", "Gauss"]


def half_of(dataset):
    return dataset.GetRasterBand(1).GetOverview(0).ReadAsArray()


def sheet():
    """White paper with black lines, one pixel wide, that point samples miss."""
    indices = np.zeros((128, 128), "uint8")
    indices[5::16] = indices[:, 5::16] = 1
    dataset = raster(indices)
    dataset.GetRasterBand(1).SetColorTable(colour_table([(255, 255, 255), (0, 0, 0)]))
    return dataset


def colours_of(dataset):
    table = dataset.GetRasterBand(1).GetColorTable()
    return [table.GetColorEntry(index) for index in range(table.GetCount())]


@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize("nodata", [None, 60])
@pytest.mark.parametrize("access", [gdal.GA_ReadOnly, gdal.GA_Update])
def test_a_filter_on_point_samples_gives_what_a_geotiff_without_overviews_does(tmp_path, name,
                                                                               nodata, access):
    source, request = raster(terrain(150, 110, 3), nodata), {}
    request["resample_alg"] = getattr(gdal, f"GRIORA_{name}")
    ours = load(save(source, tmp_path / "a.hic", "BLOCKSIZE=32"), access)
    theirs = load(save(source, tmp_path / "a.tif", driver="GTiff"))
    for window in [(0, 0, 150, 110, 37, 27), (13, 9, 101, 90, 12, 40)]:
        for part in (lambda dataset: dataset, lambda dataset: dataset.GetRasterBand(2)):
            assert (part(ours).ReadRaster(*window, **request) ==
                    part(theirs).ReadRaster(*window, **request))
    assert ours.GetRasterBand(1).GetOverviewCount() == 5


def test_a_mode_is_not_taken_of_averages(tmp_path):
    source = raster((terrain(128, 128) % 2 * 100).astype("uint8"))
    copy = load(save(source, tmp_path / "a.hic", "BLOCKSIZE=32", "OVERVIEW_RESAMPLING=AVERAGE"))
    modes = copy.ReadAsArray(buf_xsize=32, buf_ysize=32, resample_alg=gdal.GRIORA_Mode)
    assert set(np.unique(modes)) == {0, 100}


@pytest.mark.parametrize("dtype", ["uint8", "int16", "float32"])
def test_gdalwarp_finds_the_true_mean_in_averaged_overviews(tmp_path, dtype):
    pixels = terrain(256, 192, dtype=dtype)[0]
    pixels[5::16] = 0
    save(raster(pixels), tmp_path / "a.hic", "BLOCKSIZE=32", "OVERVIEW_RESAMPLING=AVERAGE")
    run(*"gdalwarp -r average -ts 32 24 a.hic small.tif".split(), cwd=tmp_path)
    means = pixels.reshape(24, 8, 32, 8).mean(axis=(1, 3), dtype=float)
    # Each of the three levels rounds once.
    tolerance = 1e-4 if dtype == "float32" else 1.5
    assert np.abs(load(tmp_path / "small.tif").ReadAsArray() - means).max() <= tolerance


def build_with_rasterio(path):
    with rasterio.open(path, "r+") as dataset:
        dataset.build_overviews([2, 4], rasterio.enums.Resampling.average)


@pytest.mark.parametrize("build", [
    lambda path: run("gdaladdo", "-r", "average", path),
    lambda path: run("gdaladdo", "-ro", "-r", "average", path, 2, 4),
    lambda path: run("gdaladdo", "-r", "gauss", path, 2),
    build_with_rasterio,
], ids=["gdaladdo", "read-only", "gauss", "rasterio"])
def test_each_habit_changes_the_pyramid(tmp_path, build):
    source = raster(terrain(600, 110), nodata=60)
    path = save(source, tmp_path / "a.hic")
    build(path)
    assert list(tmp_path.iterdir()) == [path] and resampling_of(path) == "AVERAGE"
    expected = load(save(source, tmp_path / "b.hic", "OVERVIEW_RESAMPLING=AVERAGE"))
    assert np.array_equal(half_of(load(path)), half_of(expected))
    assert load(path).ReadRaster() == source.ReadRaster()


@pytest.mark.parametrize("access", [gdal.GA_ReadOnly, gdal.GA_Update])
def test_an_open_dataset_shows_its_new_pyramid_and_palette(tmp_path, access):
    dataset = load(save(sheet(), tmp_path / "a.hic", "BLOCKSIZE=32"), access)
    overview = dataset.GetRasterBand(1).GetOverview(0)
    assert not overview.ReadAsArray().any()
    with warnings_heard():
        dataset.BuildOverviews("AVERAGE", [2])
    assert 100 < colours_of(dataset)[overview.ReadAsArray()[2, 0]][0] < 160
    assert overview.GetMetadataItem("RESAMPLING") == "AVERAGE"
    with warnings_heard():
        dataset.BuildOverviews("NEAREST", [2])
    assert colours_of(dataset) == colours_of(sheet())


def test_a_new_file_shows_the_overviews_that_it_has_built(tmp_path):
    with rasterio.open(tmp_path / "a.hic", "w", "HIC", 600, 110, 1, "EPSG:32611",
                       rasterio.Affine.from_gdal(*TRANSFORM), "uint8") as dataset:
        dataset.write(terrain(600, 110))
        dataset.build_overviews([2], rasterio.enums.Resampling.average)
        dataset.update_tags(NOTE="later")
        assert dataset.overviews(1)[0] == 2
    assert resampling_of(tmp_path / "a.hic") == "AVERAGE"


def test_an_edit_that_rules_out_the_pyramid_is_refused_alone(tmp_path):
    path = save(sheet(), tmp_path / "a.hic", "OVERVIEW_RESAMPLING=AVERAGE")
    dataset = load(path, gdal.GA_Update)
    dataset.SetMetadataItem("NOTE", "kept")
    with pytest.raises(RuntimeError, match="MODE"):
        dataset.GetRasterBand(1).SetCategoryNames(["paper", "ink"])
    del dataset
    assert load(path).GetMetadataItem("NOTE") == "kept"


def test_a_pyramid_of_a_lossy_file_changes_no_pixel(tmp_path):
    path = save(raster(terrain(100, 70)), tmp_path / "a.hic", "BLOCKSIZE=32", "MAX_Z_ERROR=3")
    before = load(path).ReadRaster()
    run("gdaladdo", "-r", "average", path, 2)
    assert resampling_of(path) == "AVERAGE" and load(path).ReadRaster() == before


@pytest.mark.parametrize("flags", [[], ["-ro"]])
def test_a_pyramid_that_cannot_be_built_is_an_error(tmp_path, flags):
    source = sheet()
    source.GetRasterBand(1).SetCategoryNames(["paper", "ink"])
    path = save(source, tmp_path / "a.hic", "BLOCKSIZE=32")
    before, result = path.read_bytes(), attempt("gdaladdo", *flags, "-r", "average", path, 2)
    assert result.returncode > 0 and "MODE" in result.stderr and path.read_bytes() == before


@pytest.mark.parametrize("command", ["gdal_translate -srcwin 0 0 99 99 a.hic",
                                     "gdal_translate -mo A=1 a.hic", "gdal_translate a.vrt"])
def test_a_copy_without_averages_has_the_first_palette_again(tmp_path, command):
    save(sheet(), tmp_path / "a.hic", "BLOCKSIZE=32", "OVERVIEW_RESAMPLING=AVERAGE")
    run("gdal_edit.py", "-a_srs", "EPSG:32632", tmp_path / "a.hic")
    run(*"gdal_translate a.hic a.vrt".split(), cwd=tmp_path)
    run(*f"{command} -co OVERVIEW_RESAMPLING=NEAREST b.hic".split(), cwd=tmp_path)
    assert len(colours_of(load(tmp_path / "a.hic"))) > 2
    assert colours_of(load(tmp_path / "b.hic")) == colours_of(sheet())


def test_a_mask_sidecar_holds_in_the_overviews_and_goes_into_averages(tmp_path):
    pixels, mask = np.full((70, 101), 200, "uint8"), np.zeros((70, 101), "uint8")
    pixels[:, :33], mask[:, 33:] = 0, 255
    path = save(raster(pixels), tmp_path / "a.hic", "BLOCKSIZE=32")
    dataset = load(path)
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(mask)
    dataset = None
    dataset = load(path)
    for level in (1, 2):
        overview = dataset.GetRasterBand(1).GetOverview(level - 1)
        assert overview.GetMaskFlags() == gdal.GMF_PER_DATASET
        step = 2 ** level
        assert np.array_equal(overview.GetMaskBand().ReadAsArray(), mask[::step, ::step])
    run("gdaladdo", "-r", "average", path, 2)
    assert list(tmp_path.iterdir()) == [path] and (half_of(load(path))[:, 16:] == 200).all()


def test_writing_into_an_overview_is_passed_over_with_a_warning(tmp_path):
    dataset = load(save(raster(terrain(100, 70)), tmp_path / "a.hic", "BLOCKSIZE=32"),
                   gdal.GA_Update)
    before = half_of(dataset)
    with warnings_heard() as heard:
        dataset.GetRasterBand(1).GetOverview(0).WriteArray(before * 0)
    assert len(heard) == 1 and "left out" in heard[0] and np.array_equal(half_of(dataset), before)


def open_level(path, choice):
    return gdal.OpenEx(str(path), open_options=[f"OVERVIEW_LEVEL={choice}"])


@pytest.mark.parametrize("choice, step, overview_count", [
    ("NONE", 1, 0), ("-1", 1, 0), ("0", 2, 4), ("0only", 2, 0), ("1", 4, 3), ("4", 32, 0)])
def test_a_level_opens_in_its_true_place(tmp_path, choice, step, overview_count):
    pixels = terrain(151, 111)[0]
    level = open_level(save(raster(pixels, 60), tmp_path / "a.hic", "BLOCKSIZE=32"), choice)
    assert np.array_equal(level.ReadAsArray(), pixels[::step, ::step])
    assert level.GetGeoTransform() == (TRANSFORM[0], 10 * step, 0, TRANSFORM[3], 0, -10 * step)
    assert level.GetRasterBand(1).GetNoDataValue() == 60 and level.GetSpatialRef()
    assert level.GetRasterBand(1).GetOverviewCount() == overview_count
    if overview_count:
        assert np.array_equal(half_of(level), pixels[::2 * step, ::2 * step])
    del level
    assert len(list(tmp_path.iterdir())) == 1


def test_a_level_moves_the_gcps_of_a_sidecar(tmp_path):
    path = save(raster(terrain(151, 111)), tmp_path / "a.hic", "BLOCKSIZE=32")
    with warnings_heard():
        load(path).SetGCPs([gdal.GCP(1, 2, 0, 40, 80)], crs_of(4326))
    level = open_level(path, 1)
    assert [(point.GCPPixel, point.GCPLine) for point in level.GetGCPs()] == [(10, 20)]


@pytest.mark.parametrize("choice", ["5", "-2", "", "first", "1x", "99999999999999999999"])
def test_a_level_that_is_not_there(tmp_path, choice):
    with pytest.raises(RuntimeError, match="(?i)level"):
        open_level(save(raster(terrain(151, 111)), tmp_path / "a.hic", "BLOCKSIZE=32"), choice)


@pytest.mark.parametrize("flags", [[], ["-ro"]])
def test_gdaladdo_tells_of_a_longer_palette_or_keeps_it(tmp_path, flags):
    blended, kept = (save(sheet(), tmp_path / name, "BLOCKSIZE=32") for name in ("a.hic", "b.hic"))
    assert "OVERVIEW_PALETTE=KEEP" in attempt("gdaladdo", "-r", "average", blended, 2).stderr
    assert len(colours_of(load(blended))) > 2
    result = attempt("gdaladdo", "--config", "OVERVIEW_PALETTE", "KEEP", "-r", "average", kept, 2)
    assert result.stderr == "" and resampling_of(kept) == "AVERAGE"
    load(kept, gdal.GA_Update).WriteArray(np.eye(32, dtype="uint8"))
    assert colours_of(load(kept)) == colours_of(sheet())
    run("gdaladdo", "--config", "OVERVIEW_PALETTE", "KEEP", *flags, "-r", "average", blended, 2)
    assert colours_of(load(blended)) == colours_of(sheet())


def test_sheets_with_one_palette_get_the_same_blends_and_make_a_mosaic(tmp_path):
    sheets = [sheet() for _ in range(4)]
    sheets[0].WriteArray(np.zeros((128, 128), "uint8"))
    sheets[1].WriteArray(np.eye(128, dtype="uint8"))
    sheets[2] = gdal.Translate("", sheets[2], format="MEM", srcWin=[0, 0, 16, 16])
    paths = []
    for number, one in enumerate(sheets):
        one.SetGeoTransform((128 * number, 1, 0, 0, 0, -1))
        paths.append(save(one, tmp_path / f"{number}.hic", "BLOCKSIZE=32",
                          "OVERVIEW_RESAMPLING=AVERAGE"))
    assert attempt("gdalbuildvrt", tmp_path / "all.vrt", *paths).stderr == ""
    mosaic, last = load(tmp_path / "all.vrt"), load(paths[-1])
    assert all(colours_of(load(path)) == colours_of(mosaic) for path in paths)
    seen = mosaic.ReadAsArray(384, 0, 128, 128, buf_xsize=64, buf_ysize=64)
    assert np.array_equal(seen, half_of(last))
    assert abs(colours_of(mosaic)[seen[2, 0]][0] - 128) <= 4


@pytest.mark.parametrize("command, extend", [
    (["gdal_translate", "-co", "OVERVIEW_RESAMPLING=AVERAGE"], ["-co", "OVERVIEW_PALETTE=EXTEND"]),
    (["gdalwarp", "-overwrite", "-co", "RESAMPLING=AVERAGE"], ["-co", "OVERVIEW_PALETTE=EXTEND"]),
    (["hic", "encode", "--overview-resampling=average"], ["--overview-palette=extend"])])
def test_a_style_beside_a_new_file_keeps_its_palette(tmp_path, command, extend):
    source, output = save(sheet(), tmp_path / "a.tif", driver="GTiff"), tmp_path / "a.hic"
    (tmp_path / "a.qml").write_text("<qgis/>")
    assert attempt(*command, source, output).stderr.count(".qml style") == 1
    assert colours_of(load(output)) == colours_of(load(source))
    assert resampling_of(output) == "AVERAGE"
    assert attempt(*command, *extend, source, output).stderr == ""
    assert colours_of(load(output)) != colours_of(load(source))
