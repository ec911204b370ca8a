// Small seeded jobs that mix the features, and what must hold of their results. Faults live where features meet.
import { Random } from '../src/basics/random.js';
import { Fill } from '../src/evolution/fill.js';
import type { SearchOptions } from '../src/evolution/settings.js';
import { boundsOf, cornersOf, type Point, type Ring } from '../src/geometry/ring.js';
import { beginsForward, facesForward } from '../src/job/directions.js';
import type { Repeat } from '../src/job/fabric.js';
import type { Job, JobInput, Part, Sheet } from '../src/job/job.js';
import { parseJob } from '../src/job/parse-job.js';
import type { Placement, Result, SolvedResult, UsedSheet } from '../src/job/result.js';
import { FIRST_CUTS } from '../src/job/saw-fields.js';
import { limitsCuts } from '../src/job/saw-rules.js';
import { groundOf, pieceOf, sheetFaults } from '../src/job/sheet-check.js';
import { sheetOutline } from '../src/job/stock.js';
import { verifyOrder } from '../src/job/verify-order.js';
import { familyHere } from './family.js';
import { searchHere } from './stepper.js';

/** Places tried along each side of a sheet that was left unused. */
const PLACES = 12;
/** The one mix of features that is refused by name only once its pins are known. */
const REFUSED_PINS = /no pieces can be added to these pins/;
/** A task's work: enough to change a small layout, and no more. */
const WORK = 2e4;

const box = (length: number, width: number, x = 0, y = 0): Ring => [
  [x, y],
  [x + length, y],
  [x + length, y + width],
  [x, y + width],
];
const ell = (length: number, width: number, leg: number): Ring => [
  [0, 0],
  [length, 0],
  [length, leg],
  [leg, leg],
  [leg, width],
  [0, width],
];

/** Adds stripes, folds and own spacings to some of the jobs that can take them. */
function withFabric(random: Random, job: JobInput): Job {
  const has = (chance: number): boolean => random.next() < chance;
  if (job.cuts || job.commonCut || job.margins || has(0.5)) return parseJob(job);
  const repeat = (): Repeat => ({
    ...random.pick([{ x: 7 }, { y: 5.5 }, { x: 4.3, y: 6 }]),
    origin: [1, 2],
    tolerance: random.pick([0, 0.5]),
  });
  const folds = job.strip ? random.below(3) : 0;
  const parts = job.parts.map((part) => {
    const onFold = folds > 0 && has(0.3);
    const along = onFold ? 'x' : random.pick(['x', 'y', 'xy'] as const);
    const match = has(0.6) ? { at: [3, 1] as Point, along, group: random.pick([undefined, 'S', 'M']) } : undefined;
    return { ...part, onFold, match, spacing: has(0.3) ? 3 : undefined };
  });
  const strip = job.strip && { ...job.strip, repeat: repeat(), folds };
  const sheets = job.sheets?.map((sheet, i) => ({ ...sheet, repeat: i === 0 || has(0.5) ? repeat() : undefined }));
  return parseJob({ ...job, strip, sheets, parts });
}

/** Makes some jobs markers, of garments in two sizes that each keep to one way. A part of no size serves both. */
function withGarments(random: Random, job: Job): Job {
  if (random.next() > (job.strip ? 0.5 : 0.15)) return job;
  const garments = { S: 1 + random.below(3), L: 1 + random.below(2) };
  const parts = job.parts.map((part, i): Part => {
    const size = i < 2 ? (['S', 'L'] as const)[i] : random.pick(['S', 'L', undefined] as const);
    const each = 1 + random.below(2);
    const quantity = each * (size ? garments[size] : garments.S + garments.L);
    const garment = { style: 'coat', piece: `piece ${i >> 1}`, size, each, turned: random.next() < 0.2 };
    const faces = random.pick(['garment', 'garment', 'garment', 'garment', 'forward', 'backward'] as const);
    return { ...part, quantity, garment, faces, rotations: [0, 180], mirror: random.next() < 0.3 };
  });
  return parseJob({ ...job, parts });
}

export const mixedJob = (random: Random): Job => withGarments(random, plainJob(random));

function plainJob(random: Random): Job {
  const has = (chance: number): boolean => random.next() < chance;
  const isInches = has(0.3);
  const steps = isInches ? 8 : 1;
  const size = (least: number, most: number): number => least + random.below((most - least) * steps) / steps;
  const materials = random.pick([[undefined], ['ash', 'oak'], ['ash', 'oak', undefined]]);
  const [hasPriorities, hasCosts] = [has(0.5), has(0.4)];
  const parts = Array.from({ length: 2 + random.below(4) }, (_, i): JobInput['parts'][number] => {
    const [length, width] = [size(8, 40), size(8, 28)];
    const shapes = [
      { outline: box(length, width) },
      { outline: ell(length, width, 4) },
      { outline: box(length, width).slice(0, 3) },
      { outline: box(length, width), holes: [box(length - 4, width - 4, 2, 2)], fillHoles: has(0.7) },
    ];
    return {
      id: `p${i}`,
      ...random.pick(shapes),
      quantity: 1 + random.below(has(0.1) ? 30 : 5),
      rotations: random.pick<Part['rotations']>([[0], [0, 90], [0, 90, 180, 270], 'any']),
      material: random.pick(materials),
      priority: hasPriorities ? random.below(3) : undefined,
    };
  });
  const sheets = Array.from({ length: 1 + random.below(4) }, (_, i): Sheet => {
    const [length, width] = [size(30, 90), size(20, 50)];
    return {
      id: `s${i}`,
      ...(has(0.3) ? { outline: ell(length, width, size(10, 18)) } : { length, width }),
      quantity: has(0.8) ? 1 + random.below(3) : undefined,
      cost: hasCosts ? 10 * random.below(5) : undefined,
      material: has(0.3) ? random.pick(materials) : undefined,
      defects: has(0.25) ? [box(2, 2, size(1, 28), size(1, 7))] : undefined,
    };
  });
  const spacing = random.pick(isInches ? [0, 0.125] : [0, 0.5, 2]);
  const cuts = random.pick<Partial<JobInput>>([
    {},
    {},
    { cuts: 'guillotine' },
    { cuts: 'guillotine', stages: 2 + random.below(2) },
    spacing > 0 ? { commonCut: true } : {},
  ]);
  const stock = has(0.25) ? { strip: { width: size(30, 60) } } : { sheets };
  const sawRules = 'cuts' in cuts && {
    allowance: has(0.25) ? 0.5 : undefined,
    cutThroughDefects: has(0.4) ? false : undefined,
    ...('sheets' in stock && {
      firstCut: random.pick([undefined, ...FIRST_CUTS]),
      minStrip: has(0.4) ? size(1, 5) : undefined,
    }),
    margins: has(0.3) ? { left: 2, top: 0 } : undefined,
  };
  return withFabric(random, {
    units: isInches ? 'in' : 'mm',
    ...stock,
    spacing,
    margin: random.pick([0, 0.25, 1]),
    ...cuts,
    ...sawRules,
    parts,
  });
}

/** Tries the part at its listed angles all over the sheet, beside what lies there, with the final check as the judge. */
export function fitsOn(job: Job, part: Part, sheet: Sheet, lying: Placement[] = []): boolean {
  const used = { stock: sheet.id, length: 0, width: 0, placements: lying };
  const ground = groundOf(job, used);
  const { minX, minY, maxX, maxY } = boundsOf(sheetOutline(sheet));
  const steps = Array.from({ length: PLACES + 1 }, (_, i) => i / PLACES);
  return (part.rotations === 'any' ? [0, 90] : part.rotations).some((rotation) => {
    const pose = { part: part.id, x: 0, y: 0, rotation, mirrored: false };
    if (part.faces && facesForward(pose) !== beginsForward(part)) return false;
    const [left, bottom, right, top] = pieceOf(part, pose).placed.box;
    const between = (from: number, to: number): number[] =>
      steps.map((step) => from + job.margin + step * (to - from - 2 * job.margin));
    const isClear = (x: number, y: number): boolean =>
      !!ground && !!sheetFaults(job, ground, { ...used, placements: [{ ...pose, x, y }, ...lying] }, '').next().done;
    return between(minX - left, maxX - right).some((x) =>
      between(minY - bottom, maxY - top).some((y) => isClear(x, y)),
    );
  });
}

function* resultFaults(job: Job, result: SolvedResult, start?: Result): Generator<string> {
  yield* verifyOrder(job, result, start).faults;
  yield* result.warnings ?? [];
  if (result.stats.rejected) yield `${result.stats.rejected} layouts failed the check on the way`;
  const { length = 0, sheets = 0 } = result.bound ?? {};
  if (length > result.length || sheets > result.sheets.length) yield 'the result beats its own lower bound';
  // Where cuts are limited, a shaped part is only promised a place that its whole box has.
  const asBox = (part: Part): Part => ({ ...part, outline: cornersOf(boundsOf(part.outline)), holes: [] });
  const sawn = limitsCuts(job) ? { ...job, parts: job.parts.map(asBox) } : job;
  for (const sheet of job.sheets ?? []) {
    if (result.sheets.filter(({ stock }) => stock === sheet.id).length >= (sheet.quantity ?? Infinity)) continue;
    for (const part of job.parts.filter(({ id }) => result.unplaced.some((each) => each.part === id))) {
      const serves = sheet.material === undefined || sheet.material === part.material;
      if (serves && !part.match && fitsOn(sawn, sawn.parts[job.parts.indexOf(part)], sheet))
        yield `${part.id} is left out, but fits on the unused sheet ${sheet.id}`;
    }
  }
}

function isSound(job: Job, sheet: UsedSheet): boolean {
  const ground = groundOf(job, sheet);
  return !!ground && !!sheetFaults(job, ground, { ...sheet, cuts: undefined }, '').next().done;
}

/** Pins some of the pieces and takes some others away. */
function startFrom(result: Result, random: Random): Result {
  const sheets = result.sheets.map((sheet) => ({
    ...sheet,
    placements: sheet.placements
      .filter(() => random.next() < 0.6)
      .map((each) => ({ ...each, pinned: random.next() < 0.4 })),
  }));
  return { ...result, sheets };
}

/** Nests the seed's job, then again round some pins, and sometimes fills its sheets. Gives what is wrong. */
export async function faultsOfMixedJob(seed: number): Promise<string[]> {
  const random = new Random(seed);
  const job = mixedJob(random);
  const options: SearchOptions = { seed, generations: random.pick([0, 0, 0, 1, 2, 9]), lanes: 1, population: 4 };
  const solved = (each: Job, start?: Result): SolvedResult => searchHere(each, options, { start, work: WORK });
  const first = solved(job);
  const faults = [...resultFaults(job, first)];
  const start = startFrom(first, random);
  // Taking pieces away can leave a strip that is too narrow to break off, and such a start is refused.
  const canStart = start.sheets.every((sheet) => !job.minStrip || isSound(job, sheet));
  try {
    if (random.next() < 0.5 && canStart)
      faults.push(...[...resultFaults(job, solved(job, start), start)].map((fault) => `with pins: ${fault}`));
  } catch (error) {
    if (!(job.strip && job.stages && REFUSED_PINS.test((error as Error).message))) throw error;
  }
  if (job.sheets && random.next() < 0.15) {
    const few = { ...job, parts: job.parts.slice(0, 2).map((part) => ({ ...part, quantity: 1 })) };
    const filled = await familyHere(new Fill(few, options), WORK);
    faults.push(...verifyOrder(few, filled).faults.map((fault) => `filled: ${fault}`));
  }
  return faults.map((fault) => `seed ${seed}: ${fault}`);
}
