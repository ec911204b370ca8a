"""Judges layouts of one sheet with GEOS. Reads a {job, result} a line, and prints valid, invalid or close for each.

"close" is a layout that fails with half the tolerance and passes with three times it: either verdict is fair there.
"""
import json
import math
import sys
from itertools import combinations

from shapely.geometry import Polygon
from shapely.ops import unary_union
from shapely.validation import make_valid


def joined(ring):
    """Without the closest twins, on which GEOS's inward buffer can come out empty."""
    return [point for point, before in zip(ring, ring[-1:] + ring) if math.dist(point, before) > 1e-10]


def region(outline, holes=()):
    """Rounding can make an outline cross itself between twin vertices, and GEOS takes only valid ones."""
    shape = make_valid(Polygon(joined(outline), [joined(hole) for hole in holes]))
    return unary_union([each for each in getattr(shape, "geoms", [shape]) if each.area > 0])


def placed(part, at):
    cos, sin = math.cos(math.radians(at["rotation"])), math.sin(math.radians(at["rotation"]))
    flip = -1 if at["mirrored"] else 1
    rings = [part["outline"], *(part["holes"] if part["fillHoles"] else [])]
    rings = [[(flip * x * cos - y * sin + at["x"], flip * x * sin + y * cos + at["y"]) for x, y in r] for r in rings]
    return region(rings[0], rings[1:])


def clash(a, b, gap, slack):
    distance = a.distance(b)
    if distance > 0 or gap > slack:
        return distance < gap - slack
    return a.buffer(-slack).intersects(b) or b.buffer(-slack).intersects(a)


def verdict(job, result):
    [sheet], [used] = job["sheets"], result["sheets"]
    stock = region(sheet["outline"])
    outside = stock.envelope.buffer(used["width"], join_style=2).difference(stock)
    pieces = [placed(part, at) for part, at in zip(job["parts"], used["placements"])]
    pairs = [(a, b, job["spacing"]) for a, b in combinations(pieces, 2)]
    pairs += [(a, b, job["margin"]) for a in pieces for b in [outside, *map(region, sheet["defects"])]]
    slack = 1e-6 * used["width"]
    if not any(clash(*pair, slack / 2) for pair in pairs):
        return "valid"
    return "invalid" if any(clash(*pair, 3 * slack) for pair in pairs) else "close"


for line in sys.stdin:
    print(verdict(**json.loads(line)))
