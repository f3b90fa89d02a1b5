"""The benchmarks run, and report what an independent conversion gives."""
import csv

import pytest
from osgeo import gdal

from helpers import ROOT, refusal, run

BENCH, SAMPLES = ROOT / "bench", ROOT / "samples"
PEERS = {"COG DEFLATE", "COG ZSTD", "COG LERC", "PNG", "WebP", "JPEG-LS", "JPEG 2000", "JPEG XL"}


@pytest.fixture(scope="module")
def crops(tmp_path_factory):
    """A part of each sample, among files that are no rasters."""
    folder = tmp_path_factory.mktemp("crops")
    for name in ("map.tif", "elevation.tif", "aerial.tif"):
        gdal.Translate(str(folder / name), str(SAMPLES / name), srcWin=(300, 300, 530, 160))
    (folder / "notes.txt").write_text("not a raster")
    return folder


def rows_of(markdown):
    """The cells of each table row, by its first one."""
    rows = [[cell.strip() for cell in line.strip("|").split("|")]
            for line in markdown.splitlines() if line.startswith("|")]
    return {row[0]: row[1:] for row in rows}


def hic_size(source, folder):
    run("gdal_translate", source, folder / "alone.hic")
    return (folder / "alone.hic").stat().st_size


def test_compare_measures_every_format(crops, tmp_path):
    tables = rows_of(run(BENCH / "compare.py", crops, "--output", tmp_path))
    with open(tmp_path / "compare.tsv") as file:
        on_map = {row["format"]: row for row in csv.DictReader(file, delimiter="\t")
                  if row["raster"].endswith("map.tif")}

    assert set(on_map) == PEERS | {"HIC"} <= set(tables)
    assert int(on_map["HIC"]["size"]) == hic_size(crops / "map.tif", tmp_path)
    assert all(float(row[column]) > 0 for row in on_map.values()
               for column in ("write", "read", "view 1:1", "tile"))
    assert tables["COG ZSTD"][:3] == ["3", "1.00", "1.00"]
    assert tables["WebP"][0] == "2"  # it cannot hold the 16-bit heights
    assert gdal.Open(str(tmp_path / "compare.png")).RasterXSize > 500


def test_worst_cases_keeps_the_sizes_of_peers(crops, tmp_path):
    command = BENCH / "worst_cases.py", crops / "map.tif", "--peer-sizes", tmp_path / "peers.tsv"
    first = run(*command)
    assert rows_of(first)["map.tif"][0] == f"{hic_size(crops / 'map.tif', tmp_path):,}"
    assert run(*command) == first
    assert len((tmp_path / "peers.tsv").read_text().splitlines()) == 2


def test_speedups_finds_the_files_identical():
    assert "the same file" in run(BENCH / "speedups.py", "--side", 600)


def test_scale_counts_few_bytes_besides_the_tile():
    rows = rows_of(run(BENCH / "scale.py", "--side", 1100))
    for size in ("1,100 x 1,100", "3,479 x 3,479"):
        assert 0 < int(rows[size][-1].replace(",", "")) < 64000


@pytest.mark.parametrize("place, complaint", [("missing", "does not exist"),
                                              ("notes.txt", "not a raster")])
def test_compare_names_a_bad_path(crops, place, complaint):
    assert complaint in refusal(BENCH / "compare.py", crops / place)
