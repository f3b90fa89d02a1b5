"""The terrain as a camera would see it from far above."""
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, spatial

import fields
from fields import HEIGHT, SHAPE, WIDTH
from land_use import LandUse
from terrain import Terrain

CROPS = np.array([(104, 130, 70), (90, 120, 64), (122, 138, 78), (112, 134, 76), (96, 124, 72),
                  (170, 158, 106), (138, 120, 92), (144, 148, 88)])


def paint(image: NDArray, colour: NDArray | tuple[int, ...], cover: NDArray) -> None:
    image += (np.asarray(colour) - image) * np.clip(cover, 0, 1)[..., None]


def soft(mask: NDArray) -> NDArray:
    return ndimage.gaussian_filter(mask.astype(float), 0.55)


def paint_farms(image: NDArray, terrain: Terrain, random: np.random.Generator) -> None:
    """Hedged fields, wherever the ground is low and level."""
    x, y = fields.cell_centres()
    turned = np.dstack([0.9 * x + 0.44 * y + 90 * fields.noise(random, 6000, 0),
                        (0.9 * y - 0.44 * x + 90 * fields.noise(random, 6000, 0)) * 1.4])
    sites = np.mgrid[-500:WIDTH + HEIGHT:210, -WIDTH:WIDTH:210].reshape(2, -1).T
    sites = sites[random.random(len(sites)) < 0.8]
    _, parcels = spatial.KDTree(sites + random.normal(0, 20, sites.shape)).query(turned, p=4)
    difficulty = np.bincount(parcels.ravel(), (terrain.slope + terrain.height / 1100).ravel())
    is_farmed = (difficulty < 0.27 * np.bincount(parcels.ravel()))[parcels]
    crops = CROPS[random.integers(len(CROPS), size=len(sites))]
    paint(image, (crops * random.normal(1, 0.04, (len(sites), 1)))[parcels], soft(is_farmed))
    hedges = is_farmed & (parcels != ndimage.maximum_filter(parcels, 2))
    paint(image, (52, 76, 48), soft(hedges) * (0.6 + 0.25 * fields.noise(random, 100)))


def photograph(terrain: Terrain, land: LandUse, random: np.random.Generator) -> NDArray:
    def mottle(size: float) -> NDArray:
        return fields.noise(random, size, 0.75)

    image = np.full((*SHAPE, 3), (116.0, 126.0, 78.0))
    paint(image, (132, 116, 86), terrain.height / 330 + 0.22 * mottle(500))
    paint(image, (150, 146, 138), 3 * terrain.slope + terrain.height / 450 - 1.8 + mottle(150) / 4)
    paint_farms(image, terrain, random)
    canopy = (46, 74, 46) * (1 + 0.11 * mottle(25) + 0.07 * mottle(400))[..., None]
    paint(image, canopy, 0.5 + 4 * land.woods + 0.4 * mottle(60))
    paint(image, (128, 130, 110), 8 * land.built_up)
    paint(image, (44, 68, 58), soft(fields.mask_of([stream.line for stream in terrain.streams])))
    paint(image, (176, 172, 160), soft(fields.mask_of(land.roads)))
    paint(image, (190, 150, 132), soft(fields.mask_of(list(land.houses))) * (1 + mottle(20) / 2))
    paint(image, (206, 196, 164), 0.7 - terrain.height / 2.5 + 0.25 * mottle(600))
    image *= ((0.15 + 0.85 * terrain.light()) * (1 + 0.025 * mottle(80)))[..., None]

    clearness = np.exp(np.minimum(terrain.height, 0) / 14)[..., None]
    sea = (20, 52, 80) + clearness * (44, 76, 50) + 0.9 * mottle(300)[..., None]
    paint(image, sea, soft(terrain.height < 0))
    paint(image, (26, 54, 72), soft(terrain.lake))
    return np.clip(image, 0, 255).round().astype(np.uint8)
