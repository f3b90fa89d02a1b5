"""A file that release 1.0 writes gives the same pixels today, at every level."""
import pytest

from cases import CASES, METHODS, RESAMPLINGS
from gdal_calls import library_options, pixels, write


def test_the_cases_have_every_method_and_resampling(old):
    options = old(library_options)
    assert options[b"METHOD"]["choices"] == set(map(str.encode, METHODS))
    assert options[b"OVERVIEW_RESAMPLING"]["choices"] == set(map(str.encode, RESAMPLINGS))
    assert {f"METHOD={name}" for name in METHODS} <= {text.split()[0] for _, text in CASES}


@pytest.mark.parametrize("sample, options", CASES)
def test_the_pixels_of_every_level(old, old_driver_on_new_library, crops, tmp_path, sample,
                                   options):
    path = tmp_path / "old.hic"
    old(write, crops[sample], path, options)
    expected = old(pixels, path)
    assert len(expected[0]) > 1
    assert pixels(path) == expected
    assert old_driver_on_new_library(pixels, path) == expected
