"""Hills worn down by their streams on an irregular mesh, then partly drowned by the sea."""
import heapq
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate, ndimage, spatial

import fields
from fields import CELL, HEIGHT, WIDTH

SPACING = 64  # between mesh nodes, in metres
SUMMIT = 612
STREAM_CATCHMENT = 0.45e6  # square metres that it takes to feed a stream


@dataclass
class Stream:
    line: NDArray  # from source to mouth
    catchment: NDArray  # at each point, in square metres


@dataclass
class Terrain:
    mesh: spatial.Delaunay
    height: NDArray  # metres; the sea bed is negative
    lake: NDArray
    streams: list[Stream]

    @property
    def water(self) -> NDArray:
        return self.lake | (self.height < 0)

    @property
    def slope(self) -> NDArray:
        return np.hypot(*np.gradient(self.height, CELL))

    def light(self) -> NDArray:
        """Sunlight from the north-west, 1 on level ground."""
        south, east = np.gradient(np.maximum(self.height, 0), CELL)
        return (1 + 0.8 * (east + south)) / np.sqrt(1 + east ** 2 + south ** 2)


def make_mesh(random: np.random.Generator) -> spatial.Delaunay:
    x, y = np.meshgrid(np.arange(-2 * SPACING, WIDTH + 2 * SPACING, SPACING, float),
                       np.arange(-2 * SPACING, HEIGHT + 2 * SPACING, SPACING, float))
    x[::2] += SPACING / 2
    points = np.column_stack([x.ravel(), y.ravel()])
    return spatial.Delaunay(points + random.uniform(-0.35, 0.35, points.shape) * SPACING)


def neighbours_in(mesh: spatial.Delaunay) -> list[list[int]]:
    """Leaves out the long edges of the hull."""
    starts, indices = mesh.vertex_neighbor_vertices
    return [near[np.hypot(*(mesh.points[near] - point).T) < 2 * SPACING].tolist()
            for point, near in zip(mesh.points, np.split(indices, starts[1:-1]))]


class Drainage:
    """Where each node's water goes, found by flooding upwards from the outlets."""

    def __init__(self, neighbours: list[list[int]], height: NDArray, outlets: NDArray) -> None:
        level = height.tolist()
        self.below = [node if is_outlet else -1 for node, is_outlet in enumerate(outlets)]
        self.upstream_order = []
        front = sorted((level[node], node) for node in np.flatnonzero(outlets).tolist())
        while front:
            _, node = heapq.heappop(front)
            self.upstream_order.append(node)
            for other in neighbours[node]:
                if self.below[other] < 0:
                    self.below[other] = node
                    heapq.heappush(front, (level[other], other))
        self.catchment = np.full(len(level), float(SPACING ** 2))
        for node in reversed(self.upstream_order):
            if self.below[node] != node:
                self.catchment[self.below[node]] += self.catchment[node]

    def sum_from_outlet(self, values: NDArray) -> NDArray:
        total = values.tolist()
        for node in self.upstream_order:
            if self.below[node] != node:
                total[node] += total[self.below[node]]
        return np.array(total)


def erode(mesh: spatial.Delaunay, random: np.random.Generator) -> tuple[NDArray, Drainage]:
    """Finds the heights at which streams cut down as fast as the land rises."""
    x, y = mesh.points.T
    inland = 1.12 - 0.52 * x / WIDTH - 0.8 * y / HEIGHT
    inland += 0.07 * fields.sample(fields.noise(random, 4000, 0.2), mesh.points)
    uplift = 0.13 + np.clip(inland - 0.15, 0, 0.62) ** 1.3 * 1.5
    uplift *= np.exp(0.3 * fields.sample(fields.noise(random, 3000, 0.2), mesh.points))
    height = 300 * inland + 22 * fields.sample(fields.noise(random, 2500), mesh.points)
    neighbours = neighbours_in(mesh)
    for _ in range(12):
        drainage = Drainage(neighbours, height, inland < 0)
        run = np.hypot(*(mesh.points - mesh.points[drainage.below]).T)
        rise = run * uplift * (1 + drainage.catchment / 6e4) ** -0.55
        steady = drainage.sum_from_outlet(rise)
        height = 0.6 * height + 0.4 * steady
    return steady + 150 * np.minimum(inland, 0), drainage


def trace_streams(mesh: spatial.Delaunay, drainage: Drainage) -> list[Stream]:
    """Largest first. Each ends on the stream that it joins."""
    main_source = {}
    for node in np.argsort(drainage.catchment).tolist():
        if drainage.catchment[node] > STREAM_CATCHMENT / 3 and drainage.below[node] != node:
            main_source[drainage.below[node]] = node
    streams: list[Stream] = []
    for mouth in np.argsort(-drainage.catchment).tolist():
        below = drainage.below[mouth]
        if drainage.catchment[mouth] < STREAM_CATCHMENT or main_source.get(below) == mouth:
            continue
        nodes = [mouth]
        while nodes[-1] in main_source:
            nodes.append(main_source[nodes[-1]])
        end = mesh.points[below]
        if below != mouth and streams:
            drawn = np.concatenate([stream.line for stream in streams])
            gaps = np.hypot(*(drawn - end).T)
            end = drawn[gaps.argmin()] if gaps.min() < SPACING else end
        line = fields.smooth(np.vstack([mesh.points[nodes[::-1]], end]), 35)
        at = np.linspace(0, len(nodes) - 1, len(line))
        streams.append(Stream(line, np.interp(at, range(len(nodes)),
                                              drainage.catchment[nodes[::-1]])))
    return streams


def flood_valley(height: NDArray, river: Stream) -> NDArray:
    """Sinks a basin into the river's middle course, fills it level, and returns the lake."""
    dry = river.line[fields.sample(height, river.line) > 0]
    course = dry[int(0.48 * len(dry)):int(0.70 * len(dry))]
    level = fields.sample(height, course[-1])[0]
    distance = ndimage.gaussian_filter(fields.distance_to(fields.mask_of([course])), 6)
    height -= (height - level + 22) * 0.8 * np.exp(-(distance / 380) ** 2) * (height > level - 22)
    parts, _ = ndimage.label((height < level - 6) & (distance < 450))
    lake = parts == np.bincount(parts[fields.mask_of([course])])[1:].argmax() + 1
    height[lake] = level - 6
    return lake


def make_terrain(random: np.random.Generator) -> Terrain:
    mesh = make_mesh(random)
    node_heights, drainage = erode(mesh, random)
    height = interpolate.LinearNDInterpolator(mesh, node_heights)(*fields.cell_centres())
    height = ndimage.gaussian_filter(height, 4.5)
    height += 2.2 * ndimage.gaussian_filter(fields.noise(random, 500), 1.5)
    height -= np.quantile(height, 0.24)
    height *= SUMMIT / height.max()
    streams = trace_streams(mesh, drainage)
    return Terrain(mesh, height, flood_valley(height, streams[0]), streams)
