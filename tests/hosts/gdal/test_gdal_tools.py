"""GDAL's programs and rasterio treat .hic as they treat GeoTIFF."""
import json
import zipfile

import numpy as np
import pytest
import rasterio
from osgeo import gdal

from gdal_support import (SAMPLES, TRANSFORM, differences, differences_from_geotiff, facts_of, load,
                          raster, resampling_of, save, terrain)
from helpers import SIGNATURE, attempt, contents_of, crs_of, is_hic, run

DRIVERS = {"hic": "HIC", "tif": "GTiff"}
PARCEL = {"type": "Polygon", "coordinates": [
    [[440100, 3749900], [445000, 3749500], [443000, 3746500], [440100, 3749900]]],
    "crs": {"type": "name", "properties": {"name": "EPSG:32611"}}}


@pytest.fixture
def folder(tmp_path):
    """Holds a.hic and b.hic, which overlap, their GeoTIFF twins, and a polygon on them."""
    first, second = (raster(terrain(600, 400, seed=seed), nodata=0) for seed in (1, 2))
    for dataset in (first, second):
        dataset.GetRasterBand(1).SetColorInterpretation(gdal.GCI_GrayIndex)
    second.SetGeoTransform((TRANSFORM[0] + 4000,) + TRANSFORM[1:])
    for extension, driver in DRIVERS.items():
        save(first, tmp_path / f"a.{extension}", driver=driver)
        save(second, tmp_path / f"b.{extension}", driver=driver)
    (tmp_path / "parcel.json").write_text(json.dumps(PARCEL))
    return tmp_path


def run_on_both(folder, command):
    """Run a command with '.*' as each extension in turn."""
    for extension in DRIVERS:
        run(*command.replace(".*", "." + extension).split(), cwd=folder)


def assert_twins(folder, name):
    assert is_hic(folder / f"{name}.hic")
    ours, theirs = load(folder / f"{name}.hic"), load(folder / f"{name}.tif")
    assert differences_from_geotiff(ours, theirs) == []


@pytest.mark.parametrize("command", [
    "gdal_translate -srcwin 5 7 550 300 -ot Int16 a.* out.*",
    "gdalwarp -t_srs EPSG:3857 -r bilinear a.* b.* out.*",
    "gdalwarp -multi -wm 1 -dstalpha -cutline parcel.json a.* out.*",
    "gdal_merge.py -a_nodata 0 -o out.* a.* b.*",
    "gdal_calc.py -A a.* --calc A*2.5 --type Float32 --outfile out.*",
    "gdal_rasterize -burn 7 -tr 5 5 -ot Byte -a_nodata 255 parcel.json out.*",
    "gdaldem hillshade a.* out.*",
], ids=lambda command: command.split()[0])
def test_programs_that_write(folder, command):
    before = set(folder.iterdir())
    run_on_both(folder, command)
    assert_twins(folder, "out")
    assert {path.name for path in set(folder.iterdir()) - before} == {"out.hic", "out.tif"}


@pytest.mark.parametrize("command", ["gdal_rasterize -burn 7 parcel.json a.*", "gdalwarp b.* a.*"])
def test_programs_that_change_pixels_in_place(folder, command):
    before = load(folder / "a.hic").ReadRaster()
    run_on_both(folder, command)
    assert_twins(folder, "a")
    changed = load(folder / "a.hic")
    assert changed.ReadRaster() != before
    assert np.array_equal(changed.GetRasterBand(1).GetOverview(0).ReadAsArray(),
                          changed.ReadAsArray()[::2, ::2])


def test_gdal_translate_shows_progress(folder):
    assert "0...10...20" in run("gdal_translate", folder / "a.tif", folder / "out.hic")


def test_gdalbuildvrt(folder):
    run_on_both(folder, "gdalbuildvrt of.*.vrt a.* b.*")
    assert differences_from_geotiff(load(folder / "of.hic.vrt"), load(folder / "of.tif.vrt")) == []


def test_gdal2tiles(folder):
    run_on_both(folder, "gdal2tiles.py -q -z 14 -w none a.* tiles.*")
    ours, theirs = ({path.relative_to(tiles): path.read_bytes() for path in tiles.rglob("*.png")}
                    for tiles in (folder / "tiles.hic", folder / "tiles.tif"))
    assert ours and ours == theirs


def test_gdalmanage_takes_the_sidecar_along(folder):
    run("gdal_edit.py", "-ro", "-mo", "NOTE=kept", folder / "a.hic")
    assert "a.hic: HIC" in run("gdalmanage", "identify", folder / "a.hic")
    run_on_both(folder, "gdalmanage copy a.* c.*")
    run_on_both(folder, "gdalmanage rename c.* d.*")
    assert_twins(folder, "d")
    assert load(folder / "d.hic").GetMetadataItem("NOTE") == "kept"
    run_on_both(folder, "gdalmanage delete d.*")
    assert not list(folder.glob("[cd].*"))


@pytest.mark.parametrize("edits", [
    "-a_srs EPSG:32612 -a_ullr 0 400 600 0 -mo A=1 -a_nodata 60 -scale 2 -offset 3 -units m",
    "-unsetnodata -colorinterp_1 red",
])
@pytest.mark.parametrize("access", ["", "-ro"])
def test_gdal_edit_changes_the_file_or_with_ro_a_sidecar(folder, edits, access):
    before = (folder / "a.hic").read_bytes()
    run(*f"gdal_edit.py {access} {edits} a.hic".split(), cwd=folder)
    run(*f"gdal_edit.py {edits} a.tif".split(), cwd=folder)
    assert ((folder / "a.hic").read_bytes() == before) == bool(access)
    assert (folder / "a.hic.aux.xml").exists() == bool(access)
    ours, theirs = load(folder / "a.hic"), load(folder / "a.tif")
    assert differences_from_geotiff(ours, theirs) == []
    assert ours.GetMetadataItem("A") == theirs.GetMetadataItem("A")
    assert ours.GetRasterBand(1).GetMetadataItem("STATISTICS_MEAN") is None or not access
    assert differences(load(save(ours, folder / "copy.hic")), ours) == []


@pytest.mark.parametrize("access", [[], ["-ro"]])
def test_gdal_edit_can_remove_what_the_file_holds(tmp_path, access):
    source = raster(terrain(9, 9))
    source.SetMetadata({"OLD": "1"})
    source.GetRasterBand(1).SetScale(2)
    path = save(source, tmp_path / "a.hic")
    run("gdal_edit.py", *access, "-a_srs", "", "-unsetmd", "-scale", "1", path)
    run("gdal_edit.py", *access, "-mo", "NEW=2", path)
    edited = load(path)
    assert edited.GetSpatialRef() is None and edited.GetMetadata() == {"NEW": "2"}
    assert edited.GetRasterBand(1).GetScale() in (1, None)


def test_a_sidecar_holds_only_what_is_new(folder):
    run("gdalinfo", "-stats", folder / "a.hic")
    assert not (folder / "a.hic.aux.xml").exists()
    run("gdalinfo", "-hist", folder / "a.hic")
    sidecar = (folder / "a.hic.aux.xml").read_text()
    assert "<Histograms>" in sidecar and "<Metadata" not in sidecar


def test_a_sidecar_from_elsewhere_adds_to_the_file(tmp_path):
    source = raster(terrain(9, 9))
    source.SetMetadata({"A": "file", "B": "file"})
    path = save(source, tmp_path / "a.hic")
    (tmp_path / "a.hic.aux.xml").write_text(
        '<PAMDataset><Metadata><MDI key="B">sidecar</MDI></Metadata></PAMDataset>')
    assert load(path).GetMetadata() == {"A": "file", "B": "sidecar"}
    assert gdal.OpenEx(str(path), open_options=["SIDECARS=NO"]).GetMetadataItem("B") == "file"


def test_writing_again_removes_the_old_sidecar(folder):
    run("gdal_edit.py", "-ro", "-a_ullr", 0, 1, 1, 0, folder / "a.hic")
    run("gdal_translate", folder / "a.tif", folder / "a.hic")
    assert_twins(folder, "a")


@pytest.mark.parametrize("flags", [[], ["-ro"], ["-r", "none"]])
def test_gdaladdo_says_that_the_overviews_are_there(folder, flags):
    before = contents_of(folder)
    result = attempt("gdaladdo", *flags, folder / "a.hic", 2, 4)
    assert result.returncode == 0 and "has its overviews already" in result.stderr
    assert contents_of(folder) == before


def test_gdaladdo_cannot_remove_overviews(folder):
    result = attempt("gdaladdo", "-clean", folder / "a.hic")
    assert result.returncode > 0 and "cannot be removed" in result.stderr


@pytest.mark.parametrize("dtype", ["uint8", "int8", "float32"])
def test_rasterio_writes_and_reads(tmp_path, dtype):
    pixels = terrain(600, 70, 3, dtype)
    profile = {"width": 600, "height": 70, "count": 3, "dtype": dtype, "crs": "EPSG:32611",
               "nodata": 60, "transform": rasterio.Affine.from_gdal(*TRANSFORM),
               "tiled": True, "compress": "lzw", "interleave": "pixel"}
    for extension, driver in DRIVERS.items():
        with rasterio.open(tmp_path / f"a.{extension}", "w", driver=driver, **profile) as file:
            file.write(pixels)
            file.update_tags(NOTE="kept")
    with rasterio.open(tmp_path / "a.hic") as ours, rasterio.open(tmp_path / "a.tif") as theirs:
        assert np.array_equal(ours.read(), pixels) and ours.tags()["NOTE"] == "kept"
        assert ours.meta == theirs.meta | {"driver": "HIC"}
        with rasterio.open(tmp_path / "b.hic", "w", **ours.profile) as again:
            again.write(ours.read())
    assert differences(load(tmp_path / "b.hic"), load(tmp_path / "a.hic")) == []


def test_rasterio_chooses_the_resampling_of_a_new_file(tmp_path):
    with rasterio.open(tmp_path / "a.hic", "w", "HIC", 600, 70, 1, crs_of(32611).ExportToWkt(),
                       rasterio.Affine.from_gdal(*TRANSFORM), "uint8") as file:
        file.write(terrain(600, 70))
        file.build_overviews([2], rasterio.enums.Resampling.average)
    assert resampling_of(tmp_path / "a.hic") == "AVERAGE"


@pytest.mark.parametrize("program", ["gdal_translate", "gdalwarp"])
def test_standard_output(folder, program):
    written = run(program, "-q", "-of", "HIC", "a.tif", "/vsistdout/", cwd=folder, text=False)
    assert written.count(SIGNATURE) == 1
    (folder / "out.hic").write_bytes(written)
    assert differences_from_geotiff(load(folder / "out.hic"), load(folder / "a.tif")) == []


@pytest.mark.parametrize("program", ["gdal_translate", "gdalwarp"])
def test_zip_archive(folder, program):
    inside = f"/vsizip/{folder}/maps.zip/a.hic"
    run(program, folder / "a.tif", inside)
    assert zipfile.ZipFile(folder / "maps.zip").namelist() == ["a.hic"]
    assert differences_from_geotiff(load(inside), load(folder / "a.tif")) == []


def test_memory_files():
    source, before = load(SAMPLES / "elevation.tif"), gdal.ReadDir("/vsimem/")
    assert facts_of(load(save(source, "/vsimem/a.hic"))) == facts_of(source)
    gdal.Warp("/vsimem/a.hic", source)
    assert load("/vsimem/a.hic").ReadRaster() == source.ReadRaster()
    gdal.GetDriverByName("HIC").Delete("/vsimem/a.hic")
    assert gdal.ReadDir("/vsimem/") == before
