"""Draws the topographic map, and reduces it to a palette."""
import numpy as np
from matplotlib.colors import to_rgb
from numpy.typing import NDArray
from scipy import ndimage, spatial

from fields import CELL, HEIGHT, NORTH, WEST, WIDTH
from land_use import LandUse
from lettering import draw_key, draw_roads, write_names
from pen import INKS, PIXEL, Pen
from terrain import Terrain

SHADES = np.linspace(1, 0.8, 7)  # of the relief, from full light to deep shadow
CONTOUR_INTERVAL, INDEX_INTERVAL = 10, 50


def rgb_of(ink: str) -> NDArray:
    return np.array(to_rgb(INKS[ink])) * 255


def ground_colours() -> NDArray:
    """By cover, then by shade. Shadows are a little blue, as under a clear sky."""
    tints = np.array([rgb_of(ink) for ink in ("paper", "wood", "built up")])
    return (tints[:, None] * SHADES[:, None] ** (1, 0.95, 0.8)).round().astype(np.uint8)


def draw_ground(pen: Pen, terrain: Terrain, land: LandUse) -> None:
    def enlarged(grid: NDArray) -> NDArray:
        return ndimage.zoom(grid, CELL / PIXEL, order=1, grid_mode=True, mode="nearest")

    shadow = (1.06 - enlarged(ndimage.gaussian_filter(terrain.light(), 2))) / 0.42
    shade = np.clip(shadow * len(SHADES), 0, len(SHADES) - 1).astype(int)
    cover = np.select([enlarged(land.built_up) > 0, enlarged(land.woods) > 0], [2, 1])
    pen.image(ground_colours()[cover, shade])


def draw_water(pen: Pen, terrain: Terrain) -> None:
    for stream in terrain.streams:
        widths = np.clip(0.6 + 0.75 * np.sqrt(stream.catchment / 1e6), 1, 4)
        pen.lines(np.stack([stream.line[:-1], stream.line[1:]], 1), "blue", widths)
    for depth, ink in ((0, "shallows"), (10, "sea"), (20, "deep sea")):
        pen.fill(terrain.height, -1000, -depth, ink)
    pen.isolines(terrain.height, [-20, -10], "grid", 0.7)
    pen.isolines(terrain.height, [0], "blue", 1.4)
    lake = ndimage.gaussian_filter(terrain.lake.astype(float), 1.5)
    pen.fill(lake, 0.4, 2, "shallows")
    pen.isolines(lake, [0.4], "blue", 1.4)


def draw_grid(pen: Pen) -> None:
    for x in range(-WEST % 1000, WIDTH, 1000):
        pen.lines([[(x, 0), (x, HEIGHT)]], "grid", 1)
        pen.text((x, 65), str((WEST + x) // 1000), 14, "blue", halo=True)
    for y in range(NORTH % 1000, HEIGHT, 1000):
        pen.lines([[(0, y), (WIDTH, y)]], "grid", 1)
        pen.text((120, y), str((NORTH - y) // 1000), 14, "blue", halo=True)


def contour_label_sites(terrain: Terrain, clutter: NDArray) -> list[NDArray]:
    """Points on index contours that run nearly east and west, clear of all else."""
    south, east = np.gradient(ndimage.gaussian_filter(terrain.height, 2))
    off_contour = abs((terrain.height + INDEX_INTERVAL / 2) % INDEX_INTERVAL - INDEX_INTERVAL / 2)
    is_fit = (ndimage.minimum_filter(-south > 0.9 * abs(east), 13) & (off_contour < 0.5)
              & (terrain.height > 1) & (ndimage.maximum_filter(clutter, 23) == 0))
    is_fit[:25] = is_fit[-25:] = is_fit[:, :35] = is_fit[:, -25:] = False
    sites: list[NDArray] = []
    for site in (np.argwhere(is_fit)[:, ::-1] + 0.5) * CELL:
        if all(np.hypot(*(site - other)) > 850 for other in sites):
            sites.append(site)
    return sites


def draw_map(terrain: Terrain, land: LandUse) -> NDArray:
    pen = Pen()
    draw_ground(pen, terrain, land)
    levels = np.arange(CONTOUR_INTERVAL, terrain.height.max(), CONTOUR_INTERVAL)
    relief = ndimage.gaussian_filter(terrain.height, 1)
    pen.isolines(relief, levels[levels % INDEX_INTERVAL != 0], "contour", 0.8)
    index_contours = pen.isolines(relief, levels[levels % INDEX_INTERVAL == 0], "brown", 1.2)
    draw_water(pen, terrain)
    draw_grid(pen)
    draw_roads(pen, land.main_roads, land.lanes, land.streets, land.paths)
    pen.polygons(land.houses, "black")
    clutter = write_names(pen, terrain, land)
    index_contours.clabel(fontsize=13, fmt="%d", inline_spacing=3,
                          manual=contour_label_sites(terrain, clutter))
    draw_key(pen)
    return pen.pixels()


def make_palette() -> NDArray:
    """The inks, the shaded ground, and two steps between those that meet at a smoothed edge."""
    meetings = [(ink, ground) for ink in ("black", "blue", "brown") for ground in ("paper", "wood")]
    meetings += [("contour", "paper"), ("contour", "wood"), ("blue", "shallows"),
                 ("black", "yellow"), ("black", "red"), ("black", "built up")]
    blends = [share * rgb_of(ink) + (1 - share) * rgb_of(ground)
              for ink, ground in meetings for share in (1 / 3, 2 / 3)]
    colours = np.vstack([[rgb_of(ink) for ink in INKS], *ground_colours()[:, 1:], blends])
    return colours.round().astype(np.uint8)


def to_indices(rgb: NDArray, palette: NDArray) -> NDArray:
    _, indices = spatial.KDTree(palette).query(rgb)
    return indices.astype(np.uint8)
