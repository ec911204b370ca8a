// From the strokes of a drawing to shapes: roles, then loops, then guesses, then parts with their holes and markings.
import { flatten, flattenAll } from '../../geometry/flatten.js';
import { boundsOf, convexHull, distance, type Point, signedArea } from '../../geometry/ring.js';
import type { Drawing, Stroke } from '../../job/drawing.js';
import { InputError, quoted } from '../../job/errors.js';
import { LIMITS } from '../../job/limits.js';
import { refuseBeyond } from '../../job/parse-job.js';
import { type Chain, chainStrokes, type Traced, type Tracing } from './chain.js';
import type { Overview } from './choices.js';
import { type Change, change, Doubts, type Finding, sentenceOf } from './doubts.js';
import { SAME } from './graph.js';
import { findingOf, Guesser } from './guesses.js';
import { diagonalOf, pathLength } from './heal.js';
import { Marker } from './markings.js';
import { descendantsOf, Loop, loopFinder, nestLoops, samplesOf, withoutLoops } from './nesting.js';
import { outerLines } from './outer-lines.js';
import { crossingOf, ringsOf } from './rings.js';
import { groupId, isFinal, penName, Roles } from './roles.js';
import { type Found, type Located, type Shape, shapesOf } from './shapes.js';
import {
  curvesOf,
  DEFAULTS,
  type DrawingOptions,
  Omissions,
  penKey,
  type Sketch,
  type SketchStroke,
  shown,
  styleOf,
} from './sketch.js';
import { nearLoops, type Opening, openOutlines, type Stray } from './strays.js';

export type { Shape };

/** A loop narrower than this, in millimetres and as a share of its length, is a line drawn out and back. */
const SLIVER = [0.05, 0.002];
const MENDS = {
  gap: ['a gap in an outline', 'it is closed'],
  tab: ['a holding tab or a gap in an outline', 'it is closed, and cut through'],
  overshoot: ['lines that overshoot their corner', 'they are trimmed'],
};

const isLine = ({ curves }: Stroke): boolean =>
  curves.some((curve) => curve.kind !== 'lines' || curve.points.length > 1);
const millimetres = (length: number): string => `${+length.toPrecision(4)} mm`;

function checkSize({ strokes }: Sketch, tolerance: number): void {
  let count = 0;
  const refuseFar = (points: Point[]): void => {
    if (points.every(([x, y]) => Math.abs(x) <= LIMITS.magnitude && Math.abs(y) <= LIMITS.magnitude)) return;
    throw new InputError(`it has a point beyond the limit of ${LIMITS.magnitude} mm`);
  };
  for (const curve of curvesOf(strokes)) {
    refuseFar(curve.kind === 'arc' ? [curve.centre, curve.u, curve.v] : curve.points);
    const points = flatten(curve, tolerance);
    refuseFar(points);
    count += points.length;
    refuseBeyond(count, LIMITS.drawingPoints, 'points on its curves');
  }
}

/** A machine goes by layer or by colour, so a loop that is not to be cut leaves the cut's own. */
function apartFrom(cut: Stroke, stroke: Stroke): Stroke {
  if (penKey(stroke) !== penKey(cut)) return stroke;
  const pen = stroke.colour === '#0000ff' ? { colour: '#00ff00', aci: 3 } : { colour: '#0000ff', aci: 5 };
  return { ...stroke, layer: 'MARK', ...pen };
}

class Assembly {
  private readonly omissions = new Omissions();
  private readonly roles: Roles;
  private readonly tracing: Tracing;
  private readonly slack: number;
  private loops: Loop[] = [];
  /** Open lines among the cuts. */
  private open: Chain[] = [];
  private marks: SketchStroke[] = [];
  private doubtful = new Set<Loop>();
  /** Why a group's loops are not cut, by its id. */
  private readonly guessed = new Map<string, { role: 'mark' | 'ignore'; reason: string }>();
  private readonly faults: { finding: Finding; at: Point; lines: Point[][] }[] = [];
  private found: Found[] = [];

  /** With `stock`, the shapes are remnants: every line is an edge, and curves are flattened inward. */
  constructor(
    private readonly sketch: Sketch,
    private readonly options: DrawingOptions,
    private readonly doubts: Doubts,
    private readonly stock: boolean,
  ) {
    const { tolerance = DEFAULTS.tolerance, gap, asDrawn } = options;
    const fine = Math.min(tolerance, DEFAULTS.tolerance) / 2;
    this.tracing = {
      gap: gap ?? DEFAULTS.gap,
      tolerance: fine,
      heals: gap === undefined,
      folds: !stock && !asDrawn?.includes('fold'),
    };
    this.slack = 2 * fine + SAME;
    this.roles = new Roles(sketch.colours, options);
  }

  private readonly where = (point: Point): string => shown(this.sketch.inFile(point));
  private readonly pathOf = (strokes: Stroke[]): Point[] => flattenAll(curvesOf(strokes), this.tracing.tolerance);
  private readonly loopOf = (traced: Traced): Loop => new Loop(traced, this.tracing.tolerance, this.slack);

  private chooseCuts(): SketchStroke[] {
    const { roles, stock } = this;
    const { strokes } = this.sketch;
    const isSetAside = (stroke: SketchStroke, role: string): boolean =>
      roles.of(stroke).role === role && !isFinal(roles.of(stroke));
    // A remnant's edge may be on any layer. And a drawing with nothing else to cut means what it has.
    const choices = [
      (stroke: SketchStroke) => roles.of(stroke).role === 'cut' || (stock && !isFinal(roles.of(stroke))),
      (stroke: SketchStroke) => isSetAside(stroke, 'mark'),
      (stroke: SketchStroke) => isSetAside(stroke, 'ignore'),
    ];
    const isCut = choices.find((choice) => strokes.some((stroke) => isLine(stroke) && choice(stroke))) ?? choices[0];
    const cuts = strokes.filter((stroke) => isLine(stroke) && isCut(stroke));
    for (const stroke of strokes) {
      const { role, by } = roles.of(stroke);
      const at = (): Point => this.pathOf([stroke])[0];
      if (isLine(stroke) && isCut(stroke)) {
        if (role === 'cut' || stock) continue;
        this.doubts.add(
          { kind: 'role', found: `only lines that look like marks, in ${penName(stroke)},`, choice: 'they are cut' },
          at(),
        );
      } else if (role !== 'ignore') this.marks.push(stroke);
      else if (by !== 'user') {
        const changes = (['cut', 'mark'] as const).map((other) =>
          change({ roles: { [groupId(stroke)]: other } }, `${other} them`),
        );
        this.doubts.add(
          {
            kind: 'role',
            found: `lines in ${penName(stroke)}`,
            choice: 'they are taken for notes, and left out',
            changes,
          },
          at(),
        );
      }
    }
    return cuts;
  }

  private nest(loops: Loop[], told: boolean): void {
    this.loops = nestLoops(loops, (fault, at, loop) => {
      if (!told || (loop.source.fill?.only && fault === 'doubled')) return;
      if (fault === 'doubled') this.omissions.add('a doubled outline', `at ${this.where(at)}`);
      else
        this.doubts.add(
          { kind: 'crossing', found: 'closed loops cross', choice: 'each is read as a loop of its own' },
          at,
        );
    });
  }

  private trace(strokes: SketchStroke[]): void {
    const chains = chainStrokes({ ...this.sketch, strokes }, this.tracing, this.omissions);
    const loops = chains.loops.map(this.loopOf).filter(({ ring, chain }) => {
      const length = pathLength(ring) / 2;
      const width = signedArea(convexHull(ring)) / length;
      if (width > Math.max(2 * SAME, Math.min(SLIVER[0], SLIVER[1] * length))) return true;
      if (length > SLIVER[0]) this.open.push(chain);
      else this.omissions.add('a loop of no area', `at ${this.where(ring[0])}`);
      return false;
    });
    this.nest(loops, true);
    this.open = this.open.concat(chains.open);
    for (const at of chains.folds) this.doubts.add(findingOf('fold'), at);
    for (const at of chains.dividers) {
      const choice = 'both are parts. If it is a marking, give it another layer, colour or line type';
      this.doubts.add({ kind: 'divider', found: 'a line divides two outlines', choice }, at);
    }
  }

  private markInstead(loop: Loop, reason: string): void {
    this.guessed.set(groupId(loop.source), { role: 'mark', reason });
    const cut = loop.parent?.chain[0] ?? loop.chain[0];
    for (const stroke of loop.chain) this.marks.push(apartFrom(cut, stroke));
  }

  private cutOuterLines(): void {
    const { roles, doubts, tracing, loopOf } = this;
    const near = loopFinder(this.loops, this.slack);
    const isWithin = (stroke: Stroke, test: (loop: Loop, point: Point) => boolean, find = near): boolean => {
      const points = samplesOf(this.pathOf([stroke]));
      return find(boundsOf([points[0]])).some((loop) => points.every((point) => test(loop, point)));
    };
    const outside = this.sketch.strokes.filter((stroke) => {
      const verdict = roles.of(stroke);
      return (
        verdict.role !== 'cut' &&
        !isFinal(verdict) &&
        isLine(stroke) &&
        !isWithin(stroke, (loop, point) => loop.covers(point))
      );
    });
    if (outside.length === 0) return;
    const { outlines, seams, open } = outerLines(outside, this.loops, { roles, doubts, tracing, loopOf });
    for (const { path, piece } of open) {
      const detail = ` between ${this.where(path[0])} and ${this.where(path[path.length - 1])}`;
      const changes = [change({ roles: { dashed: 'mark' } }, 'cut the inner line')];
      this.fail('a dashed seam allowance is open', detail, changes, [path], [piece]);
    }
    if (outlines.length === 0) return;
    const [used, onOutline] = [new Set(outside), loopFinder(outlines, this.slack)];
    const isCutNow = (stroke: SketchStroke): boolean =>
      used.has(stroke) &&
      onOutline(boundsOf(this.pathOf([stroke]))).some((loop) => {
        const points = samplesOf(this.pathOf([stroke]));
        return points.filter((point) => loop.touches(point)).length >= points.length / 2;
      });
    this.marks = this.marks.filter((stroke) => !isCutNow(stroke));
    for (const seam of seams) this.markInstead(seam, 'a seam line');
    this.nest(this.loops.filter((loop) => !seams.includes(loop)).concat(outlines), false);
  }

  private guess(): void {
    const guesser = new Guesser(this.loops, this.sketch, this.roles, this.options, this.doubts);
    if (this.stock) guesser.takePage();
    else guesser.takeFrames();
    this.loops = guesser.loops;
    if (!this.stock) {
      this.cutOuterLines();
      guesser.loops = this.loops;
      guesser.takeNotches();
      guesser.takeEngravings();
      guesser.takeCounterbores();
      guesser.takeFolds();
      guesser.takeSeams(() => [
        ...this.sketch.texts.map(({ at }) => [at]),
        ...[...this.open, ...this.marks.map((stroke) => [stroke])]
          .filter(([{ lineType = '' }]) => !/cent/i.test(lineType))
          .map((chain) => samplesOf(this.pathOf(chain))),
      ]);
      guesser.doubtOtherPens();
    }
    for (const [loop, kind] of guesser.taken) {
      if (kind === 'frame') this.guessed.set(groupId(loop.source), { role: 'ignore', reason: 'a frame' });
      else if (kind === 'notch') this.marks.push(...loop.chain);
      else this.markInstead(loop, `${kind === 'engraving' ? 'an' : 'a'} ${kind}`);
    }
    [this.loops, this.doubtful] = [guesser.loops, guesser.doubtful];
  }

  /** `loops` go with the fault, and so do the holes in them. */
  private fail(
    found: string,
    detail: string,
    changes: Change[],
    lines: Point[][],
    loops: Loop[],
    at = lines[0][0],
  ): void {
    const { skipBroken } = this.options;
    const choice = skipBroken ? 'the part is left out' : 'mend it, or ignore its layer';
    const others = skipBroken ? changes : [...changes, change({ skipBroken: true }, 'go on without it')];
    const lost = loops.flatMap((loop) => [loop, ...descendantsOf(loop)]);
    this.faults.push({
      finding: { kind: 'broken', found, detail, choice, changes: others, fatal: !skipBroken },
      at,
      lines: [...lines, ...lost.map(({ ring }) => ring)],
    });
    if (lost.length > 0) this.loops = withoutLoops(this.loops, new Set(lost));
  }

  private gapOf({ gap, strays }: Opening): { detail: string; changes: Change[] } {
    const [width, { layer }] = [distance(...gap), strays[0].pen];
    const ends = gap.map(this.where).join(' and ');
    const detail = `: it is open between ${ends}${layer ? ` on layer ${quoted(layer)}` : ''}, a gap of ${millimetres(width)}`;
    const isNarrow = width <= Math.min(100, diagonalOf(strays.flatMap(({ points }) => points)) / 4);
    return {
      detail,
      changes: isNarrow ? [change({ gap: Math.min(100, +(1.06 * width).toPrecision(2)) }, 'close it')] : [],
    };
  }

  private readonly strayOf = (chain: Chain): Stray => ({ points: this.pathOf(chain), pen: chain[0] });

  private judgeStrays(outside: Stray[], inside: Stray[]): void {
    const { openings, suspects } = openOutlines(outside, this.loops);
    if (this.loops.length === 0 && openings.length === 0 && outside.length > 0) {
      const longest = outside.reduce((a, b) => (pathLength(b.points) > pathLength(a.points) ? b : a));
      openings.push({
        strays: [longest],
        gap: [longest.points[0], longest.points[longest.points.length - 1]],
        loops: [],
      });
    }
    for (const opening of openings) {
      const { detail, changes } = this.gapOf(opening);
      this.fail(
        'an outline is not closed',
        detail,
        changes,
        opening.strays.map(({ points }) => points),
        opening.loops,
        opening.gap[0],
      );
    }
    for (const { ring } of suspects) {
      const choice = 'it is read as a part. If it is a hole, close the outline round it';
      this.doubts.add({ kind: 'open', found: 'open lines half surround a loop', choice }, ring[0], [ring]);
    }
    const unclosed = nearLoops(inside).filter(
      ({ ring }) => Math.abs(signedArea(ring)) <= 1.01 * signedArea(convexHull(ring)),
    );
    const cutPens = new Set(this.loops.map(({ chain }) => penKey(chain[0])));
    for (const { points, pen } of unclosed.length > 0 || this.stock ? [] : inside) {
      if (!cutPens.has(penKey(pen))) continue;
      const choice = 'it is a mark, which a plotter does not cut, but it keeps that pen in a DXF or SVG';
      this.doubts.add({ kind: 'open', found: "an open line in the cuts' own layer and colour", choice }, points[0], [
        points,
      ]);
    }
    for (const opening of unclosed) {
      const finding = { found: 'a hole is not closed', choice: 'it is marked, not cut', ...this.gapOf(opening) };
      this.doubts.add({ kind: 'open', ...finding }, opening.gap[0], [opening.ring]);
    }
    for (const { points } of openings.length > 0 && !this.options.skipBroken ? [] : outside) {
      const ends = [points[0], points[points.length - 1]];
      this.omissions.add('an open line that lies within no part', `from ${ends.map(this.where).join(' to ')}`);
    }
  }

  /** The loops in a doubtful hole that share its pen share its doubt, as the counter of a letter does. */
  private drawings(): Map<Loop, Drawing> {
    const attached = (hole: Loop): Loop[] =>
      this.doubtful.has(hole) && hole.parent && penKey(hole.source) !== penKey(hole.parent.source)
        ? hole.children
            .filter((loop) => penKey(loop.source) === penKey(hole.source))
            .flatMap((loop) => [...descendantsOf(loop), loop])
        : [];
    const taken = new Set(this.loops.flatMap(attached));
    const outlines = this.loops.filter(
      (loop) => (this.stock ? loop.depth === 0 : loop.depth % 2 === 0) && !taken.has(loop),
    );
    refuseBeyond(outlines.length, LIMITS.pieces, 'pieces');
    // What is cut has a line, though it was drawn as a fill.
    const lined = (stroke: Stroke): Stroke =>
      stroke.fill?.only ? { ...styleOf({ ...stroke, fill: undefined }), curves: stroke.curves } : stroke;
    return new Map(
      outlines.map((loop) => {
        const cuts = [...loop.children.flatMap((hole) => [...attached(hole), hole]), loop].map(({ chain }) =>
          chain.map(lined),
        );
        return [loop, { cuts, marks: [], texts: [] }];
      }),
    );
  }

  private mark(drawings: Map<Loop, Drawing>): void {
    const holes = this.loops.filter((loop) => drawings.has(loop) || !this.doubtful.has(loop));
    const marker = new Marker(drawings, loopFinder(holes, this.slack), this.tracing.tolerance, (kind, at) =>
      this.omissions.add(kind, `at ${this.where(at)}`),
    );
    const strays: Record<string, Stray[]> = { outside: [], inside: [], doubled: [] };
    for (const chain of this.open) strays[marker.takeOpenLine(chain)].push(this.strayOf(chain));
    for (const stroke of this.marks) marker.takeMarking(stroke);
    for (const text of this.sketch.texts) if (this.roles.of(text).role !== 'ignore') marker.takeText(text);
    this.judgeStrays(strays.outside, strays.inside);
  }

  private build(loop: Loop, drawing: Drawing): Found[] {
    const rings = ringsOf(loop, this.options.tolerance ?? DEFAULTS.tolerance, this.stock);
    if (!rings) {
      const at = crossingOf(loop);
      this.fail('an outline crosses itself', ` near ${this.where(at)}`, [], [loop.ring], [], at);
      return [];
    }
    for (const { kind, size, at } of [loop, ...loop.children].flatMap(({ mends }) => mends)) {
      const [found, choice] = MENDS[kind];
      const changes = kind === 'overshoot' ? [] : [change({ gap: DEFAULTS.gap }, 'leave it open')];
      this.doubts.add(
        { kind: 'healed', found, choice, changes, detail: `, ${millimetres(size)} at ${this.where(at)}` },
        at,
      );
    }
    if (rings.trimmed) {
      drawing.cuts[drawing.cuts.length - 1] = rings.trimmed.chain;
      this.doubts.add({ kind: 'healed', found: 'a spur on an outline', choice: 'it is left out' }, rings.trimmed.at);
    }
    if (rings.holesLost) {
      const choice = 'they are cut, but nothing is nested in them';
      this.doubts.add({ kind: 'crossing', found: 'holes cross in the outline', choice }, loop.ring[0]);
    }
    return [{ loop, rings, drawing }];
  }

  private overview(): Overview['lines'] {
    const drawn = (role: 'cut' | 'mark' | 'ignore', chains: Stroke[][]) =>
      chains.map((chain) => ({ role, points: this.pathOf(chain) }));
    const marks = this.found.flatMap(({ drawing }) => drawing.marks.map((stroke) => [stroke]));
    return [
      ...drawn(
        'ignore',
        this.sketch.strokes.map((stroke) => [stroke]),
      ),
      ...drawn('mark', marks),
      ...drawn(
        'cut',
        this.found.flatMap(({ drawing }) => drawing.cuts),
      ),
      ...this.faults.flatMap(({ lines }) => lines.map((points) => ({ role: 'broken' as const, points }))),
    ];
  }

  private report(): void {
    const { onGroup, onOverview } = this.options;
    const cut = new Set(
      this.found
        .flatMap(({ loop }) => [loop, ...loop.children])
        .flatMap(({ chain, source }) => [source, ...chain].map(groupId)),
    );
    const rows =
      onGroup &&
      this.roles.table(this.sketch.strokes, (id, verdict) => {
        if (isFinal(verdict)) return verdict;
        if (verdict.role !== 'cut') return cut.has(id) ? { role: 'cut', reason: 'it is an outline' } : verdict;
        if (cut.has(id) || this.faults.length > 0) return verdict;
        return this.guessed.get(id) ?? { role: 'mark', reason: 'its lines do not close' };
      });
    for (const row of rows ?? []) onGroup?.(row);
    onOverview?.({ file: '', lines: this.overview() });
    this.omissions.report(this.options);
  }

  run(): Located[] {
    checkSize(this.sketch, this.tracing.tolerance);
    this.trace(this.chooseCuts());
    this.guess();
    const drawings = this.drawings();
    this.mark(drawings);
    const whole = new Set(this.loops);
    this.found = [...drawings].flatMap(([loop, drawing]) => (whole.has(loop) ? this.build(loop, drawing) : []));
    this.report();
    for (const { finding, at, lines } of this.faults) this.doubts.add(finding, at, lines);
    const [fault] = this.faults;
    if (fault && !this.options.skipBroken) throw new InputError(sentenceOf(fault.finding, this.faults.length));
    if (this.found.length === 0 && !fault) throw new InputError('it has no closed outline to cut');
    return shapesOf(this.found, this.doubtful, this.options.keepGroups && !this.stock);
  }
}

/** Leaves it to the caller to report the doubts, which it should do after a refusal too. */
export const locateShapes = (sketch: Sketch, options: DrawingOptions, doubts: Doubts, stock = false): Located[] =>
  new Assembly(sketch, options, doubts, stock).run();

/** With `stock`, the shapes are remnants. */
export function assemble(sketch: Sketch, options: DrawingOptions, stock = false): Shape[] {
  const doubts = new Doubts();
  try {
    return locateShapes(sketch, options, doubts, stock).map(({ shape }) => shape);
  } finally {
    doubts.report(options, sketch.inFile);
  }
}
