"""Writing TIFF files tag by tag, for the kinds that GDAL does not make."""
import struct

SHORT, LONG, DOUBLE, ASCII = 3, 4, 12, 2
WIDTH, HEIGHT, BITS, COMPRESSION, PHOTOMETRIC = 256, 257, 258, 259, 262
STRIP_OFFSETS, ORIENTATION, BANDS, STRIP_NBYTES = 273, 274, 277, 279
COLOUR_MAP, SAMPLE_FORMAT, YCBCR_SUBSAMPLING, DEPTH = 320, 339, 530, 32997
GEO_KEYS, GEO_DOUBLES, GDAL_METADATA, GDAL_NODATA = 34735, 34736, 42112, 42113


def field(value):
    if isinstance(value, bytes):
        return ASCII, len(value) + 1, value + b"\0"
    values = value if isinstance(value, list) else [value]
    kind, code = ((DOUBLE, "d") if isinstance(values[0], float) else
                  (SHORT, "H") if max(values) < 2**16 else (LONG, "I"))
    return kind, len(values), struct.pack(f"<{len(values)}{code}", *values)


def write_tiff(path, width, height, strip, tags=None):
    """One strip of 8-bit grey, unless `tags` says otherwise."""
    tags = {WIDTH: width, HEIGHT: height, BITS: 8, COMPRESSION: 1, PHOTOMETRIC: 1,
            STRIP_OFFSETS: 8, STRIP_NBYTES: len(strip), **(tags or {})}
    body, entries = strip, b""
    for tag, value in sorted(tags.items()):
        kind, count, data = field(value)
        if len(data) > 4:
            body, data = body + data, struct.pack("<I", 8 + len(body))
        entries += struct.pack("<HHI4s", tag, kind, count, data)
    path.write_bytes(b"II*\0" + struct.pack("<I", 8 + len(body)) + body +
                     struct.pack("<H", len(tags)) + entries + bytes(4))
    return path


def geo_keys(**shorts):
    """A key directory, from keywords such as k1024=1."""
    rows = [[int(key[1:]), 0, 1, value] for key, value in shorts.items()]
    return sum(sorted(rows), [1, 1, 0, len(rows)])
