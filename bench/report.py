"""Tables and plots, in one style for all benchmarks."""
import csv
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import matplotlib

HIC_COLOUR = "#d1402c"
COLOURS = {
    "HIC": HIC_COLOUR, "HIC AVERAGE": "#f0962e", "HIC MAX": "#7a1f3d", "COG ZSTD": "#1f66a5",
    "COG WebP": "#5a9a4e", "COG WebP lossy": "#5a9a4e", "COG JPEG lossy": "#6f6f6f",
    "JPEG": "#a3763c", "JPEG 2000": "#8662ab",
}

matplotlib.rcParams.update({
    "font.size": 10, "axes.titlesize": 11, "axes.titleweight": "bold", "axes.titlelocation": "left",
    "axes.spines.top": False, "axes.spines.right": False, "axes.edgecolor": "#888888",
    "axes.grid": True, "axes.axisbelow": True, "grid.color": "#e8e8e8", "legend.frameon": False,
    "savefig.dpi": 120, "savefig.facecolor": "white", "svg.hashsalt": "hic",
})


def colour_of(name: str) -> str:
    """Any name that is not a peer's is taken for one of HIC's methods."""
    return COLOURS.get(name, HIC_COLOUR)


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The first column is set left and the others right. None shows as a dash."""
    cells = [["-" if cell is None else str(cell).replace("|", "\\|") for cell in row]
             for row in (header, *rows)]
    widths = [max(4, *map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    return "\n".join("| " + " | ".join([row[0].ljust(widths[0]),
                                        *map(str.rjust, row[1:], widths[1:])]) + " |"
                     for row in cells)


def write_tsv(path: Path, rows: Sequence[Mapping[str, object]]) -> None:
    columns = list({column: None for row in rows for column in row})
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, columns, restval="-", delimiter="\t", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
