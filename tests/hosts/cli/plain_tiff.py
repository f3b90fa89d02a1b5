"""Writing TIFF files tag by tag, for the kinds that GDAL does not make."""
import struct

SHORT, LONG, DOUBLE, ASCII = 3, 4, 12, 2
WIDTH, HEIGHT, BITS, COMPRESSION, PHOTOMETRIC = 256, 257, 258, 259, 262
STRIP_OFFSETS, BANDS, STRIP_NBYTES = 273, 277, 279
COLOUR_MAP, SAMPLE_FORMAT, YCBCR_SUBSAMPLING, DEPTH = 320, 339, 530, 32997
SUBFILE_TYPE, FILL_ORDER, STRIP_HEIGHT, SUB_IFDS, EXTRA_SAMPLES = 254, 266, 278, 330, 338
GEO_KEYS, GEO_DOUBLES, GEO_TEXT, GDAL_METADATA, GDAL_NODATA = 34735, 34736, 34737, 42112, 42113


def field(tag, value):
    if isinstance(value, bytes):
        return ASCII, len(value) + 1, value + b"\0"
    values = value if isinstance(value, list) else [value]
    kind, code = ((DOUBLE, "d") if isinstance(values[0], float) else
                  (SHORT, "H") if max(values) < 2**16 and tag != SUB_IFDS else (LONG, "I"))
    return kind, len(values), struct.pack(f"<{len(values)}{code}", *values)


def add_directory(file, width, height, strip, tags=None):
    """Append one strip of 8-bit grey, unless `tags` says otherwise, and return its directory."""
    tags = {WIDTH: width, HEIGHT: height, BITS: 8, COMPRESSION: 1, PHOTOMETRIC: 1,
            STRIP_OFFSETS: len(file), STRIP_NBYTES: len(strip), **(tags or {})}
    file += strip
    entries = b""
    for tag, value in sorted(tags.items()):
        kind, count, data = field(tag, value)
        entries += struct.pack("<HHI4s", tag, kind, count,
                               struct.pack("<I", len(file)) if len(data) > 4 else data)
        if len(data) > 4:
            file += data
    offset = len(file)
    file += struct.pack("<H", len(tags)) + entries + bytes(4)
    return offset


def write_tiff(path, width, height, strip, tags=None, child=None):
    """A file of one directory. `child` is the width, height, strip and tags of a SubIFD."""
    file = bytearray(b"II*\0" + bytes(4))
    if child:
        tags = {**(tags or {}), SUB_IFDS: add_directory(file, *child)}
    file[4:8] = struct.pack("<I", add_directory(file, width, height, strip, tags))
    path.write_bytes(file)
    return path


def geo_keys(citation=b"", **shorts):
    """The tags for keywords such as k1024=1, and for any GTCitationGeoKey."""
    rows = [[int(key[1:]), 0, 1, value] for key, value in shorts.items()]
    if citation:
        rows.append([1026, GEO_TEXT, len(citation) + 1, 0])
    keys = {GEO_KEYS: sum(sorted(rows), [1, 1, 0, len(rows)])}
    return {**keys, GEO_TEXT: citation + b"|"} if citation else keys
