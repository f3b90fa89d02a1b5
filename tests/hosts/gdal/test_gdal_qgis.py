"""The samples in real QGIS, as .hic and as GeoTIFF with the same overviews and statistics."""
import json
import os
import sys
from pathlib import Path

import numpy as np
import pytest

from gdal_support import SAMPLES, differences_from_geotiff, load, save, structure_of
from helpers import is_hic, run

RENDERERS = {"map": "paletted", "aerial": "multibandcolor", "elevation": "singlebandgray"}


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    folder, home = tmp_path_factory.mktemp("layers"), str(tmp_path_factory.mktemp("home"))
    for name in RENDERERS:
        path = save(load(SAMPLES / f"{name}.tif"), folder / f"{name}.hic")
        save(load(path), folder / f"{name}.tif", "COPY_SRC_OVERVIEWS=YES", driver="GTiff")
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": home}
    script = Path(__file__).with_name("qgis_session.py")
    return folder, json.loads(run(sys.executable, script, *folder.iterdir(), env=environment))


@pytest.mark.parametrize("name", RENDERERS)
def test_a_layer_opens_as_its_geotiff_does(session, name):
    folder, seen = session
    ours, source = seen[f"{name}.hic"], load(SAMPLES / f"{name}.tif")
    assert ours == seen[f"{name}.tif"]
    assert ours["renderer"] == RENDERERS[name] and ours["pyramids"] and ours["crs"]
    middle = source.ReadAsArray(source.RasterXSize // 2, source.RasterYSize // 2, 1, 1)
    assert ours["values"] == list(middle.flat)
    assert not (folder / f"{name}.hic.aux.xml").exists()


@pytest.mark.parametrize("zoom", [1, 2, 4])
@pytest.mark.parametrize("name", RENDERERS)
def test_a_layer_is_drawn_as_its_geotiff_is(session, name, zoom):
    ours, theirs = (load(session[0] / f"{name}.{extension}.{zoom}.png").ReadAsArray()
                    for extension in ("hic", "tif"))
    assert len(np.unique(ours)) > 5 and np.array_equal(ours, theirs)


@pytest.mark.parametrize("name", RENDERERS)
def test_save_as(session, name):
    folder, seen = session
    saved = folder / f"{name}.hic.saved.hic"
    assert seen[f"{name}.hic"]["saving error"] == 0 and is_hic(saved)
    assert differences_from_geotiff(load(saved), load(folder / f"{name}.tif.saved.tif")) == []
    assert structure_of(load(saved))["OVERVIEW_RESAMPLING"] == "MODE"


@pytest.mark.parametrize("name", RENDERERS)
def test_build_pyramids(session, name):
    folder, seen = session
    assert seen["pyramid errors"] == [""] * len(RENDERERS)
    assert structure_of(load(folder / f"{name}.hic.built.hic"))["OVERVIEW_RESAMPLING"] == "AVERAGE"


def test_a_palette_layer_draws_its_new_pyramids_with_its_old_style(session):
    before, after, new = (load(session[0] / f"map.hic.{step}.png").ReadAsArray()
                          for step in ("1", "built.hic.open", "built.hic.new"))
    assert np.array_equal(after, new) and not np.array_equal(after, before)


def test_the_file_dialog_lists_the_format(session):
    assert "*.hic" in session[1]["file dialog"]
