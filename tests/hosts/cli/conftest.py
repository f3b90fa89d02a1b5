"""Fixtures for the tests of the hic command."""
import os
import shutil
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def without_libtool_wrapper(monkeypatch):
    """In a build folder `hic` is libtool's script, which costs more than most runs of it do."""
    folder = Path(shutil.which("hic") or "hic").parent / ".libs"
    if (folder / "hic").is_file():
        for variable in "PATH", "LD_LIBRARY_PATH":
            monkeypatch.setenv(variable, str(folder),
                               prepend=os.pathsep if os.environ.get(variable) else None)
