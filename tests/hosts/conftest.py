"""Fixtures for the host tests. Run them with: build/hic-env /usr/bin/python3 -m pytest tests"""
import os
from pathlib import Path

import pytest

from helpers import ROOT


@pytest.fixture
def corpus():
    """A folder of real rasters; a test that asks for it is skipped where there is none."""
    folder = Path(os.environ.get("HIC_CORPUS", ROOT.parent / "shared" / "corpus"))
    if not folder.is_dir():
        pytest.skip("no corpus of real rasters")
    return folder
