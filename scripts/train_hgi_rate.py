#!/usr/bin/python3
"""Fit the quadratic form with which HGI estimates the error that a rate allows, and print it as C.

    build/hic-env scripts/train_hgi_rate.py FOLDER... > libhic/methods/hgi/estimate_coefficients.h

The estimate only starts the encoder's search, so it is no part of the format. The features are
those of libhic/methods/hgi/estimate.c. How well the form fits, on all rasters and on each when it
is left out of the fit, goes to the standard error.
"""
import sys
from collections.abc import Iterator
from itertools import combinations_with_replacement
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "bench"))
from command_line import new_parser  # noqa: E402
from formats import hic  # noqa: E402
from rasters import Raster, find_rasters, load_each  # noqa: E402

SIDE = 384
RATES = (0.25, 0.5, 1, 2, 4)
COARSE_STEP = 4
SMALLEST_ERROR = 2  # below this, whole numbers tell too little of the step
RIDGE = 1e-3  # the three deviations sum to 1, so some terms repeat others

HEADER = """\
/* Written by scripts/train_hgi_rate.py. Do not edit. */
#ifndef HIC_METHODS_HGI_ESTIMATE_COEFFICIENTS_H
#define HIC_METHODS_HGI_ESTIMATE_COEFFICIENTS_H

/* For each product of two of: 1, 1 / sqrt(rate), and the three deviations. */
static const double hgi_estimate_coefficients[] = {{
{rows}
}};

#endif"""


def deviations(samples: NDArray) -> tuple[float, float]:
    """Of plain interpolation's residuals: at the cells' centres, and on their edges."""
    top_left, top_right = samples[:, :-2:2, :-2:2], samples[:, :-2:2, 2::2]
    bottom_left, bottom_right = samples[:, 2::2, :-2:2], samples[:, 2::2, 2::2]
    centres = samples[:, 1:-1:2, 1:-1:2] - (top_left + top_right + bottom_left + bottom_right) / 4
    edges = np.array([samples[:, :-2:2, 1:-1:2] - (top_left + top_right) / 2,
                      samples[:, 1:-1:2, :-2:2] - (top_left + bottom_left) / 2])
    return float(np.sqrt(np.nanmean(centres ** 2))), float(np.sqrt(np.nanmean(edges ** 2)))


def observations(raster: Raster) -> Iterator[NDArray]:
    """For each rate the form's terms, divided by the value that the form should have."""
    samples = raster.samples.astype(float)
    samples[raster.samples == raster.dataset.GetRasterBand(1).GetNoDataValue()] = np.nan
    spreads = np.array([deviations(samples[:, ::COARSE_STEP, ::COARSE_STEP])[0],
                        *deviations(samples)])
    for rate in RATES:
        coder = hic(f"RATE={rate}")
        error = np.nanmax(np.abs(coder.decode(coder.encode(raster)) - samples))
        if error >= SMALLEST_ERROR:
            features = [1, rate ** -0.5, *(spreads / spreads.sum())]
            terms = [a * b for a, b in combinations_with_replacement(features, 2)]
            yield np.array(terms) * spreads.sum() / error


def fit(rows: NDArray) -> NDArray:
    """Least squares of the relative error."""
    return np.linalg.solve(rows.T @ rows + RIDGE * len(rows) * np.eye(rows.shape[1]), rows.sum(0))


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="+", type=Path, metavar="FOLDER")
    rasters = load_each(find_rasters(parser.parse_args().inputs))
    found = (np.array(list(observations(raster.middle(SIDE)))) for raster in rasters
             if raster.palette is None)
    groups = [group for group in found if len(group)]
    if len(groups) < 2:
        sys.exit("the fit needs at least two rasters of continuous tone")

    rows = np.concatenate(groups)
    coefficients = fit(rows)
    left_out = np.concatenate([group @ fit(np.concatenate(groups[:at] + groups[at + 1:]))
                               for at, group in enumerate(groups)])
    for name, ratios in (("fitted", rows @ coefficients), ("left out", left_out)):
        print(f"median miss, {name}: {np.median(np.abs(ratios - 1)):.1%}", file=sys.stderr)
    names = combinations_with_replacement(("1", "z0", "z1", "z2", "z3"), 2)
    print(HEADER.format(rows="\n".join(f"    {f'{value:.4f},':<8} /* {a} {b} */"
                                       for value, (a, b) in zip(coefficients, names))))


if __name__ == "__main__":
    main()
