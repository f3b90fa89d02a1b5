"""What the tests of every host need."""
import shutil
import subprocess
from pathlib import Path

import pytest
from osgeo import gdal, osr

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(shutil.which("hic-env")).parent
SIGNATURE = b"\x89HIC\r\n\x1a\n"

needs_driver = pytest.mark.skipif(not gdal.GetDriverByName("HIC"), reason="no GDAL driver")
needs_command = pytest.mark.skipif(not shutil.which("hic"), reason="no hic command")
needs_convert = pytest.mark.skipif(not shutil.which("convert"), reason="no ImageMagick")


def attempt(*command, text=True, timeout=120, **options):
    """Run a program and return its result, whatever its exit code."""
    return subprocess.run([str(word) for word in command], capture_output=True, text=text,
                          timeout=timeout, **options)


def run(*command, **options):
    """Run a program that must succeed, and return what it printed."""
    result = attempt(*command, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def refusal(*command, **options):
    """Run a program that must fail without crashing, and return its complaint."""
    result = attempt(*command, **options)
    assert 0 < result.returncode < 128, (result.returncode, result.stderr)
    return result.stderr


def is_hic(path):
    with open(path, "rb") as file:
        return file.read(len(SIGNATURE)) == SIGNATURE


def crs_of(name):
    """`name` is an EPSG code, or any text that GDAL takes for a CRS."""
    crs = osr.SpatialReference()
    crs.SetFromUserInput(name if isinstance(name, str) else f"EPSG:{name}")
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs
