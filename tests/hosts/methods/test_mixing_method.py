"""MIXING and EFFORT=MAX through GDAL: sizes, levels, and the weights and their training."""
import re
import sys

import numpy as np
import pytest
from osgeo import gdal, gdal_array

from helpers import BUILD, ROOT, hic_info, run
from method_support import corner, sample, write


def test_a_map_is_much_smaller_and_keeps_its_overviews(tmp_path):
    source = corner(sample("map"), 600, 600)
    normal = write(tmp_path / "normal.hic", source)
    smallest = write(tmp_path / "max.hic", source, "EFFORT=MAX")
    assert smallest.stat().st_size < 0.85 * normal.stat().st_size
    copy = gdal.Open(str(smallest))
    pixels = source.ReadAsArray()
    assert (copy.ReadAsArray() == pixels).all()
    for index, step in enumerate((2, 4)):
        assert (copy.GetRasterBand(1).GetOverview(index).ReadAsArray()
                == pixels[::step, ::step]).all()


def test_averaged_overviews_are_those_of_the_normal_effort(tmp_path):
    source = gdal.Translate("", corner(sample("map"), 600, 600), format="MEM", rgbExpand="rgb")
    paths = [write(tmp_path / f"{effort}.hic", source,
                   f"OVERVIEW_RESAMPLING=AVERAGE EFFORT={effort}") for effort in ("NORMAL", "MAX")]
    assert paths[1].stat().st_size < paths[0].stat().st_size
    normal, smallest = (gdal.Open(str(path)) for path in paths)
    for side in 600, 300, 150:
        size = {"buf_xsize": side, "buf_ysize": side}
        assert normal.ReadRaster(**size) == smallest.ReadRaster(**size)


@pytest.mark.parametrize("loss", ["", "MAX_Z_ERROR=2"])
def test_imagery_is_no_larger(tmp_path, loss):
    source = corner(sample("aerial"), 256, 256)
    assert (write(tmp_path / "max.hic", source, f"EFFORT=MAX {loss}").stat().st_size
            <= write(tmp_path / "normal.hic", source, loss).stat().st_size)


def test_a_changed_tile_keeps_the_effort(tmp_path):
    source = corner(sample("map"), 400, 400)
    path = write(tmp_path / "max.hic", source, "EFFORT=MAX")
    nbytes = path.stat().st_size
    changed = gdal.Open(str(path), gdal.GA_Update)
    changed.GetRasterBand(1).WriteArray(source.ReadAsArray(0, 0, 3, 3), 200, 200)
    changed = None
    assert path.stat().st_size < 1.02 * nbytes


def test_a_blank_file_that_is_filled_later_keeps_the_effort(tmp_path):
    pixels, path = sample("map").ReadAsArray(0, 0, 400, 400), tmp_path / "filled.hic"
    run("gdal_create", "-outsize", 400, 400, "-co", "EFFORT=MAX", path)
    filled = gdal.Open(str(path), gdal.GA_Update)
    filled.WriteArray(pixels)
    filled = None
    copy = write(tmp_path / "copy.hic", gdal_array.OpenArray(pixels), "EFFORT=MAX")
    methods = hic_info(path)["methods"]
    assert "MIXING" in methods and methods == hic_info(copy)["methods"]


def weights_in(source, table):
    """Checks that the C source and the specification's table agree."""
    rows, outputs = table.read_text().split("\n\n")
    text = source.read_text()
    assert "".join(re.findall(r'^"(.*)",$', text, re.M)) == "".join(rows.split())
    assert ([line.split(",") for line in re.findall(r"{(\S+)},", text)]
            == [line.split() for line in outputs.splitlines()])
    return rows.split(), outputs.splitlines()


def test_the_specification_has_the_weights_and_the_script_makes_their_like(tmp_path):
    built_in = weights_in(ROOT / "libhic/methods/mixing/weights.c",
                          ROOT / "docs/format/mixing_weights.txt")
    stripes = np.indices((64, 64)).sum(0).astype(np.uint8) // 5 % 3
    gdal.GetDriverByName("GTiff").CreateCopy(str(tmp_path / "map.tif"),
                                             gdal_array.OpenArray(stripes))
    source, table = tmp_path / "weights.c", tmp_path / "weights.txt"
    run(sys.executable, ROOT / "scripts/train_mixing.py", tmp_path / "map.tif", "--source", source,
        "--table", table, "--build", BUILD, "--examples", "2000")
    trained = weights_in(source, table)
    assert [len(part) for part in trained] == [len(part) for part in built_in] == [2770, 34]
    assert len(set(trained[0])) > 50
