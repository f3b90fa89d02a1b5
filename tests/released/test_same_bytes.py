"""Release 1.0 and today's build write the same bytes. This is no promise, so it is run on request:
HIC_CORPUS=FOLDER scripts/check released --same-bytes
"""
import json
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from osgeo import gdal

from cases import CASES, METHODS, OPTIONS
from gdal_calls import digest, file_digests
from helpers import attempt
from release import OLD, OLD_TREE

CORPUS = Path(os.environ["HIC_CORPUS"])
RASTERS = [str(path.relative_to(CORPUS)) for path in sorted(CORPUS.rglob("*"))
           if path.suffix in (".tif", ".tiff", ".png", ".gif", ".jpg", ".kap")]
# The other two hosts share GDAL's encoders, so small files show what they add.
SMALL_RASTERS = [name for name in RASTERS if (CORPUS / name).stat().st_size < 100_000]
HOSTS = {"hic": ("hic", "encode"), "convert": ("convert", "-quiet")}


def kept_file_digests(old, source, option_sets):
    """1.0's results never change, so they are worked out once."""
    key = digest(source.read_bytes() + repr(option_sets).encode())
    path = OLD_TREE.with_name("digests") / f"{key}.json"
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        unfinished = path.with_suffix(f".{os.getpid()}")
        unfinished.write_text(json.dumps(old(file_digests, source, option_sets)))
        unfinished.rename(path)
    return json.loads(path.read_text())


def test_the_corpus_has_rasters():
    assert RASTERS


@pytest.mark.parametrize("name", RASTERS)
def test_the_corpus_under_every_method(old, name):
    try:
        gdal.Open(str(CORPUS / name)).ReadRaster(0, 0, 1, 1)
    except RuntimeError as error:
        pytest.skip(f"GDAL cannot read it: {error}")
    option_sets = [f"METHOD={method}" for method in METHODS]
    expected = kept_file_digests(old, CORPUS / name, option_sets)
    assert expected["METHOD=AUTO"]
    assert file_digests(CORPUS / name, option_sets) == expected


@pytest.mark.parametrize("sample", OPTIONS)
def test_the_samples_under_every_option(old, crops, sample):
    option_sets = [options for name, options in CASES if name == sample]
    expected = old(file_digests, crops[sample], option_sets)
    assert all(expected.values())
    assert file_digests(crops[sample], option_sets) == expected


@pytest.mark.parametrize("host", HOSTS)
def test_the_other_hosts(crops, host):
    def written(source, *prefix):
        """ImageMagick writes a file for each page."""
        with TemporaryDirectory() as folder:
            result = attempt(*prefix, *HOSTS[host], source, f"{folder}/out.hic")
            return result.returncode, {path.name: digest(path.read_bytes())
                                       for path in Path(folder).iterdir()}

    sources = [*crops.values(), *(CORPUS / name for name in SMALL_RASTERS)]
    expected = {source: written(source, *OLD) for source in sources}
    assert all("out.hic" in expected[crop][1] for crop in crops.values())
    assert {source: written(source) for source in sources} == expected
