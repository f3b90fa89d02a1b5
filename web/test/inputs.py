#!/usr/bin/python3
"""Writes the files that the tests open, and beside them what GDAL reads from each.

NAME-LEVEL.png is GDAL's picture of a level of NAME.hic. places.json has what GDAL gives for the
centre of each raster in the folder crs/.
"""
import argparse
import json
import os
import struct
from pathlib import Path
from typing import Any, Optional

import numpy as np
from osgeo import gdal, osr
from xxhash import xxh3_64_intdigest

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
MARKUP = '<img src=x onerror="document.title=1">'

# Each with a longitude and latitude in its area.
SYSTEMS = {
    "utm": ("EPSG:32628", -16.3, 55.2),
    "degrees": ("EPSG:4258", 9.1, 48.7),
    "britain": ("EPSG:27700", -1.5, 53.0),
    "north-first": ("EPSG:2193", 174.7, -41.3),
    "feet": ("EPSG:2263", -73.9, 40.7),
    "equal-area": ("EPSG:3035", 10.2, 50.1),
    "albers": ("EPSG:5070", -100.0, 40.0),
    "polar": ("EPSG:3413", -40.0, 72.0),
    "swiss": ("EPSG:2056", 8.5, 47.4),
    "paris": ("EPSG:27572", 2.5, 47.0),
    "grads": ("EPSG:4807", 2.5, 47.0),
    "south-orientated": ("EPSG:2048", 19.1, -33.0),
    "krovak": ("EPSG:5513", 15.0, 50.0),
    "michigan": ("EPSG:3078", -85.0, 44.0),
    "compound": ("EPSG:25832+5783", 9.0, 51.0),
    "no-code": ("+proj=merc +lat_ts=36.7 +lon_0=-75 +datum=WGS84", -75.9, 36.7),
    "sinusoidal": ("+proj=sinu +R=6371007.181", 20.0, 45.0),
    "bound": ("+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel +towgs84=598,74,418", 9.0, 50.0),
}

# A CRS and a geotransform, and the CRS of the map.
ON_OTHER_MAPS = {
    "utm": (("EPSG:32628", (412400, 5, 0, 6118300, 0, -5)), "EPSG:3857"),
    "britain": (("EPSG:27700", (430000, 5, 0, 350000, 0, -5)), "EPSG:3857"),
    "rotated": (("EPSG:32628", (412400, 4, 3, 6118300, 3, -4)), "EPSG:32628"),
    "south-up": (("EPSG:32628", (412400, 5, 0, 6110620, 0, 5)), "EPSG:32628"),
    "oblong": (("EPSG:32628", (412400, 5, 0, 6118300, 0, -8)), "EPSG:32628"),
}


def sample(name: str, **options: Any) -> gdal.Dataset:
    raster = gdal.Translate("", str(SAMPLES / f"{name}.tif"), format="MEM", **options)
    if name == "elevation":
        raster.GetRasterBand(1).SetUnitType("m")  # which a copy in memory has lost
    return raster


def disc(raster: gdal.Dataset, softness: float) -> np.ndarray:
    """255 in the middle, and falling to 0 over `softness` pixels at the rim."""
    height, width = raster.RasterYSize, raster.RasterXSize
    rows, columns = np.ogrid[:height, :width]
    depth = 0.55 * height - np.hypot(rows - height / 2, columns - width / 2)
    return (255 * np.clip(depth / softness, 0, 1)).astype(np.uint8)


def with_alpha() -> gdal.Dataset:
    raster = sample("aerial", bandList=[1, 2, 3, 1])
    raster.GetRasterBand(4).SetColorInterpretation(gdal.GCI_AlphaBand)
    raster.GetRasterBand(4).WriteArray(disc(raster, 120))
    return raster


def with_mask() -> gdal.Dataset:
    raster = sample("aerial")
    raster.CreateMaskBand(gdal.GMF_PER_DATASET)
    raster.GetRasterBand(1).GetMaskBand().WriteArray(255 * (disc(raster, 1) > 0))
    return raster


def with_outliers() -> gdal.Dataset:
    raster = sample("aerial", bandList=[1], outputType=gdal.GDT_UInt16)
    raster.GetRasterBand(1).WriteArray(np.full((2, 2), 60000))
    return raster


def classes(names: list[str]) -> gdal.Dataset:
    """Zones of height, with the sea as nodata."""
    raster = sample("elevation", outputType=gdal.GDT_Byte, noData=0)
    band = raster.GetRasterBand(1)
    band.WriteArray(np.digitize(sample("elevation").ReadAsArray(), [-1000, 40, 120, 250]))
    palette = gdal.ColorTable()
    for value, colour in enumerate([(0, 0, 0), (190, 222, 160), (70, 140, 80), (176, 140, 170),
                                    (150, 150, 150)]):
        palette.SetColorEntry(value, colour)
    band.SetColorTable(palette)
    band.SetColorInterpretation(gdal.GCI_PaletteIndex)
    band.SetUnitType("")
    band.SetCategoryNames(names)
    return raster


def with_table() -> gdal.Dataset:
    raster = classes([])
    table = gdal.RasterAttributeTable()
    table.CreateColumn("Value", gdal.GFT_Integer, gdal.GFU_MinMax)
    table.CreateColumn("Zone", gdal.GFT_String, gdal.GFU_Name)
    for row in range(4):
        table.SetValueAsInt(row, 0, 4 - row)
        table.SetValueAsString(row, 1, f"Zone {4 - row}")
    raster.GetRasterBand(1).SetDefaultRAT(table)
    return raster


def with_markup() -> gdal.Dataset:
    raster = classes([MARKUP] * 5)
    raster.SetMetadataItem("NOTE", MARKUP)
    raster.GetRasterBand(1).SetDescription(MARKUP)
    raster.GetRasterBand(1).SetUnitType(MARKUP)
    raster.SetProjection('LOCAL_CS["<img src=x>",UNIT["metre",1]]')
    return raster


def map_in(crs: str, geotransform: Optional[tuple[float, ...]]) -> gdal.Dataset:
    """The sample map, with other georeferencing."""
    source = sample("map")
    raster = gdal.GetDriverByName("MEM").Create("", source.RasterXSize, source.RasterYSize)
    raster.GetRasterBand(1).WriteArray(source.ReadAsArray())
    raster.GetRasterBand(1).SetColorTable(source.GetRasterBand(1).GetColorTable())
    if crs:
        raster.SetSpatialRef(reference(crs))
    if geotransform:
        raster.SetGeoTransform(geotransform)
    return raster


def reference(crs: str) -> osr.SpatialReference:
    system = osr.SpatialReference()
    system.SetFromUserInput(crs)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def stretch(band: gdal.Band, deviations: float) -> list[float]:
    low, high, mean, deviation = band.ComputeStatistics(False)
    reach = deviations * deviation
    return [max(low, mean - reach), min(high, mean + reach), 0, 255]


def write_picture(name: str, level: int) -> None:
    whole = gdal.Open(f"{name}.hic")
    options: dict[str, Any] = {"bandList": [1, 2, 3, "mask"], "noData": "none"}
    if whole.GetRasterBand(1).GetColorTable():
        options = {"rgbExpand": "rgba"}
    elif whole.RasterCount == 1:
        options |= {"bandList": [1, 1, 1, "mask"],
                    "scaleParams": [stretch(whole.GetRasterBand(1), np.inf)] * 3 + [[0, 255] * 2]}
    elif whole.GetRasterBand(1).DataType != gdal.GDT_Byte:
        options["scaleParams"] = [*(stretch(whole.GetRasterBand(band), 2) for band in (1, 2, 3)),
                                  [0, 255] * 2]
    source = gdal.OpenEx(f"{name}.hic", open_options=[f"OVERVIEW_LEVEL={level - 1}"])
    gdal.Translate(f"{name}-{level}.png", source, outputType=gdal.GDT_Byte, **options)


def write(name: str, raster: gdal.Dataset, *levels: int) -> None:
    gdal.GetDriverByName("HIC").CreateCopy(f"{name}.hic", raster)
    for level in levels:
        write_picture(name, level)


def write_warped(name: str, raster: gdal.Dataset, crs: str) -> dict[str, Any]:
    """Also GDAL's picture of it on a map in `crs`. Nearest overviews would shift it a little."""
    gdal.GetDriverByName("HIC").CreateCopy(f"{name}.hic", raster,
                                           options=["OVERVIEW_RESAMPLING=AVERAGE"])
    warped = gdal.Warp("", gdal.Translate("", raster, format="MEM", rgbExpand="rgba"),
                       format="MEM", dstSRS=crs, xRes=20, yRes=20, resampleAlg="average")
    gdal.Translate(f"{name}-warped.png", warped)
    x, _, _, y, _, _ = warped.GetGeoTransform()
    return {"crs": crs, "resolution": 20,
            "centre": [x + 10 * warped.RasterXSize, y - 10 * warped.RasterYSize]}


def write_systems() -> dict[str, Any]:
    places = {}
    for name, (crs, *lon_lat) in SYSTEMS.items():
        transform = osr.CoordinateTransformation(reference("EPSG:4326"), reference(crs))
        x, y, _ = transform.TransformPoint(*lon_lat)
        raster = gdal.GetDriverByName("MEM").Create("", 2, 2)
        raster.SetSpatialRef(reference(crs))
        raster.SetGeoTransform((x - 1, 1, 0, y + 1, 0, -1))
        write(f"crs/{name}", raster)
        places[name] = lon_lat
    return places


def write_bad_files() -> None:
    good = Path("map.hic").read_bytes()
    [header_length] = struct.unpack_from("<I", good, 8)
    newer = good[:12] + b"\2" + good[13:header_length - 4]
    newer += struct.pack("<I", xxh3_64_intdigest(newer) & 0xffffffff) + good[header_length:]

    def flipped(offset: int) -> bytes:
        return good[:offset] + bytes([good[offset] ^ 1]) + good[offset + 1:]

    for name, data in {"tiff": (SAMPLES / "map.tif").read_bytes(), "empty": b"", "newer": newer,
                       "bad-header": flipped(40), "bad-tile": flipped(len(good) * 11 // 16),
                       "no-header": good[:40], "cut": good[:len(good) * 7 // 8]}.items():
        Path(f"{name}.hic").write_bytes(data)


def write_all() -> None:
    write("map", sample("map"), 0, 1, 2)
    write("alpha", with_alpha(), 0, 1)
    write("mask", with_mask(), 0, 1)
    write("elevation", sample("elevation"), 0, 1)
    write("float", sample("elevation", outputType=gdal.GDT_Float32), 0)
    twelve_bits = [[0, 255, 200, 4000]]
    write("rgb16", sample("aerial", outputType=gdal.GDT_UInt16, scaleParams=twelve_bits), 0)
    write("classes", classes(["", "Meadow", "Forest", "Heath", "Rock"]), 0)
    write("outliers", with_outliers())
    write("dark", sample("aerial", bandList=[1], scaleParams=[[0, 255, 0, 9]]))
    write("table", with_table())
    write("markup", with_markup())
    write("no-crs", map_in("", None), 0)
    write("unknown-crs", map_in("+proj=wink2 +lat_1=50 +R=6371000", (0, 5, 0, 0, 0, -5)), 0)
    write_bad_files()
    warped = {name: write_warped(name, map_in(*place), crs)
              for name, (place, crs) in ON_OTHER_MAPS.items()}
    Path("places.json").write_text(json.dumps({"systems": write_systems(), "warped": warped}))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    (folder / "crs").mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    gdal.UseExceptions()
    gdal.SetConfigOption("GDAL_PAM_ENABLED", "NO")
    write_all()


if __name__ == "__main__":
    main()
