"""Edits go into the file: whole, cheaply, and without losing another writer's work."""
import subprocess
import sys
import time

import numpy as np
import pytest
from osgeo import gdal

from gdal_support import differences, load, nbytes_read_by, raster, save, structure_of, terrain
from helpers import attempt, colour_table, crs_of, limit_file_size, names_in, run, warnings_heard


def update(path):
    return load(path, gdal.GA_Update)


def statistics_of(path):
    dataset = load(path)
    return [float(dataset.GetRasterBand(1).GetMetadataItem(f"STATISTICS_{name}"))
            for name in ("MINIMUM", "MAXIMUM")]


@pytest.mark.parametrize("options", [[], ["MAX_Z_ERROR=3"], ["METHOD=OBJECT_DCT"]])
@pytest.mark.parametrize("setting", ["GDAL_PAM_ENABLED=YES", "GDAL_PAM_ENABLED=NO",
                                     "GDAL_DISABLE_READDIR_ON_OPEN=EMPTY_DIR"])
def test_an_edit_is_in_the_file_and_changes_no_pixel(tmp_path, monkeypatch, options, setting):
    monkeypatch.setenv(*setting.split("="))
    path = save(raster(terrain(100, 70)), tmp_path / "a.hic", "BLOCKSIZE=32", *options)
    pixels, structure, dataset = load(path).ReadRaster(), structure_of(load(path)), update(path)
    dataset.SetSpatialRef(crs_of(32632))
    dataset.SetMetadataItem("SHEET", "12")
    dataset.GetRasterBand(1).SetNoDataValue(60)
    del dataset
    assert names_in(tmp_path) == ["a.hic"]
    edited = load(path)
    assert edited.GetSpatialRef().GetAuthorityCode(None) == "32632"
    assert (edited.GetMetadataItem("SHEET"), edited.GetRasterBand(1).GetNoDataValue()) == ("12", 60)
    assert edited.ReadRaster() == pixels and structure_of(edited) == structure


def test_an_edit_decodes_no_tile(tmp_path):
    """A damaged tile fails any decoding."""
    path = save(raster(terrain(128, 128)), tmp_path / "a.hic", "BLOCKSIZE=64")
    content = path.read_bytes()
    path.write_bytes(content[:-20] + bytes([content[-20] ^ 1]) + content[-19:])
    run("gdal_edit.py", "-a_srs", "EPSG:32632", "-mo", "A=1", path)
    assert load(path).GetMetadataItem("A") == "1"
    assert path.read_bytes()[-1000:-20] == content[-1000:-20]


def test_what_changes_nothing_leaves_the_file_alone(tmp_path):
    path = save(raster(terrain(40, 30), nodata=0), tmp_path / "a.hic")
    before, dataset = path.stat().st_ino, update(path)
    dataset.GetRasterBand(1).SetNoDataValue(0)
    dataset.SetSpatialRef(dataset.GetSpatialRef())
    dataset.GetRasterBand(1).ComputeStatistics(False)
    del dataset
    assert path.stat().st_ino == before and names_in(tmp_path) == ["a.hic"]


def test_an_edit_keeps_what_gdal_does_not_show(tmp_path):
    """GDAL's colours have 8 bits, and those of a TIFF 16."""
    source, exact = raster(terrain(40, 30)), np.array([0x1234, 0x5678], "<u2").tobytes()
    source.GetRasterBand(1).SetColorTable(colour_table([(0x77, 0, 0), (0x99, 0, 0)]))
    tiff = save(source, tmp_path / "a.tif", "ENDIANNESS=LITTLE", driver="GTiff")
    tiff.write_bytes(tiff.read_bytes().replace(b"\x77\x77\x99\x99", exact))
    run("hic", "encode", tiff, tmp_path / "a.hic")
    update(tmp_path / "a.hic").SetMetadataItem("A", "1")
    run("hic", "decode", tmp_path / "a.hic", tmp_path / "b.tif")
    assert exact in (tmp_path / "b.tif").read_bytes()


def test_an_edit_takes_in_the_sidecar_but_for_its_histogram(tmp_path):
    path = save(raster(terrain(40, 30)), tmp_path / "a.hic")
    dataset = load(path)
    dataset.SetSpatialRef(crs_of(32632))
    dataset.GetRasterBand(1).SetDefaultHistogram(0, 200, [700, 500])
    del dataset
    before = path.read_bytes()
    update(path).GetSpatialRef()
    assert path.read_bytes() == before
    run("gdal_edit.py", "-mo", "A=1", path, "--config", "GDAL_DISABLE_READDIR_ON_OPEN", "EMPTY_DIR")
    alone = gdal.OpenEx(str(path), open_options=["SIDECARS=NO"])
    assert alone.GetSpatialRef().GetAuthorityCode(None) == "32632"
    sidecar = (tmp_path / "a.hic.aux.xml").read_text()
    assert "<Histograms>" in sidecar and "SRS" not in sidecar
    update(path).WriteArray(np.ones((1, 1)))
    assert names_in(tmp_path) == ["a.hic"]


def test_statistics_that_the_user_sets_last(tmp_path):
    path = save(raster(terrain(40, 30)), tmp_path / "a.hic")
    run("gdal_edit.py", "-setstats", 1, 2, 1.5, 0.5, "-mo", "A=1", path)
    assert statistics_of(path) == [1, 2]


def test_statistics_and_averages_follow_nodata_in_the_open_dataset_too(tmp_path):
    heights = np.full((100, 100), 700, "float32")
    heights[:, :31] = -9999
    path = save(raster(heights), tmp_path / "a.hic", "BLOCKSIZE=32", "OVERVIEW_RESAMPLING=AVERAGE")
    dataset = update(path)
    band = dataset.GetRasterBand(1)
    overview = band.GetOverview(0)
    assert len(np.unique(overview.ReadAsArray())) == 3
    band.SetNoDataValue(-9999)
    dataset.FlushCache()
    assert list(np.unique(overview.ReadAsArray())) == [-9999, 700] and band.GetMinimum() == 700
    assert statistics_of(path) == [700, 700]
    band.DeleteNoDataValue()
    del overview, band, dataset
    assert statistics_of(path) == [-9999, 700]


def test_a_table_that_is_changed_in_place_is_saved(tmp_path):
    source, table = raster(terrain(9, 9)), gdal.RasterAttributeTable()
    table.CreateColumn("name", gdal.GFT_String, gdal.GFU_Name)
    table.SetValueAsString(0, 0, "sea")
    source.GetRasterBand(1).SetDefaultRAT(table)
    dataset = update(save(source, tmp_path / "a.hic"))
    dataset.GetRasterBand(1).GetDefaultRAT().SetValueAsString(0, 0, "lake")
    del dataset
    dataset = load(tmp_path / "a.hic")
    assert dataset.GetRasterBand(1).GetDefaultRAT().GetValueAsString(0, 0) == "lake"


@pytest.mark.parametrize("options", [[], ["METHOD=ZSTD"], ["OVERVIEW_RESAMPLING=AVERAGE"],
                                     ["OVERVIEW_RESAMPLING=CUBIC"]])
def test_changed_pixels_give_the_raster_of_a_fresh_copy(tmp_path, options):
    pixels = terrain(300, 200, 2)
    path = save(raster(pixels), tmp_path / "a.hic", "BLOCKSIZE=32", *options)
    dataset = update(path)
    for x, y in [(0, 0), (150, 90), (260, 170)]:
        pixels[:, y:y + 30, x:x + 40] = terrain(40, 30, 2, seed=x)
        dataset.WriteArray(pixels[:, y:y + 30, x:x + 40], x, y)
        dataset.FlushCache()
    fresh = load(save(raster(pixels), tmp_path / "b.hic", "BLOCKSIZE=32", *options))
    for found in (dataset, load(path)):
        assert differences(found, fresh) == []
        assert structure_of(found)["METHOD"].split(",")[0] in structure_of(fresh)["METHOD"]
        for level in range(4):
            assert (found.GetRasterBand(2).GetOverview(level).ReadRaster() ==
                    fresh.GetRasterBand(2).GetOverview(level).ReadRaster())


@pytest.mark.parametrize("kind, nodata", [(gdal.GDT_Byte, 256), (gdal.GDT_Byte, 1.5),
                                          (gdal.GDT_Int16, -99999), (gdal.GDT_UInt16, -1)])
def test_nodata_that_the_type_cannot_hold_changes_no_pixel(tmp_path, kind, nodata):
    expected = np.zeros((70, 100))
    path = save(raster(expected, nodata, kind), tmp_path / "a.hic", "BLOCKSIZE=32")
    expected[3, 4] = 7
    update(path).WriteArray(expected[3:4, 4:5], 4, 3)
    assert np.array_equal(load(path).ReadAsArray(), expected)


@pytest.mark.parametrize("dtype, bits", [("uint8", 4), ("uint16", 12)])
def test_only_new_samples_are_clipped_to_the_bits_of_the_file(tmp_path, dtype, bits):
    source = raster(np.array([[1, 2, 2 ** bits + 5]], dtype))
    source.GetRasterBand(1).SetMetadataItem("NBITS", str(bits), "IMAGE_STRUCTURE")
    path = save(source, tmp_path / "a.hic")
    with warnings_heard() as heard:
        update(path).WriteArray(np.array([[2 ** bits + 9, 3]], dtype))
    assert load(path).ReadAsArray().tolist() == [[2 ** bits - 1, 3, 2 ** bits + 5]]
    assert len(heard) == 1 and "clipped" in heard[0]


def test_a_mask_sidecar_is_taken_in_with_a_change_of_pixels_alone(tmp_path):
    path = save(raster(terrain(100, 70)), tmp_path / "a.hic", "BLOCKSIZE=32")
    dataset = load(path)
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(np.full((20, 20), 255), 60, 40)
    del dataset
    update(path).SetMetadataItem("A", "1")
    assert names_in(tmp_path) == ["a.hic", "a.hic.msk"]
    update(path).WriteArray(np.ones((1, 1)))
    assert names_in(tmp_path) == ["a.hic"]
    dataset = load(path)
    assert np.count_nonzero(dataset.GetRasterBand(1).GetMaskBand().ReadAsArray()) == 400


def test_masks_for_each_band_can_be_added(tmp_path):
    path = save(raster(terrain(100, 70, 2)), tmp_path / "a.hic", "BLOCKSIZE=32")
    dataset = update(path)
    dataset.GetRasterBand(2).CreateMaskBand(0)
    for x in (0, 50):
        dataset.GetRasterBand(2).GetMaskBand().WriteArray(np.full((5, 5), 255), x, 9)
        dataset.FlushCache()
    dataset = load(path)
    assert [np.count_nonzero(dataset.GetRasterBand(number).GetMaskBand().ReadAsArray())
            for number in (1, 2)] == [7000, 50]


def test_a_palette_can_be_set_and_removed(tmp_path):
    path = save(raster(terrain(9, 9)), tmp_path / "a.hic")
    for table in (colour_table([(1, 2, 3, 4)] * 200), None):
        dataset = update(path)
        dataset.GetRasterBand(1).SetColorTable(table)
        del dataset
        dataset = load(path)
        found = dataset.GetRasterBand(1).GetColorTable()
        assert (found and found.GetColorEntry(199)) == (table and (1, 2, 3, 4))


@pytest.fixture(params=["on disk", "in memory"])
def shared_file(request, tmp_path):
    path = tmp_path / "a.hic" if request.param == "on disk" else f"/vsimem/{tmp_path.name}.hic"
    yield save(raster(terrain(100, 70)), path, "BLOCKSIZE=32")
    gdal.Unlink(str(path))


@pytest.mark.parametrize("change", [lambda dataset: dataset.SetMetadataItem("B", "2"),
                                    lambda dataset: dataset.WriteArray(np.zeros((1, 1)))])
def test_the_second_of_two_writers_gets_an_error_at_once(shared_file, change):
    first, second, third = (update(shared_file) for _ in range(3))
    first.SetMetadataItem("A", "1")
    with pytest.raises(RuntimeError, match="another writer"):
        change(second)
    del first, second
    with pytest.raises(RuntimeError, match="another writer"):
        change(third)
    del third
    change(update(shared_file))
    assert load(shared_file).GetMetadataItem("A") == "1"


def test_a_flush_lets_the_next_writer_in(shared_file):
    first = update(shared_file)
    first.SetMetadataItem("A", "1")
    first.FlushCache()
    update(shared_file).SetMetadataItem("B", "2")
    del first
    assert load(shared_file).GetMetadata() == {"A": "1", "B": "2"}


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_an_update_does_not_undo_a_new_copy(shared_file):
    dataset = update(shared_file)
    dataset.SetMetadataItem("A", "1")
    save(raster(terrain(9, 9)), shared_file)
    with pytest.raises(RuntimeError, match="another writer"):
        dataset.FlushCache()
    del dataset
    assert load(shared_file).RasterXSize == 9


def test_a_created_file_is_not_written_over_the_work_of_another(tmp_path):
    dataset = gdal.GetDriverByName("HIC").Create(str(tmp_path / "a.hic"), 40, 30)
    dataset.FlushCache()
    update(tmp_path / "a.hic").SetMetadataItem("A", "1")
    with pytest.raises(RuntimeError, match="another writer"):
        dataset.GetRasterBand(1).Fill(7)


def test_writers_that_race_and_try_again_all_take_effect(tmp_path):
    path = save(raster(np.zeros((40, 40), "uint8")), tmp_path / "a.hic")
    script = """
import sys
from osgeo import gdal
gdal.UseExceptions()
row, column = int(sys.argv[2]), 0
while column < 10:
    try:
        dataset = gdal.Open(sys.argv[1], gdal.GA_Update)
        dataset.WriteRaster(column, row, 1, 1, b"x")
        dataset.FlushCache()
        column += 1
    except RuntimeError as error:
        assert "another writer" in str(error)
"""
    writers = [subprocess.Popen([sys.executable, "-c", script, path, row]) for row in "012"]
    assert [writer.wait(60) for writer in writers] == [0] * 3
    assert np.count_nonzero(load(path).ReadAsArray()) == 30


def test_reopening_for_each_chunk_reads_the_file_about_once_each_time(tmp_path):
    path = save(raster(terrain(1024, 1024)), tmp_path / "a.hic", "BLOCKSIZE=128")
    assert nbytes_read_by(
        lambda: update(path).WriteArray(np.ones((128, 128)))) < 1.5 * path.stat().st_size


@pytest.mark.parametrize("mode", ["w", "r+"])
def test_a_full_disk_raises_in_the_write_of_rasterio(tmp_path, mode):
    path = save(raster(terrain(600, 600)), tmp_path / "a.hic")
    before = path.read_bytes()
    result = attempt(sys.executable, "-c", """
import sys, numpy, rasterio
shape = dict(width=600, height=600, count=1, dtype="uint8") if sys.argv[2] == "w" else {}
side = 600 if shape else 9
with rasterio.open(sys.argv[1], sys.argv[2], driver="HIC", **shape) as out:
    try:
        out.write(numpy.arange(side * side).reshape(side, side).astype("uint8"), 1,
                  window=((0, side), (0, side)))
    except OSError:
        print("raised")
""", path, mode, preexec_fn=limit_file_size)
    assert result.stdout.strip() == "raised"
    # rasterio itself may delete a file that it opens with "w".
    assert (mode == "w" and not path.exists()) or path.read_bytes() == before


def test_a_killed_update_leaves_the_old_file_or_the_new(tmp_path):
    pixels = terrain(512, 512)[0]
    path = save(raster(pixels), tmp_path / "a.hic", "BLOCKSIZE=64")
    script = """
import sys, numpy
from osgeo import gdal
for step in range(1, 10 ** 6):
    dataset = gdal.Open(sys.argv[1], gdal.GA_Update)
    dataset.SetMetadataItem("VALUE", str(step % 256))
    dataset.WriteArray(numpy.full((100, 100), step % 256))
    dataset = None
    print(flush=True)
"""
    for delay in np.random.default_rng(1).random(6) * 0.03:
        command = [sys.executable, "-c", script, path]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
            assert child.stdout.readline()
            time.sleep(delay)
            child.kill()
        dataset = load(path)
        pixels[:100, :100] = int(dataset.GetMetadataItem("VALUE"))
        assert np.array_equal(dataset.ReadAsArray(), pixels)
