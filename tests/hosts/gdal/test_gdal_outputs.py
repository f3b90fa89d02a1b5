"""A write arrives wherever it is sent, with all its files or with none."""
import http.server
import io
import os

import numpy as np
import pytest
import rasterio
import rasterio.shutil
from osgeo import gdal

from gdal_support import SAMPLES, load, raster, save, since_3_12, terrain
from helpers import contents_of, crs_of, http_server, is_hic, refusal, run

PIXELS = terrain(300, 200)
PROFILE = dict(driver="HIC", width=300, height=200, count=1, dtype="uint8", crs="EPSG:32611",
               transform=rasterio.Affine(10, 0, 0, 0, -10, 0))
WITH_OBJECT = ["-co", "METHOD=OBJECT_DCT", "-co", "OBJECT_MASK=NONE"]


def pixels_in(content):
    with rasterio.MemoryFile(content) as memory, memory.open() as dataset:
        assert dataset.driver == "HIC"
        return dataset.read()


def test_a_memory_file_gets_its_bytes_and_each_update():
    with rasterio.MemoryFile() as memory:
        with memory.open(**PROFILE) as dataset:
            dataset.write(PIXELS)
        assert np.array_equal(pixels_in(memory.read()), PIXELS)
        for pixels in terrain(300, 200, seed=2) * 7, PIXELS * 0:
            with rasterio.open(memory.name, "r+") as dataset:
                dataset.write(pixels)
            memory.seek(0)
            assert np.array_equal(pixels_in(memory.read()), pixels)


def test_a_memory_file_follows_each_flush():
    with rasterio.MemoryFile() as memory:
        dataset = gdal.GetDriverByName("HIC").Create(memory.name, 300, 200)
        dataset.FlushCache()
        dataset.WriteArray(PIXELS[0])
        dataset = None
        assert np.array_equal(pixels_in(memory.read()), PIXELS)


def test_a_copy_into_a_memory_file(tmp_path):
    with rasterio.MemoryFile() as memory:
        rasterio.shutil.copy(save(raster(PIXELS), tmp_path / "a.hic"), memory.name, driver="HIC")
        assert np.array_equal(pixels_in(memory.read()), PIXELS)


def test_a_file_object_gets_its_bytes():
    file = io.BytesIO()
    with rasterio.open(file, "w", **PROFILE) as dataset:
        dataset.write(PIXELS)
    assert np.array_equal(pixels_in(file.getvalue()), PIXELS)


def test_a_reader_in_memory_keeps_the_file_that_is_replaced():
    older = load(save(raster(PIXELS), "/vsimem/replaced.hic"))
    save(raster(terrain(9, 9)), "/vsimem/replaced.hic")
    gdal.Unlink("/vsimem/replaced.hic")
    assert older.ReadRaster() == PIXELS.tobytes()


@pytest.mark.parametrize("divisor", [1, 50], ids=["grows", "shrinks"])
def test_a_reader_of_a_memory_file_keeps_its_raster_through_an_update(divisor):
    changed = terrain(300, 200, seed=2) * 7 // divisor
    with rasterio.MemoryFile() as memory:
        with memory.open(**PROFILE) as dataset:
            dataset.write(PIXELS)
        with memory.open() as older:
            with rasterio.open(memory.name, "r+") as dataset:
                dataset.write(changed)
            assert np.array_equal(older.read(), PIXELS)
        assert np.array_equal(pixels_in(memory.read()), changed)


def test_a_reader_in_memory_keeps_its_raster_through_later_flushes():
    with rasterio.MemoryFile() as memory:
        dataset, readers = gdal.GetDriverByName("HIC").Create(memory.name, 300, 200), []
        for seed in range(3):
            dataset.WriteArray(terrain(300, 200, seed=seed)[0])
            dataset.FlushCache()
            readers.append(load(memory.name))
        del dataset
        for seed, reader in enumerate(readers):
            assert reader.ReadRaster() == terrain(300, 200, seed=seed).tobytes()


class ObjectStore(http.server.BaseHTTPRequestHandler):
    """As much of S3 as a small upload needs. It refuses to store a name with "refused" in it."""

    def log_message(self, *_):
        pass

    def reply(self, status, content=b""):
        self.send_response(status)
        self.send_header("Content-Length", len(content))
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(content)

    def do_GET(self):
        content = self.server.objects.get(self.path)
        self.reply(200 if content else 404, content or b"")

    do_HEAD = do_GET

    def do_PUT(self):
        content = self.rfile.read(int(self.headers["Content-Length"]))
        if "refused" not in self.path:
            self.server.objects[self.path] = content
        self.reply(403 if "refused" in self.path else 200)

    def do_DELETE(self):
        self.server.objects.pop(self.path, None)
        self.reply(204)


@pytest.fixture
def store():
    """The objects of a store on loopback, and the environment in which /vsis3/ means it."""
    with http_server(ObjectStore) as server:
        server.objects = {}
        yield server.objects, os.environ | {
            "AWS_S3_ENDPOINT": f"127.0.0.1:{server.server_port}", "AWS_HTTPS": "NO",
            "AWS_VIRTUAL_HOSTING": "FALSE", "AWS_NO_SIGN_REQUEST": "YES", "no_proxy": "127.0.0.1",
            "GDAL_DISABLE_READDIR_ON_OPEN": "YES"}


def test_an_upload_comes_with_its_mask_and_world_file(store):
    objects, environment = store
    run("gdal_translate", *WITH_OBJECT, "-co", "OBJECT_MASK_OUTPUT=/vsis3/b/mask.tif", "-co",
        "TFW=YES", SAMPLES / "ships.tif", "/vsis3/b/a.hic", env=environment)
    assert set(objects) == {"/b/a.hic", "/b/a.tfw", "/b/mask.tif"}
    assert pixels_in(objects["/b/a.hic"]).any()


@pytest.mark.parametrize("output, mask", [
    ("/vsis3/b/refused.hic", "mask.png"), ("a.hic", "/vsis3/b/refused.png"),
    ("/vsis3/b/a.hic", "/vsis3/b/refused.png"), ("/vsis3/b/a.hic", "folder.png"),
    ("a.hic", "folder.png"), ("a.hic", "taken.png"), ("folder.png", "mask.png")])
def test_nothing_is_committed_if_any_part_fails(store, tmp_path, output, mask):
    objects, environment = store
    older = save(raster(PIXELS), tmp_path / "a.hic").read_bytes()
    objects.update({"/b/a.hic": older, "/b/refused.hic": older})
    (tmp_path / "mask.png").write_text("an older mask")
    (tmp_path / "folder.png").mkdir()
    (tmp_path / "taken.png.aux.xml").mkdir()
    before = contents_of(tmp_path), dict(objects)
    assert "cannot write" in refusal(
        "gdal_translate", "-of", "HIC", *WITH_OBJECT, "-co", f"OBJECT_MASK_OUTPUT={mask}",
        SAMPLES / "ships.tif", output, env=environment, cwd=tmp_path)
    assert (contents_of(tmp_path), objects) == before


def test_create_refuses_at_once_what_cannot_be_written(tmp_path):
    for path in tmp_path, tmp_path / "missing" / "a.hic":
        with pytest.raises(RuntimeError, match="cannot"):
            gdal.GetDriverByName("HIC").Create(str(path), 9, 9)


@pytest.fixture
def edited(tmp_path):
    """A .hic file whose sidecar gives it another CRS."""
    path = save(raster(PIXELS), tmp_path / "a.hic")
    (tmp_path / "a.hic.aux.xml").write_text("<PAMDataset><SRS>EPSG:4326</SRS></PAMDataset>")
    assert load(path).GetSpatialRef().IsGeographic()
    return path


WRITERS = {
    "CreateCopy": lambda path, driver: save(raster(PIXELS), path, driver=driver),
    "Translate": lambda path, driver: gdal.Translate(str(path), raster(PIXELS), format=driver),
    "Warp": lambda path, driver: gdal.Warp(str(path), raster(PIXELS), format=driver)}


@pytest.mark.parametrize("driver", ["HIC", "GTiff"])
@pytest.mark.parametrize("writer", WRITERS)
def test_writing_any_format_over_a_file_takes_its_sidecars(edited, tmp_path, writer, driver):
    # Neither having been the source nor the output before makes it this write's own.
    for _ in range(2):
        gdal.Translate("/vsimem/from_edited.tif", str(edited))
        gdal.GetDriverByName("GTiff").CreateCopy("/vsimem/from_edited.tif", load(edited))
    WRITERS[writer](edited, driver)
    assert list(tmp_path.iterdir()) == [edited] and is_hic(edited) == (driver == "HIC")


def test_a_write_that_never_reached_the_driver_does_not_count_for_the_next(edited, tmp_path):
    with pytest.raises(RuntimeError, match="color table"):
        gdal.Translate(str(tmp_path / "b.hic"), raster(PIXELS), rgbExpand="rgb")
    save(raster(PIXELS), edited, driver="GTiff")
    assert list(tmp_path.iterdir()) == [edited]


def test_having_been_a_source_does_not_cost_a_file_its_protection(edited):
    for _ in range(2):
        gdal.Translate("/vsimem/from_edited.tif", str(edited))
    before = contents_of(edited.parent)
    with pytest.raises(RuntimeError, match="BLOCKSIZE"):
        gdal.Translate(str(edited), raster(PIXELS), creationOptions=["BLOCKSIZE=7"])
    assert contents_of(edited.parent) == before


@since_3_12
@pytest.mark.parametrize("action", ["copy", "rename"])
def test_gdal_dataset_overwrites_the_sidecars_too(edited, tmp_path, action):
    source = save(raster(PIXELS), tmp_path / "source.hic")
    run("gdal", "dataset", action, "--overwrite", source, edited)
    assert load(edited).GetSpatialRef().IsSame(crs_of(32611))
