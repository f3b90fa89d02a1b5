"""Fixtures for the tests against release 1.0. Run them with: scripts/check released"""
import pytest
from osgeo import gdal

import gdal_calls
from cases import OPTIONS
from helpers import BUILD
from release import OLD, OLD_BUILD, OLD_ON_NEW_LIBRARY, SAMPLES, built_file, gdal_process


@pytest.fixture(scope="session", autouse=True)
def todays_build_is_loaded():
    assert gdal_calls.loaded_files() == {built_file(BUILD, "gdal_HIC.so"),
                                         built_file(BUILD, "libhic.so")}


@pytest.fixture(scope="session")
def old():
    with gdal_process(OLD, OLD_BUILD, OLD_BUILD) as call:
        yield call


@pytest.fixture(scope="session")
def old_driver_on_new_library():
    with gdal_process(OLD_ON_NEW_LIBRARY, OLD_BUILD, BUILD) as call:
        yield call


@pytest.fixture(scope="session")
def crops(tmp_path_factory):
    """A part of each sample, wider than a default tile, whose sides are odd."""
    folder = tmp_path_factory.mktemp("crops")
    for name in OPTIONS:
        gdal.Translate(f"{folder}/{name}.tif", f"{SAMPLES}/{name.removeprefix('rgb_')}.tif",
                       srcWin=(99, 199, 601, 203), rgbExpand="rgb" if name == "rgb_map" else None)
    return {name: folder / f"{name}.tif" for name in OPTIONS}
