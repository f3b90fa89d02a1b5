"""Every function, option, flag and default of release 1.0 is still there."""
import re

import pytest

from gdal_calls import driver_options, library_options
from helpers import BUILD, exported_symbols, refusal, run
from release import OLD, OLD_BUILD, built_file


def test_the_exported_functions():
    old, new = (exported_symbols(built_file(build, "libhic.so")) for build in (OLD_BUILD, BUILD))
    assert old and old <= new


def test_the_options_of_the_library(old):
    options = library_options()
    for name, was in old(library_options).items():
        now = options[name]
        assert (now["kind"], now["default"]) == (was["kind"], was["default"]), name
        assert now["minimum"] <= was["minimum"] and now["maximum"] >= was["maximum"], name
        assert was["choices"] <= now["choices"], name
        # An option that lists no methods applies to all.
        assert not now["methods"] or (was["methods"] and was["methods"] <= now["methods"]), name


def test_the_options_of_the_gdal_driver(old):
    assert old(driver_options) <= driver_options()


def test_the_defines_of_the_imagemagick_coder():
    def defines(*prefix):
        complaint = refusal(*prefix, "convert", "rose:", "-define", "hic:unknown=1", "hic:-")
        return set(re.search(r"the options are ([a-z-]+(, [a-z-]+)*)", complaint)[1].split(", "))

    assert defines(*OLD) <= defines()


@pytest.mark.parametrize("command", ["hic encode", "hic decode", "hic info", "hic verify",
                                     "hic join", "hic-dask"])
def test_the_flags_of_a_command(command):
    old, new = (set(re.findall(r"--[a-z][a-z-]+", run(*prefix, *command.split(), "--help")))
                for prefix in (OLD, ()))
    assert old and old <= new
