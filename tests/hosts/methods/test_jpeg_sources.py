"""JPEG sources keep their data through every host, with the pixels that GDAL reads from them."""
import random

import numpy as np
import pytest
from osgeo import gdal
from PIL import Image

from helpers import attempt, hic_info, in_memory, needs_convert, refusal, run
from method_support import write


def scene(width, height, band_count, seed=0):
    """Waves under noise, so that no tile is flat at any quality tried here."""
    y, x = np.mgrid[:height, :width]
    waves = [90 * np.sin(x / (5 + band) + band) * np.cos(y / 7) for band in range(band_count)]
    noise = np.random.default_rng(seed).normal(128, 12, (band_count, height, width))
    return np.clip(noise + waves, 0, 255).astype("u1")


def plain_jpeg(path, width=300, height=200, band_count=3, **settings):
    pixels = scene(width, height, band_count).transpose(1, 2, 0).squeeze()
    Image.fromarray(pixels).save(path, **settings)
    return path


def jpeg_tiff(path, width, height, band_count, options, has_mask=False):
    source = in_memory(scene(width, height, band_count))
    if has_mask:
        source.CreateMaskBand(gdal.GMF_PER_DATASET)
        mask = 255 * (scene(width, height, 1)[0] > 90).astype("u1")
        source.GetRasterBand(1).GetMaskBand().WriteArray(mask)
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
    try:
        gdal.Translate(str(path), source, format="GTiff",
                       creationOptions=["COMPRESS=JPEG", *options])
    finally:
        gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", None)
    return path


def random_source(folder, rng):
    width, height = rng.randint(8, 200), rng.randint(8, 200)
    quality = rng.randint(20, 100)
    if rng.random() < 0.35:
        return plain_jpeg(folder / "a.jpg", width, height, rng.choice([1, 3, 3]), quality=quality,
                          subsampling=rng.randrange(3), progressive=rng.random() < 0.5)
    band_count, colours = rng.choice([(1, []), (2, []), (3, []), (4, []), (3, ["INTERLEAVE=BAND"]),
                                      *3 * [(3, ["PHOTOMETRIC=YCBCR"])]])
    layout = rng.choice([[f"BLOCKYSIZE={16 * rng.randint(1, 14)}"],
                         ["TILED=YES", f"BLOCKXSIZE={16 * rng.randint(1, 8)}",
                          f"BLOCKYSIZE={16 * rng.randint(1, 8)}"]])
    options = [*colours, *layout, f"JPEG_QUALITY={quality}", f"JPEGTABLESMODE={rng.randrange(4)}",
               f"BIGTIFF={rng.choice(['YES', 'NO'])}",
               f"ENDIANNESS={rng.choice(['BIG', 'LITTLE'])}"]
    return jpeg_tiff(folder / "a.tif", width, height, band_count, options,
                     has_mask=rng.random() < 0.3)


def jpeg_tile_count(path):
    return hic_info(path)["methods"]["JPEG"]["tiles"]


def assert_kept(source, copy):
    """Every pixel is equal, and every tile of the full size is JPEG, unless it has one colour."""
    ours, theirs = gdal.Open(str(copy)), gdal.Open(str(source))
    assert ours.ReadRaster() == theirs.ReadRaster()
    side = hic_info(copy)["tile_size"]
    pixels = ours.ReadAsArray().reshape(-1, ours.RasterYSize, ours.RasterXSize)
    tiles = [pixels[:, y:y + side, x:x + side] for y in range(0, ours.RasterYSize, side)
             for x in range(0, ours.RasterXSize, side)]
    assert jpeg_tile_count(copy) == sum((tile != tile[:, :1, :1]).any() for tile in tiles)


def translate(source, target, *options):
    return attempt("gdal_translate", "-q", *options, source, target)


@pytest.mark.parametrize("seed", range(60))
def test_any_jpeg_keeps_its_data(tmp_path, seed):
    rng = random.Random(seed)
    source, copy = random_source(tmp_path, rng), tmp_path / "a.hic"
    side = 16 * rng.randint(1, 9)
    gdal.Translate(str(copy), str(source), creationOptions=["METHOD=JPEG", f"BLOCKSIZE={side}"])
    assert_kept(source, copy)
    ours, theirs = gdal.Open(str(copy)), gdal.Open(str(source))
    masks = [dataset.GetRasterBand(1).GetMaskBand().ReadRaster() for dataset in (ours, theirs)]
    assert masks[0] == masks[1]
    if ours.GetRasterBand(1).GetOverviewCount():
        overview = ours.GetRasterBand(1).GetOverview(0).ReadAsArray()
        assert (overview == theirs.GetRasterBand(1).ReadAsArray()[::2, ::2]).all()
    run("hic", "encode", "--method", "jpeg", "--blocksize", side, source, tmp_path / "b.hic")
    assert_kept(source, tmp_path / "b.hic")


@pytest.mark.parametrize("options", ["", "-a_srs EPSG:4326 -a_ullr 1 2 3 1", "-a_nodata 0",
                                     "-gcp 0 0 1 1 -gcp 9 0 2 1 -gcp 0 9 1 2",
                                     "-co OVERVIEW_RESAMPLING=AVERAGE",
                                     "-co BLOCKSIZE=128"])
def test_georeferencing_and_copying_keep_the_data(tmp_path, options):
    source = plain_jpeg(tmp_path / "a.jpg", 640, 544, quality=90)
    for before, after in ((source, tmp_path / "a.hic"), (tmp_path / "a.hic", tmp_path / "b.hic")):
        assert translate(before, after, *options.split()).stderr == ""
        assert_kept(source, after)
        assert after.stat().st_size < source.stat().st_size
    assert translate(tmp_path / "b.hic", tmp_path / "c.hic").stderr == ""
    assert_kept(source, tmp_path / "c.hic")


SEPARATE = ["OVERVIEW_RESAMPLING=AVERAGE", "OVERVIEW_STORAGE=SEPARATE", "BLOCKSIZE=64"]


def copy_of(source, name, *options):
    return write(source.with_name(name), gdal.Open(str(source)), " ".join(options))


def overview_of(path, index):
    return gdal.OpenEx(str(path), open_options=[f"OVERVIEW_LEVEL={index}"]).ReadAsArray()


@pytest.mark.parametrize("band_count, subsampling", [(1, 0), (3, 0), (3, 1), (3, 2)])
def test_separate_overviews_are_as_good_as_libjpeg_makes_them(tmp_path, band_count, subsampling):
    settings = {"quality": 80, "subsampling": subsampling}
    source = plain_jpeg(tmp_path / "a.jpg", 251, 123, band_count, **settings)
    copy = copy_of(source, "a.hic", *SEPARATE, "VERIFY=YES")
    assert gdal.Open(str(copy)).ReadRaster() == gdal.Open(str(source)).ReadRaster()
    facts = hic_info(copy)
    assert list(facts["methods"]) == ["JPEG"] and not facts["lossy"]
    assert facts["levels"][2]["bytes"] < facts["levels"][0]["bytes"] / 4

    exact = overview_of(copy_of(source, "exact.hic", *SEPARATE, "METHOD=HGI"), 0)
    Image.fromarray(np.moveaxis(exact, 0, -1) if band_count > 1 else exact).save(
        tmp_path / "peer.jpg", **settings)
    ours, theirs = (np.abs(pixels.astype(int) - exact).mean() for pixels in (
        overview_of(copy, 0), gdal.Open(str(tmp_path / "peer.jpg")).ReadAsArray()))
    assert 0.9 * theirs < ours < 1.05 * theirs


@pytest.mark.parametrize("options, nodata", [
    (SEPARATE, 0), ([*SEPARATE[1:], "OVERVIEW_RESAMPLING=MODE"], None),
    (["OVERVIEW_RESAMPLING=CUBIC", "BLOCKSIZE=64"], None)], ids=["nodata", "mode", "unasked"])
def test_other_separate_overviews_stay_exact(tmp_path, options, nodata):
    source = tmp_path / "a.vrt"
    gdal.Translate(str(source), str(plain_jpeg(tmp_path / "a.jpg", 128, 128)), noData=nodata)
    copy = copy_of(source, "a.hic", *options)
    assert jpeg_tile_count(copy) == 4
    exact = copy_of(source, "exact.hic", *options, "METHOD=HGI")
    assert (overview_of(copy, 0) == overview_of(exact, 0)).all()


def test_only_exact_separate_overviews_are_worth_a_notice(tmp_path):
    source = plain_jpeg(tmp_path / "a.jpg", 1024, 1024, quality=60)
    options = [word for option in SEPARATE[:2] for word in ("-co", option)]
    assert translate(source, tmp_path / "a.hic", *options).stderr == ""
    assert "overviews add" in translate(source, tmp_path / "a.hic", "-a_nodata", 0, *options).stderr


def test_an_edit_gives_the_jpeg_overviews_that_a_copy_would(tmp_path):
    source = plain_jpeg(tmp_path / "a.jpg")
    edited = copy_of(source, "a.hic", "BLOCKSIZE=64")
    run("hic", "edit", "--overview-resampling=average", "--overview-storage=separate", edited)
    assert edited.read_bytes() == copy_of(source, "b.hic", *SEPARATE).read_bytes()
    dataset = gdal.Open(str(edited), gdal.GA_Update)
    dataset.WriteArray(np.zeros((3, 32, 32), "u1"))
    dataset = None
    assert overview_of(edited, 0)[:, :12, :12].max() < 4


def test_a_vrt_file_and_an_aligned_window_keep_the_data(tmp_path):
    for source in (plain_jpeg(tmp_path / "a.jpg"),
                   jpeg_tiff(tmp_path / "a.tif", 300, 200, 3, ["PHOTOMETRIC=YCBCR"])):
        gdal.Translate(str(tmp_path / "a.vrt"), str(source), srcWin=(32, 48, 202, 101))
        gdal.Translate(str(tmp_path / "a.hic"), str(tmp_path / "a.vrt"))
        assert_kept(tmp_path / "a.vrt", tmp_path / "a.hic")


@pytest.mark.parametrize("nodata", [0, 255])
def test_absent_tiles_of_a_tiff_cost_nothing(tmp_path, nodata):
    options = ["COMPRESS=JPEG", "PHOTOMETRIC=YCBCR", "TILED=YES", "BLOCKXSIZE=64", "BLOCKYSIZE=64",
               "SPARSE_OK=YES"]
    source = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "a.tif"), 256, 256, 3,
                                                  options=options)
    source.GetRasterBand(1).SetNoDataValue(nodata)
    source.WriteArray(scene(128, 64, 3), 64, 128)
    source = None
    gdal.Translate(str(tmp_path / "a.hic"), str(tmp_path / "a.tif"))
    assert_kept(tmp_path / "a.tif", tmp_path / "a.hic")


@pytest.mark.parametrize("method", ["AUTO", "JPEG"])
def test_an_edit_keeps_the_tiles_that_it_does_not_touch(tmp_path, method):
    source, copy = plain_jpeg(tmp_path / "a.jpg", 256, 256), tmp_path / "a.hic"
    gdal.Translate(str(copy), str(source), creationOptions=["BLOCKSIZE=128", f"METHOD={method}"])
    run("hic", "edit", "--nodata", "7", copy)
    assert_kept(source, copy)
    expected = gdal.Open(str(source)).ReadAsArray()
    expected[0, :2, :2] = 1
    edited = gdal.Open(str(copy), gdal.GA_Update)
    edited.GetRasterBand(1).WriteArray(expected[0, :2, :2])
    edited = None
    assert (gdal.Open(str(copy)).ReadAsArray() == expected).all()
    assert jpeg_tile_count(copy) == 3


@pytest.mark.parametrize("options, cause",
                         [("-srcwin 3 3 200 150", "multiple of 16"), ("-b 3 -b 2 -b 1", "pixels"),
                          ("-b 1", "bands"), ("-co COMPATIBILITY=1.0", "COMPATIBILITY")])
def test_a_notice_explains_growth(tmp_path, options, cause):
    source = plain_jpeg(tmp_path / "a.jpg")
    result = translate(source, tmp_path / "a.hic", *options.split())
    assert result.returncode == 0
    assert all(words in result.stderr for words in ("a.jpg", cause, "MAX_Z_ERROR"))
    expected = gdal.Translate("", str(source),
                              options="-of MEM " + options * (not options.startswith("-co")))
    assert gdal.Open(str(tmp_path / "a.hic")).ReadRaster() == expected.ReadRaster()


def test_the_method_needs_jpeg_data(tmp_path):
    source = plain_jpeg(tmp_path / "a.jpg")
    assert "METHOD=JPEG" in refusal("gdal_translate", "-co", "METHOD=JPEG", "-outsize", "50%", "0",
                                    source, tmp_path / "a.hic")
    assert not (tmp_path / "a.hic").exists()


@pytest.mark.parametrize("command", [["gdal_translate"], ["hic", "encode"],
                                     pytest.param(["convert"], marks=needs_convert)])
def test_a_cut_jpeg_is_refused_by_name(tmp_path, command):
    source = plain_jpeg(tmp_path / "cut.jpg")
    source.write_bytes(source.read_bytes()[:-2000])
    assert "cut.jpg" in refusal(*command, source, tmp_path / "a.hic")
    assert not (tmp_path / "a.hic").exists()


@needs_convert
@pytest.mark.parametrize("layout", [None, [], ["PHOTOMETRIC=YCBCR", "TILED=YES", "BIGTIFF=YES"],
                                    ["INTERLEAVE=BAND"]])
def test_convert_keeps_the_data_of_unchanged_pixels(tmp_path, layout):
    source = (plain_jpeg(tmp_path / "a.jpg") if layout is None
              else jpeg_tiff(tmp_path / "a.tif", 300, 280, 3, layout))
    run("convert", "-quiet", source, tmp_path / "a.hic")
    assert_kept(source, tmp_path / "a.hic")
    run("convert", tmp_path / "a.hic", tmp_path / "b.hic")
    assert_kept(source, tmp_path / "b.hic")
    run("convert", "-quiet", source, "-negate", tmp_path / "c.hic")
    negated = gdal.Open(str(tmp_path / "c.hic")).ReadAsArray()
    assert (negated == ~gdal.Open(str(source)).ReadAsArray()).all()


@needs_convert
@pytest.mark.parametrize("flags, warns", [([], True), (["-define", "hic:max-z-error=4"], False),
                                          (["-resize", "50%"], False)])
def test_convert_warns_that_piped_data_are_not_kept(tmp_path, flags, warns):
    with open(plain_jpeg(tmp_path / "a.jpg"), "rb") as source:
        result = attempt("convert", "jpg:-", *flags, tmp_path / "a.hic", stdin=source)
    assert result.returncode == 0 and ("from a pipe" in result.stderr) == warns
