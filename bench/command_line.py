"""What the benchmarks' command lines share."""
import argparse
from pathlib import Path


def new_parser(description: str | None) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(description=description,
                                   formatter_class=argparse.RawDescriptionHelpFormatter)


def positive(word: str) -> int:
    if not word.isdecimal() or int(word) == 0:
        raise argparse.ArgumentTypeError(f"{word!r} is not a whole number above 0")
    return int(word)


def parse_mosaic_arguments(description: str | None, sample: Path,
                           tile_side: int) -> tuple[Path, int]:
    """The raster to repeat, and the side of a mosaic that has a whole tile in its middle."""
    parser = new_parser(description)
    parser.add_argument("pattern", nargs="?", type=Path, default=sample,
                        help=f"the raster to repeat (default: the sample {sample.name})")
    parser.add_argument("--side", type=int, default=20000, metavar="PIXELS",
                        help="of the mosaic (default: %(default)s)")
    arguments = parser.parse_args()
    if arguments.side <= 2 * tile_side:
        parser.error(f"--side must be over {2 * tile_side}")
    return arguments.pattern, arguments.side
