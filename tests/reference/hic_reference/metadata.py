"""The META chunk."""

from . import frames
from .notation import Bytes
from .tables import METADATA_DICTIONARY

Item = tuple[str, str, bytes]


def read_lists(chunk: bytes, band_count: int) -> list[list[Item]]:
    source = Bytes(frames.decompress(chunk, METADATA_DICTIONARY, window_limit=8 * 2**20))
    lists = [read_list(source) for _ in range(1 + band_count)]
    source.end()
    return lists


def read_list(source: Bytes) -> list[Item]:
    values: dict[tuple[str, str], bytes] = {}
    for _ in range(source.varint()):
        domain, key, value = source.string(), source.string(), source.block()
        values.setdefault((domain, key), value)
    return [(domain, key, value) for (domain, key), value in values.items()]


def own_item(items: list[Item], key: str) -> bytes | None:
    """The value of an item in the domain `hic`."""
    return next((item[2] for item in items if item[:2] == ("hic", key)), None)
