// The steps of the search in docs/algorithm.md, each drawn from the code that performs it.
import { ANYWHERE, POSE_SIZE, SHEET, UNPLACED } from '../../kernel/shared/pose-fields.js';
import { Random } from '../../src/basics/random.js';
import { Evaluator } from '../../src/evolution/evaluator.js';
import { readJob } from '../../src/formats/jobs/disk.js';
import { orderCrossover } from '../../src/genetic/operators.js';
import { intersection } from '../../src/geometry/clip.js';
import { boundsOf, convexHull, type Point, type Ring } from '../../src/geometry/ring.js';
import type { Job, JobInput } from '../../src/job/job.js';
import { parseJob } from '../../src/job/parse-job.js';
import { patternsOf, poseKey } from '../../src/job/patterns.js';
import type { UsedSheet } from '../../src/job/result.js';
import { GENE_SIZE, PIECE } from '../../src/placement/genes.js';
import { demandOf } from '../../src/problem/items.js';
import type { Layout } from '../../src/problem/layout.js';
import { type Problem, prepareProblem } from '../../src/problem/problem.js';
import { resultOf } from '../../src/problem/results.js';
import { plainBinType, problemOfSubproblem, subproblemOf } from '../../src/problem/subproblem.js';
import type { BuilderName } from '../../src/problem/tasks.js';
import { memoryAttempting } from '../../src/refine/memory.js';
import { shorten } from '../../src/refine/shrink-moves.js';
import { StripCrossover } from '../../src/refine/strip-crossover.js';
import { partition } from '../../src/scheduler/partition.js';
import { searchHere } from '../stepper.js';
import {
  FILLS,
  GREY,
  type Mark,
  middleOf,
  type Panel,
  picture,
  piecesOf,
  RED,
  rectangle,
  ringsOf,
  sheetPanel,
} from './panels.js';

const BLUE = '#1565c0';
const GREEN = '#2e7d32';
/** The clipper works on whole numbers, so overlaps are found at this magnification. */
const FINE = 100;
/** With this seed the shrink move cuts near the middle of the strip. */
const CUT_SEED = 9;

const ringOf = (...numbers: number[]): Ring => numbers.flatMap((x, i): Ring => (i % 2 ? [] : [[x, numbers[i + 1]]]));
const moved = (ring: Ring, [dx, dy]: Point): Ring => ring.map(([x, y]) => [x + dx, y + dy]);
const scaled = (ring: Ring, by: number): Ring => ring.map(([x, y]) => [x * by, y * by]);
const percent = (share: number): string => `${(100 * share).toFixed(1)} %`;
const upright = (x: number, width: number): Ring => ringOf(x, 0, x, width);

const OUTLINES = {
  angle: ringOf(0, 0, 120, 0, 120, 35, 35, 35, 35, 100, 0, 100),
  gusset: ringOf(0, 0, 110, 0, 110, 15, 15, 85, 0, 85),
  chevron: ringOf(0, 0, 40, 0, 70, 45, 40, 90, 0, 90, 30, 45),
  plate: ringOf(0, 0, 80, 0, 62, 48, 18, 48),
};

function jobOf(quantities: number[], stock: Pick<JobInput, 'strip' | 'sheets'>): Job {
  const parts = Object.entries(OUTLINES).map(([id, outline], i) => ({
    id,
    outline,
    quantity: quantities[i],
    rotations: [0, 90, 180, 270],
  }));
  return parseJob({ ...stock, parts });
}

function required<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`there is no ${what} to draw`);
  return value;
}

const built = (problem: Problem, builder: BuilderName, work = 1): Layout =>
  required(new Evaluator(problem).run({ kind: 'build', builders: [builder], seed: 1, work }).layout, builder);

const stripOf = (problem: Problem, layout: Layout): UsedSheet => resultOf(problem, layout).sheets[0];

function overlapsOn(job: Job, { placements }: UsedSheet): Mark {
  const pieces = placements.map((each) => ringsOf(job, each).map((ring) => scaled(ring, FINE)));
  const rings = pieces.flatMap((piece, i) => pieces.slice(0, i).flatMap((other) => intersection(piece, other)));
  return { rings: rings.map((ring) => scaled(ring, 1 / FINE)), fill: RED, stroke: 'none' };
}

function starts(): string {
  const problem = prepareProblem(jobOf([0, 14, 18, 0], { strip: { width: 280 } }));
  const panelOf = (builder: BuilderName, name: string): Panel => {
    const { density, sheets } = resultOf(problem, built(problem, builder, 2e5));
    return sheetPanel(`${name}: ${percent(density)}`, sheets[0], piecesOf(problem.job, sheets[0].placements));
  };
  return picture([
    [panelOf('boxes', 'boxes'), panelOf('lattices', 'lattices')],
    [panelOf('stacks', 'stacks'), panelOf('sequences', 'first fit')],
  ]);
}

function placement(): string {
  const [fixed, moving] = [moved(scaled(OUTLINES.plate, 1.3), [125, 95]), scaled(OUTLINES.gusset, 0.75)];
  // Of two convex shapes, the no-fit polygon is the hull of the differences of their vertices.
  const noFit = convexHull(fixed.flatMap(([x, y]) => moving.map(([u, v]): Point => [x - u, y - v])));
  const touching = [0, Math.floor(noFit.length / 2) - 1, noFit.length - 2].map((i) => noFit[i]);
  const noFitPanel: Panel = {
    caption: 'The dot must stay out of the dashed no-fit polygon',
    length: 380,
    width: 240,
    marks: [
      { rings: [fixed], fill: GREY },
      { text: 'placed', at: middleOf(fixed) },
      ...touching.map((at) => ({ rings: [moved(moving, at)], fill: FILLS[1] })),
      { rings: [noFit], stroke: BLUE, width: 1.5, dashed: true },
      { rings: touching.map(([x, y]) => rectangle(x - 3, y - 3, 6, 6)), fill: BLUE, stroke: BLUE },
    ],
  };
  const problem = prepareProblem(jobOf([3, 3, 3, 3], { strip: { width: 240 } }));
  const genes = problem.pieces.flatMap((type, piece) => [
    piece,
    problem.types[type].shapes[type === 1 ? 2 * (piece % 2) : 0],
    0,
  ]);
  const { layout } = new Evaluator(problem).run({ kind: 'place', genes: Int32Array.from(genes) });
  const strip = stripOf(problem, required(layout, 'placement'));
  const numbers = strip.placements.map((each, i): Mark => {
    const [outline] = ringsOf(problem.job, each);
    const [[x, y], corner] = [middleOf(outline), outline[0]];
    const pull = { angle: 0.65, gusset: 0.4 }[each.part] ?? -0.3;
    return { text: `${i + 1}`, at: [x + pull * (corner[0] - x), y + Math.max(pull, 0) * (corner[1] - y)] };
  });
  const marks = [...piecesOf(problem.job, strip.placements), ...numbers];
  return picture([[noFitPanel, sheetPanel('Each piece in turn goes as far left as it can', strip, marks)]]);
}

function breeding(): string {
  const [own, mate] = ['37182645', '12345678'].map((order) => [...order].map((digit) => +digit - 1));
  const [from, to] = [2, 5];
  const genesOf = (order: number[]) => Int32Array.from(order.flatMap((piece) => [piece, 0, 0]));
  const child = [...orderCrossover(genesOf(own), genesOf(mate), from, to)].filter((_, i) => i % GENE_SIZE === PIECE);
  const isKept = (piece: number): boolean => own.slice(from, to).includes(piece);
  const row = (caption: string, order: number[], kept: string, other: string): Panel[] => {
    const marks = order.flatMap((piece, i): Mark[] => [
      { rings: [rectangle(10 * i, 0, 9, 5)], fill: isKept(piece) ? kept : other },
      { text: `${piece + 1}`, at: [10 * i + 4.5, 2.5] },
    ]);
    return [{ caption, length: 80, width: 5, marks }];
  };
  return picture(
    [
      row('A parent from island A gives a stretch of its sequence', own, FILLS[0], '#fff'),
      row('The best of island B gives the order of the other pieces', mate, '#fff', FILLS[3]),
      row('Their child', child, FILLS[0], FILLS[3]),
    ],
    480,
  );
}

function refinement(): string {
  const problem = prepareProblem(jobOf([4, 5, 4, 4], { strip: { width: 260 } }));
  const before = built(problem, 'sequences');
  const share = 0.06;
  const { target, poses } = required(shorten(problem, before, share, new Random(CUT_SEED)), 'shrink move');
  const memory = memoryAttempting(share, { target, poses, toBeat: before.score });
  const evaluator = new Evaluator(problem);
  let after: Layout | undefined;
  // The least work that separates it, so that no further shrink move follows.
  for (let work = 1e3; !after; work *= 1.2)
    after = evaluator.run({ kind: 'refine', layout: before, memory, seed: 1, work, progress: 0 }).layout;
  const shrunk = { ...before, poses, score: { ...before.score, length: target.limit } };
  const panelOf = (caption: string, layout: Layout): Panel => {
    const strip = stripOf(problem, layout);
    const marks = [...piecesOf(problem.job, strip.placements), overlapsOn(problem.job, strip)];
    return sheetPanel(`${caption}, ${Math.round(strip.length)} long`, strip, marks);
  };
  return picture([[panelOf('A valid layout', before), panelOf('Shrunk', shrunk), panelOf('Separated', after)]]);
}

function crossover(): string {
  const problem = prepareProblem(jobOf([4, 5, 4, 4], { strip: { width: 260 } }));
  const { job } = problem;
  const task = {
    kind: 'refine',
    layout: built(problem, 'sequences'),
    memory: new Float64Array(0),
    work: 3e5,
    progress: 0,
  } as const;
  const [own, mate] = [1, 2].map((seed) => required(new Evaluator(problem).run({ ...task, seed }).layout, 'parent'));
  const [child] = new StripCrossover(problem, mate).children(own.poses, own.score.length, new Random(1));
  // Refinement has yet to find a place for the pieces that the child lacks.
  const poses = required(child, 'child').map((value, i) =>
    i % POSE_SIZE === SHEET && value === ANYWHERE ? UNPLACED : value,
  );
  const [ours, theirs, crossed] = [own, mate, { ...own, poses }].map((layout) => stripOf(problem, layout));
  const kept = new Set(ours.placements.map(poseKey));
  const mixed = piecesOf(job, crossed.placements, (each) => (kept.has(poseKey(each)) ? FILLS[0] : FILLS[3]));
  return picture([
    [
      sheetPanel(
        "This island's layout",
        ours,
        piecesOf(job, ours.placements, () => FILLS[0]),
      ),
      sheetPanel(
        "The other island's",
        theirs,
        piecesOf(job, theirs.placements, () => FILLS[3]),
      ),
      sheetPanel('A child, before it is separated', crossed, [...mixed, overlapsOn(job, crossed)]),
    ],
  ]);
}

async function stages(): Promise<string> {
  const options = {
    materials: ['White 18'],
    sheets: [{ id: 'sheet', length: 2800, width: 2070 }],
    spacing: 4,
    margin: 10,
    stages: 3,
  };
  const job = await readJob('examples/board/banded-kitchen.csv', options);
  const [sheet] = searchHere(job, { generations: 3, lanes: 1 }).sheets;
  const panelOf = (stage: number, caption: string): Panel => {
    const lines = [RED, BLUE, GREEN].slice(0, stage).map((stroke, i) => {
      const rings = (sheet.cuts ?? []).filter((cut) => cut.stage === i + 1).map(({ from, to }) => [from, to]);
      return { rings, stroke, width: 2.2, open: true };
    });
    const pieces = piecesOf(job, sheet.placements, () => GREY).map((mark) => ({ ...mark, stroke: '#fff', width: 1 }));
    return sheetPanel(caption, sheet, [...pieces, ...lines]);
  };
  return picture([
    [
      panelOf(1, 'Stage 1 makes strips'),
      panelOf(2, 'Stage 2 cuts them across'),
      panelOf(3, 'Stage 3 cuts those again'),
    ],
  ]);
}

function division(): string {
  const width = 300;
  const job = jobOf([24, 30, 27, 27], { strip: { width } });
  const problem = prepareProblem(job);
  const evaluator = new Evaluator(problem);
  const parts: Mark[] = [];
  const seams: number[] = [];
  const whole: UsedSheet['placements'] = [];
  let length = 0;
  for (const [i, { demand }] of partition(problem, demandOf(problem.pieces), 36, false).entries()) {
    const subproblem = subproblemOf(demand, [plainBinType(0, 1)]);
    const task = { subproblem, seed: i + 1, work: 6e6 };
    const first = required(evaluator.run({ ...task, kind: 'build', builders: ['sequences'], work: 1 }).layout, 'start');
    const memory = new Float64Array(0);
    const { layout = first } = evaluator.run({ ...task, kind: 'refine', layout: first, memory, progress: 0, span: 1 });
    const strip = stripOf(problemOfSubproblem(problem, subproblem), layout);
    const placements = strip.placements.map((each) => ({ ...each, x: each.x + length }));
    parts.push(...piecesOf(job, placements, () => FILLS[i]));
    if (i > 0) seams.push(length);
    length += strip.length;
    whole.push(...placements);
  }
  const lines = [seams[0] - 260, seams[0] + 260];
  const fillOf = (each: UsedSheet['placements'][number]): string => {
    const { minX, maxX } = boundsOf(ringsOf(job, each)[0]);
    return maxX <= lines[0] || minX >= lines[1] ? '#fff' : minX < lines[0] || maxX > lines[1] ? '#999' : FILLS[3];
  };
  const drawn = (xs: number[]): Mark => ({
    rings: xs.map((x) => upright(x, width)),
    open: true,
    stroke: RED,
    width: 1.5,
  });
  return picture([
    [sheetPanel('Three subproblems, nested apart and laid end to end', { length, width }, [...parts, drawn(seams)])],
    [
      sheetPanel(
        'A window over a seam: the yellow pieces may move, and the grey bands keep their shape',
        { length, width },
        [...piecesOf(job, whole, fillOf), drawn(lines)],
      ),
    ],
  ]);
}

function patterns(): string {
  const job = jobOf([150, 260, 0, 90], { sheets: [{ id: 'sheet', length: 400, width: 260 }] });
  const { sheets } = searchHere(job, { generations: 4, lanes: 1 });
  const panels = patternsOf({ sheets }).map(({ sheets: alike }) => {
    const sheet = sheets[alike[0]];
    return sheetPanel(`cut ${alike.length} ×`, sheet, piecesOf(job, sheet.placements));
  });
  return picture([panels]);
}

export const STEPS = { starts, placement, breeding, refinement, crossover, stages, division, patterns };
