"""GDAL sees the same georeferencing, whichever tool wrote the raster."""
import re

import pytest
from osgeo import gdal

import plain_tiff as tag
from helpers import attempt, crs_of, hic_info, needs_driver, refusal
from plain_tiff import geo_keys, write_tiff
from rasters_as_seen import assert_same_raster, decode, encode, make, noise, with_gcps

SAMPLES = noise((1, 6, 8))
SHIFT = "+x_0=1000 +y_0=-2000 +datum=WGS84"
CRSS = [
    "EPSG:4807", "EPSG:4979", "EPSG:4978", "EPSG:3857", "EPSG:3035", "EPSG:32661",
    "EPSG:2263+6360", "ESRI:54009", "ESRI:102003", 'LOCAL_CS["mine",UNIT["foot",0.3048]]',
    "+proj=longlat +a=3396190 +b=3376200", "+proj=longlat +ellps=clrk80 +pm=paris",
    "+proj=utm +zone=33 +south +ellps=intl +towgs84=-87,-98,-121",
    "+proj=tmerc +lon_0=9.5 +k=0.9 +ellps=bessel +towgs84=598,73,418,0.2,0.04,-2.4,6.7",
    f"+proj=tmerc +lat_0=3 +lon_0=9.5 +units=us-ft {SHIFT}", f"+proj=tmerc +to_meter=2.5 {SHIFT}",
    "+proj=tmerc +axis=wsu +lon_0=20 +datum=WGS84", "+proj=sinu +R=6371007.181",
    f"+proj=merc +k=0.9 +lon_0=5 {SHIFT}", f"+proj=merc +lat_ts=40 +lon_0=5 {SHIFT}",
    f"+proj=lcc +lat_1=33 +lat_2=45 +lat_0=39 +lon_0=-96 +units=ft {SHIFT}",
    f"+proj=lcc +lat_1=39 +lat_0=39 +lon_0=-96 +k_0=0.9 {SHIFT}",
    f"+proj=stere +lat_0=90 +lon_0=-45 +k=0.99 {SHIFT}",
    f"+proj=stere +lat_0=-90 +lat_ts=-70 +lon_0=10 {SHIFT}",
    f"+proj=omerc +lat_0=4 +lonc=102 +alpha=32 +gamma=33 +k=0.9 {SHIFT}",
    f"+proj=omerc +no_uoff +lat_0=4 +lonc=102 +alpha=32 +gamma=33 +k=0.9 {SHIFT}",
    f"+proj=labrd +lat_0=-18 +lon_0=46 +azi=18 +k=0.9 {SHIFT}",
    *[f"+proj={name} +lat_1=29 +lat_2=45 +lat_0=23 +lon_0=-96 {SHIFT}" for name in ("aea", "eqdc")],
    *[f"+proj={name} +lat_0=52 +lon_0=5 +k=0.9 {SHIFT}" for name in ("stere", "sterea")],
    *[f"+proj={name} +lat_ts=30 +lon_0=5 {SHIFT}" for name in ("eqc", "cea")],
    *[f"+proj={name} +lat_0=-41 +lon_0=173 {SHIFT}"
      for name in ("laea", "aeqd", "cass", "poly", "nzmg", "ortho", "gnom")],
    *[f"+proj={name} +lon_0=10 {SHIFT}" for name in ("robin", "mill +R_A", "vandg +R_A")],
    "+proj=geos +h=35785831 +lon_0=9 +ellps=GRS80",
]
RPC = {**{f"{name}_{kind}": str(2.5 + index) for kind in ("OFF", "SCALE")
          for index, name in enumerate(("LINE", "SAMP", "LAT", "LONG", "HEIGHT"))},
       **{f"{axis}_{part}_COEFF": " ".join(str(1 / term) for term in range(1, 21))
          for axis in ("LINE", "SAMP") for part in ("NUM", "DEN")},
       "ERR_BIAS": "1", "ERR_RAND": "2"}


def as_point(dataset):
    dataset.SetMetadataItem("AREA_OR_POINT", "Point")


def with_point_gcps(dataset):
    with_gcps(dataset)
    as_point(dataset)


def with_epoch(dataset):
    crs = crs_of("EPSG:9000")
    crs.SetCoordinateEpoch(2021.3)
    dataset.SetSpatialRef(crs)


def with_heights(dataset):
    dataset.GetRasterBand(1).SetScale(0.25)
    dataset.GetRasterBand(1).SetOffset(-100)
    dataset.GetRasterBand(1).SetUnitType("metre")


KINDS = {
    "point": {"edit": as_point},
    "rotated point": {"edit": as_point, "transform": (5, 2, 0.5, 9, -0.25, -3)},
    "south up": {"transform": (5, 2, 0, 9, 0, 3)},
    "no crs": {"crs": None},
    "crs alone": {"transform": None},
    "gcps": {"edit": with_gcps, "crs": None, "transform": None},
    "point gcps": {"edit": with_point_gcps, "crs": None, "transform": None},
    "rpc": {"edit": lambda dataset: dataset.SetMetadata(RPC, "RPC")},
    "epoch": {"edit": with_epoch},
    "heights": {"edit": with_heights, "crs": "EPSG:7415"},
}


@needs_driver
@pytest.mark.parametrize("crs", CRSS)
def test_crs_both_ways(tmp_path, crs):
    tiff = make(tmp_path / "a.tif", SAMPLES, crs=crs)
    assert_same_raster(encode(tiff), tiff)
    gdal.Translate(str(tmp_path / "b.hic"), str(tiff))
    assert attempt("hic", "decode", tmp_path / "b.hic", tmp_path / "b.tif").stderr == ""
    assert_same_raster(tmp_path / "b.tif", tiff)
    uses_wkt = [b"ESRI PE String" in path.read_bytes() for path in (tmp_path / "b.tif", tiff)]
    assert uses_wkt[0] <= uses_wkt[1], "plain keys serve wherever they serve GDAL"


@needs_driver
@pytest.mark.parametrize("method", ['METHOD["Azimuthal Equidistant",ID["EPSG",1125]]',
                                    'METHOD["Modified Azimuthal Equidistant",ID["EPSG",9832]]'])
def test_a_method_that_proj_has_renamed(tmp_path, method):
    """Debian 13 writes the first, and Debian 12 the second."""
    crs = crs_of(f"+proj=aeqd +lat_0=-41 +lon_0=173 {SHIFT}")
    wkt = re.sub(r"METHOD\[.*?]]", method, crs.ExportToWkt(["FORMAT=WKT2", "MULTILINE=NO"]))
    path = make(tmp_path / "a.hic", SAMPLES, crs=wkt)
    assert method in hic_info(path)["crs"]
    for dataset in gdal.Open(str(path)), gdal.Open(str(decode(path))):
        assert dataset.GetSpatialRef().ExportToProj4() == crs.ExportToProj4()


@needs_driver
@pytest.mark.parametrize("kind", KINDS)
def test_georeferencing_both_ways(tmp_path, kind):
    tiff = make(tmp_path / "a.tif", SAMPLES, **KINDS[kind])
    assert_same_raster(encode(tiff), tiff)
    gdal.Translate(str(tmp_path / "b.hic"), str(tiff))
    assert_same_raster(decode(tmp_path / "b.hic"), tiff)


@needs_driver
def test_crs_for_which_geotiff_has_no_keys(tmp_path):
    rotated_pole = "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=0 +lon_0=18 +R=6371229"
    original = make(tmp_path / "a.hic", SAMPLES, crs=rotated_pole)
    assert_same_raster(decode(original), original)


@needs_driver
@pytest.mark.parametrize("units", [b"feet", b"international_feet"])
def test_units_that_only_a_citation_names(tmp_path, units):
    citation = b"IMAGINE GeoTIFF Support\nProjection Name = State Plane\nUnits = %s\n" % units
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0", geo_keys(citation, k1024=1, k3072=26945))
    seen, expected = (gdal.Open(str(path)).GetSpatialRef() for path in (encode(tiff), tiff))
    assert seen.ExportToProj4() == expected.ExportToProj4()


@needs_driver
@pytest.mark.parametrize("field", [b"PCS Name = ", b"IMAGINE GeoTIFF Support\nProjection Name = "])
def test_state_plane_that_only_a_citation_names(tmp_path, field):
    citation = field + b"NAD_1983_StatePlane_California_V_FIPS_0405_Feet"
    keys = geo_keys(citation, k1024=1, k3072=32767)
    encoded = encode(write_tiff(tmp_path / "a.tif", 1, 1, b"\0", keys))
    assert gdal.Open(str(encoded)).GetSpatialRef().IsSame(crs_of("EPSG:2229"))


def key_bytes(keys):
    return tag.field(tag.GEO_KEYS, keys[tag.GEO_KEYS])[2]


def test_keys_come_back_as_they_were(tmp_path):
    keys = geo_keys(k1024=1, k1025=1, k3072=26711, k4096=5702, k4099=9002)
    decoded = decode(encode(write_tiff(tmp_path / "a.tif", 1, 1, b"\0", keys)))
    assert key_bytes(keys) in decoded.read_bytes()


def test_unknown_crs_is_named_and_given_back(tmp_path):
    keys = geo_keys(k1024=1, k1025=1, k3072=1234)
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0", keys)
    assert "no CRS that PROJ knows" in attempt("hic", "encode", tiff, tmp_path / "a.hic").stderr
    assert key_bytes(keys) in decode(tmp_path / "a.hic").read_bytes()


@pytest.mark.parametrize("keys", [[1, 1, 0, 90, 1024, 0, 1, 1], [1, 1, 0],
                                  [1, 1, 0, 1, 2057, tag.GEO_DOUBLES, 1, 50]], ids=str)
def test_damaged_keys_are_named(tmp_path, keys):
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0", {tag.GEO_KEYS: keys})
    result = attempt("hic", "encode", tiff, tmp_path / "a.hic")
    assert result.returncode == 0 and "keys are damaged" in result.stderr


@pytest.mark.parametrize("text", ["2\n0\n0\n-2.5\n101\n50\n",
                                  "\ufeff 2,0\r\n0\r\n0\r\n-2,5\r\n\r\n1.01E2\r\n50"])
def test_world_file(tmp_path, text):
    (tmp_path / "a.tfw").write_bytes(text.encode())
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0")
    assert hic_info(encode(tiff))["geotransform"] == [100, 2, 0, 51.25, 0, -2.5]


@pytest.mark.parametrize("text", ["2\n0\n0\n-2\n5\n", "2\n0\n0\n-2\n1,000.5\n7", "0\n" * 6,
                                  "2\n0\n0\n-2\n440 720\n3 751 320\n"])
def test_broken_world_file(tmp_path, text):
    (tmp_path / "a.tfw").write_text(text)
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0")
    assert "a.tfw" in refusal("hic", "encode", tiff, tmp_path / "a.hic")


def test_unread_and_stale_sidecars_are_named(tmp_path):
    (tmp_path / "a.tif.aux.xml").write_text("<PAMDataset/>")
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0")
    assert "a.tif.aux.xml is not read" in attempt("hic", "encode", tiff, tmp_path / "a.hic").stderr
    assert "a.tif.aux.xml is from" in attempt("hic", "decode", tmp_path / "a.hic", tiff).stderr


@pytest.mark.parametrize("words, remark", [
    ("info a.hic", "is not read"), ("decode a.hic b.tif", "is not read"),
    ("join b.hic a.hic@0,0", "is not read"), ("encode a.tif a.hic", "is from an older"),
    ("join a.hic b.hic@0,0", "is from an older")])
def test_the_sidecars_of_a_hic_file_are_named(tmp_path, words, remark):
    encoded = encode(write_tiff(tmp_path / "a.tif", 1, 1, b"\0"))
    (tmp_path / "b.hic").write_bytes(encoded.read_bytes())
    (tmp_path / "a.hic.aux.xml").write_text("<PAMDataset/>")
    result = attempt("hic", *words.split(), cwd=tmp_path)
    assert result.returncode == 0 and f"a.hic.aux.xml {remark}" in result.stderr


@pytest.mark.parametrize("kind", ["rotated point", "point gcps", "rpc"])
def test_window_lies_where_gdal_puts_it(tmp_path, kind):
    tiff = make(tmp_path / "a.tif", SAMPLES, **KINDS[kind])
    gdal.Translate(str(tmp_path / "b.tif"), str(tiff), srcWin=[3, 1, 4, 5])
    assert_same_raster(decode(encode(tiff), "--window", "3,1,4,5"), tmp_path / "b.tif")


@needs_driver
def test_level_lies_where_gdal_puts_it(tmp_path):
    encoded = encode(make(tmp_path / "a.tif", noise((1, 1101, 1203))))
    overview = gdal.OpenEx(str(encoded), open_options=["OVERVIEW_LEVEL=1"])
    expected = gdal.Translate("", overview, format="MEM", srcWin=[10, 20, 100, 200])
    decoded = gdal.Open(str(decode(encoded, "--level", 2, "--window", "10,20,100,200")))
    assert decoded.GetGeoTransform() == pytest.approx(expected.GetGeoTransform(), rel=1e-14)
    assert decoded.ReadRaster() == expected.ReadRaster()


def test_a_pixel_of_a_level_covers_those_it_was_made_from(tmp_path):
    encoded = encode(make(tmp_path / "a.tif", noise((1, 61, 101)), transform=(0, 1, 0, 0, 0, -1)),
                     "--blocksize=16")
    decoded = gdal.Open(str(decode(encoded, "--level", 2, "--window", "3,1,23,15")))
    assert decoded.GetGeoTransform() == (12, 4, 0, -4, 0, -4)
