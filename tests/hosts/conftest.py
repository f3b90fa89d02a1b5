"""Fixtures for the host tests. Run them with: build/hic-env /usr/bin/python3 -m pytest tests"""
import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def corpus(pytestconfig):
    """The folder of real rasters that HIC_CORPUS names; without it, a test that asks is skipped."""
    if not os.environ.get("HIC_CORPUS"):
        pytest.skip("HIC_CORPUS is not set")
    folder = Path(pytestconfig.invocation_params.dir, os.environ["HIC_CORPUS"])
    assert folder.is_dir(), f"HIC_CORPUS names {folder}, which is no folder"
    return folder
