#!/usr/bin/python3
"""Serve web tiles of a raster as a tile server does, with rio-tiler and an open for each tile.

Prints the seconds, the processor's seconds and a hash of each PNG, as JSON. remote.py runs this.
"""
import hashlib
import json
import random
import time

from command_line import new_parser, positive

ZOOM_COUNT = 6


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("local", help="a copy of the raster, from which the tiles are chosen")
    parser.add_argument("url", help="the raster to serve")
    parser.add_argument("--count", type=positive, default=200, help="default: %(default)s")
    arguments = parser.parse_args()
    from rio_tiler.io import Reader  # only its own environment has it

    chance = random.Random(1)
    with Reader(arguments.local) as reader:
        west, south, east, north = reader.get_geographic_bounds(reader.tms.rasterio_geographic_crs)
        zooms = range(max(0, reader.maxzoom + 1 - ZOOM_COUNT), reader.maxzoom + 1)
        tiles = [reader.tms.tile(chance.uniform(west, east), chance.uniform(south, north),
                                 chance.choice(zooms)) for _ in range(arguments.count)]

    start, cpu_start = time.perf_counter(), time.process_time()
    hashes = []
    for tile in tiles:
        with Reader(arguments.url) as reader:
            picture = reader.tile(*tile).render(colormap=reader.colormap or None)
        hashes.append(hashlib.sha256(picture).hexdigest())
    print(json.dumps({"seconds": time.perf_counter() - start,
                      "cpu_seconds": time.process_time() - cpu_start, "hashes": hashes}))


if __name__ == "__main__":
    main()
