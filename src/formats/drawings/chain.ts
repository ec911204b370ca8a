// Chains strokes into closed loops, and keeps what does not close as open strokes.
import { type Curve, endsOf, lines, reversed } from '../../geometry/curves.js';
import { distance, type Point, signedArea } from '../../geometry/ring.js';
import type { Stroke } from '../../job/drawing.js';
import { type Edge, edgesOf, type Graph, graphOf, SAME, splitAtJunctions } from './graph.js';
import { type Omissions, penKey, penOf, type Sketch, type SketchStroke } from './sketch.js';

/** Strokes that follow one another. */
export type Chain = Stroke[];

export function groupedBy<T, Key>(items: T[], keyOf: (item: T, index: number) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  items.forEach((item, index) => {
    const key = keyOf(item, index);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  });
  return groups;
}

/** A half is an edge in one direction: 2e forwards, 2e + 1 backwards. It starts at `nodeAt[half]`. */
function edgeAlong({ edges }: Graph, half: number): Edge {
  const edge = edges[half >> 1];
  return half & 1 ? { ...edge, curve: reversed(edge.curve), points: edge.points.toReversed() } : edge;
}

const halvesByNode = ({ nodeAt }: Graph): Map<number, number[]> =>
  groupedBy([...nodeAt.keys()], (half) => nodeAt[half]);

/** The loops around the faces of the graph, as halves. */
function facesOf(graph: Graph): number[][] {
  const { edges, nodeAt } = graph;
  const heading = (half: number): number => {
    const { points } = edges[half >> 1];
    const [from, to] = half & 1 ? [points[points.length - 1], points[points.length - 2]] : points;
    return Math.atan2(to[1] - from[1], to[0] - from[0]);
  };
  const next = new Int32Array(nodeAt.length);
  for (const halves of halvesByNode(graph).values()) {
    if (halves.length > 2) halves.sort((a, b) => heading(a) - heading(b));
    for (const [i, half] of halves.entries()) next[half ^ 1] = halves[(i + halves.length - 1) % halves.length];
  }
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
      if (signedArea(cycle.flatMap((member) => edgeAlong(graph, member).points)) > SAME ** 2) faces.push(cycle);
    }
  }
  return faces;
}

/** Parts that touch draw their common edges twice. A face that only their single edges bound is the waste between them. */
function withoutWaste({ edges }: Graph, faces: number[][]): number[][] {
  const ofTouching = new Set(faces.filter((face) => face.some((half) => edges[half >> 1].twice)).flat());
  return faces.filter((face) => !face.every((half) => !edges[half >> 1].twice && ofTouching.has(half ^ 1)));
}

/** The runs of edges between the nodes where other than two meet. */
function runsOf(graph: Graph): Edge[][] {
  const halvesAt = halvesByNode(graph);
  const onward = (half: number): number | undefined => {
    const halves = halvesAt.get(graph.nodeAt[half ^ 1]);
    return halves?.length === 2 ? halves[0] + halves[1] - (half ^ 1) : undefined;
  };
  const halves = [...graph.nodeAt.keys()];
  const taken = new Set<number>();
  const runs: Edge[][] = [];
  for (const first of halves.filter((half) => onward(half ^ 1) === undefined).concat(halves)) {
    const run: Edge[] = [];
    for (let half: number | undefined = first; half !== undefined && !taken.has(half >> 1); half = onward(half)) {
      taken.add(half >> 1);
      run.push(edgeAlong(graph, half));
    }
    if (run.length > 0) runs.push(run);
  }
  return runs;
}

/** Makes the edges meet, by moving the end of a straight one or else adding one, and joins those of one pen. */
function joined(edges: Edge[], closed: boolean): Chain {
  const ends = edges.map(({ points }): Point[] => [points[0], points[points.length - 1]]);
  const after = (i: number): number => (closed ? (i + 1) % edges.length : Math.min(i + 1, edges.length - 1));
  const meets = (i: number): boolean => closed || i < edges.length - 1;
  edges.forEach(({ curve }, i) => {
    if (!meets(i)) return;
    if (curve.kind === 'lines') ends[i][1] = ends[after(i)][0];
    else if (edges[after(i)].curve.kind === 'lines') ends[after(i)][0] = ends[i][1];
  });
  const chain: Chain = [];
  const append = (curve: Curve): void => {
    const { curves } = chain[chain.length - 1];
    const last = curves.at(-1);
    if (curve.kind === 'lines' && last?.kind === 'lines') last.points.push(curve.points[1]);
    else curves.push(curve);
  };
  edges.forEach(({ curve, source }, i) => {
    const previous = edges[i - 1]?.source;
    if (!previous || (previous !== source && penKey(previous) !== penKey(source))) {
      chain.push({ ...penOf(source), curves: [] });
    }
    append(curve.kind === 'lines' ? lines(...ends[i]) : curve);
    if (meets(i) && distance(ends[i][1], ends[after(i)][0]) > SAME) append(lines(ends[i][1], ends[after(i)][0]));
  });
  return chain;
}

export function endsOfChain(chain: Chain): [Point, Point] {
  const { curves } = chain[chain.length - 1];
  return [endsOf(chain[0].curves[0])[0], endsOf(curves[curves.length - 1])[1]];
}

/** `divider` is on a line that is drawn once, yet bounds two loops. */
export function chainStrokes(
  { strokes, where }: Pick<Sketch, 'strokes' | 'where'>,
  { gap, tolerance }: { gap: number; tolerance: number },
  omissions: Omissions,
): { loops: Chain[]; open: Chain[]; divider?: Point } {
  const loops: Chain[] = [];
  let divider: Point | undefined;
  let loose = strokes.flatMap((stroke) => {
    const edges = edgesOf(stroke, tolerance).filter(
      ({ points }) => points.length > 2 || distance(points[0], points[1]),
    );
    const points = edges.flatMap((edge) => edge.points);
    const opening = points.length > 3 ? distance(points[0], points[points.length - 1]) : Infinity;
    if (opening > Math.max(gap, SAME) || points.every((point) => distance(point, points[0]) <= 2 * opening))
      return edges;
    loops.push(joined(edges, true));
    return [];
  });
  const connect = (edges: Edge[], reach?: number): Graph => {
    const graph = graphOf(splitAtJunctions(edges, reach), gap, tolerance);
    for (const { points } of graph.doubled) omissions.add('a doubled line', `at ${where(points[0])}`);
    return graph;
  };
  const takeLoops = (edges: Edge[], reach?: number): Edge[] => {
    if (edges.length < 2) return edges;
    const graph = connect(edges, reach);
    const faces = withoutWaste(graph, facesOf(graph));
    const halves = new Set(faces.flat());
    const common = [...halves].find((half) => halves.has(half ^ 1) && !graph.edges[half >> 1].twice);
    if (common !== undefined) divider ??= graph.edges[common >> 1].points[0];
    const used = new Set([...halves].map((half) => half >> 1));
    for (const face of faces) {
      const around = face.map((half) => edgeAlong(graph, half));
      loops.push(joined(around, true));
    }
    return graph.edges.filter((_, e) => !used.has(e));
  };
  // Like joins like first, so that a bend line in another colour does not cut a part in two.
  const likenesses = [
    (s: SketchStroke) => `${s.group}\n${penKey(s)}`,
    (s: SketchStroke) => s.group ?? '',
    penKey,
    () => '',
  ];
  let tried = -1;
  for (const likeness of likenesses) {
    const groups = [...groupedBy(loose, ({ source }) => likeness(source)).values()];
    if (groups.length > 1 || tried !== 1) loose = groups.flatMap((edges) => takeLoops(edges));
    tried = groups.length;
  }
  loose = takeLoops(loose, Math.max(gap, SAME));
  return { loops, divider, open: loose.length > 0 ? runsOf(connect(loose)).map((run) => joined(run, false)) : [] };
}
