"""What the tests of every host need."""
import contextlib
import http.server
import json
import resource
import shutil
import signal
import struct
import subprocess
import threading
import zlib
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, gdal_array, osr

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


def peak_megabytes(*command, **options):
    """Run a program that must succeed, and return the most memory that it held."""
    result = attempt("/usr/bin/time", "--format=%M", *command, **options)
    assert result.returncode == 0, result.stderr
    return int(result.stderr.split()[-1]) / 1000


def limit_file_size():
    """As a preexec_fn, it makes the disk seem full after 50 kB of any file."""
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))


@contextlib.contextmanager
def http_server(handler):
    """Serve on a free port of loopback."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def names_in(folder):
    return sorted(path.name for path in Path(folder).iterdir())


def contents_of(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in Path(folder).iterdir()}


def exported_symbols(library):
    return set(run("nm", "--dynamic", "--defined-only", "--just-symbols", library).split())


def hic_info(path):
    return json.loads(run("hic", "info", "--json", path))


def is_hic(path):
    with open(path, "rb") as file:
        return file.read(len(SIGNATURE)) == SIGNATURE


def crs_of(name):
    """`name` is an EPSG code, or any text that GDAL takes for a CRS."""
    crs = osr.SpatialReference()
    crs.SetFromUserInput(name if isinstance(name, str) else f"EPSG:{name}")
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def colour_table(colours):
    table = gdal.ColorTable()
    for index, colour in enumerate(colours):
        table.SetColorEntry(index, tuple(map(int, colour)))
    return table


def in_memory(samples, nodata=None):
    """A dataset that may be changed, from rows and columns or from bands of them."""
    return gdal.Translate("", gdal_array.OpenArray(np.ascontiguousarray(samples)), format="MEM",
                          noData=nodata)


@contextlib.contextmanager
def warnings_heard():
    heard = []
    gdal.PushErrorHandler(lambda kind, _, text: kind == gdal.CE_Warning and heard.append(text))
    try:
        yield heard
    finally:
        gdal.PopErrorHandler()


def png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
