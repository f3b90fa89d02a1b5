"""The plot of ratios to a ZSTD COG: a panel for each measure, and a row for each kind of raster."""
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from report import colour_of

Ratios = dict[str, list[float | None]]  # by format, one for each kind


def draw_panel(axes: Axes, title: str, ratios: Ratios) -> None:
    axes.set(title=title, xscale="log")
    axes.axvline(1, color=colour_of("COG ZSTD"), label="COG ZSTD")
    for number, (name, values) in enumerate(ratios.items()):
        # Formats stand a little apart in a row, so that equal ratios hide nothing.
        shift = 0.1 * (number - (len(ratios) - 1) / 2)
        axes.plot([value or float("nan") for value in values],
                  [row + shift for row in range(len(values))], "o" if "HIC" in name else "s",
                  color=colour_of(name), label=name, markersize=6 if "HIC" in name else 4.5,
                  fillstyle="none" if "lossy" in name else "full")
    low, high = axes.get_xlim()
    axes.xaxis.set(major_locator=LogLocator(subs=(1, 3) if high / low < 300 else (1,)),
                   minor_locator=NullLocator(),
                   major_formatter=FuncFormatter(lambda ratio, _: f"{ratio:g}"))


def plot_ratios(kinds: list[str], panels: dict[str, Ratios], path: Path) -> None:
    figure = Figure((2 + 2.3 * len(panels), 1.6 + 0.36 * len(kinds)), layout="constrained")
    all_axes = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (title, ratios) in zip(all_axes, panels.items()):
        draw_panel(axes, title, ratios)
    all_axes[0].set_yticks(range(len(kinds)), kinds, parse_math=False)
    all_axes[0].set_ylim(len(kinds) - 0.5, -0.5)
    handles, names = all_axes[0].get_legend_handles_labels()
    figure.suptitle(" ")  # keeps room for the legend
    figure.legend(handles, names, loc="upper center", ncols=len(names), borderaxespad=0)
    figure.supxlabel("as a share of a ZSTD COG's; further left is better", fontsize="medium")
    figure.savefig(path)
