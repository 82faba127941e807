"""The bodies of scattering_errors.py: about one unit across, smooth, sharp, thin, holed and open."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence

Point = tuple[float, ...]
Triangle = tuple[Point, Point, Point]
Cell = tuple[int, ...]


def steps(first: float, last: float, count: int) -> list[float]:
    return [first + (last - first) * i / count for i in range(count + 1)]


def sheet(place: Callable[[float, float], Point], rows: int, columns: int) -> list[Triangle]:
    """The image of the unit square. Triangles that collapse, as at a pole, are left out."""
    triangles = []
    for i, j in itertools.product(range(rows), range(columns)):
        a, b, c, d = (
            tuple(round(x, 12) + 0.0 for x in place((i + di) / rows, (j + dj) / columns))
            for di, dj in ((0, 0), (1, 0), (1, 1), (0, 1))
        )
        triangles += [(a, b, c), (a, c, d)]
    return [corners for corners in triangles if len(set(corners)) == 3]


def revolved(profile: Sequence[Point], sectors: int) -> list[Triangle]:
    """The profile is a list of (radius, height)."""

    def place(along: float, turn: float) -> Point:
        radius, height = profile[round(along * (len(profile) - 1))]
        return radius * math.cos(math.tau * turn), radius * math.sin(math.tau * turn), height

    return sheet(place, len(profile) - 1, sectors)


def bricks(lines: Sequence[Sequence[float]], is_solid: Callable[[Cell], bool] = lambda _: True) -> list[Triangle]:
    """The skin of the solid cells of a grid, which has these lines along each axis."""
    solid = set(filter(is_solid, itertools.product(*(range(len(axis) - 1) for axis in lines))))
    triangles = []
    for cell, axis, side in itertools.product(sorted(solid), range(3), (0, 1)):
        if tuple(i + (2 * side - 1) * (a == axis) for a, i in enumerate(cell)) not in solid:
            a, b, c, d = (
                tuple(lines[n][cell[n] + (side, u, v)[(n - axis) % 3]] for n in range(3))
                for u, v in ((0, 0), (1, 0), (1, 1), (0, 1))
            )
            triangles += [(a, b, c), (a, c, d)] if side else [(a, c, b), (a, d, c)]
    return triangles


def as_obj(triangles: Iterable[Triangle]) -> str:
    numbers: dict[Point, int] = {}
    faces = [[numbers.setdefault(at, len(numbers) + 1) for at in corners] for corners in triangles]
    lines = [("v", *at) for at in numbers] + [("f", *face) for face in faces]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def arc(centre: float, width: float, height: float, last: float, count: int) -> list[Point]:
    return [(centre + width * math.sin(a), -height * math.cos(a)) for a in steps(0, last, count)]


def cube(n: int) -> list[Triangle]:
    return bricks([steps(0, 1, n)] * 3)


def plate(n: int) -> list[Triangle]:
    return sheet(lambda u, v: (u, 0.7 * v, 0.0), n, n)


THIRDS = steps(0, 1, 3)

CLOSED = {
    "ball": revolved(arc(0, 0.5, 0.5, math.pi, 7), 12),
    "cube:2": cube(2),
    "cube:4": cube(4),
    "fin": bricks([[0, 0.47, 0.53, 1], THIRDS, [0, 0.3, 0.6, 0.95, 1.3]], lambda c: c[2] < 2 or c[0] == 1),
    "slab": bricks([steps(0, 1, 6), steps(0, 0.7, 4), [0, 0.03]]),
    "rod": bricks([steps(0, 1.5, 12), [0, 0.1], [0, 0.1]]),
    "ring": revolved(arc(0.5, 0.15, 0.15, math.tau, 6), 14),
    "frame": bricks([steps(0, 1, 5), steps(0, 1, 5), [0, 0.2]], lambda c: bool({0, 4} & set(c[:2]))),
    "cone": revolved([(0, 0), (0.15, 0), *((0.3 * (1 - s), s) for s in steps(0, 1, 6))], 10),
    "lens": revolved([(0, -0.08), (0.18, -0.06), (0.35, -0.03), (0.5, 0), (0.35, 0.03), (0.18, 0.06), (0, 0.08)], 14),
    "pair": bricks([[0, 0.22, 0.45, 0.55, 0.78, 1], [0, 0.25, 0.5], [0, 0.25, 0.5]], lambda c: c[0] != 2),
}

OPEN = {
    "plate:4": plate(4),
    "plate:10": plate(10),
    "dish": revolved(arc(0, 0.5, 0.3, math.pi / 2, 5), 16),
    "tube": revolved([(0.25, z) for z in steps(0, 1, 7)], 12),
    "cup": [corners for corners in cube(4) if min(at[2] for at in corners) < 1],
    "strip": sheet(lambda u, v: (1.2 * u, 0.08 * v, 0.0), 16, 1),
    "corner": sheet(lambda u, v: (max(u - 0.5, 0.0), max(0.5 - u, 0.0), 0.6 * v), 12, 7),
    "tee": plate(6) + sheet(lambda u, v: (0.5, 0.7 * v, 0.5 * u), 4, 6),
}

DIELECTRIC = {
    "ball": revolved(arc(0, 0.5, 0.5, math.pi, 6), 9),
    "cube:2": cube(2),
    "slab": bricks([steps(0, 1, 4), steps(0, 0.7, 3), [0, 0.1]]),
}
