"""Each test of the coder runs in a folder of its own, so that commands can use short names."""
import pytest


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # ImageMagick's idle threads would otherwise spin, which is slow on a busy machine.
    monkeypatch.setenv("OMP_WAIT_POLICY", "passive")
