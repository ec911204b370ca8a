// Chains strokes into closed loops, and keeps what does not close as open strokes.

import type Flatbush from 'flatbush';
import { groupedBy } from '../../basics/grouped.js';
import { type Curve, endsOf, lines } from '../../geometry/curves.js';
import { distance, type Point } from '../../geometry/ring.js';
import type { Stroke } from '../../job/drawing.js';
import { edgeAlong, facesOf, foldsOf, halvesIn, pathsOf, runsOf } from './faces.js';
import { type Edge, edgesOf, type Graph, graphOf, indexEnds, type Mend, SAME } from './graph.js';
import { type Bridge, bridgesOf, mended, tooLarge } from './heal.js';
import { type Omissions, penKey, type Sketch, type SketchStroke, shown, styleOf } from './sketch.js';

/** Strokes that follow one another. */
export type Chain = Stroke[];

export { groupedBy };

const looksAlike = (a: Stroke, b: Stroke): boolean =>
  a.width === b.width && a.lineType === b.lineType && penKey(a) === penKey(b);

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
    if (!previous || (previous !== source && !looksAlike(previous, source))) {
      chain.push({ ...styleOf(source), curves: [] });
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

/** A closed chain, and how it came to close. */
export interface Traced {
  chain: Chain;
  /** Its first stroke. */
  source: SketchStroke;
  /** One stroke, several of one pen from end to end, or with the help of lines that may belong to something else. */
  closedBy: 'itself' | 'its like' | 'others';
  mends: (Mend & { at: Point })[];
}

export interface Tracing {
  gap: number;
  tolerance: number;
  /** Whether wider gaps than `gap` are closed, in proportion to the loop. */
  heals: boolean;
  /** Which lines between two faces are left open. */
  folds: 'none' | 'of trays' | 'all';
}

export interface Chains {
  loops: Traced[];
  open: Chain[];
  /** On lines that are drawn once, yet bound two loops. */
  dividers: Point[];
  /** On lines between two faces that were left open. */
  folds: Point[];
}

const MOST_ROUNDS = 4;

/** The faces with as many of the bridges as stay in proportion to them and divide none. */
function bridged(plain: Graph, offered: Bridge[]): { graph: Graph; faces: number[][] } {
  let bridges = offered;
  for (let round = 0; bridges.length > 0 && round < MOST_ROUNDS; round++) {
    const edges = plain.edges.concat(bridges.map(({ edge }) => edge));
    const graph = { ...plain, edges, nodeAt: plain.nodeAt.concat(bridges.flatMap(({ nodes }) => nodes)) };
    const faces = facesOf(graph);
    const bounding = halvesIn(graph, faces);
    const mending = faces.filter((face) => face.some((half) => half >= plain.nodeAt.length));
    const refused = new Set(mending.flatMap((face) => tooLarge(face.map((half) => edgeAlong(graph, half)))));
    const divides = (i: number): boolean =>
      bounding[plain.nodeAt.length + 2 * i] + bounding[plain.nodeAt.length + 2 * i + 1] > 1;
    const dividing = bridges.some((_, i) => divides(i));
    const kept = bridges.filter(({ edge }, i) => (dividing ? !divides(i) : !(edge.mend && refused.has(edge.mend))));
    if (kept.length === bridges.length) return { graph, faces };
    bridges = kept;
  }
  return { graph: plain, faces: facesOf(plain) };
}

class Tracer {
  readonly chains: Chains = { loops: [], open: [], dividers: [], folds: [] };
  private readonly foldLines: Edge[] = [];
  private index?: Flatbush;

  constructor(
    private readonly edges: Edge[],
    private readonly tracing: Tracing,
    private readonly onDoubled: (at: Point) => void,
  ) {}

  private connect(edges: Edge[], reach?: number): Graph {
    const graph = graphOf(edges, this.tracing.gap, this.tracing.tolerance, reach);
    for (const { points } of graph.doubled) this.onDoubled(points[0]);
    return graph;
  }

  /** Whether a line in another pen goes on from both ends of the bridge, so that there is no gap. */
  private isNeedless({ edge }: Bridge, pool: Edge[]): boolean {
    if (pool.length === this.edges.length) return false;
    this.index ??= indexEnds(this.edges);
    const isForeign = (end: number): boolean => penKey(this.edges[end >> 1].source) !== penKey(edge.source);
    return edge.points.every(([x, y]) => this.index?.search(x - SAME, y - SAME, x + SAME, y + SAME, isForeign).length);
  }

  /** Returns the edges that are in no loop. */
  private takeLoops(pool: Edge[], reach?: number, mayHeal = true): Edge[] {
    if (pool.length === 0 || (pool.length === 1 && pool[0].curve.kind === 'lines')) return pool;
    const { gap, heals, folds } = this.tracing;
    const plain = this.connect(pool, reach);
    const { looseEnds, onward } = pathsOf(plain);
    const offered = mayHeal ? bridgesOf(plain, looseEnds, onward, { slack: Math.max(gap, SAME), gaps: heals }) : [];
    const { graph, faces } = bridged(
      plain,
      offered.filter((bridge) => !this.isNeedless(bridge, pool)),
    );
    const floors = folds === 'none' ? [] : foldsOf(graph, faces, folds === 'all');
    if (floors.length > 0) {
      const lying = new Set(floors.flat().map((half) => graph.edges[half >> 1]));
      for (const edge of lying) this.foldLines.push(edge);
      for (const [half] of floors) this.chains.folds.push(graph.edges[half >> 1].points[0]);
      return this.takeLoops(
        plain.edges.filter((edge) => !lying.has(edge)),
        reach,
      );
    }
    const bounding = halvesIn(graph, faces);
    const divider = graph.edges.find(({ twice }, e) => !twice && bounding[2 * e] && bounding[2 * e + 1]);
    if (divider) this.chains.dividers.push(divider.points[0]);
    for (const face of faces) {
      const around = face.map((half) => edgeAlong(graph, half));
      const chain = joined(mended(around), true);
      const mends = around.flatMap(({ mend, points }) => (mend ? [{ ...mend, at: mend.meet ?? points[0] }] : []));
      const isMixed = reach !== undefined || chain.some((stroke) => penKey(stroke) !== penKey(chain[0]));
      this.chains.loops.push({ chain, source: around[0].source, closedBy: isMixed ? 'others' : 'its like', mends });
    }
    return plain.edges.filter((_, e) => !bounding[2 * e] && !bounding[2 * e + 1]);
  }

  trace(): Chains {
    // Like joins like first, so that a bend line in another colour does not cut a part in two.
    const likenesses = [
      (s: SketchStroke) => `${s.group}\n${penKey(s)}`,
      (s: SketchStroke) => s.group ?? '',
      penKey,
      () => '',
    ];
    let loose = this.edges;
    let tried = -1;
    for (const likeness of likenesses) {
      const groups = [...groupedBy(loose, ({ source }) => likeness(source)).values()];
      if (groups.length > 1 || tried !== 1) loose = groups.flatMap((edges) => this.takeLoops(edges));
      tried = groups.length;
    }
    loose = this.takeLoops(loose, Math.max(this.tracing.gap, SAME), false);
    for (const edges of [...groupedBy(loose, ({ source }) => penKey(source)).values(), this.foldLines]) {
      for (const run of edges.length > 0 ? runsOf(this.connect(edges)) : []) this.chains.open.push(joined(run, false));
    }
    return this.chains;
  }
}

export function chainStrokes(
  { strokes, inFile }: Pick<Sketch, 'strokes' | 'inFile'>,
  tracing: Tracing,
  omissions: Omissions,
): Chains {
  const closed: Traced[] = [];
  const loose = strokes.flatMap((source) => {
    const edges = edgesOf(source, tracing.tolerance).filter(
      ({ points }) => points.length > 2 || distance(points[0], points[1]),
    );
    const points = edges.flatMap((edge) => edge.points);
    const opening = points.length > 3 ? distance(points[0], points[points.length - 1]) : Infinity;
    if (opening > Math.max(tracing.gap, SAME) || points.every((point) => distance(point, points[0]) <= 2 * opening))
      return edges;
    closed.push({ chain: joined(edges, true), source, closedBy: 'itself', mends: [] });
    return [];
  });
  const chains = new Tracer(loose, tracing, (at) => omissions.add('a doubled line', `at ${shown(inFile(at))}`)).trace();
  return { ...chains, loops: closed.concat(chains.loops) };
}
