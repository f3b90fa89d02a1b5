"""Does in QGIS what a user would, with each raster named, and prints what it saw as JSON.

Beside each raster it leaves its renderings, NAME.ZOOM.png, and a copy from "Save as" with pyramids.
"""
import json
import shutil
import sys
from pathlib import Path

from qgis.core import (QgsApplication, QgsMapRendererSequentialJob, QgsMapSettings,
                       QgsProviderRegistry, QgsRaster, QgsRasterFileWriter, QgsRasterLayer,
                       QgsRasterPipe)
from qgis.PyQt.QtCore import QSize

ZOOMS = (1, 2, 4)


def render(layer, zoom, path):
    """At the first zoom the whole layer is drawn at a quarter of its size."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(layer.width() // 4, layer.height() // 4))
    settings.setExtent(layer.extent().scaled(1 / zoom))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(path)


def save_as(layer, path):
    pipe, writer = QgsRasterPipe(), QgsRasterFileWriter(path)
    pipe.set(layer.dataProvider().clone())
    writer.setBuildPyramidsFlag(QgsRaster.PyramidsFlagYes)
    writer.setPyramidsFormat(QgsRaster.PyramidsInternal)
    writer.setPyramidsList([2, 4])
    writer.setPyramidsResampling("MODE")
    writer.setOutputFormat(QgsRasterFileWriter.driverForExtension(Path(path).suffix))
    return writer.writeRaster(pipe, layer.width(), layer.height(), layer.extent(), layer.crs())


def build_pyramids(path):
    """As the layer's properties do, with their default of external pyramids.

    Then renders the layer that was open, and a new one.
    """
    layer = QgsRasterLayer(path)
    pyramids = layer.dataProvider().buildPyramidList()
    for pyramid in pyramids:
        pyramid.setBuild(True)
    error = layer.dataProvider().buildPyramids(pyramids, "AVERAGE", QgsRaster.PyramidsGTiff)
    render(layer, 1, f"{path}.open.png")
    render(QgsRasterLayer(path), 1, f"{path}.new.png")
    return error or ""


def inspect(path):
    layer = QgsRasterLayer(path)
    provider = layer.dataProvider()
    for zoom in ZOOMS:
        render(layer, zoom, f"{path}.{zoom}.png")
    identified = provider.identify(layer.extent().center(), QgsRaster.IdentifyFormatValue)
    return {"renderer": layer.renderer().type(), "pyramids": provider.hasPyramids(),
            "crs": layer.crs().authid(), "values": list(identified.results().values()),
            "saving error": int(save_as(layer, f"{path}.saved{Path(path).suffix}"))}


def main():
    application = QgsApplication([], False)
    application.initQgis()
    seen = {Path(path).name: inspect(path) for path in sys.argv[1:]}
    seen["pyramid errors"] = [build_pyramids(shutil.copy(path, f"{path}.built.hic"))
                              for path in sys.argv[1:] if path.endswith(".hic")]
    seen["file dialog"] = QgsProviderRegistry.instance().fileRasterFilters()
    print(json.dumps(seen))
    application.exitQgis()


if __name__ == "__main__":
    main()
