"""The hashes of hashes.txt, by the reference decoder. test_golden.c has libhic's side."""
import struct

from xxhash import xxh3_64_hexdigest

import hic_reference


def description_of(file):
    parts = [struct.pack("<5I", file.width, file.height, file.band_count, file.mask_count,
                         file.tile_size),
             file.sample_type.encode() + b"\0",
             struct.pack("<3d", *(file.loss or (0, -1, -1)))]
    for items in file.items:
        parts += [f"{domain}\0{key}\0".encode() + value + b"\0" for domain, key, value in items]
        parts.append(b"\n")
    for figures in file.statistics:
        if figures and None not in figures:
            parts.append(struct.pack("<Q2d", *figures[:3]))
    return b"".join(parts)


def hashes_of(data):
    file = hic_reference.File(data)
    levels = (file.read(level) for level in range(file.level_count))
    return [xxh3_64_hexdigest(description_of(file)),
            *(xxh3_64_hexdigest(samples.tobytes() + masks.tobytes()) for samples, masks in levels)]
