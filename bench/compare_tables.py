"""The tables and the plot of a comparison, with a row for each kind of raster."""
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from dot_plot import plot_ratios
from report import markdown_table
from results import Result, Results
from trials import ZOOMS

TITLES = {"size": "Size", "write": "Writing", "read": "Reading it all",
          **{f"screen 1:{zoom}": f"A screen at 1:{zoom}" for zoom in ZOOMS}, "tile": "One tile"}
PLOTTED_MEASURES = "size", "read", "screen 1:4", "screen 1:16"
UNPLOTTED_FORMATS = "COG DEFLATE", "COG LERC"  # they would crowd the line of the ZSTD COG

Cell = Callable[[list[Path]], str | None]  # of the rasters of one kind


def rounded(value: float) -> str:
    return f"{value:,.{2 if value < 2 else 1 if value < 10 else 0}f}"


def mean_and_worst(ratios: list[float], raster_count: int) -> str | None:
    """With the number of rasters in brackets, if some have no ratio."""
    if not ratios:
        return None
    return (rounded(geometric_mean(ratios))
            + (f" ({rounded(max(ratios))})" if len(ratios) > 1 else "")
            + (f" [{len(ratios)}]" if len(ratios) < raster_count else ""))


@dataclass
class Comparison:
    kinds: dict[str, list[Path]]
    results: Results
    hics: list[str]
    cogs: list[str]
    image_formats: list[str]

    def results_of(self, name: str, paths: list[Path]) -> dict[Path, Result]:
        return {path: self.results[path, name] for path in paths if (path, name) in self.results}

    def ratios(self, name: str, measure: str, paths: list[Path]) -> list[float]:
        return [result.ratio(measure) for result in self.results_of(name, paths).values()]

    def over_baseline(self, name: str, measure: str, paths: list[Path]) -> str | None:
        return mean_and_worst(self.ratios(name, measure, paths), len(paths))

    def size_over(self, name: str, peer: str, paths: list[Path]) -> str | None:
        ours, theirs = self.results_of(name, paths), self.results_of(peer, paths)
        return mean_and_worst([ours[path].figures["size"] / theirs[path].figures["size"]
                               for path in ours if path in theirs], len(paths))

    def baseline(self, measure: str, paths: list[Path]) -> str:
        """In kB or ms."""
        results = self.results_of(self.hics[0], paths).values()
        mean = geometric_mean(result.baseline[measure] for result in results)
        return f"{rounded(mean / 1e3)} kB" if measure == "size" else f"{rounded(mean * 1e3)} ms"

    def worst_file(self, measure: str, paths: list[Path]) -> str:
        results = self.results_of(self.hics[0], paths)
        return max(results, key=lambda path: results[path].ratio(measure)).stem

    def peak_memory(self, measure: str, paths: list[Path]) -> str:
        results = self.results_of(self.hics[0], paths).values()
        return (f"{max(result.figures[measure] for result in results) / 1e6:.0f} / "
                f"{max(result.baseline[measure] for result in results) / 1e6:.0f}")

    def table(self, title: str, columns: dict[str, Cell]) -> str:
        rows = [[kind, *(cell(paths) for cell in columns.values())]
                for kind, paths in self.kinds.items()]
        return f"### {title}\n\n{markdown_table(['kind', *columns], rows)}"

    def tables(self) -> Iterator[str]:
        has_default = "HIC" in self.hics
        for measure, title in TITLES.items():
            columns: dict[str, Cell] = {name: partial(self.over_baseline, name, measure)
                                        for name in self.hics + self.cogs}
            if has_default:
                columns = {"COG ZSTD": partial(self.baseline, measure), **columns}
            yield self.table(title, columns)
        for name in self.hics:
            yield self.table(f"Size of {name} over that of an image format", {
                peer: partial(self.size_over, name, peer) for peer in self.image_formats})
        for measure in ("write", "read"):
            yield self.table(f"{TITLES[measure]}, image formats", {
                peer: partial(self.over_baseline, peer, measure) for peer in self.image_formats})
        if has_default:
            yield self.table("HIC's worst files", {
                measure: partial(self.worst_file, measure) for measure in PLOTTED_MEASURES})
            yield self.table("Peak memory in MB, HIC / COG ZSTD", {
                work: partial(self.peak_memory, f"{work} memory") for work in ("write", "read")})

    def plot(self, path: Path) -> None:
        def means(name: str, measure: str) -> list[float | None]:
            by_kind = (self.ratios(name, measure, paths) for paths in self.kinds.values())
            return [geometric_mean(ratios) if ratios else None for ratios in by_kind]

        names = [name for name in self.hics + self.cogs if name not in UNPLOTTED_FORMATS]
        plot_ratios(list(self.kinds), {TITLES[measure]: {name: means(name, measure)
                                                         for name in names}
                                       for measure in PLOTTED_MEASURES}, path)
