"""PALETTE through GDAL: its specification, its sizes and its training script."""
import re
import sys

import numpy as np
import pytest
from osgeo import gdal, gdal_array

import hic_reference
from helpers import ROOT, refusal, run
from hic_reference.methods.palette import candidates_and_context
from method_support import sample, write

TRAIN = sys.executable, ROOT / "scripts/train_palette.py"


def coded(folder, samples):
    return write(folder / "coded.hic", gdal_array.OpenArray(samples), "METHOD=PALETTE").read_bytes()


def tiles():
    rng = np.random.default_rng(5)
    dots = np.zeros((90, 131), np.uint8)
    dots[rng.integers(90, size=30), rng.integers(131, size=30)] = rng.integers(1, 6, 30)
    fields = rng.integers(2 ** 31, size=(19, 23), dtype=np.int32).repeat(3, 0).repeat(2, 1)
    return {
        "map": sample("map").ReadAsArray(200, 200, 97, 82),
        "dots": dots,
        "column": rng.integers(3, size=(37, 1), dtype=np.uint8),
        "pair": np.array([[7, 9]], np.uint8),
        "noise enough to slow the learning": rng.integers(40, size=(160, 171), dtype=np.uint8),
        "rare colours": sample("aerial").ReadAsArray(100, 100, 45, 38),
        "rare classes": fields,
        "rare doubles": rng.normal(size=(21, 22)),
    }


@pytest.mark.parametrize("name", tiles())
def test_the_specification_is_enough_to_decode(tmp_path, name):
    samples = tiles()[name]
    found, _ = hic_reference.File(coded(tmp_path, samples)).read(0)
    assert found.tobytes() == samples.tobytes()


def test_the_order_of_the_palette_does_not_matter(tmp_path):
    samples = sample("map").ReadAsArray()
    shuffled = np.random.default_rng(1).permutation(256).astype(np.uint8)[samples]
    assert len(coded(tmp_path, shuffled)) == pytest.approx(len(coded(tmp_path, samples)), rel=0.01)


def test_training_learns_from_the_rasters_it_is_given(tmp_path):
    # In upright stripes a sample to the right always equals n2, the one above it.
    stripes = np.random.default_rng(2).integers(2, size=400, dtype=np.uint8)[None].repeat(400, 0)
    gdal.GetDriverByName("GTiff").CreateCopy(str(tmp_path / "stripes.tif"),
                                             gdal_array.OpenArray(stripes))
    priors, prior_of = (np.array(re.findall(r"\b\d+\b", table), int)
                        for table in run(*TRAIN, tmp_path).split("= {")[1:])
    for above in 0, 1:
        candidates, context = candidates_and_context(0, (0, 1, above, 0, 1, 0, 1, above))
        shares = np.diff([0, *priors.reshape(-1, 4)[prior_of[context]][:3], 32768])
        assert shares[candidates.index(above)] > 0.95 * 32768


def test_training_refuses_a_folder_without_rasters(tmp_path):
    assert "no raster" in refusal(*TRAIN, tmp_path)
