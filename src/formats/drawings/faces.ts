// Walks in a graph of strokes: round its faces, and along what is left.
import { signedArea } from '../../geometry/ring.js';
import { type Edge, type Graph, SAME } from './graph.js';
import { flipped } from './heal.js';

/** A half is an edge in one direction: 2e forwards, 2e + 1 backwards. It starts at `nodeAt[half]`. */
export const edgeAlong = ({ edges }: Graph, half: number): Edge =>
  half & 1 ? flipped(edges[half >> 1]) : edges[half >> 1];

/** For each half, the next of those that start at its node, in a circle. */
function siblingsOf({ nodeAt }: Graph): Int32Array {
  const first = new Int32Array(nodeAt.reduce((most, node) => Math.max(most, node), 0) + 1).fill(-1);
  const siblings = new Int32Array(nodeAt.length);
  nodeAt.forEach((node, half) => {
    if (first[node] < 0) first[node] = siblings[half] = half;
    else [siblings[half], siblings[first[node]]] = [siblings[first[node]], half];
  });
  return siblings;
}

/** The halves that start where nothing else does, and the half that follows one where just two meet. */
export function pathsOf(graph: Graph): { looseEnds: number[]; onward: (half: number) => number | undefined } {
  const siblings = siblingsOf(graph);
  const looseEnds: number[] = [];
  for (let half = 0; half < siblings.length; half++) if (siblings[half] === half) looseEnds.push(half);
  const onward = (half: number): number | undefined => {
    const other = siblings[half ^ 1];
    return other !== (half ^ 1) && siblings[other] === (half ^ 1) ? other : undefined;
  };
  return { looseEnds, onward };
}

/** For each half, the one that turns furthest left at its end. */
function leftTurns(graph: Graph): Int32Array {
  const heading = (half: number): number => {
    const { points } = graph.edges[half >> 1];
    const [from, to] = half & 1 ? [points[points.length - 1], points[points.length - 2]] : points;
    return Math.atan2(to[1] - from[1], to[0] - from[0]);
  };
  const siblings = siblingsOf(graph);
  const next = new Int32Array(siblings.length).fill(-1);
  for (let first = 0; first < siblings.length; first++) {
    if (next[first ^ 1] >= 0) continue;
    const halves = [first];
    for (let half = siblings[first]; half !== first; half = siblings[half]) halves.push(half);
    if (halves.length > 2) halves.sort((a, b) => heading(a) - heading(b) || a - b);
    for (const [i, half] of halves.entries()) next[half ^ 1] = halves[(i + halves.length - 1) % halves.length];
  }
  return next;
}

/** The loops around the faces of the graph, as halves. */
function allFaces(graph: Graph): number[][] {
  const { edges, nodeAt } = graph;
  const next = leftTurns(graph);
  const pointsOf = (half: number) => (half & 1 ? edges[half >> 1].points.toReversed() : edges[half >> 1].points);
  const faces: number[][] = [];
  const walked = new Uint8Array(nodeAt.length);
  for (let first = 0; first < nodeAt.length; first++) {
    if (walked[first]) continue;
    const path: number[] = [];
    const placeOf = new Map<number, number>();
    // Each return to a node closes a cycle. Spurs and bridges close cycles of no area.
    for (let half = first; !walked[half]; half = next[half]) {
      walked[half] = 1;
      placeOf.set(nodeAt[half], path.push(half) - 1);
      const place = placeOf.get(nodeAt[half ^ 1]);
      if (place === undefined) continue;
      const cycle = path.splice(place);
      for (const member of cycle) placeOf.delete(nodeAt[member]);
      if (cycle.length === 2 && cycle[0] === (cycle[1] ^ 1)) continue;
      if (signedArea(cycle.flatMap(pointsOf)) > SAME ** 2) faces.push(cycle);
    }
  }
  return faces;
}

/** A flag for each half that bounds one of the faces. */
export function halvesIn({ nodeAt }: Graph, faces: number[][]): Uint8Array {
  const flags = new Uint8Array(nodeAt.length);
  for (const face of faces) for (const half of face) flags[half] = 1;
  return flags;
}

/** Parts that touch draw their common edges twice. A face that only their single edges bound is the waste between them. */
export function facesOf(graph: Graph): number[][] {
  const faces = allFaces(graph);
  const isTwice = (half: number): boolean => graph.edges[half >> 1].twice;
  const ofTouching = halvesIn(
    graph,
    faces.filter((face) => face.some(isTwice)),
  );
  return faces.filter((face) => !face.every((half) => !isTwice(half) && ofTouching[half ^ 1]));
}

/**
 * Lines that are drawn once between two faces, in sets. Unless `all` are wanted, only those round a face like the floor
 * of a tray: a flap on every side, and every corner on the outline.
 */
export function foldsOf(graph: Graph, faces: number[][], all: boolean): number[][] {
  const bounding = halvesIn(graph, faces);
  const isShared = (half: number): boolean => bounding[half ^ 1] > 0 && !graph.edges[half >> 1].twice;
  if (all) return faces.map((face) => face.filter(isShared)).filter((shared) => shared.length > 0);
  const inner = faces.filter((face) => face.every(isShared));
  if (inner.length === 0) return inner;
  const onOutline = new Set(faces.flat().flatMap((half) => (bounding[half ^ 1] ? [] : [graph.nodeAt[half]])));
  return inner.filter((face) => face.every((half) => onOutline.has(graph.nodeAt[half])));
}

/** The runs of edges between the nodes where other than two meet. */
export function runsOf(graph: Graph): Edge[][] {
  const { onward } = pathsOf(graph);
  const halves = [...graph.nodeAt.keys()];
  const taken = new Uint8Array(graph.edges.length);
  const runs: Edge[][] = [];
  for (const first of halves.filter((half) => onward(half ^ 1) === undefined).concat(halves)) {
    const run: Edge[] = [];
    for (let half: number | undefined = first; half !== undefined && !taken[half >> 1]; half = onward(half)) {
      taken[half >> 1] = 1;
      run.push(edgeAlong(graph, half));
    }
    if (run.length > 0) runs.push(run);
  }
  return runs;
}
