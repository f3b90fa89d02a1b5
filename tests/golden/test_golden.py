"""The reference decoder reads every golden file, and has the tables that libhic has."""
from pathlib import Path

import pytest
from xxhash import xxh3_64_hexdigest, xxh3_64_intdigest

import hic_reference
from features import features_of
from hashes import hashes_of
from hic_reference.methods.hgi_symbols import make_table

HERE = Path(__file__).resolve().parent
LINES = [line.split() for line in (HERE / "hashes.txt").read_text().splitlines() if line[0] != "#"]
EXPECTED = {name: hashes for name, *hashes in LINES}


def test_every_file_has_one_line():
    files = sorted(path.stem for path in HERE.glob("files/*"))
    assert files == sorted(name for name, *_ in LINES)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_reference_decoder_reads(name):
    assert hashes_of((HERE / "files" / f"{name}.hic").read_bytes()) == EXPECTED[name]


def opened(name):
    return hic_reference.File((HERE / "files" / f"{name}.hic").read_bytes())


@pytest.mark.parametrize("group, features", [
    ("average", {"resampling 4"}), ("mode", {"resampling 5"}), ("blended", {"blended band"}),
    ("blended-uint", {"blends"}), ("mean", {"HGI_MEAN"}), ("bands", {"BANDS"}),
    ("bands-average", {"HGI_MEAN"}), ("bilevel", {"BILEVEL"}), ("mixing", {"MIXING"}),
    ("jpeg", {"JPEG"}), ("rgb", {"PALETTE_RGB"})])
def test_the_files_of_an_addition_use_it(group, features):
    found = [features_of(opened(name)) for name in EXPECTED if name.startswith(group)]
    assert found and all(features <= each for each in found)


def test_opts_lists_the_options_that_tell_how_tiles_were_coded():
    assert opened("mean-ramp").options == [("METHOD", "HGI")]
    assert opened("bands-nearest").options == [("INTERLEAVE", "BAND")]


def forged(name, old, new):
    """A golden file with other bytes in its header, under the right length and checksum."""
    data = (HERE / "files" / f"{name}.hic").read_bytes()
    end = int.from_bytes(data[8:12], "little")
    chunks = data[12:end - 4].replace(old, new, 1)
    header = data[:8] + (len(chunks) + 16).to_bytes(4, "little") + chunks
    return header + xxh3_64_intdigest(header).to_bytes(8, "little")[:4] + data[end:]


def test_an_unknown_optional_chunk_is_skipped():
    assert hashes_of(forged("hgi-rgb", b"GRID", b"note\2hiGRID")) == EXPECTED["hgi-rgb"]


@pytest.mark.parametrize("old, new, name", [(b"GRID", b"WARP\2hiGRID", "WARP"),
                                            (b"\3\1\1HGI", b"\x63\1\1NEW", "NEW"),
                                            (b"\3\1\1HGI", b"\3\2\1HGI", "HGI, version 2")])
def test_what_is_required_and_unknown_is_refused_by_name(old, new, name):
    with pytest.raises(hic_reference.TooNew, match=name):
        hic_reference.File(forged("hgi-rgb", old, new))


def test_all_of_hgis_tables_are_those_of_version_1():
    tokens = bytes(128 if token is None else token % 256 for family in range(8)
                   for table in range(1, 65) for token, _, _ in make_table(family, table)[1])
    assert xxh3_64_hexdigest(tokens) == "6b850449fb2e5118"
