"""hic encode finds beside a raster what GDAL finds there."""
import pytest
from osgeo import gdal, osr
from PIL import Image

from helpers import attempt, crs_of, needs_driver
from plain_tiff import geo_keys, write_tiff
from rasters_as_seen import assert_same_crs, assert_same_raster, encode, make, noise, with_gcps

pytestmark = needs_driver
WORLD = "2\n0\n0\n-2\n101\n49\n"
PLACED = (100, 2, 0, 50, 0, -2)
TIE_POINTS, PIXEL_SCALE = 33922, 33550


def transform_of(path):
    return gdal.Open(str(path)).GetGeoTransform(can_return_null=True)


@pytest.mark.parametrize("raster, sidecar", [
    ("SHEET.TIF", "sheet.tfw"), ("a.tif", "A.Tfw"), ("a.tiff", "a.TIFFW"), ("a.b.tif", "A.B.wld"),
    ("a.gtif", "a.gfw"), ("a.png", "A.PGW"), ("a.PNG", "a.pngw"), ("a.jpeg", "a.JGW"),
    ("a.jpg", "a.jpw"), ("sheet", "SHEET.WLD")])
def test_names_of_world_files(tmp_path, raster, sidecar):
    kind = {"png": "PNG", "jpe": "JPEG", "jpg": "JPEG"}.get(raster.lower()[2:5], "TIFF")
    Image.new("L", (4, 4)).save(tmp_path / raster, kind)
    (tmp_path / sidecar).write_text(WORLD)
    assert transform_of(encode(tmp_path / raster)) == PLACED


@pytest.mark.parametrize("text", [WORLD + "meters\n", WORLD + "\n4\n4\n", WORLD.replace("\n", "\r"),
                                  WORLD.replace("\n", " ; in metres, 1 of 6\n")], ids=repr)
def test_world_files_with_more_text(tmp_path, text):
    (tmp_path / "a.tfw").write_bytes(text.encode())
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0")
    assert transform_of(encode(tiff)) == transform_of(tiff) == PLACED


@pytest.mark.parametrize("tags, remark", [
    ({TIE_POINTS: [0.0] * 6}, ""), ({TIE_POINTS: [0.0] * 6, PIXEL_SCALE: [0.0] * 3}, ""),
    ({TIE_POINTS: [float(n) for n in range(18)]}, "3 tie points"),
    ({TIE_POINTS: [0.0] * 6, PIXEL_SCALE: [1.0, 1, 0]}, "a.tfw is not read")])
def test_a_world_file_beside_tie_points(tmp_path, tags, remark):
    (tmp_path / "a.tfw").write_text(WORLD)
    keys = geo_keys(k1024=1, k1025=1, k3072=32611)
    tiff = write_tiff(tmp_path / "a.tif", 1, 1, b"\0", {**tags, **keys})
    told = attempt("hic", "encode", tiff).stderr
    assert remark in told and bool(told) == bool(remark)
    assert_same_raster(tmp_path / "a.hic", tiff)


@pytest.mark.parametrize("points", [
    [(5, 46, 0, 0), (145, 0, 70, 46)], [(5, 46, 0, 0), (145, 50, 70, 0), (150, 0, 70, 46)],
    [(5, 46, 0, 0), (75, 46, 70, 0), (75, 0, 70, 46)],
    [(0, 46, 0, 0), (70, 46, 70, 0), (70, 0, 70, 46), (9, 0, 0, 46)]],
    ids=["two", "rotated", "north up", "no fit"])
def test_mapinfo_table(tmp_path, points):
    lines = "".join(f' ({x},{y}) ({column},{row}) Label "Pt",\n' for x, y, column, row in points)
    (tmp_path / "A.TAB").write_text(
        f'!table\n!version 300\n\nDefinition Table\n File "a.tif"\n Type "RASTER"\n{lines}')
    tiff = write_tiff(tmp_path / "a.tif", 70, 46, bytes(70 * 46))
    seen, expected = gdal.Open(str(encode(tiff))), gdal.Open(str(tiff))
    assert expected.GetGCPCount() or transform_of(tiff)
    assert seen.GetGeoTransform() == pytest.approx(expected.GetGeoTransform(), abs=1e-12)
    assert (seen.GetGeoTransform()[2:5:2] == (0, 0)) == (points[1][1] != 50)
    assert [p.GCPX for p in seen.GetGCPs()] == [p.GCPX for p in expected.GetGCPs()]


def describe(dataset):
    dataset.SetMetadata({"NOTE": "<a> & 'Zürich'"}, "OTHER")
    band = dataset.GetRasterBand(1)
    band.SetNoDataValue(3), band.SetScale(0.5), band.SetOffset(-1), band.SetUnitType("m")
    band.SetDescription("depth")


@pytest.mark.parametrize("name, options", [("a.png", []), ("a.jpg", ["INTERNAL_MASK=NO"]),
                                           ("a.tif", ["PROFILE=BASELINE"])])
@pytest.mark.parametrize("contents", [{"edit": describe},
                                      {"edit": with_gcps, "crs": None, "transform": None}],
                         ids=["transform", "gcps"])
def test_aux_xml(tmp_path, name, options, contents):
    source, path = make(tmp_path / "source.tif", noise((1, 4, 4)), **contents), tmp_path / name
    gdal.Translate(str(path), str(source), creationOptions=options)
    assert (tmp_path / f"{name}.aux.xml").exists()
    assert attempt("hic", "encode", path).stderr == ""
    assert_same_raster(tmp_path / "a.hic", path)


def test_aux_xml_overrules_the_tiff_and_names_what_is_left_out(tmp_path):
    tiff = make(tmp_path / "a.tif", noise((1, 4, 4)))
    (tmp_path / "A.TIF.AUX.XML").write_text(
        "<PAMDataset><SRS>EPSG:3857</SRS><GeoTransform>100,2,0,50,0,-2</GeoTransform>"
        "<PAMRasterBand band='1'><CategoryNames/></PAMRasterBand></PAMDataset>")
    assert "CategoryNames is left out" in attempt("hic", "encode", tiff).stderr
    assert transform_of(tmp_path / "a.hic") == PLACED
    assert_same_crs(gdal.Open(str(tmp_path / "a.hic")).GetSpatialRef(), crs_of(3857))


@pytest.mark.parametrize("name", ["A.PRJ", "a.Rpb", "A_RPC.txt", "a.TIF.MSK", "A.tab", "a.AUX"])
def test_unread_sidecars_are_named_in_any_case(tmp_path, name):
    (tmp_path / name).write_text("text")
    result = attempt("hic", "encode", write_tiff(tmp_path / "a.tif", 1, 1, b"\0"))
    assert result.returncode == 0 and f"{name} is not read" in result.stderr


def scan_with_projection_file(folder, code):
    Image.new("L", (4, 4)).save(folder / "a.jpg")
    (folder / "a.jgw").write_text(WORLD)
    (folder / "A.PRJ").write_text(crs_of(code).ExportToWkt(["FORMAT=WKT1_ESRI"]))
    return folder / "a.jpg"


@pytest.mark.parametrize("code", [4326, 27700, 3035, 2227])
def test_a_projection_file_gives_a_missing_crs(tmp_path, code):
    assert attempt("hic", "encode", scan_with_projection_file(tmp_path, code)).stderr == ""
    copy = gdal.Open(str(tmp_path / "a.hic"))
    to_code = osr.CoordinateTransformation(copy.GetSpatialRef(), crs_of(code))
    assert to_code.TransformPoint(100, 50)[:2] == pytest.approx((100, 50), abs=1e-3)


@pytest.mark.parametrize("lines, code", [
    ("Projection  UTM, Zone  10, Datum  NAD27, Zunits  NO, Units  METERS, Xshift 0.0", 26710),
    ("PROJECTION UTM, ZONE -33, UNITS meters, DATUM wgs84, PARAMETERS", 32733),
    ("Projection UTM, Zone 55, Datum WGS72, Units METERS, Yshift 10000000.0", 32355),
    (", \tProjection\tGEOGRAPHIC, Datum NAD83, Spheroid GRS80, Units DD", 4269)])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_projection_file_of_arcinfo(tmp_path, lines, code, line_end):
    scan = scan_with_projection_file(tmp_path, 27700)
    (tmp_path / "A.PRJ").write_bytes(lines.replace(", ", line_end).encode())
    assert attempt("hic", "encode", scan).stderr == ""
    assert_same_crs(gdal.Open(str(tmp_path / "a.hic")).GetSpatialRef(), crs_of(code))


@pytest.mark.parametrize("name, text, cause, code", [
    ("a.jpg.aux.xml", "<PAMDataset><SRS>EPSG:3857</SRS></PAMDataset>", "has a CRS already", "3857"),
    ("a.shp", "", "shapefile", None),
    *(("A.PRJ", f"Projection {rest}".replace(", ", "\n"), "ArcInfo's old format", None)
      for rest in ["UTM, Zone 10", "UTM, Zone 10, Datum NAD27, Units FEET",
                   "UTM, Zone 61, Datum WGS84, Units METERS", "UTM, Datum WGS84, Units METERS",
                   "UTM, Zone -10, Datum NAD83, Units METERS",
                   "UTM, Zone 10, Datum WGS84, Units METERS, Xshift 5",
                   "UTM, Zone 10, Datum WGS84, Units METERS, Yshift -4000000",
                   "GEOGRAPHIC, Datum WGS84, Units DS", "STATEPLANE, Zone 10, Datum NAD83"]),
    ("A.PRJ", "", "no CRS that PROJ knows", None)])
def test_a_projection_file_that_is_passed_over_is_named(tmp_path, name, text, cause, code):
    scan = scan_with_projection_file(tmp_path, 27700)
    (tmp_path / name).write_text(text)
    result = attempt("hic", "encode", scan)
    assert result.returncode == 0 and cause in result.stderr
    crs = gdal.Open(str(tmp_path / "a.hic")).GetSpatialRef()
    assert (crs and crs.GetAuthorityCode(None)) == code
