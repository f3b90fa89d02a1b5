"""What people have made of the terrain: villages, roads, houses and woods."""
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, sparse
from scipy.sparse import csgraph

import fields
from fields import CELL, HEIGHT, WIDTH
from terrain import Terrain

VILLAGE_COUNT = 9
TOWN_RADIUS, VILLAGE_RADIUS = 560, 185


@dataclass
class LandUse:
    places: NDArray  # the town, then the villages
    main_roads: list[NDArray]
    lanes: list[NDArray]
    streets: list[NDArray]
    paths: list[NDArray]
    houses: NDArray  # four corners each
    built_up: NDArray  # positive inside, as is the next
    woods: NDArray
    summits: NDArray

    @property
    def roads(self) -> list[NDArray]:
        return self.main_roads + self.lanes + self.streets


def best_sites(score: NDArray, count: int, apart: float) -> NDArray:
    """The best cells that keep their distance from each other and from the edge."""
    x, y = fields.cell_centres()
    score = np.where((abs(x - WIDTH / 2) < WIDTH / 2 - 600)
                     & (abs(y - HEIGHT / 2) < HEIGHT / 2 - 400), score, -np.inf)
    sites: list[tuple[float, float]] = []
    while len(sites) < count and score.max() > -np.inf:
        best = score.argmax()
        sites.append((x.flat[best], y.flat[best]))
        score[np.hypot(x - x.flat[best], y - y.flat[best]) < apart] = -np.inf
    return np.array(sites)


def find_places(terrain: Terrain) -> NDArray:
    """On level, low ground near water, and the town near the middle of the sheet."""
    x, y = fields.cell_centres()
    shore = fields.distance_to(terrain.water)
    parts, _ = ndimage.label(~terrain.water)
    mainland = parts == np.bincount(parts.ravel())[1:].argmax() + 1
    score = -6 * ndimage.gaussian_filter(terrain.slope, 12) - terrain.height / 400 - shore / 5000
    score -= np.hypot(x - WIDTH / 2, y - HEIGHT / 2) / 5000
    return best_sites(np.where(mainland & (shore > 170), score, -np.inf), VILLAGE_COUNT + 1, 1750)


def find_summits(terrain: Terrain) -> NDArray:
    is_top = (terrain.height == ndimage.maximum_filter(terrain.height, 71)) & ~terrain.water
    return best_sites(np.where(is_top & (terrain.height > 25), terrain.height, -np.inf), 14, 1000)


class Router:
    """Lays routes on the mesh that avoid gradients, and join those laid before where they can."""

    def __init__(self, terrain: Terrain) -> None:
        self.points = terrain.mesh.points
        starts, self.heads = terrain.mesh.vertex_neighbor_vertices
        self.tails = np.repeat(np.arange(len(self.points)), np.diff(starts))
        self.length = np.hypot(*(self.points[self.heads] - self.points[self.tails]).T)
        height = fields.sample(terrain.height, self.points)
        self.gradient = abs(height[self.heads] - height[self.tails]) / self.length
        wet = fields.sample(fields.distance_to(terrain.water), self.points) < 60
        streams = fields.mask_of([stream.line for stream in terrain.streams])
        boggy = fields.sample(fields.distance_to(streams), self.points) < 55
        outside = (abs(self.points - (WIDTH / 2, HEIGHT / 2)) > (WIDTH / 2, HEIGHT / 2)).any(1)
        self.penalty = (1 + 200 * wet + 5 * boggy + 50 * outside)[self.heads]
        self.laid: dict[int, NDArray] = {}  # where each node of a route was drawn

    def node_at(self, point: NDArray) -> int:
        return int(np.hypot(*(self.points - point).T).argmin())

    def lay(self, start: NDArray, end: NDArray, easy_gradient: float) -> list[NDArray]:
        """Returns the route's new stretches."""
        is_laid = np.isin(np.arange(len(self.points)), list(self.laid))
        cost = self.length * self.penalty * (1 + (self.gradient / easy_gradient) ** 2)
        cost[is_laid[self.heads] & is_laid[self.tails]] *= 0.45
        graph = sparse.csr_matrix((cost, (self.tails, self.heads)))
        _, before = csgraph.dijkstra(graph, indices=self.node_at(end), return_predecessors=True)
        stretches, nodes = [], [self.node_at(start)]
        while before[nodes[-1]] >= 0:
            nodes.append(before[nodes[-1]])
            if is_laid[nodes[-1]] or before[nodes[-1]] < 0:
                if len(nodes) > 2:
                    stretches.append(self.draw(nodes))
                nodes = nodes[-1:]
        return stretches

    def draw(self, nodes: list[int]) -> NDArray:
        line = fields.smooth(np.array([self.laid.get(n, self.points[n]) for n in nodes]), 55)
        for node in nodes:
            self.laid.setdefault(node, line[np.hypot(*(line - self.points[node]).T).argmin()])
        return line


def way_out(terrain: Terrain, edge: NDArray) -> NDArray:
    """The lowest point along this edge of the sheet that is well clear of the sea."""
    points = fields.resample(edge, CELL)
    inland = points[fields.sample(fields.distance_to(terrain.water), points) > 300]
    return inland[fields.sample(terrain.height, inland).argmin()]


def lay_roads(terrain: Terrain, places: NDArray,
              summits: NDArray) -> tuple[list[NDArray], list[NDArray], list[NDArray]]:
    router = Router(terrain)
    west = way_out(terrain, np.array([(-70, 0.3 * HEIGHT), (-70, 0.9 * HEIGHT)]))
    east = way_out(terrain, np.array([(WIDTH + 70, 0), (WIDTH + 70, 0.5 * HEIGHT)]))
    north = way_out(terrain, np.array([(0.1 * WIDTH, -70), (0.7 * WIDTH, -70)]))
    main_roads = router.lay(west, places[0], 0.05) + router.lay(east, places[0], 0.05)
    lanes = router.lay(north, places[0], 0.06)
    for place in places:
        for other in places[np.hypot(*(places - place).T).argsort()[1:3]]:
            lanes += router.lay(place, other, 0.07)
    paths = []
    for summit in summits[:5]:
        paths += router.lay(summit, places[np.hypot(*(places - summit).T).argmin()], 0.25)
    return main_roads, lanes, paths


def frontages(roads: list[NDArray], step: float) -> list[tuple[NDArray, NDArray]]:
    """Points along the roads, each with the unit vector to one side, then to the other."""
    found = []
    for road in roads:
        points = fields.resample(road, step)
        across = np.gradient(points, axis=0)[:, ::-1] * (1, -1)
        across /= np.hypot(*across.T)[:, None]
        found += [*zip(points, across), *zip(points, -across)]
    return found


def lay_streets(roads: list[NDArray], density: NDArray, clearance: NDArray,
                random: np.random.Generator) -> list[NDArray]:
    """Side streets, which run until they leave the built-up area or meet another road."""
    streets: list[NDArray] = []
    taken = np.concatenate(roads)
    for start, across in frontages(roads, 105):
        reach = np.arange(0, 460, CELL)[:, None]
        bend = random.normal(0, 4e-4) * reach ** 2 * across[::-1] * (1, -1)
        line = start + reach * across + bend
        gaps = np.linalg.norm(line[:, None] - taken, axis=2).min(1)
        is_free = ((fields.sample(density, line) > 0.42) & (fields.sample(clearance, line) > 25)
                   & (gaps >= np.minimum(0.8 * reach[:, 0], 75) - CELL))
        length = int(np.argmin(np.r_[is_free, False]))
        if length > 9:
            streets.append(line[:length])
            taken = np.vstack([taken, streets[-1]])
    return streets


def build_houses(roads: list[NDArray], density: NDArray, clearance: NDArray,
                 random: np.random.Generator) -> NDArray:
    room = np.minimum(clearance, fields.distance_to(fields.mask_of(roads)) - 8)
    houses, centres = [], np.full((1, 2), np.inf)
    for point, across in frontages(roads, 34):
        centre = point + across * random.uniform(30, 35)
        if (random.random() < 0.025 + 1.5 * fields.sample(density, centre)[0] ** 1.5
                and fields.sample(room, centre)[0] > 16
                and np.hypot(*(centres - centre).T).min() > 29):
            along = across[::-1] * (1, -1) * random.uniform(8, 14)
            deep = across * random.uniform(6, 9)
            houses.append(centre + [along + deep, along - deep, -along - deep, deep - along])
            centres = np.vstack([centres, centre])
    return np.array(houses)


def make_land_use(terrain: Terrain, random: np.random.Generator) -> LandUse:
    places, summits = find_places(terrain), find_summits(terrain)
    main_roads, lanes, paths = lay_roads(terrain, places, summits)

    x, y = fields.cell_centres()
    radii = [TOWN_RADIUS, *VILLAGE_RADIUS * random.uniform(0.8, 1.3, len(places) - 1)]
    density = np.max([np.exp(-((x - px) ** 2 + (y - py) ** 2) / radius ** 2)
                     for (px, py), radius in zip(places, radii)], axis=0)
    clearance = fields.distance_to(terrain.water
                                   | fields.mask_of([stream.line for stream in terrain.streams]))
    streets = lay_streets(main_roads + lanes, density, clearance, random)
    houses = build_houses(main_roads + lanes + streets, density, clearance, random)

    housing = ndimage.gaussian_filter(fields.mask_of(list(houses)).astype(float), 3.5)
    woods = (ndimage.gaussian_filter(fields.noise(random, 900, 0.35), 1.5) - 1.05
             + 5 * ndimage.gaussian_filter(terrain.slope, 5) - 5 * density
             - np.maximum(terrain.height - 230, 0) / 35
             - 2 * np.exp(-fields.distance_to(terrain.height < 0) / 90))
    return LandUse(places, main_roads, lanes, streets, paths, houses, housing - 0.1,
                   without_specks(woods), summits)


def without_specks(field: NDArray) -> NDArray:
    """Drops the patches and holes that are too small to map."""
    for sign in (1, -1):
        parts, _ = ndimage.label(sign * field > 0)
        field = np.where((np.bincount(parts.ravel()) < 150)[parts], -field, field)
    return field
