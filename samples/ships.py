#!/usr/bin/python3
"""Make the sample for object coding: two invented ships on a choppy sea, seen from above."""
import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, gdal_array
from PIL import Image, ImageDraw
from scipy import ndimage

from fields import EPSG, NORTH, WEST

SEED = 5
SIZE = 768, 512
PIXEL = 0.5  # metres
FINE = 4  # ships are drawn this many times as large, and then reduced
CARGO = ["#b5402f", "#d98a2b", "#2f6db0", "#3f8a5a", "#dcdcd4", "#7d3550", "#8a939b", "#e0c040"]


def draw_sea(random: np.random.Generator) -> NDArray:
    def waves(along: float, across: float) -> NDArray:
        field = ndimage.gaussian_filter(random.standard_normal(SIZE[::-1]), (along, across))
        return field / field.std()

    light = 7 * waves(0.6, 1.3) + 3 * waves(2, 6) + 3 * waves(50, 70)
    return np.array([34, 72, 98]) + light[..., None] * np.array([0.9, 1, 1])


def draw_ship(random: np.random.Generator, length: int, beam: int) -> Image.Image:
    """With its bow to the right, at FINE times the size."""
    ship = Image.new("RGBA", (length * FINE, beam * FINE))
    pen = ImageDraw.Draw(ship)

    def box(left: float, top: float, width: float, height: float, colour: str) -> None:
        corners = (left * FINE, top * FINE, (left + width) * FINE, (top + height) * FINE)
        pen.rectangle(corners, colour, "#26282b", FINE // 2)

    along = np.linspace(0.003, 0.997, 200)
    taper = np.minimum(1 - np.clip((along - 0.8) / 0.2, 0, 1) ** 2.2, 0.8 + 4 * along)
    side = [(x * ship.width, (0.5 - 0.48 * half) * ship.height) for x, half in zip(along, taper)]
    hull = side + [(x, ship.height - y) for x, y in reversed(side)]
    pen.polygon(hull, "#7a4a3c")
    pen.line(hull + hull[:1], "#e4e0d6", FINE * 3 // 2)

    row_count = (beam - 8) // 6
    for left in range(round(0.2 * length), round(0.82 * length) - 22, 26):
        for row in range(row_count):
            box(left, beam / 2 + 6 * (row - row_count / 2), 23, 6, random.choice(CARGO))
    box(0.09 * length, 0.14 * beam, 0.07 * length, 0.72 * beam, "#f0efe8")
    box(0.135 * length, 0.03 * beam, 0.02 * length, 0.94 * beam, "#fbfbf6")
    box(0.04 * length, 0.38 * beam, 0.035 * length, 0.24 * beam, "#d8b23a")
    for top in (0.33, 0.57):
        box(0.88 * length, top * beam, 0.025 * length, 0.1 * beam, "#b8bcc0")
    return ship


def draw_scene(random: np.random.Generator) -> NDArray:
    scene = Image.fromarray(draw_sea(random).clip(0, 255).round().astype(np.uint8))
    for length, beam, heading, corner in (440, 70, 24, (210, 50)), (190, 36, -35, (70, 300)):
        ship = draw_ship(random, length, beam).rotate(heading, Image.BICUBIC, True).reduce(FINE)
        scene.paste("#12222e", (corner[0] + 3, corner[1] + 4), ship)  # its shadow
        scene.paste(ship, corner, ship)
    return np.asarray(scene).transpose(2, 0, 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent)
    path = parser.parse_args().folder / "ships.tif"
    gdal.UseExceptions()
    scene = np.ascontiguousarray(draw_scene(np.random.default_rng(SEED)))
    bounds = WEST, NORTH, WEST + SIZE[0] * PIXEL, NORTH - SIZE[1] * PIXEL
    gdal.Translate(str(path), gdal_array.OpenArray(scene), outputSRS=f"EPSG:{EPSG}",
                   outputBounds=bounds, creationOptions=["COMPRESS=DEFLATE", "ZLEVEL=12",
                                                         "PREDICTOR=2", "PHOTOMETRIC=RGB"])
    print(f"{path}: {path.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
