#!/usr/bin/python3
"""Train BILEVEL's networks, and print their weights as C.

    scripts/train_bilevel.py FOLDER... > libhic/methods/bilevel/weights.c

The weights are part of the format: files written with others cannot be read with these.
Rasters of two colours are taken as they are, and others give masks. Halftones and line work
are made up. Terms are those of docs/format/bilevel.md.
"""
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "bench"))
from command_line import new_parser  # noqa: E402
from rasters import Raster, find_rasters  # noqa: E402

CROP_SIDE = 256
CROPS_PER_DRAWING, CROPS_PER_MASK = 240, 6
MADE_UP_COUNT = 100  # of each kind
DRAWING_SHARE, MASK_SHARE, HALFTONE_SHARE, LINE_WORK_SHARE = 0.57, 0.17, 0.08, 0.18
EXAMPLE_COUNT, BATCH_SIZE, STEP_COUNT = 1 << 19, 512, 10000

COLUMNS, COLUMN_BITS, UNIT_COUNT, OUTPUT_COUNT = range(-3, 5), 6, 32, 4
MARGIN = 4
SCALE = 16  # weights are stored in 16ths
MAX_UNIT_SUM, MAX_OUTPUT_WEIGHT = 255, 64  # within these, the kernels can work in bytes

# For each network: its level, and the row and column of its first sample.
NETWORKS = [(level, y, x) for level in (0, 1) for y, x in ((0, 1), (1, 0), (1, 1))] + [(2, 0, 0)]

random = np.random.default_rng(0)


def crops(picture: NDArray, count: int) -> Iterator[NDArray]:
    """Turned at random, with 0 for the commoner colour. Some stand for higher tiers."""
    for _ in range(count):
        step = random.choice([1, 2, 8], p=[0.94, 0.04, 0.02])
        source = picture[::step, ::step]
        y, x = (random.integers(max(side - CROP_SIDE, 0) + 1) for side in source.shape)
        crop = np.rot90(source[y:y + CROP_SIDE, x:x + CROP_SIDE], random.integers(4))
        yield (crop[:, ::random.choice([1, -1])] ^ (crop.mean() > 0.5)).astype(np.uint8)


def masks_of(raster: Raster) -> list[NDArray]:
    """Of the commonest value, and of the darkest tenth."""
    band, brightness = raster.unsigned[0], raster.picture[..., :3].sum(axis=2)
    return [band == np.bincount(band.ravel()).argmax(),
            brightness <= np.quantile(brightness[::8, ::8], 0.1)]


def wave(period: float, angle: float) -> NDArray:
    y, x = np.mgrid[:CROP_SIDE, :CROP_SIDE]
    return np.cos((x * np.cos(angle) + y * np.sin(angle)) * 2 * np.pi / period)


def relief(shortest_period: float) -> NDArray:
    periods = random.uniform(shortest_period, 600, 4)
    return np.mean([wave(period, random.uniform(0, np.pi)) for period in periods], axis=0)


def halftone() -> NDArray:
    """Waves of grey through a screen of any size and angle, with a scanner's noise."""
    period, angle = random.uniform(4, 12), random.uniform(0, np.pi)
    grey = random.normal(2 * relief(20), random.uniform(0, 0.15))
    return grey > wave(period, angle) + wave(period, angle + np.pi / 2)


def line_work() -> NDArray:
    """Curves and straight lines, each family with its own pen."""
    picture = np.zeros((CROP_SIDE, CROP_SIDE), bool)
    for _ in range(random.integers(1, 4)):
        is_curved = random.random() < 0.5
        heights = relief(60) if is_curved else wave(900, random.uniform(0, np.pi))
        heights = heights * random.uniform(2, 6) + random.random()
        down, right = np.abs(np.gradient(heights))
        slope = np.maximum(down, right) if random.random() < 0.5 else np.hypot(down, right)
        pen_width = max(random.uniform(0, 3.5), 1)
        picture |= np.abs(heights - np.rint(heights)) < slope * pen_width / 2
    return picture


def columns_of(picture: NDArray, level: int) -> NDArray:
    height, width = picture.shape
    coarse = picture[::2, ::2]
    top = np.zeros(width, np.uint8) if level == 2 else coarse[0].repeat(2)[:width]
    rows = np.vstack([np.tile(top, (COLUMN_BITS, 1)), picture])
    columns = np.zeros_like(picture)
    for bit in range(COLUMN_BITS):
        columns |= rows[COLUMN_BITS - 1 - bit:][:height] << bit
    if level < 2:
        near, far = (coarse[np.minimum((np.arange(height) + 1) // 2 + down, len(coarse) - 1)]
                     for down in (0, 1))
        columns[:, ::2] = columns[:, ::2] & 15 | near << 4 | far << 5
    left, right = (np.tile((columns[:, [x]] & 1) * 63, MARGIN) for x in (0, -1))
    return np.hstack([left, columns, right])


def examples_of(crop: NDArray, level: int, top: int, left: int) -> NDArray:
    """A row for each coded sample: its columns, the number of its output, and its value."""
    picture = crop[::1 << level, ::1 << level]
    spacing, step = (1, 1) if level == 2 else (2, 2 - top)
    columns = columns_of(picture, level)
    samples = np.hstack([columns[:, :MARGIN] & 1, picture, columns[:, -MARGIN:]])

    def at(plane: NDArray, right: int) -> NDArray:
        return plane[top::spacing, MARGIN + left + right:MARGIN + picture.shape[1] + right:spacing]

    guess = at(columns, 0) & 1
    differs = at(samples, -step) ^ guess
    reach = 2 if level else 1
    for right in range(-reach, reach + 1):
        mask = 3 if level == 2 else 1 if (left + right) % 2 else 0x11
        differs |= (at(columns, right) ^ guess * 63) & mask
    outputs = at(samples, -step) + 2 * at(samples, -2 * step)
    is_coded = differs != 0
    planes = [*(at(columns, right) for right in COLUMNS), outputs, at(samples, 0)]
    return np.stack([plane[is_coded] for plane in planes], axis=1)


def draw_examples(groups: list[list[NDArray]], shares: list[float], network: int) -> NDArray:
    drawn = []
    for group, share in zip(groups, shares):
        found = np.concatenate([examples_of(crop, *NETWORKS[network]) for crop in group])
        drawn.append(random.choice(found, int(share * EXAMPLE_COUNT)))
    return random.permutation(np.concatenate(drawn))


def gradients(parameters: list[NDArray], batch: NDArray) -> list[NDArray]:
    """Of the code length. Inputs are centred, which makes the descent quicker."""
    weights, biases, output_weights, output_biases = parameters
    bits = np.unpackbits(batch[:, :len(COLUMNS), None], 2, COLUMN_BITS, "little")
    inputs = bits.reshape(len(batch), -1) - np.float32(0.5)
    units = np.maximum(inputs @ weights + biases, 0)
    logits = units @ output_weights + output_biases
    is_used = batch[:, -2:-1] == np.arange(OUTPUT_COUNT)
    errors = ((1 + np.tanh(logits / 2)) / 2 - batch[:, -1:]) * is_used
    unit_errors = errors @ output_weights.T * (units > 0)
    return [inputs.T @ unit_errors, unit_errors.sum(axis=0), units.T @ errors, errors.sum(axis=0)]


def rounded(values: NDArray) -> NDArray:
    return np.rint(values * SCALE) / SCALE


def train(examples: NDArray) -> list[NDArray]:
    """Adam. Towards the end the weights are fixed at whole steps, and the rest makes up for it."""
    shapes = [(len(COLUMNS) * COLUMN_BITS, UNIT_COUNT), (UNIT_COUNT,),
              (UNIT_COUNT, OUTPUT_COUNT), (OUTPUT_COUNT,)]
    parameters = [random.normal(0, 0.2, shape).astype(np.float32) for shape in shapes]
    means, squares = ([np.zeros(shape, np.float32) for shape in shapes] for _ in range(2))
    weights, _, output_weights, _ = parameters
    for step in range(STEP_COUNT):
        progress = step / STEP_COUNT
        start = random.integers(len(examples) - BATCH_SIZE)
        found = gradients(parameters, examples[start:start + BATCH_SIZE])
        for values, mean, square, gradient in zip(parameters, means, squares, found):
            mean += 0.1 * (gradient - mean)
            square += max(0.01, 1 / (step + 1)) * (gradient ** 2 - square)
            values -= 0.02 * (1 - progress) * mean / (np.sqrt(square) + 1e-3)
        np.clip(output_weights, -MAX_OUTPUT_WEIGHT / SCALE, MAX_OUTPUT_WEIGHT / SCALE,
                out=output_weights)
        if progress < 0.9:
            weights /= np.maximum(np.abs(weights).sum(axis=0) * SCALE / (MAX_UNIT_SUM - 12), 1)
        else:
            weights[:] = rounded(weights)
        if progress > 0.95:
            output_weights[:] = rounded(output_weights)
    return parameters


def as_integers(parameters: list[NDArray]) -> list[NDArray]:
    weights, biases, output_weights, output_biases = (SCALE * values for values in parameters)
    if np.abs(weights).sum(axis=0).max() > MAX_UNIT_SUM:
        sys.exit("rounding took the weights of a unit past their limit")
    # Past these limits a unit is always on or always off. Outputs take over what is cut off.
    biases = biases - weights.sum(axis=0) / 2
    highest = -np.minimum(weights, 0).sum(axis=0)
    output_biases = SCALE * output_biases + np.maximum(biases - highest, 0) @ output_weights
    biases = np.clip(biases, highest - MAX_UNIT_SUM, highest)
    return [np.rint(values).astype(int)
            for values in (weights, biases, output_weights.T, output_biases)]


def braced(values: NDArray, indent: str) -> str:
    if values.ndim > 1:
        return "{" + f",\n{indent} ".join(braced(row, indent + " ") for row in values) + "}"
    lines = textwrap.wrap(", ".join(map(str, values)), 145 - len(indent))
    return "{" + f"\n{indent} ".join(line.replace(" ", "") for line in lines) + "}"


def as_c(networks: list[list[NDArray]]) -> str:
    lines = ["/* Written by scripts/train_bilevel.py. These numbers are part of the format. */",
             '#include "methods/bilevel/weights.h"', "", "/* clang-format off */",
             "const network_weights hic_bilevel_weights[NETWORK_COUNT] = {"]
    for network in networks:
        lines.append("{" + ",\n ".join(braced(values, " ") for values in network) + "},")
    return "\n".join([*lines, "};"])


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="+", type=Path, help="rasters, or folders of them")
    drawings: list[list[NDArray]] = []
    masks: list[NDArray] = []
    for raster in map(Raster.load, find_rasters(parser.parse_args().inputs)):
        band = raster.samples[0]
        if raster.band_count == 1 and len(np.unique(band[::4, ::4])) == 2:
            drawings.append(list(crops(band != band[0, 0], CROPS_PER_DRAWING)))
        else:
            for mask in masks_of(raster.middle(1536)):
                masks += crops(mask, CROPS_PER_MASK)
    if not drawings or not masks:
        sys.exit("both rasters of two colours and others are needed")
    shares = [DRAWING_SHARE / len(drawings)] * len(drawings)
    shares += [MASK_SHARE, HALFTONE_SHARE, LINE_WORK_SHARE]
    made_up = [[next(crops(make(), 1)) for _ in range(MADE_UP_COUNT)]
               for make in (halftone, line_work)]
    groups = [*drawings, masks, *made_up]
    print(as_c([as_integers(train(draw_examples(groups, shares, network)))
                for network in range(len(NETWORKS))]))


if __name__ == "__main__":
    main()
