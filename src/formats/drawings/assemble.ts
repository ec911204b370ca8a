// From the strokes of a drawing to shapes: outlines with their holes and markings.
import { translation } from '../../geometry/curves.js';
import { flatten, flattenAll } from '../../geometry/flatten.js';
import { boundsOf, convexHull, distance, type Point, ringContains, signedArea } from '../../geometry/ring.js';
import type { Drawing, Pen } from '../../job/drawing.js';
import { InputError, quoted } from '../../job/errors.js';
import type { Part } from '../../job/job.js';
import { LIMITS } from '../../job/limits.js';
import { refuseBeyond } from '../../job/parse-job.js';
import { type Chain, chainStrokes, endsOfChain } from './chain.js';
import { SAME } from './graph.js';
import { Marker } from './markings.js';
import { Loop, loopFinder, nestLoops, pathLength, samplesOf } from './nesting.js';
import { ringsOf } from './rings.js';
import {
  curvesOf,
  DEFAULTS,
  type DrawingOptions,
  mappedDrawing,
  Omissions,
  type Sketch,
  type SketchStroke,
} from './sketch.js';

export type Shape = Required<Pick<Part, 'outline' | 'holes' | 'drawing'>>;

/** An open chain whose gap is less than this share of its length was meant to close. */
const NEARLY_CLOSED = 0.25;

export function isOnLayers({ layer = '0', colour }: Pen, names: string[] = []): boolean {
  return names.some((name) => [layer.toLowerCase(), colour].includes(name.trim().toLowerCase()));
}

function checkSize({ strokes }: Sketch, tolerance: number): void {
  let count = 0;
  for (const curve of curvesOf(strokes)) {
    const refuseFar = (points: Point[]): void => {
      if (points.every(([x, y]) => Math.abs(x) <= LIMITS.magnitude && Math.abs(y) <= LIMITS.magnitude)) return;
      throw new InputError(`it has a point beyond the limit of ${LIMITS.magnitude} mm`);
    };
    refuseFar(curve.kind === 'arc' ? [curve.centre, curve.u, curve.v] : curve.points);
    const points = flatten(curve, tolerance);
    refuseFar(points);
    count += points.length;
    refuseBeyond(count, LIMITS.drawingPoints, 'points on its curves');
  }
}

function describeGap(chain: Chain, { where }: Sketch): string {
  const [from, to] = endsOfChain(chain);
  const layer = chain[0].layer ? ` on layer ${quoted(chain[0].layer)}` : '';
  return `open between ${where(from)} and ${where(to)}${layer}, a gap of ${+distance(from, to).toPrecision(4)} mm`;
}

/** Refuses an outline that fails to close around other loops, which would otherwise be cut as parts. */
function reportStrays(strays: Chain[], outlines: Loop[], sketch: Sketch, tolerance: number, omit: Omissions): void {
  const near = loopFinder(outlines, 0);
  const measured = strays.map((chain) => {
    const points = flattenAll(curvesOf(chain), tolerance);
    return { chain, points, length: pathLength(points) };
  });
  for (const { chain, points, length } of measured.sort((a, b) => b.length - a.length)) {
    const nearlyClosed = distance(...endsOfChain(chain)) < NEARLY_CLOSED * length;
    const holds = ({ ring }: Loop): boolean => samplesOf(ring).every((point) => ringContains(points, point));
    if (outlines.length === 0 || (nearlyClosed && near(boundsOf(points)).some(holds))) {
      throw new InputError(
        `an outline is not closed: it is ${describeGap(chain, sketch)}. Close it, raise --gap, or ignore its layer`,
      );
    }
    if (nearlyClosed) omit.add(`an outline that is ${describeGap(chain, sketch)}`, 'which --gap can close');
    else omit.add('an open line that lies within no part', `from ${endsOfChain(chain).map(sketch.where).join(' to ')}`);
  }
}

/** With `stock`, the shapes are remnants, and their curves are flattened inward. */
export function assemble(sketch: Sketch, options: DrawingOptions, stock = false): Shape[] {
  const { tolerance = DEFAULTS.tolerance, gap = DEFAULTS.gap, cutLayers, markLayers, ignoreLayers } = options;
  const { where } = sketch;
  const fine = Math.min(tolerance, DEFAULTS.tolerance) / 2;
  const slack = 2 * fine + SAME;
  checkSize(sketch, fine);
  const omissions = new Omissions();
  const strokes = sketch.strokes.filter((stroke) => !isOnLayers(stroke, ignoreLayers));
  const isCut = (stroke: SketchStroke): boolean =>
    stroke.curves.some((curve) => curve.kind !== 'lines' || curve.points.length > 1) &&
    !isOnLayers(stroke, markLayers) &&
    (cutLayers?.length ? isOnLayers(stroke, cutLayers) : !stroke.marking);
  const chains = chainStrokes({ strokes: strokes.filter(isCut), where }, { gap, tolerance: fine }, omissions);

  const closed: Loop[] = [];
  for (const chain of chains.loops) {
    const loop = new Loop(chain, fine, slack);
    if (signedArea(convexHull(loop.ring)) > SAME * pathLength(loop.ring)) closed.push(loop);
    else omissions.add('a loop of no area', `at ${where(loop.ring[0])}`);
  }
  const crossings: Point[] = [];
  const loops = nestLoops(closed, (fault, at) => {
    if (fault === 'doubled') omissions.add('a doubled outline', `at ${where(at)}`);
    else crossings.push(at);
  });
  if (crossings.length > 0) {
    const more = crossings.length > 1 ? ` and in ${crossings.length - 1} more places` : '';
    options.onWarning?.(`closed loops cross near ${where(crossings[0])}${more}: each is read as a loop of its own`);
  }

  if (chains.divider) {
    options.onWarning?.(
      `a line at ${where(chains.divider)} divides two outlines: if it is a marking, give it another layer or colour`,
    );
  }
  const [outermost, second] = loops.filter(({ depth }) => depth === 0);
  if (!second && outermost?.ring.length === 5 && loops.some(({ depth }) => depth > 1)) {
    options.onWarning?.(
      `everything lies in the rectangle at ${where(outermost.ring[0])}: if that is a frame and no part, ignore its layer`,
    );
  }

  const drawings = new Map<Loop, Drawing>();
  for (const loop of loops.filter(({ depth }) => depth % 2 === 0)) {
    drawings.set(loop, { cuts: [...loop.children, loop].map(({ chain }) => chain), marks: [], texts: [] });
  }
  if (stock) for (const loop of loops) if (loop.depth > 0) drawings.delete(loop);
  refuseBeyond(drawings.size, LIMITS.pieces, 'pieces');
  const marker = new Marker(drawings, loopFinder(loops, slack), fine, (kind, at) =>
    omissions.add(kind, `at ${where(at)}`),
  );
  const strays = chains.open.filter((chain) => !marker.takeOpenLine(chain));
  for (const stroke of strokes) if (!isCut(stroke)) marker.takeMarking(stroke);
  for (const text of sketch.texts) if (!isOnLayers(text, ignoreLayers)) marker.takeText(text);
  reportStrays(strays, [...drawings.keys()], sketch, fine, omissions);
  omissions.report(options);
  if (drawings.size === 0) throw new InputError('it has no closed outline to cut');

  return [...drawings].map(([loop, drawing]) => {
    const rings = ringsOf(loop, tolerance, stock);
    const place = where(loop.ring[0]);
    if (!rings)
      throw new InputError(`the outline that starts at ${place} crosses itself: mend it, or ignore its layer`);
    if (rings.holesLost) {
      options.onWarning?.(`holes cross in the outline at ${place}: they are cut, but nothing is nested in them`);
    }
    const moved = mappedDrawing(translation(-loop.box.minX, -loop.box.minY), drawing);
    return { outline: rings.outline, holes: rings.holes, drawing: moved };
  });
}
