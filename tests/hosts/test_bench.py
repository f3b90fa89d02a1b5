"""The benchmarks run, and report what an independent conversion gives."""
import csv
import shutil
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

import pytest
from osgeo import gdal

from helpers import ROOT, refusal, run

BENCH, SAMPLES = ROOT / "bench", ROOT / "samples"
HICS = {"HIC": [], "HIC AVERAGE": ["-co", "OVERVIEW_RESAMPLING=AVERAGE"],
        "HIC MAX": ["-co", "EFFORT=MAX"]}
COGS = {"COG DEFLATE", "COG LERC", "COG WebP", "COG WebP lossy", "COG JPEG lossy"}
IMAGE_FORMATS = {"PNG", "WebP", "JPEG-LS", "JPEG 2000", "JPEG XL"}


@pytest.fixture(scope="module")
def crops(tmp_path_factory):
    """Parts of the samples, in a folder for each kind, among files that are no rasters."""
    folder = tmp_path_factory.mktemp("crops")
    for name, source, options in [
            ("maps/map.tif", "map.tif", ""), ("tone/aerial.tif", "aerial.tif", ""),
            ("tone/elevation.tif", "elevation.tif", ""), ("jpeg/scan.jpg", "aerial.tif", ""),
            ("maps/lines.tif", "aerial.tif", "-b 1 -scale 100 101 0 255")]:
        (folder / name).parent.mkdir(exist_ok=True)
        crop = gdal.Translate("", str(SAMPLES / source),
                              options=f"-of MEM -srcwin 300 300 530 96 {options}")
        # How GDAL spells a CRS depends on what the process did before, and would change sizes.
        crop.SetProjection("")
        gdal.Translate(str(folder / name), crop)
    (folder / "notes.txt").write_text("not a raster")
    return folder


@pytest.fixture(scope="module")
def compared(crops, tmp_path_factory):
    """The folder of a comparison's files, and its tables by title."""
    output = tmp_path_factory.mktemp("compared")
    sections = run(BENCH / "compare.py", crops, "--output", output).split("### ")[1:]
    return output, {section.partition("\n")[0]: rows_of(section) for section in sections}


def figures_in(folder):
    """The rows of compare.tsv, by the raster's name and then by format."""
    figures = defaultdict(dict)
    with open(folder / "compare.tsv") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            figures[Path(row["raster"]).name][row["format"]] = row
    return figures


def rows_of(markdown):
    """The cells of each table row, by its first one."""
    rows = [[cell.strip() for cell in line.strip("|").split("|")]
            for line in markdown.splitlines() if line.startswith("|")]
    return {row[0]: row[1:] for row in rows}


def hic_size(source, folder, *options):
    run("gdal_translate", *options, source, folder / "alone.hic")
    return (folder / "alone.hic").stat().st_size


def test_compare_measures_each_format_that_can_hold_a_raster(compared):
    figures = figures_in(compared[0])
    assert set(figures["map.tif"]) == {*HICS, *COGS, *IMAGE_FORMATS}
    assert "JBIG" in figures["lines.tif"]
    assert set(figures["scan.jpg"]) == {*HICS, *COGS}
    assert all(float(figures["map.tif"][name][column]) > 0 for name in {*HICS, *COGS} for column in
               ("write", "read", "screen 1:1", "screen 1:4", "screen 1:16", "tile"))
    assert gdal.Open(str(compared[0] / "compare.png")).RasterXSize > 500


@pytest.mark.parametrize("name, form", [*(("maps/map.tif", form) for form in HICS),
                                        ("jpeg/scan.jpg", "HIC")])
def test_compare_gives_the_size_of_a_conversion(crops, compared, tmp_path, name, form):
    row = figures_in(compared[0])[Path(name).name][form]
    assert float(row["size"]) == hic_size(crops / name, tmp_path, *HICS[form])


def test_compare_is_against_a_cog_with_default_overviews(crops, compared, tmp_path):
    sizes = []
    for predictor in ("NO", "YES"):
        gdal.Translate(str(tmp_path / "cog.tif"), str(crops / "tone/aerial.tif"), format="COG",
                       creationOptions=["COMPRESS=ZSTD", f"PREDICTOR={predictor}"])
        sizes.append((tmp_path / "cog.tif").stat().st_size)
    assert float(figures_in(compared[0])["aerial.tif"]["HIC"]["COG ZSTD size"]) == min(sizes)


def test_compare_has_a_row_for_each_kind_with_its_mean_and_worst(compared):
    figures, tables = figures_in(compared[0]), compared[1]
    ratios = {name: float(figures[f"{name}.tif"]["HIC"]["size"])
              / float(figures[f"{name}.tif"]["HIC"]["COG ZSTD size"])
              for name in ("aerial", "elevation")}
    tone = dict(zip(tables["Size"]["kind"], tables["Size"]["tone"]))

    assert {"maps", "tone", "jpeg"} < set(tables["A screen at 1:16"])
    assert tone["HIC"] == f"{geometric_mean(ratios.values()):.2f} ({max(ratios.values()):.2f})"
    assert tone["COG WebP"].endswith("[1]")  # it cannot hold the 16-bit heights
    assert tables["HIC's worst files"]["tone"][0] == max(ratios, key=ratios.get)


def test_compare_keeps_peers_and_measures_hic_again(crops, compared, tmp_path):
    shutil.copy(compared[0] / "compare.tsv", tmp_path)
    run(BENCH / "compare.py", crops, "--only", "map.tif", "--keep", "peers", "--output", tmp_path)
    before, after = figures_in(compared[0])["map.tif"], figures_in(tmp_path)["map.tif"]
    assert {name for name in before
            if float(before[name]["write"]) != float(after[name]["write"])} == set(HICS)


def test_compare_keeps_nothing_measured_in_another_way(crops, compared, tmp_path):
    shutil.copy(compared[0] / "compare.tsv", tmp_path)
    run(BENCH / "compare.py", crops / "maps/map.tif", "--keep", "all", "--crop", 64,
        "--output", tmp_path)
    before, after = figures_in(compared[0])["map.tif"], figures_in(tmp_path)["map.tif"]
    assert all(float(after[name]["size"]) < float(before[name]["size"]) for name in before)


def test_worst_cases_keeps_the_sizes_of_peers(crops, tmp_path):
    source = crops / "maps/map.tif"
    command = BENCH / "worst_cases.py", source, "--peer-sizes", tmp_path / "peers.tsv"
    first = run(*command)
    assert rows_of(first)["map.tif"][0] == f"{hic_size(source, tmp_path):,}"
    assert run(*command) == first
    assert len((tmp_path / "peers.tsv").read_text().splitlines()) == 2


def test_lossy_gives_the_ratio_of_two_conversions(crops, tmp_path):
    source, bound = crops / "tone/aerial.tif", "MAX_Z_ERROR=2"
    lerc = gdal.Translate(str(tmp_path / "lerc.tif"), str(source), format="COG",
                          creationOptions=["COMPRESS=LERC_ZSTD", "RESAMPLING=NEAREST", bound])
    lerc.FlushCache()
    size, *errors = map(float, rows_of(run(BENCH / "lossy.py", f"2={source}"))["aerial.tif"])
    ratio = hic_size(source, tmp_path, "-co", bound) / (tmp_path / "lerc.tif").stat().st_size
    assert size == pytest.approx(ratio, abs=1e-3) and min(errors) > 0


def test_jpeg_sources_gives_the_share_of_a_conversion(crops, tmp_path):
    source = crops / "jpeg/scan.jpg"
    share = hic_size(source, tmp_path) / source.stat().st_size
    assert rows_of(run(BENCH / "jpeg_sources.py", source))["scan.jpg"][0] == f"{share:.2f}"


def test_speedups_finds_the_files_identical():
    assert "the same file" in run(BENCH / "speedups.py", "--side", 600)


def test_scale_counts_few_bytes_besides_the_tile():
    rows = rows_of(run(BENCH / "scale.py", "--side", 1100))
    for size in ("1,100 x 1,100", "3,479 x 3,479"):
        assert 0 < int(rows[size][-1].replace(",", "")) < 64000


def test_updates_times_both_kinds_of_overview():
    rows = rows_of(run(BENCH / "updates.py", "--side", 1100))
    assert all(float(cell) > 0 for name in ("NEAREST", "AVERAGE") for cell in rows[name][2:])


@pytest.mark.parametrize("place, complaint", [("missing", "does not exist"),
                                              ("notes.txt", "not a raster")])
def test_compare_names_a_bad_path(crops, place, complaint):
    assert complaint in refusal(BENCH / "compare.py", crops / place)
