// The final check of a layout: that it can be cut, and that its counts and figures are right.
import { remembered } from '../basics/remembered.js';
import { areaWithHoles } from '../geometry/ring.js';
import { directionFaults } from './directions.js';
import { quoted } from './errors.js';
import type { Job, Part } from './job.js';
import type { Result, UsedSheet } from './result.js';
import { groundOf, materialName, partsById, sheetFaults, TOLERANCE } from './sheet-check.js';
import { requireStock } from './stock.js';

const DENSITY_TOLERANCE = 1e-4;
const MOST_FAULTS = 20;

export interface Verdict {
  valid: boolean;
  /** The first faults found, a sentence each. */
  faults: string[];
  /** Recomputed from the placements. */
  density: number;
}

const areaOf = remembered((part: Part) => areaWithHoles(part.outline, part.holes));

/** The sound sheets of the job's last layout. A search changes few sheets from one layout to the next. */
const soundSheets = new WeakMap<Job, Set<string>>();

/** The same for sheets that are cut alike, in whatever order. */
function likenessOf({ stock, length, material, placements, cuts }: UsedSheet): string {
  const poses = placements.map(({ part, x, y, rotation, mirrored }) =>
    JSON.stringify([part, x, y, rotation, !mirrored]),
  );
  return JSON.stringify([stock, length, material, cuts]) + poses.sort().join('');
}

function* countFaults(job: Job, result: Result): Generator<string> {
  const counts = new Map(job.parts.map(({ id }) => [id, 0]));
  const placed = result.sheets.flatMap((sheet) => sheet.placements.map(({ part }) => ({ part, quantity: 1 })));
  for (const { part, quantity } of [...placed, ...result.unplaced]) {
    const count = counts.get(part);
    if (count === undefined) yield `the job has no part ${quoted(part)}`;
    else counts.set(part, count + quantity);
  }
  for (const { id, quantity } of job.parts) {
    if (counts.get(id) !== quantity) yield `part ${quoted(id)}: ${counts.get(id)} accounted for, ${quantity} ordered`;
  }
  for (const { id, quantity = Infinity } of job.sheets ?? []) {
    const used = result.sheets.filter(({ stock }) => stock === id).length;
    if (used > quantity) yield `sheet ${quoted(id)}: ${used} used, ${quantity} in store`;
  }
}

function* stripFaults(job: Job, result: Result): Generator<string> {
  const seen = new Set<string | undefined>();
  for (const used of job.strip ? result.sheets : []) {
    const material = used.material ?? partsById(job).get(used.placements[0]?.part)?.material;
    if (seen.has(material))
      yield `the job has one strip for each material, and the result more for ${materialName(material)}`;
    seen.add(material);
  }
}

function* faultsOnSheets(job: Job, result: Result): Generator<string> {
  const earlier = soundSheets.get(job);
  const sound = new Set<string>();
  soundSheets.set(job, sound);
  const checked = new Set<string>();
  const patterns = new Map<number, { number: number; likeness: string }>();
  for (const [i, used] of result.sheets.entries()) {
    const likeness = likenessOf(used);
    if (used.pattern !== undefined) {
      const first = patterns.get(used.pattern) ?? { number: i + 1, likeness };
      patterns.set(used.pattern, first);
      if (first.likeness !== likeness)
        yield `sheets ${first.number} and ${i + 1} are both of pattern ${used.pattern}, but differ`;
    }
    const ground = groundOf(job, used);
    if (!ground) {
      yield `the job has no sheet ${quoted(used.stock)}`;
      continue;
    }
    if (
      Math.max(Math.abs(used.width - ground.width), Math.abs(used.length - ground.length)) >
      TOLERANCE * ground.width
    ) {
      yield `the result says ${used.length} × ${used.width} for stock of ${ground.length} × ${ground.width}`;
    }
    if (checked.has(likeness)) continue;
    checked.add(likeness);
    const place = job.strip && result.sheets.length === 1 ? '' : `sheet ${i + 1}, `;
    const faults = earlier?.has(likeness) ? [] : firstFaults(sheetFaults(job, ground, used, place));
    if (faults.length === 0) sound.add(likeness);
    yield* faults;
  }
}

export function densityOf(job: Job, { sheets }: Pick<Result, 'sheets'>): number {
  const parts = partsById(job);
  let [partArea, stockArea] = [0, 0];
  for (const used of sheets) {
    const ground = groundOf(job, used);
    if (!ground) continue;
    stockArea += ground.area;
    for (const placement of used.placements) {
      const part = parts.get(placement.part);
      if (part) partArea += areaOf(part);
    }
  }
  return stockArea > 0 ? partArea / stockArea : 0;
}

function* figureFaults(result: Result, density: number): Generator<string> {
  if (!(Math.abs(density - result.density) <= DENSITY_TOLERANCE)) {
    yield `the result says density ${result.density.toFixed(5)}, and its placements give ${density.toFixed(5)}`;
  }
  const length = result.sheets.reduce((sum, used) => sum + used.length, 0);
  if (Math.abs((result.length ?? length) - length) > TOLERANCE * length) {
    yield `the result says length ${result.length}, and its sheets give ${length}`;
  }
}

/** Runs the checks only as far as it takes to fill the list. */
export function firstFaults(...checks: Iterable<string>[]): string[] {
  const faults: string[] = [];
  for (const check of checks) for (const fault of check) if (faults.push(fault) >= MOST_FAULTS) return faults;
  return faults;
}

/** Cheap to repeat on one job, which must not change between the calls. */
export function verifyLayout(job: Job, result: Result): Verdict {
  requireStock(job);
  const density = densityOf(job, result);
  const faults = firstFaults(
    countFaults(job, result),
    stripFaults(job, result),
    faultsOnSheets(job, result),
    directionFaults(job, result),
    figureFaults(result, density),
  );
  return { valid: faults.length === 0, faults, density };
}
