"""What is done alike with each build's GDAL driver. As a program, it serves release.py's calls."""
import ctypes
import hashlib
import itertools
import pickle
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

from osgeo import gdal

gdal.UseExceptions()


def loaded_files():
    maps = Path("/proc/self/maps").read_text()
    return set(map(Path, re.findall(r" (/.*/(?:gdal_HIC|libhic)\.so[.\d]*)$", maps, re.M)))


def digest(data):
    return hashlib.sha256(data).hexdigest()


def write(source, path, options):
    gdal.GetDriverByName("HIC").CreateCopy(str(path), gdal.Open(str(source)),
                                           options=options.split())


def pixels(path):
    """The size of each level of each band, and digests of its samples and its mask."""
    dataset = gdal.Open(str(path))
    bands = [dataset.GetRasterBand(number + 1) for number in range(dataset.RasterCount)]
    return [[(level.XSize, level.YSize, digest(level.ReadRaster()),
              digest(level.GetMaskBand().ReadRaster()))
             for level in (band, *map(band.GetOverview, range(band.GetOverviewCount())))]
            for band in bands]


def driver_options():
    driver = gdal.GetDriverByName("HIC")
    return {(key, option.get("name")) for key in ("DMD_OPENOPTIONLIST", "DMD_CREATIONOPTIONLIST")
            for option in ElementTree.fromstring(driver.GetMetadataItem(key))}


class OptionInfo(ctypes.Structure):
    """hic_option_info as 1.0 declares it."""
    _fields_ = [("name", ctypes.c_char_p), ("kind", ctypes.c_int),
                ("choices", ctypes.POINTER(ctypes.c_char_p)),
                ("minimum", ctypes.c_double), ("maximum", ctypes.c_double),
                ("default", ctypes.c_char_p), ("methods", ctypes.POINTER(ctypes.c_char_p))]


def library_options():
    def words(array):
        return set(itertools.takewhile(bool, array or []))

    option_at = ctypes.CDLL("libhic.so").hic_option_at
    option_at.argtypes, option_at.restype = [ctypes.c_size_t], ctypes.POINTER(OptionInfo)
    options = [found[0] for found in itertools.takewhile(bool, map(option_at, itertools.count()))]
    return {option.name: {"kind": option.kind, "default": option.default,
                          "minimum": option.minimum, "maximum": option.maximum,
                          "choices": words(option.choices), "methods": words(option.methods)}
            for option in options}


def serve():
    result = loaded_files()
    while True:
        pickle.dump(result, sys.stdout.buffer)
        sys.stdout.flush()
        if not sys.stdin.buffer.peek():
            return
        name, arguments = pickle.load(sys.stdin.buffer)
        try:
            result = globals()[name](*arguments)
        except RuntimeError as error:
            result = error


if __name__ == "__main__":
    serve()
