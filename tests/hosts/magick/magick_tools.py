"""Pictures to test with, and ways to ask ImageMagick and GDAL what a file holds."""
import shlex
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, osr

from helpers import attempt, colour_table, in_memory, is_hic, png_chunk, run

gdal.UseExceptions()

VERSION = run("convert", "-version")
IS_VERSION_7, IS_HDRI = "ImageMagick 7" in VERSION, "HDRI" in VERSION
needs_detection = pytest.mark.skipif(IS_VERSION_7, reason="version 7 knows no coder's signature")


def rounding_at(depth):
    """An HDRI build widens a TIFF's 12 bits in floats, and so misses a few samples by one."""
    return int(IS_HDRI and depth == 12)


# Turned a little, so that no term can be left out unnoticed.
GEOTRANSFORM = (500000, 10, 1, 4100000, 2, -10)


def convert(*words):
    """Run convert, and check that a .hic output is one: without the coder it would be a PNG."""
    printed = run("convert", *words)
    if str(words[-1]).endswith(".hic"):
        assert is_hic(words[-1])
    return printed


def run_each(pipelines):
    """Run pipelines that end in -write, all in one process: starting one is most of the cost."""
    words = [word for pipeline in pipelines
             for word in ("(", *shlex.split(pipeline), ")", "-delete", "0--1")]
    return run("convert", "-quiet", "-respect-parentheses", *words, "xc:", "null:")


def convert_each(pipelines):
    """Write a .hic file for each pipeline, and return their names."""
    names = [f"out{i}.hic" for i in range(len(pipelines))]
    run_each(f"{pipeline} -write {name}" for pipeline, name in zip(pipelines, names))
    assert all(map(is_hic, names))
    return names


def pixels_of_each(pipelines, channels="rgba", depth=16):
    """What each pipeline makes, by row, column and channel."""
    # The sizes go to files, because -fx prints a stray word in version 7.1.1.
    run_each(f"{pipeline} -format '%h %w' -write info:{i}.size -depth {depth} -endian LSB "
             f"-write {channels}:{i}.raw" for i, pipeline in enumerate(pipelines))
    results = []
    for i in range(len(pipelines)):
        size, raw = Path(f"{i}.size"), Path(f"{i}.raw")
        samples = np.fromfile(raw, f"<u{depth // 8}")
        results.append(samples.reshape(*map(int, size.read_text().split()), -1))
        size.unlink()
        raw.unlink()
    return results


def define(*settings):
    return [word for setting in settings for word in ("-define", f"hic:{setting}")]


def identify(name, escapes, *words):
    return run("identify", *words, "-format", escapes, name)


def pixels(*words, **form):
    return pixels_of_each([shlex.join(map(str, words))], **form)[0]


def grey(*words, depth=8):
    return pixels(*words, channels="gray", depth=depth)[..., 0]


def differing_pixels(one, other):
    result = attempt("compare", "-quiet", "-metric", "AE", one, other, "null:")
    # On Debian 13 it complains of a TIFF whose last tile is short, and compares all the same.
    count, _, complaint = result.stderr.partition("compare:")
    assert result.returncode in (0, 1) or "PackBitsDecode" in complaint, result.stderr
    return float(count)


def noise(*shape, top=255, seed=1):
    return np.random.default_rng(seed).integers(0, top + 1, shape).astype(np.min_scalar_type(top))


def classes(height, width, count, seed=1):
    """Patches of a few values, as in a map."""
    coarse = noise(height // 5 + 1, width // 7 + 1, top=count - 1, seed=seed)
    return coarse.repeat(5, 0).repeat(7, 1)[:height, :width]


def photograph(height, width):
    """Smooth colours with some grain, by row, column and channel."""
    y, x = np.mgrid[:height, :width]
    waves = np.stack([np.sin(x / (9 + k) + np.cos(y / 13)) * np.cos(y / (7 + k)) for k in range(3)])
    return (115 + 100 * waves.transpose(1, 2, 0) + noise(height, width, 3, top=24)).astype(np.uint8)


def write_png(name, samples, palette=None):
    """Exactly these samples and RGBA palette, which no library promises to leave alone."""
    samples = np.atleast_3d(samples)
    height, width, channel_count = samples.shape
    kind = 3 if palette else {1: 0, 2: 4, 3: 2, 4: 6}[channel_count]
    chunks = {b"IHDR": struct.pack(">IIBBBBB", width, height, 8 * samples.itemsize, kind, 0, 0, 0)}
    if palette:
        chunks[b"PLTE"] = bytes(value for entry in palette for value in entry[:3])
        if any(entry[3] != 255 for entry in palette):
            chunks[b"tRNS"] = bytes(entry[3] for entry in palette)
    rows = samples.astype(samples.dtype.newbyteorder(">"))
    chunks[b"IDAT"] = zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows), 1)
    chunks[b"IEND"] = b""
    Path(name).write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(map(png_chunk, chunks, chunks.values())))
    return name


def raster(samples, palette=None, nodata=None, georeferenced=False):
    dataset = in_memory(samples, nodata)
    if palette:
        dataset.GetRasterBand(1).SetColorTable(colour_table(palette))
    if georeferenced:
        dataset.SetGeoTransform(GEOTRANSFORM)
        dataset.SetProjection(osr.GetUserInputAsWKT("EPSG:32633"))
    return dataset


def save(name, dataset, *options):
    driver = gdal.GetDriverByName("HIC" if name.endswith(".hic") else "GTiff")
    driver.CreateCopy(name, dataset, options=list(options))
    return name


def palette_of(name):
    dataset = gdal.Open(name)
    table = dataset.GetRasterBand(1).GetColorTable()
    return table and [table.GetColorEntry(i) for i in range(table.GetCount())]


def samples_of(name):
    return gdal.Open(name).ReadAsArray()
