"""The map's names, each put where it hides the least, and its key."""
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

import fields
from fields import CELL, HEIGHT, WIDTH
from land_use import LandUse, best_sites
from pen import PIXEL, Pen
from terrain import Terrain

PLACES = ["Kelderwick", "Ashgarth", "Nether Skell", "Thornby", "Saltcote", "Ellerbeck",
          "Birkhaven", "Holm End", "Marrick", "Westray"]
HILLS = ["Great Skarth", "Raven Fell", "High Rigg", "Grey Knott", "Harter Pike", "Beacon Hill"]
KEY_X, KEY_Y, KEY_WIDTH, KEY_HEIGHT = WIDTH - 2130, HEIGHT - 1380, 2000, 1250


class Letterer:
    def __init__(self, pen: Pen, clutter: NDArray) -> None:
        """`clutter` is the cost of covering each cell."""
        self.pen, self.clutter = pen, clutter

    def cells_under(self, extent: NDArray) -> NDArray:
        left, top, right, bottom = np.maximum(extent // CELL + (-1, -1, 2, 2), 0).astype(int)
        return self.clutter[top:bottom, left:right]

    def beside(self, point: NDArray, gaps: range, words: str, size: float, **style: Any) -> None:
        text = self.pen.text(point, words, size, halo=True, **style)
        extent = self.pen.extent_of(text)
        half = (extent[2:] - extent[:2]) / 2

        def cost(shift: NDArray) -> float:
            moved = extent + np.tile(shift, 2)
            if min(moved) < 120 or moved[2] > WIDTH - 60 or moved[3] > HEIGHT - 60:
                return np.inf
            return self.cells_under(moved).sum() + np.hypot(*np.maximum(abs(shift) - half, 0))

        angles = np.arange(16) * np.pi / 8
        sides = np.clip(np.column_stack([np.cos(angles), np.sin(angles)]) * 1.42, -1, 1)
        best = min((side * (half + gap) for gap in gaps for side in sides), key=cost)
        text.set_position(point + best)
        self.cells_under(extent + np.tile(best, 2))[:] = 50

    def along(self, line: NDArray, words: str, size: float) -> None:
        """Names a river beside its straightest free reach."""
        count = int(len(words) * size * 0.6 * PIXEL / CELL)
        choices = []
        for reach in (line[start:start + count] for start in range(0, len(line) - count, 4)):
            if np.hypot(*np.diff(reach, axis=0).T).max() > 2 * CELL:  # broken by a lake
                continue
            dx, dy = (reach[-1] - reach[0]) * np.sign(reach[-1, 0] - reach[0, 0])
            above = np.array([dy, -dx]) / np.hypot(dx, dy)
            shift = above * (((reach - reach.mean(0)) @ above).max() + 0.8 * size * PIXEL)
            baseline = np.linspace(-0.6, 0.6, count)[:, None] * (dx, dy) + reach.mean(0) + shift
            crowding = sum(fields.sample(self.clutter, baseline + above * rise).sum()
                           for rise in range(-50, 51, CELL))
            choices.append((3 * crowding + 3 * np.hypot(*shift) - np.hypot(dx, dy) + 0.1 * abs(dy),
                            reach.mean(0) + shift, -np.degrees(np.arctan2(dy, dx))))
        _, at, angle = min(choices, key=lambda choice: choice[0])
        text = self.pen.text(at, words, size, "blue", "serif", True, style="italic", rotation=angle)
        self.cells_under(self.pen.extent_of(text))[:] = 50


def write_names(pen: Pen, terrain: Terrain, land: LandUse) -> NDArray:
    """Returns how cluttered each cell has become."""
    streams = [stream.line for stream in terrain.streams]
    shore = ndimage.binary_dilation(terrain.water) & ~terrain.water
    clutter = (6.0 * fields.mask_of(land.roads + land.paths + streams + list(land.houses))
               + 4 * shore + 0.1 * terrain.water)
    letterer = Letterer(pen, clutter)
    for summit in land.summits:
        pen.polygons([summit + [(0, -26), (24, 16), (-24, 16)]], "black")
        letterer.cells_under(np.tile(summit, 2))[:] = 50

    letterer.beside(land.places[0], range(100, 500, 40), PLACES[0].upper(), 25, weight="bold")
    for place, name in zip(land.places[1:], PLACES[1:]):
        letterer.beside(place, range(60, 300, 30), name, 20)
    for rank, summit in enumerate(land.summits):
        height = f"{fields.sample(terrain.height, summit)[0]:.0f}"
        words = f"{HILLS[rank]}\n{height}" if rank < len(HILLS) else height
        letterer.beside(summit, range(35, 60, 10), words, 16 if rank < len(HILLS) else 14,
                        font="serif")

    lake = np.array(ndimage.center_of_mass(terrain.lake))[::-1] * CELL
    letterer.beside(lake, range(60, 400, 30), "Skell\nWater", 19, ink="blue", font="serif",
                    style="italic")
    inland = fields.distance_to(terrain.water)
    for stream, name in zip(terrain.streams, ["River Skell", "River Kelder", "Eller Beck"]):
        course = stream.line[len(stream.line) // 8:]
        letterer.along(course[fields.sample(inland, course) > 60], name, 16)

    x, y = fields.cell_centres()
    open_sea = ndimage.minimum_filter1d(
        fields.distance_to((terrain.height > 0) | ((x > KEY_X) & (y > KEY_Y)) | (y > HEIGHT - 20)),
        220, axis=1, mode="constant")
    pen.text(best_sites(open_sea, 1, 0)[0], "K e l d e r   B a y", 34, "blue", "serif",
             style="italic")
    return clutter


def draw_key(pen: Pen) -> None:
    middle, left = KEY_X + KEY_WIDTH / 2, KEY_X + 110
    pen.box(KEY_X, KEY_Y, KEY_WIDTH, KEY_HEIGHT, "paper", 1.5)
    pen.text((middle, KEY_Y + 160), "KELDERWICK", 32, font="serif", weight="bold")
    pen.text((middle, KEY_Y + 305), "An imaginary coast", 16, font="serif", style="italic")

    def swatch(index: int, words: str) -> NDArray:
        x, y = left + index // 3 * 900, KEY_Y + 470 + index % 3 * 120
        pen.text((x + 260, y), words, 14, ha="left")
        return np.array([[(x, y), (x + 200, y)]])

    draw_roads(pen, swatch(0, "Main road"), swatch(1, "Lane"), [], swatch(2, "Footpath"))
    pen.lines(swatch(3, "Contours, 10 m"), "brown", 1.2)
    for index, words, ink in ((4, "Woodland", "wood"), (5, "Built-up area", "built up")):
        x, y = swatch(index, words)[0, 0]
        pen.box(x, y - 35, 200, 70, ink)

    for part in range(6):
        pen.box(middle - 750 + 250 * part, KEY_Y + 960, 250, 30, ("black", "paper")[part % 2], 1)
    for part, words in enumerate(("0", "500", "1000", "1500 m")):
        pen.text((middle - 750 + 500 * part, KEY_Y + 900), words, 13)
    pen.text((middle, KEY_Y + 1120), "Kilometre grid: UTM zone 28 N, WGS 84", 13)


def draw_roads(pen: Pen, main_roads: Any, lanes: Any, streets: Any, paths: Any) -> None:
    pen.lines(paths, "black", 1.3, (4, 3))
    pen.lines(streets, "black", 4.4)
    pen.lines(lanes, "black", 5.4)
    pen.lines(main_roads, "black", 7.6)
    pen.lines(streets, "paper", 3)
    pen.lines(lanes, "yellow", 3.6)
    pen.lines(main_roads, "red", 5.6)
