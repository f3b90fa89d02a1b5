"""OBJECT_DCT's JPEG streams. GDAL's JPEG driver lends libjpeg, whose samples are the format's."""

import re
import uuid

import numpy as np
from osgeo import gdal

from ..errors import Damaged, require
from ..notation import Bytes

START, END, SCAN = b"\xff\xd8", 0xD9, 0xDA
SEQUENTIAL_FRAMES = (0xC0, 0xC1, 0xC9)
# Within a scan, FF is followed by a stuffed zero or a restart marker.
AFTER_SCAN = re.compile(b"\xff[^\x00\xd0-\xd7\xff]")
APPLICATION_MARKERS = range(0xE0, 0xF0)
JFIF = b"\xff\xe0\x00\x10JFIF\x00\x01\x01\x00\x00\x01\x00\x01\x00\x00"


def decode(stream: bytes, width: int, height: int, components: int) -> np.ndarray:
    """The picture, as (components, height, width)."""
    source = Bytes(stream)
    require(source.take(2) == START, "a JPEG stream lacks SOI")
    # With JFIF's as the only application marker, libjpeg takes three components as Y, Cb and Cr.
    kept = START + JFIF
    has_frame = False
    marker = 0
    while marker != SCAN:
        start = source.position
        marker, body = read_marker(source)
        require(marker != END, "a JPEG stream has no scan")
        if marker in SEQUENTIAL_FRAMES:
            check_frame(Bytes(body), width, height, components)
            has_frame = True
        if marker not in APPLICATION_MARKERS:
            kept += stream[start:source.position]
    require(has_frame, "a JPEG stream is not sequential")
    require(Bytes(body).u8() == components, "a JPEG stream has several scans")
    samples = run_libjpeg(kept + read_scan(source))
    return np.frombuffer(samples, np.uint8).reshape(components, height, width)


def big_u16(source: Bytes) -> int:
    return int.from_bytes(source.take(2), "big")


def read_marker(source: Bytes) -> tuple[int, bytes]:
    require(source.u8() == 0xFF, "a JPEG marker is missing")
    while (marker := source.u8()) == 0xFF:
        pass
    if marker == END:
        return marker, b""
    length = big_u16(source)
    require(length >= 2, "a JPEG marker is too short")
    return marker, source.take(length - 2)


def read_scan(source: Bytes) -> bytes:
    """The entropy-coded data, with an EOI after it."""
    found = AFTER_SCAN.search(source.data, source.position)
    scan = source.take(found.start() - source.position if found else source.left())
    while (marker := read_marker(source)[0]) != END:
        require(marker != SCAN, "a JPEG stream has several scans")
    return scan + bytes([0xFF, END])


def check_frame(frame: Bytes, width: int, height: int, components: int) -> None:
    found = frame.u8(), big_u16(frame), big_u16(frame), frame.u8()
    require(found == (8, height, width, components), "a JPEG stream holds another picture")
    for _ in range(components):
        _id, sampling, _table = frame.take(3)
        require(sampling == 0x11, "a JPEG component is subsampled")


def run_libjpeg(stream: bytes) -> bytes:
    """libjpeg only warns of most damage, so a warning rejects the stream too."""
    path = f"/vsimem/{uuid.uuid4()}.jpg"
    complaints = []

    def note(level: int, _number: int, text: str) -> None:
        if level > gdal.CE_Debug:
            complaints.append(text)

    gdal.FileFromMemBuffer(path, stream)
    gdal.PushErrorHandler(note)
    try:
        picture = gdal.OpenEx(path, allowed_drivers=["JPEG"])
        samples = b"" if picture is None else picture.ReadRaster() or b""
    except RuntimeError as error:
        raise Damaged(f"a JPEG stream is not valid: {error}") from error
    finally:
        gdal.PopErrorHandler()
        gdal.Unlink(path)
    require(samples and not complaints, f"a JPEG stream is not valid: {complaints}")
    return bytes(samples)
