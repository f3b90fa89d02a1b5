"""hic-dask on real schedulers and workers, all on loopback."""
import json
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from osgeo import gdal

from helpers import ROOT, attempt, names_in, refusal, run

pytest.importorskip("distributed")
HIC_DASK = ROOT / "scripts" / "hic-dask"


def wait_until(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    raise TimeoutError


@pytest.fixture
def mosaic(tmp_path):
    """A VRT of four elevation sheets, with nodata and a gap."""
    random = np.random.default_rng(1)
    for number in range(4):
        sheet = gdal.GetDriverByName("GTiff").Create(str(tmp_path / f"sheet{number}.tif"), 700, 500,
                                                     1, gdal.GDT_Int16)
        sheet.SetGeoTransform([500000 + number % 2 * 9000, 10, 0, 5e6 - number // 2 * 5000, 0, -10])
        sheet.SetProjection("EPSG:32633")
        sheet.GetRasterBand(1).SetNoDataValue(-9999)
        sheet.GetRasterBand(1).WriteArray(random.integers(-3, 4, (500, 700)).cumsum(axis=1))
        del sheet
    run("gdalbuildvrt", tmp_path / "mosaic.vrt", *sorted(tmp_path.glob("sheet*.tif")))
    return tmp_path / "mosaic.vrt"


def translated(source, *options):
    run("gdal_translate", *options, source, source.with_name("whole.hic"))
    return source.with_name("whole.hic").read_bytes()


@pytest.fixture
def start(tmp_path):
    """Starts processes that end with the test."""
    processes = []

    def start_one(*command):
        with open(tmp_path / f"process{len(processes)}.log", "w") as log:
            processes.append(subprocess.Popen([str(word) for word in command], cwd=tmp_path,
                                              stdout=log, stderr=log))
        return processes[-1]

    yield start_one
    for process in processes:
        process.kill()
        process.wait()


def test_a_lost_worker_and_an_interruption_change_nothing(mosaic, tmp_path, start):
    address_file = tmp_path / "scheduler.json"
    start(sys.executable, "-m", "distributed.cli.dask_scheduler", "--host", "127.0.0.1", "--port",
          "0", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file",
          address_file)
    wait_until(lambda: address_file.exists() and address_file.read_text().rstrip().endswith("}"))
    address = json.loads(address_file.read_text())["address"]
    workers = [start(sys.executable, "-m", "distributed.cli.dask_worker", address, "--host",
                     "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard",
                     "--dashboard-address", "127.0.0.1:0", "--local-directory", tmp_path)
               for _ in range(2)]
    wait_until(lambda: (tmp_path / "process0.log").read_text().count("Register worker") == 2)

    output, parts = tmp_path / "joined.hic", tmp_path / "joined.hic.parts"
    command = [HIC_DASK, mosaic, output, "--scheduler", address, "--part-size", "64", "--co",
               "BLOCKSIZE=32"]
    first_run = start(*command)
    wait_until(lambda: len(list(parts.glob("*-*.hic"))) >= 10)
    first_run.send_signal(signal.SIGKILL)
    assert first_run.wait() == -signal.SIGKILL and not output.exists()
    assert "other options" in refusal(*command, "--co", "METHOD=ZSTD")

    done_count = len(list(parts.glob("*-*.hic")))
    second_run = start(*command)
    wait_until(lambda: len(list(parts.glob("*-*.hic"))) >= done_count + 10)
    workers[0].kill()
    assert second_run.poll() is None
    assert second_run.wait(timeout=120) == 0
    log = (tmp_path / "process4.log").read_text()
    assert "going on from" in log and "400 of 400 parts" in log
    assert output.read_bytes() == translated(mosaic, "-co", "BLOCKSIZE=32")
    assert not parts.exists()


@pytest.mark.parametrize("resampling", ["MODE", "AVERAGE"])
def test_a_local_cluster_is_the_default(tmp_path, resampling):
    source = tmp_path / "a map's copy.tif"
    source.write_bytes((ROOT / "samples" / "map.tif").read_bytes())
    options = ["-co", "BLOCKSIZE=128", "-co", f"OVERVIEW_RESAMPLING={resampling}",
               "-co", "VERIFY=YES"]
    result = attempt(HIC_DASK, source.name, "out.hic", "--part-size", "700", *options, cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "out.hic").read_bytes() == translated(source, *options)


def test_averaged_elevation_replaces_another_format_only_by_force(mosaic, tmp_path):
    output = tmp_path / "out.hic"
    output.write_text("notes")
    options = ["-co", "BLOCKSIZE=128", "-co", "OVERVIEW_RESAMPLING=AVERAGE"]
    command = [HIC_DASK, mosaic, output, "--part-size", "640", "--workers", "1", *options]
    assert "--force" in refusal(*command) and output.read_text() == "notes"
    run(*command, "--force")
    assert output.read_bytes() == translated(mosaic, *options)


@pytest.mark.parametrize("words, complaint", [
    (["--co", "RATE=1"], "RATE=1 depends on the whole image"),
    (["--co", "BLOCKSIZE=100"], "BLOCKSIZE must be a multiple of 16"),
    (["--parts", "."], "is not empty"),
])
def test_what_cannot_work_is_refused_before_any_work(mosaic, tmp_path, words, complaint):
    before = names_in(tmp_path)
    assert complaint in refusal(HIC_DASK, mosaic, "out.hic", *words, cwd=tmp_path)
    assert names_in(tmp_path) == before
