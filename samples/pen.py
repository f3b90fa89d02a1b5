"""Drawing on the map: positions in ground metres, widths and type sizes in pixels."""
from typing import Any

import numpy as np
from matplotlib import patheffects
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.text import Text
from numpy.typing import NDArray

import fields
from fields import HEIGHT, WIDTH

PIXEL = 5  # metres

INKS = {
    "paper": "#fbf8ee", "wood": "#cfe5b4", "built up": "#f3d9c4",
    "shallows": "#c3e2f2", "sea": "#d3ebf6", "deep sea": "#e0f1f9",
    "black": "#2b2926", "blue": "#2479b5", "grid": "#8fbcd8",
    "contour": "#d3a878", "brown": "#9c622a", "red": "#e0604c", "yellow": "#fbe27a",
}
FONTS = {"sans": "DejaVu Sans", "serif": "DejaVu Serif"}


class Pen:
    """Whatever is drawn later covers what was drawn before."""

    def __init__(self) -> None:
        # At 72 dots an inch, Matplotlib's points are pixels.
        figure = Figure((WIDTH / PIXEL / 72, HEIGHT / PIXEL / 72), 72)
        self.canvas = FigureCanvasAgg(figure)
        self.axes = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(HEIGHT, 0))
        self.axes.set_axis_off()
        self.axes.set_autoscale_on(False)
        self.depth = 0

    def on_top(self) -> int:
        self.depth += 1
        return self.depth

    def image(self, rgb: NDArray) -> None:
        self.axes.imshow(rgb, extent=(0, WIDTH, HEIGHT, 0), interpolation="nearest",
                         aspect="auto", zorder=self.on_top())

    def lines(self, lines: Any, ink: str, width: Any, dashes: tuple[float, ...] = ()) -> None:
        self.axes.add_collection(LineCollection(
            lines, colors=INKS[ink], linewidths=width, zorder=self.on_top(), joinstyle="round",
            capstyle="butt" if dashes else "round", linestyles=[(0, dashes or None)]))

    def polygons(self, corners: Any, ink: str, outline: float = 0) -> None:
        self.axes.add_collection(PolyCollection(
            corners, facecolors=INKS[ink], edgecolors=INKS["black"], linewidths=outline,
            zorder=self.on_top()))

    def box(self, x: float, y: float, width: float, height: float, ink: str,
            outline: float = 0) -> None:
        self.polygons([[(x, y), (x + width, y), (x + width, y + height), (x, y + height)]],
                      ink, outline)

    def isolines(self, grid: NDArray, levels: Any, ink: str, width: float) -> Any:
        return self.axes.contour(*fields.cell_centres(), grid, levels, colors=INKS[ink],
                                 linewidths=width, linestyles="solid", zorder=self.on_top())

    def fill(self, grid: NDArray, low: float, high: float, ink: str) -> None:
        x, y = fields.cell_centres()
        x[:, 0], x[:, -1], y[0], y[-1] = 0, WIDTH, 0, HEIGHT
        self.axes.contourf(x, y, grid, [low, high], colors=INKS[ink], zorder=self.on_top())

    def text(self, at: Any, words: str, size: float, ink: str = "black", font: str = "sans",
             halo: bool = False, **style: Any) -> Text:
        effects = [patheffects.withStroke(linewidth=4, foreground=INKS["paper"])] if halo else []
        return self.axes.text(*at, words, size=size, color=INKS[ink], family=FONTS[font],
                              path_effects=effects, zorder=self.on_top(),
                              **{"ha": "center", "va": "center", **style})

    def extent_of(self, text: Text) -> NDArray:
        """Left, top, right and bottom."""
        box = text.get_window_extent(self.canvas.get_renderer())
        return np.array([box.x0 * PIXEL, HEIGHT - box.y1 * PIXEL,
                         box.x1 * PIXEL, HEIGHT - box.y0 * PIXEL])

    def pixels(self) -> NDArray:
        self.canvas.draw()
        return np.asarray(self.canvas.buffer_rgba())[..., :3]
