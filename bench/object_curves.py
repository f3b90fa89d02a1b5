#!/usr/bin/python3
"""Compression ratio against the error inside the object that OBJECT_MASK=AUTO finds.

Compares OBJECT_DCT and OBJECT_WAVELET with themselves under OBJECT_MASK=NONE, and with JPEG and
JPEG 2000, on 8-bit grey and RGB images. Whole files are counted. Run it under build/hic-env.
"""
import io
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import NDArray
from osgeo import gdal
from PIL import Image

from command_line import new_parser
from formats import HIC, memory_file
from rasters import SAMPLES, Raster, find_rasters, load_each
from report import colour_of, markdown_table

PEERS = {"OBJECT_DCT": "JPEG", "OBJECT_WAVELET": "JPEG 2000"}
QUALITIES = 10, 30, 50, 75, 90
# The curves that others are compared with reach further, and in smaller steps.
REFERENCE_QUALITIES = 2, 5, 10, 20, 29, 30, 40, 50, 65, 75, 85, 90, 95, 98
JPEG_2000_RATIOS = 2.5, 4, 6, 9, 14, 20, 30, 45, 70, 110, 180, 300, 500


@dataclass
class Point:
    ratio: float
    object_error: float
    error: float


Curves = dict[str, list[Point]]


def encode(raster: Raster, method: str, *options: str) -> bytes:
    return HIC.encode_with(raster, 1, f"METHOD={method}", *options)


def decode(data: bytes) -> NDArray:
    return HIC.decode(data).transpose(1, 2, 0)


def find_object(raster: Raster) -> NDArray:
    with memory_file() as path:
        encode(raster, "OBJECT_DCT", f"OBJECT_MASK_OUTPUT={path}.tif")
        return gdal.Open(f"{path}.tif").ReadAsArray() > 0


def encode_peer(raster: Raster, name: str, **options: object) -> bytes:
    file = io.BytesIO()
    Image.fromarray(raster.picture.squeeze()).save(file, name, **options)
    return file.getvalue()


def decode_peer(data: bytes) -> NDArray:
    return np.atleast_3d(np.asarray(Image.open(io.BytesIO(data))))


def measure(raster: Raster) -> Curves:
    is_object = find_object(raster)

    def curve(files: Iterable[bytes], read: Callable[[bytes], NDArray]) -> list[Point]:
        points = []
        for data in files:
            squares = np.square(read(data) - raster.picture.astype(np.float32))
            points.append(Point(raster.sample_count / len(data), squares[is_object].mean() ** 0.5,
                                squares.mean() ** 0.5))
        return points

    curves = {
        "JPEG": curve((encode_peer(raster, "JPEG", quality=quality, optimize=True)
                       for quality in (*REFERENCE_QUALITIES, 100)), decode_peer),
        "JPEG 2000": curve((encode_peer(raster, "JPEG2000", irreversible=True, no_jp2=True,
                                        mct=int(raster.band_count == 3), quality_layers=[ratio])
                            for ratio in JPEG_2000_RATIOS), decode_peer)}
    for method in PEERS:
        for mask, qualities in ("AUTO", QUALITIES), ("NONE", REFERENCE_QUALITIES):
            curves[f"{method}, {mask}"] = curve(
                (encode(raster, method, f"QUALITY={quality}", f"OBJECT_MASK={mask}")
                 for quality in qualities), decode)
    return curves


def ratio_at(error: float, curve: Iterable[tuple[float, float]]) -> float:
    """Interpolates pairs of error and ratio on logarithmic axes. Gives NaN beyond their ends."""
    errors, ratios = np.log(np.maximum(sorted(curve), 1e-9)).T
    return float(np.exp(np.interp(np.log(max(error, 1e-9)), errors, ratios, np.nan, np.nan)))


def gains(curves: Curves, method: str) -> list[float]:
    plain = [(point.object_error, point.ratio) for point in curves[f"{method}, NONE"]]
    return [point.ratio / ratio_at(point.object_error, plain)
            for point in curves[f"{method}, AUTO"]]


def sizes_over_peer(curves: Curves, method: str) -> list[float]:
    peer = [(point.error, point.ratio) for point in curves[PEERS[method]]]
    return [ratio_at(point.error, peer) / point.ratio
            for quality, point in zip(REFERENCE_QUALITIES, curves[f"{method}, NONE"])
            if quality in QUALITIES]


def print_table(title: str, figures: Callable[[Curves, str], list[float]],
                results: dict[str, Curves]) -> None:
    rows = []
    for method in PEERS:
        found = {name: figures(curves, method) for name, curves in results.items()}
        found["mean"] = np.mean(list(found.values()), 0).tolist()
        rows += [[f"{method}, {name}", *(None if np.isnan(v) else f"{v:.2f}" for v in values)]
                 for name, values in found.items()]
    print(f"{title}\n\n{markdown_table(['QUALITY', *map(str, QUALITIES)], rows)}\n")


def draw_panel(axes: Axes, title: str, curves: Curves, method: str) -> None:
    for name, style in (f"{method}, AUTO", "o-"), (f"{method}, NONE", "--"), (PEERS[method], "-"):
        axes.plot([point.object_error for point in curves[name]],
                  [point.ratio for point in curves[name]], style, color=colour_of(name), label=name)
    axes.set(yscale="log", xlim=(0, 1.15 * curves[f"{method}, AUTO"][0].object_error),
             xlabel="RMS error inside the object", ylabel="compression ratio")
    axes.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter(),
                   major_formatter=FuncFormatter(lambda ratio, _: f"{ratio:g}"))
    axes.set_title(title, parse_math=False)
    axes.legend(loc="lower right")


def draw_curves(results: dict[str, Curves], path: Path) -> None:
    figure = Figure((9.6, 3.6 * len(results)), layout="constrained")
    panels = figure.subplots(len(results), len(PEERS), sharey="row", squeeze=False)
    for row, (name, curves) in zip(panels, results.items()):
        for axes, method in zip(row, PEERS):
            draw_panel(axes, name, curves, method)
    figure.savefig(path)


def draw_picture(raster: Raster, path: Path) -> None:
    whole = encode(raster, "OBJECT_WAVELET", "OBJECT_MASK=NONE")
    pictures = {f"OBJECT_WAVELET, OBJECT_MASK=NONE: {len(whole):,} bytes": decode(whole),
                "the mask that AUTO finds": raster.picture // np.where(
                    find_object(raster), 1, 4).astype(np.uint8)[..., None]}
    for method in PEERS:
        data = encode(raster, method)
        pictures[f"{method}: {len(data):,} bytes"] = decode(data)
    figure = Figure((10, 0.6 + 10 * raster.height / raster.width), layout="constrained")
    for axes, (title, picture) in zip(figure.subplots(2, 2).flat, pictures.items()):
        axes.imshow(picture, cmap="gray", vmin=0, vmax=255)
        axes.set_title(title)
        axes.set_axis_off()
    figure.savefig(path)


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("inputs", nargs="*", type=Path, default=[SAMPLES / "ships.tif"],
                        help="images, or folders of them (default: the ships sample)")
    parser.add_argument("--plot", type=Path, default=Path("object_curves.png"),
                        help="where to draw the curves (default: %(default)s)")
    parser.add_argument("--picture", type=Path,
                        help="where to draw the last image with its mask, and as decoded")
    arguments = parser.parse_args()

    results = {}
    for raster in load_each(find_rasters(arguments.inputs)):
        if (raster.samples.dtype != np.uint8 or raster.band_count not in (1, 3)
                or raster.palette is not None):
            print("  left out: not 8-bit grey or RGB", file=sys.stderr)
            continue
        results[raster.name], last = measure(raster), raster
    if not results:
        sys.exit("found no 8-bit grey or RGB image")
    print_table("Gain in compression ratio over OBJECT_MASK=NONE, at an equal RMS error in the "
                "object", gains, results)
    print_table("Size with OBJECT_MASK=NONE over that of JPEG or JPEG 2000, at an equal RMS error",
                sizes_over_peer, results)
    draw_curves(results, arguments.plot)
    print(f"The curves are in {arguments.plot}")
    if arguments.picture:
        draw_picture(last, arguments.picture)


if __name__ == "__main__":
    main()
