"""Release 1.0 refuses by name each golden file that needs an addition, and reads all others."""
import sys

import pytest

import hic_reference
from gdal_calls import pixels
from helpers import ROOT

GOLDEN = ROOT / "tests" / "golden"
# Last, since that folder has a cases.py too.
sys.path.append(str(GOLDEN))
from features import required_features_of  # noqa: E402

NEEDS = {path: required_features_of(hic_reference.File(path.read_bytes()))
         for path in sorted(GOLDEN.glob("files/*.hic"))}
OLD_FILES = [path for path in NEEDS if not NEEDS[path]]
NEW_FILES = [path for path in NEEDS if NEEDS[path]]


def test_there_are_files_of_both_kinds():
    assert OLD_FILES and NEW_FILES


@pytest.mark.parametrize("path", OLD_FILES, ids=lambda path: path.stem)
def test_a_file_without_additions_gives_the_same_pixels(old, path):
    assert old(pixels, path) == pixels(path)


@pytest.mark.parametrize("path", NEW_FILES, ids=lambda path: path.stem)
def test_an_addition_is_refused_by_name(old, path):
    with pytest.raises(RuntimeError,
                       match=rf"needs a newer reader: .*\b({'|'.join(NEEDS[path])})\b"):
        old(pixels, path)
