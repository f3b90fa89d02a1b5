#!/usr/bin/python3
"""Draw the sample map in QGIS at 1:4, as a default COG and as HIC with AVERAGE."""
import os
import tempfile
from pathlib import Path

from osgeo import gdal
from PIL import Image, ImageDraw, ImageFont
from qgis.core import QgsApplication, QgsMapRendererSequentialJob, QgsMapSettings, QgsRasterLayer
from qgis.PyQt.QtCore import QSize

from command_line import new_parser

MAP = Path(__file__).resolve().parents[1] / "samples" / "map.tif"
FORMATS = {"COG, as GDAL writes it": ("COG", []),
           "HIC, with AVERAGE": ("HIC", ["OVERVIEW_RESAMPLING=AVERAGE"])}
REDUCTION, GAP, CAPTION_HEIGHT = 4, 12, 26


def draw_in_qgis(path: Path) -> Image.Image:
    layer = QgsRasterLayer(str(path))
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(layer.width() // REDUCTION, layer.height() // REDUCTION))
    settings.setExtent(layer.extent())
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(f"{path}.png")
    return Image.open(f"{path}.png").convert("RGB")


def captioned_views(folder: Path) -> dict[str, Image.Image]:
    views = {}
    for title, (driver, options) in FORMATS.items():
        path = folder / driver
        gdal.Translate(str(path), str(MAP), format=driver, creationOptions=options)
        views[f"{title}: {path.stat().st_size:,} bytes"] = draw_in_qgis(path)
    return views


def side_by_side(views: dict[str, Image.Image]) -> Image.Image:
    width, height = next(iter(views.values())).size
    sheet = Image.new("RGB", (len(views) * (width + GAP) - GAP, height + CAPTION_HEIGHT), "white")
    font = ImageFont.truetype("DejaVuSans.ttf", 15)
    for number, (caption, view) in enumerate(views.items()):
        sheet.paste(view, (number * (width + GAP), 0))
        ImageDraw.Draw(sheet).text((number * (width + GAP), height + 4), caption, "black", font)
    return sheet


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("picture", type=Path, help="the PNG file to write")
    picture = parser.parse_args().picture
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QgsApplication([], False)
    application.initQgis()
    with tempfile.TemporaryDirectory() as folder:
        side_by_side(captioned_views(Path(folder))).save(picture, optimize=True)
    application.exitQgis()


if __name__ == "__main__":
    main()
