// Loose strokes as a graph: ends that meet become one node, and doubled edges one edge.
import Flatbush from 'flatbush';
import { type Curve, lines } from '../../geometry/curves.js';
import { distanceToSegment, flatten } from '../../geometry/flatten.js';
import { boundsOf, cross, distance, type Point } from '../../geometry/ring.js';
import type { SketchStroke } from './sketch.js';

export interface Mend {
  kind: 'gap' | 'tab' | 'overshoot';
  /** In millimetres. */
  size: number;
  /** Where the lines on either side are made to end. Without it a straight line joins them. */
  meet?: Point;
}

/** One straight line, arc or spline. */
export interface Edge {
  curve: Curve;
  points: Point[];
  source: SketchStroke;
  /** Another edge lay on this one. */
  twice: boolean;
  /** It is not in the drawing, but bridges two loose ends. */
  mend?: Mend;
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
    if (curve.kind !== 'lines' || curve.points.length === 2) {
      return [{ curve, points: flatten(curve, tolerance), source, twice: false }];
    }
    return curve.points.slice(1).map((point, i) => straight(curve.points[i], point, source));
  });
}

export function straight(from: Point, to: Point, source: SketchStroke): Edge {
  const curve = lines(from, to);
  return { curve, points: curve.points, source, twice: false };
}

/** End 2e starts edge e, and end 2e + 1 finishes it. */
function endOf(edges: Edge[], end: number): Point {
  const { points } = edges[end >> 1];
  return points[end & 1 ? points.length - 1 : 0];
}

export function indexEnds(edges: Edge[]): Flatbush {
  const index = new Flatbush(2 * edges.length);
  for (let end = 0; end < 2 * edges.length; end++) index.add(...endOf(edges, end));
  index.finish();
  return index;
}

/** For each end, the first end that it coincides with, as its node. */
function nodesOf(edges: Edge[], index: Flatbush): number[] {
  const nodeAt = new Array<number>(2 * edges.length).fill(-1);
  const isFree = (end: number): boolean => nodeAt[end] < 0;
  for (let node = 0; node < nodeAt.length; node++) {
    if (!isFree(node)) continue;
    const [x, y] = endOf(edges, node);
    for (const end of index.search(x - SAME, y - SAME, x + SAME, y + SAME, isFree)) nodeAt[end] = node;
  }
  return nodeAt;
}

/**
 * Cuts straight edges where another edge ends on them: always if that edge lies along them, so that the
 * doubled stretch can be dropped, and with a `reach` also if it just comes that near.
 */
function splitAtJunctions(edges: Edge[], index: Flatbush, reach?: number): Edge[] {
  const at = (end: number): Point => endOf(edges, end);
  const near = reach ?? SAME;
  return edges.flatMap((edge) => {
    if (edge.curve.kind !== 'lines') return [edge];
    const [a, b] = edge.points;
    const length = distance(a, b);
    const { minX, minY, maxX, maxY } = boundsOf(edge.points);
    const junctions = index.search(minX - near, minY - near, maxX + near, maxY + near, (end) => {
      const point = at(end);
      if (Math.abs(cross(a, b, point)) > near * length || distanceToSegment(point, a, b) > near) return false;
      if (distance(point, a) <= 2 * near || distance(point, b) <= 2 * near) return false;
      const along = edges[end >> 1].curve.kind === 'lines' && Math.abs(cross(a, b, at(end ^ 1))) <= SAME * length;
      return along || reach !== undefined;
    });
    if (junctions.length === 0) return [edge];
    const stops = [a, ...junctions.map(at).sort((p, q) => distance(a, p) - distance(a, q)), b];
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

/** At a node, an edge is compared with this many others at most. */
const MOST_RIVALS = 32;

function withoutDoubles({ edges, nodeAt, doubled }: Graph, slack: number): Graph {
  const graph: Graph = { edges: [], nodeAt: [], doubled };
  // The kept edges whose lower node is n: lastAt[n], previous[lastAt[n]] and so on, to −1.
  const lastAt = new Int32Array(nodeAt.reduce((most, node) => Math.max(most, node), 0) + 1).fill(-1);
  const previous = new Int32Array(edges.length);
  edges.forEach((edge, e) => {
    const [from, to] = [nodeAt[2 * e], nodeAt[2 * e + 1]];
    if (from === to && edge.points.every((point) => distance(point, edge.points[0]) <= slack)) return;
    const lower = Math.min(from, to);
    for (let k = lastAt[lower], tried = 0; k >= 0 && tried < MOST_RIVALS; k = previous[k], tried++) {
      if (nodeAt[2 * k] + nodeAt[2 * k + 1] !== from + to || !sameCourse(edges[k], edge, slack)) continue;
      edges[k].twice = true;
      doubled.push(edge);
      return;
    }
    [previous[e], lastAt[lower]] = [lastAt[lower], e];
    graph.edges.push(edge);
    graph.nodeAt.push(from, to);
  });
  return graph;
}

/** Only loose ends reach across a gap, so that strokes shorter than the gap keep their shape. */
export function graphOf(given: Edge[], gap: number, tolerance: number, reach?: number): Graph {
  const slack = Math.max(gap, 2 * tolerance);
  let index = indexEnds(given);
  const split = splitAtJunctions(given, index, reach);
  if (split.length > given.length) index = indexEnds(split);
  const single = withoutDoubles({ edges: split, nodeAt: nodesOf(split, index), doubled: [] }, slack);
  const { edges, doubled } = single;
  if (edges.length === 0) return single;
  if (edges.length < split.length) index = indexEnds(edges);
  const nodeAt = edges.length < split.length ? nodesOf(edges, index) : single.nodeAt;
  const degrees = new Int32Array(nodeAt.length);
  for (const node of nodeAt) degrees[node]++;
  if (!degrees.includes(1)) return { edges, nodeAt, doubled };
  const isLoose = (end: number): boolean => degrees[nodeAt[end]] === 1;
  for (const mayTake of [isLoose, (): boolean => true]) {
    for (let end = 0; end < nodeAt.length; end++) {
      if (!isLoose(end)) continue;
      const ownFarEnd = edges[end >> 1].curve.kind === 'lines' ? nodeAt[end ^ 1] : -1;
      const free = (other: number): boolean => other !== end && nodeAt[other] !== ownFarEnd && mayTake(other);
      const [nearest] = index.neighbors(...endOf(edges, end), 1, gap, free);
      if (nearest === undefined) continue;
      nodeAt[end] = nodeAt[nearest];
      degrees[nodeAt[end]]++;
    }
  }
  return withoutDoubles({ edges, nodeAt, doubled }, slack);
}
