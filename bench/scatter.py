"""The plot of size against read speed."""
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from matplotlib.transforms import Bbox

from report import colour_of, new_figure

Points = dict[str, tuple[float, float]]

# Where a label may stand, in order of liking: its offset in points, and its alignment.
SIDES = [((0, 7), "center", "bottom"), ((8, 0), "left", "center"), ((-8, 0), "right", "center"),
         ((0, -8), "center", "top"), ((5, 5), "left", "bottom"), ((-5, 5), "right", "bottom"),
         ((5, -5), "left", "top"), ((-5, -5), "right", "top")]


def draw_panel(axes: Axes, title: str, points: Points) -> None:
    speeds, sizes = zip(*points.values())
    axes.set(xscale="log", xlim=(min(speeds) / 2.5, max(speeds) * 2.5), ylim=(0, max(sizes) * 1.15),
             xlabel="read speed on one thread (ZSTD COG = 1)", ylabel="size (ZSTD COG = 1)")
    axes.set_title(title, parse_math=False)
    axes.xaxis.set(major_locator=LogLocator(subs=(1, 3)), minor_formatter=NullFormatter(),
                   major_formatter=FuncFormatter(lambda speed, _: f"{speed:g}"))
    axes.text(0.98, 0.02, "smaller and faster \N{SOUTH EAST ARROW}", transform=axes.transAxes,
              ha="right", va="bottom", color="#888888")
    for name, point in points.items():
        axes.scatter(*point, s=90 if name == "HIC" else 40, color=colour_of(name), zorder=3)


def label_points(axes: Axes, points: Points) -> None:
    """Puts each name on the first side of its point where it covers nothing."""
    taken = [Bbox([centre - 7, centre + 7])
             for centre in axes.transData.transform(list(points.values()))]
    for name, point in points.items():
        label = axes.annotate(name, point, (0, 0), textcoords="offset points",
                              color=colour_of(name), weight="bold" if name == "HIC" else "normal")
        for offset, across, down in SIDES:
            label.set(position=offset, ha=across, va=down)
            box = label.get_window_extent()
            if not box.count_overlaps(taken) and axes.bbox.x0 < box.x0 and box.x1 < axes.bbox.x1:
                break
        taken.append(box.padded(2))


def plot_size_against_speed(panels: dict[str, Points], path: Path) -> None:
    figure, all_axes = new_figure(len(panels))
    for axes, (title, points) in zip(all_axes, panels.items()):
        draw_panel(axes, title, points)
    figure.draw_without_rendering()  # settles the layout, which the labels depend on
    for axes, points in zip(all_axes, panels.values()):
        label_points(axes, points)
    figure.savefig(path)
