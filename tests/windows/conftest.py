"""scripts/check-windows runs these tests, with a new Wine prefix and the zip that it has made."""
import os
import sys
import zipfile
from pathlib import Path

import pytest

from helpers import ROOT
from wine import WindowsCommand

sys.path.append(str(ROOT / "tests/hosts/cli"))


@pytest.fixture(scope="session")
def unpacked():
    """The zip's folder, in a place whose name has a space and letters of two code pages."""
    place = Path(os.environ["WINEPREFIX"], "drive_c", "Мои 地図")
    with zipfile.ZipFile(os.environ["HIC_WINDOWS_ZIP"]) as archive:
        archive.extractall(place)
    return place / Path(archive.filename).stem


@pytest.fixture
def hic(unpacked, tmp_path):
    return WindowsCommand(unpacked / "bin/hic.exe", tmp_path)
