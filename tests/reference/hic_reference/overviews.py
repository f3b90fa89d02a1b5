"""Levels that are reduced from the full tile: docs/format/overviews.md."""

import numpy as np

from .layout import AVERAGE, Band, Layout
from .samples import Pixels, as_bits


def reduce(layout: Layout, full: Pixels, level: int) -> Pixels:
    pixels = full
    for next_level in range(1, level + 1):
        pixels = halve(layout, pixels)
        for number, band in enumerate(layout.bands):
            if is_blended(layout, band):
                hidden = hidden_samples(layout, full)[number]
                pixels.samples[number] = blend(band, full.samples[number], hidden, 2**next_level)
    return pixels


def halves(samples: np.ndarray) -> np.ndarray:
    """The samples along a new first axis: themselves, or their real and their imaginary parts."""
    if samples.dtype.names:
        return np.array([samples["real"], samples["imag"]])
    return np.array([samples.real, samples.imag] if samples.dtype.kind == "c" else [samples])


def corners_of(planes: np.ndarray) -> np.ndarray:
    """The four corners along a new first axis."""
    height, width = planes.shape[-2:]
    rows = [np.minimum(np.arange(0, height, 2) + y, height - 1) for y in (0, 1)]
    columns = [np.minimum(np.arange(0, width, 2) + x, width - 1) for x in (0, 1)]
    return np.array([planes[..., y[:, None], x] for y in rows for x in columns])


def passes_for_nodata(real: np.ndarray, nodata: bytes | None, dtype: np.dtype) -> np.ndarray:
    """`real` has samples of `dtype`, or their real parts."""
    if nodata is None:
        return np.zeros(real.shape, bool)
    n = np.frombuffer(nodata, real.dtype, 1)
    passes: np.ndarray = as_bits(real) == as_bits(n)
    if dtype.kind == "f":
        epsilon, two = dtype.type(2**-23), dtype.type(2)
        with np.errstate(all="ignore"):
            passes |= (real == n) | (abs(real - n) < epsilon * abs(real + n) * two)
    return passes


def is_nodata_pixel(layout: Layout, samples: np.ndarray) -> np.ndarray:
    """The bands are the third axis from the end, and the result lacks it."""
    assert layout.nodata_pixel is not None
    return np.asarray((as_bits(samples) == as_bits(layout.nodata_pixel)[:, None, None]).all(-3))


def hidden_samples(layout: Layout, pixels: Pixels) -> np.ndarray:
    real = halves(pixels.samples)[0]
    hidden = np.array([passes_for_nodata(plane, band.nodata, layout.dtype)
                       for plane, band in zip(real, layout.bands)])
    if layout.mask_count:
        hidden |= pixels.masks == 0
    if layout.bands[-1].is_alpha:
        hidden[:-1] |= as_bits(real[-1]) == 0
    if layout.nodata_pixel is not None:
        hidden |= is_nodata_pixel(layout, pixels.samples)
    return hidden


def halve(layout: Layout, pixels: Pixels) -> Pixels:
    corners = corners_of(pixels.samples)
    hidden = corners_of(hidden_samples(layout, pixels))
    samples = np.array([halve_band(layout, band, corners[:, number], hidden[:, number])
                        for number, band in enumerate(layout.bands)])
    has_blends = any(is_blended(layout, band) for band in layout.bands)
    if layout.nodata_pixel is not None and not has_blends:
        for corner in corners:
            replaced = is_nodata_pixel(layout, samples) & ~is_nodata_pixel(layout, corner)
            samples[:, replaced] = corner[:, replaced]
    return Pixels(samples, corners_of(pixels.masks).max(axis=0))


def halve_band(layout: Layout, band: Band, corners: np.ndarray, hidden: np.ndarray) -> np.ndarray:
    bits = as_bits(halves(corners))
    is_same = (bits[:, :, None] == bits[:, None, :]).all(axis=0)
    results = []
    for values, nodata in zip(halves(corners), (band.nodata, None)):
        counts = ~hidden & ~np.isnan(values)
        votes = (is_same & counts).sum(axis=1) * counts
        result = np.take_along_axis(values, votes.argmax(axis=0)[None], 0)[0]
        if layout.resampling == AVERAGE:
            mean = mean_of(values, counts)
            rounded = round_to(mean, values.dtype)
            stands = ~np.isnan(mean) & ~passes_for_nodata(rounded, nodata, layout.dtype)
            result[stands] = rounded[stands]
        results.append(result)
    return np.stack(results, axis=-1).view(layout.dtype)[..., 0]


def mean_of(values: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """NaN where no corner counts."""
    total = np.zeros(values.shape[1:])
    least, greatest = total + np.inf, total - np.inf
    with np.errstate(all="ignore"):
        for value, counted in zip(values.astype(float), counts):
            total = np.where(counted, total + value / 4, total)
            least = np.where(counted & (value <= least), value, least)
            greatest = np.where(counted & (value >= greatest), value, greatest)
        mean = total / counts.sum(axis=0) * 4
        mean = np.where(mean <= least, least, mean)
        return np.where(mean >= greatest, greatest, mean)


def round_to(mean: np.ndarray, dtype: np.dtype) -> np.ndarray:
    if dtype.kind == "f":
        return mean.astype(dtype)
    # Python's integers, since no double is the highest value of a 64-bit type.
    highest = np.iinfo(dtype).max
    numbers = [min(int(each), highest) for each in np.floor(np.nan_to_num(mean) + 0.5).flat]
    return np.array(numbers, dtype).reshape(mean.shape)


def is_blended(layout: Layout, band: Band) -> bool:
    return (layout.resampling == AVERAGE and layout.dtype.name in ("uint8", "uint16")
            and 1 <= len(band.palette) <= 4096)


def blend(band: Band, indices: np.ndarray, hidden: np.ndarray, side: int) -> np.ndarray:
    """A pixel for each block of side x side."""
    colours = band.palette[:256**indices.itemsize]
    has_colour = np.zeros(256**indices.itemsize, bool)
    has_colour[:len(colours)] = colours[:, 3] != 0
    if band.nodata is not None:
        has_colour[int.from_bytes(band.nodata, "little")] = False
    candidates = np.flatnonzero(has_colour)
    counts = has_colour[indices] & ~hidden

    result = indices[::side, ::side].copy()
    for y, x in np.ndindex(result.shape):
        block = np.s_[y * side:(y + 1) * side, x * side:(x + 1) * side]
        counted = indices[block][counts[block]]
        if len(set(counted)) == 1:
            result[y, x] = counted[0]
        elif len(counted):
            mean = (colours[counted].sum(axis=0) + len(counted) // 2) // len(counted)
            result[y, x] = candidates[((colours[candidates] - mean)**2).sum(axis=1).argmin()]
    return result
