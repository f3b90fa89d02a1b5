"""The figures of a comparison, kept in a table so that a later run need not measure them again."""
import csv
from dataclasses import dataclass
from pathlib import Path

from report import write_tsv

BASELINE_PREFIX = "COG ZSTD "
LABELS = "raster", "format", "conditions"


@dataclass
class Result:
    """One format on one raster."""
    conditions: str  # all that must be the same for the figures to hold in another run
    figures: dict[str, float]
    baseline: dict[str, float]  # the ZSTD COG's, from the same run

    def ratio(self, measure: str) -> float:
        return self.figures[measure] / self.baseline[measure]


Results = dict[tuple[Path, str], Result]  # by raster and the format's name


def save_results(path: Path, results: Results) -> None:
    write_tsv(path, [
        {"raster": raster, "format": name, "conditions": result.conditions, **result.figures,
         **{BASELINE_PREFIX + measure: value for measure, value in result.baseline.items()}}
        for (raster, name), result in results.items()])


def load_results(path: Path) -> Results:
    results = {}
    with path.open(newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            raster, name, conditions = (row.pop(label) for label in LABELS)
            result = results[Path(raster), name] = Result(conditions, {}, {})
            for column, cell in row.items():
                if cell != "-":
                    side = result.baseline if column.startswith(BASELINE_PREFIX) else result.figures
                    side[column.removeprefix(BASELINE_PREFIX)] = float(cell)
    return results
