// Loose strokes as a graph: ends that meet become one node, and doubled edges one edge.
import Flatbush from 'flatbush';
import { type Curve, lines } from '../../geometry/curves.js';
import { distanceToSegment, flatten } from '../../geometry/flatten.js';
import { boundsOf, cross, distance, type Point } from '../../geometry/ring.js';
import type { SketchStroke } from './sketch.js';

/** One straight line, arc or spline. */
export interface Edge {
  curve: Curve;
  points: Point[];
  source: SketchStroke;
  /** Another edge lay on this one. */
  twice?: boolean;
}

export interface Graph {
  edges: Edge[];
  /** Edge e runs from node `nodeAt[2e]` to node `nodeAt[2e + 1]`. */
  nodeAt: number[];
  doubled: Edge[];
}

/** Points this close, in millimetres, differ only by a file's rounding. */
export const SAME = 0.002;

export function edgesOf(source: SketchStroke, tolerance: number): Edge[] {
  return source.curves.flatMap((curve) => {
    if (curve.kind !== 'lines') return [{ curve, points: flatten(curve, tolerance), source }];
    return curve.points.slice(1).map((point, i) => straight(curve.points[i], point, source));
  });
}

function straight(from: Point, to: Point, source: SketchStroke): Edge {
  const curve = lines(from, to);
  return { curve, points: curve.points, source };
}

function indexPoints(points: Point[]): Flatbush {
  const index = new Flatbush(points.length);
  for (const [x, y] of points) index.add(x, y, x, y);
  index.finish();
  return index;
}

/** Every end, the first end that it coincides with as its node, and the ends at each node. */
function meetings(edges: Edge[]): { ends: Point[]; index: Flatbush; nodeAt: number[]; endsAt: number[][] } {
  const ends = edges.flatMap(({ points }) => [points[0], points[points.length - 1]]);
  const index = indexPoints(ends);
  const nodeAt = ends.map(() => -1);
  const endsAt = ends.map(([x, y], node) => {
    if (nodeAt[node] >= 0) return [];
    const met = index.search(x - SAME, y - SAME, x + SAME, y + SAME, (end) => nodeAt[end] < 0);
    for (const end of met) nodeAt[end] = node;
    return met;
  });
  return { ends, index, nodeAt, endsAt };
}

/**
 * Cuts straight edges where another edge ends on them: always if that edge lies along them, so that the
 * doubled stretch can be dropped, and with a `reach` also if it just comes that near.
 */
export function splitAtJunctions(edges: Edge[], reach?: number): Edge[] {
  const { ends, index } = meetings(edges);
  const near = reach ?? SAME;
  return edges.flatMap((edge) => {
    if (edge.curve.kind !== 'lines') return [edge];
    const [a, b] = edge.points;
    const length = distance(a, b);
    const { minX, minY, maxX, maxY } = boundsOf(edge.points);
    const junctions = index.search(minX - near, minY - near, maxX + near, maxY + near, (end) => {
      const point = ends[end];
      if (Math.abs(cross(a, b, point)) > near * length || distanceToSegment(point, a, b) > near) return false;
      if (distance(point, a) <= 2 * near || distance(point, b) <= 2 * near) return false;
      const along = edges[end >> 1].curve.kind === 'lines' && Math.abs(cross(a, b, ends[end ^ 1])) <= SAME * length;
      return along || reach !== undefined;
    });
    if (junctions.length === 0) return [edge];
    const stops = [a, ...junctions.map((end) => ends[end]).sort((p, q) => distance(a, p) - distance(a, q)), b];
    return stops.slice(1).map((stop, i) => straight(stops[i], stop, edge.source));
  });
}

function sameCourse(a: Edge, b: Edge, slack: number): boolean {
  const follows = ({ points }: Edge, other: Point[]): boolean =>
    [0.3, 0.5, 0.7].every((share) => {
      const point = points[Math.floor(share * points.length)];
      return other.some((end, i) => i > 0 && distanceToSegment(point, other[i - 1], end) <= slack);
    });
  return follows(a, b.points) && follows(b, a.points);
}

/** Between two nodes, an edge is compared with this many others at most. */
const MOST_RIVALS = 16;

function withoutDoubles({ edges, nodeAt, doubled }: Graph, slack: number): Graph {
  const graph: Graph = { edges: [], nodeAt: [], doubled };
  const between = new Map<number, Edge[]>();
  edges.forEach((edge, e) => {
    const [from, to] = [nodeAt[2 * e], nodeAt[2 * e + 1]];
    if (from === to && edge.points.every((point) => distance(point, edge.points[0]) <= slack)) return;
    const key = Math.min(from, to) * 2 ** 24 + Math.max(from, to);
    const rivals = between.get(key) ?? [];
    const twin = rivals.find((rival) => sameCourse(rival, edge, slack));
    if (twin) {
      twin.twice = true;
      doubled.push(edge);
    } else {
      if (rivals.length < MOST_RIVALS) between.set(key, [...rivals, edge]);
      graph.edges.push(edge);
      graph.nodeAt.push(from, to);
    }
  });
  return graph;
}

/** Only loose ends reach across a gap, so that strokes shorter than the gap keep their shape. */
export function graphOf(given: Edge[], gap: number, tolerance: number): Graph {
  const slack = Math.max(gap, 2 * tolerance);
  const { edges, doubled } = withoutDoubles({ edges: given, nodeAt: meetings(given).nodeAt, doubled: [] }, slack);
  if (edges.length === 0) return { edges, nodeAt: [], doubled };
  const { ends, index, nodeAt, endsAt } = meetings(edges);
  const isLoose = (end: number): boolean => endsAt[nodeAt[end]].length === 1;
  for (const mayTake of [isLoose, (): boolean => true]) {
    ends.forEach(([x, y], end) => {
      if (!isLoose(end)) return;
      const ownFarEnd = edges[end >> 1].curve.kind === 'lines' ? nodeAt[end ^ 1] : -1;
      const free = (other: number): boolean => other !== end && nodeAt[other] !== ownFarEnd && mayTake(other);
      const [nearest] = index.neighbors(x, y, 1, gap, free);
      if (nearest === undefined) return;
      nodeAt[end] = nodeAt[nearest];
      endsAt[nodeAt[end]].push(end);
    });
  }
  return withoutDoubles({ edges, nodeAt, doubled }, slack);
}
