#!/usr/bin/python3
"""Convert files that are JPEG inside, beside a JPEG COG and JPEG XL's recompression (cjxl).

Sizes are shares of the source's, and the time to read is a multiple of the source's. The COG has
GDAL's default quality, and so a second loss. With --side, the first file is repeated to that
size instead, and the peak memory of converting it is shown.
"""
import shutil
import subprocess
import tempfile
from pathlib import Path

from osgeo import gdal

from command_line import new_parser, positive
from measure import cpu_seconds, describe_machine, run_command
from rasters import write_mosaic
from report import markdown_table


def read_seconds(path: Path) -> float:
    return cpu_seconds(lambda: gdal.Open(str(path)).ReadRaster())


def compare(source: Path, folder: Path) -> list[str | None]:
    def share(path: Path) -> str:
        return f"{path.stat().st_size / source.stat().st_size:.2f}"

    hic, old, separate, cog, jxl = (
        folder / name for name in ("a.hic", "b.hic", "c.hic", "a.tif", "a.jxl"))
    gdal.Translate(str(hic), str(source))
    if gdal.Open(str(hic)).ReadRaster() != gdal.Open(str(source)).ReadRaster():
        raise SystemExit(f"{source} does not read back exactly")
    gdal.Translate(str(old), gdal.Translate("", str(source), format="MEM"))
    gdal.Translate(str(separate), str(source),
                   creationOptions=["OVERVIEW_RESAMPLING=AVERAGE", "OVERVIEW_STORAGE=SEPARATE"])
    gdal.Translate(str(cog), str(source), format="COG", creationOptions=["COMPRESS=JPEG"])
    takes_cjxl = shutil.which("cjxl") and gdal.Open(str(source)).GetDriver().ShortName == "JPEG"
    if takes_cjxl:
        subprocess.run(["cjxl", "--lossless_jpeg=1", source.resolve(), jxl], check=True,
                       capture_output=True)
    return [source.name, share(hic), share(separate), share(old), share(cog),
            share(jxl) if takes_cjxl else None, f"{read_seconds(hic) / read_seconds(source):.1f}"]


def memory_row(source: Path, side: int, is_progressive: bool, folder: Path) -> list[str | None]:
    mosaic, large = folder / "large.vrt", folder / "large.jpg"
    write_mosaic(source, side, side, mosaic)
    gdal.Translate(str(large), str(mosaic),
                   creationOptions=[f"PROGRESSIVE={'ON' if is_progressive else 'OFF'}"])
    commands = (["gdal_translate", "-q", "--config", "GDAL_ALLOW_LARGE_LIBJPEG_MEM_ALLOC", "YES"],
                ["hic", "encode"])
    peaks = [run_command(*command, large, folder / "a.hic")[1] for command in commands]
    return [f"{side:,} x {side:,}", *(f"{peak / 1e6:.0f} MB" for peak in peaks)]


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--side", type=positive)
    parser.add_argument("--progressive", action="store_true", help="with --side")
    args = parser.parse_args()
    gdal.SetConfigOption("GDAL_NUM_THREADS", "1")
    with tempfile.TemporaryDirectory() as folder:
        if args.side:
            header = ["JPEG", "gdal_translate", "hic encode"]
            rows = [memory_row(args.files[0], args.side, args.progressive, Path(folder))]
        else:
            header = ["source", "HIC", "HIC, SEPARATE", "HIC of its pixels", "JPEG COG", "JPEG XL",
                      "time to read"]
            rows = [compare(path, Path(folder)) for path in args.files]
    print(markdown_table(header, rows))
    print(f"\n{describe_machine()}")


if __name__ == "__main__":
    main()
