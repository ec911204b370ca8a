// The final check of a layout, on the original outlines.
import Flatbush from 'flatbush';
import { areaWithHoles } from '../geometry/ring.js';
import { quoted } from './errors.js';
import type { Job, Part } from './job.js';
import type { Placement, Result, UsedSheet } from './result.js';
import { boundariesWithin, intrudes, PlacedSolid, Solid } from './solid.js';
import { requireStock, sheetOutline, usableArea } from './stock.js';

/** How deep two parts may touch, as a share of the stock's width. */
const TOLERANCE = 1e-6;
const DENSITY_TOLERANCE = 1e-4;
const MOST_FAULTS = 20;

export interface Verdict {
  valid: boolean;
  /** The first faults found, a sentence each. */
  faults: string[];
  /** Recomputed from the placements. */
  density: number;
}

interface Piece {
  name: string;
  placed: PlacedSolid;
}

interface Ground {
  outside: PlacedSolid;
  defects: PlacedSolid[];
  length: number;
  width: number;
  area: number;
}

function groundOf(job: Job, used: UsedSheet): Ground | undefined {
  const sheet = job.strip
    ? { id: used.stock, length: used.length, width: job.strip.width }
    : job.sheets?.find(({ id }) => id === used.stock);
  if (!sheet) return undefined;
  const outside = new PlacedSolid(new Solid([sheetOutline(sheet)], true));
  return {
    outside,
    defects: (sheet.defects ?? []).map((defect) => new PlacedSolid(new Solid([defect]))),
    length: outside.box[2] - outside.box[0],
    width: outside.box[3] - outside.box[1],
    area: usableArea(sheet),
  };
}

function* poseFaults(part: Part, { rotation, mirrored }: Placement, name: string): Generator<string> {
  const matches = (angle: number): boolean => Math.abs(((((rotation - angle) % 360) + 540) % 360) - 180) < 1e-6;
  if (part.rotations !== 'any' && !part.rotations.some(matches)) yield `${name} may not be turned by ${rotation}°`;
  if (mirrored && !part.mirror) yield `${name} may not be mirrored`;
}

function* geometryFaults(job: Job, ground: Ground, pieces: Piece[]): Generator<string> {
  if (pieces.length === 0) return;
  const slack = TOLERANCE * ground.width;
  const overlap = (a: PlacedSolid, b: PlacedSolid): boolean => intrudes(a, b, slack) || intrudes(b, a, slack);
  const index = new Flatbush(pieces.length);
  for (const { placed } of pieces) index.add(placed.box[0], placed.box[1], placed.box[2], placed.box[3]);
  index.finish();
  const around = ({ box }: PlacedSolid, reach: number): number[] =>
    index.search(box[0] - reach, box[1] - reach, box[2] + reach, box[3] + reach);

  for (const defect of ground.defects) {
    for (const { name, placed } of around(defect, job.margin).map((i) => pieces[i])) {
      if (overlap(placed, defect)) yield `${name} covers a defect`;
      else if (boundariesWithin(placed, defect, job.margin - slack)) yield `${name} is inside the margin of a defect`;
    }
  }
  for (const [i, { name, placed }] of pieces.entries()) {
    if (intrudes(placed, ground.outside, slack)) yield `${name} leaves the stock`;
    else if (boundariesWithin(placed, ground.outside, job.margin - slack)) yield `${name} is inside the margin`;
    // Boxes that overlap by less than the slack hold nothing deeper than that.
    for (const j of around(placed, job.spacing - slack / 2)) {
      if (j <= i) continue;
      const other = pieces[j];
      if (overlap(placed, other.placed)) yield `${name} and ${other.name} overlap`;
      else if (boundariesWithin(placed, other.placed, job.spacing - slack)) {
        yield `${name} and ${other.name} are closer than the spacing of ${job.spacing}`;
      }
    }
  }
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
  if (job.strip && result.sheets.length > 1) yield `the job has one strip, and the result ${result.sheets.length}`;
}

export function verifyLayout(job: Job, result: Result): Verdict {
  requireStock(job);
  const parts = new Map(
    job.parts.map((part) => {
      const solid = new Solid([part.outline, ...part.holes]);
      return [part.id, { part, solid, area: areaWithHoles(part.outline, part.holes) }];
    }),
  );
  const faults: string[] = [];
  const note = (found: Iterable<string>): void => {
    for (const fault of found) if (faults.length >= MOST_FAULTS || faults.push(fault) >= MOST_FAULTS) return;
  };
  const total = { partArea: 0, stockArea: 0, length: 0 };
  const grounds = new Map<string, Ground | undefined>();
  note(countFaults(job, result));
  for (const [number, used] of result.sheets.entries()) {
    const ground = grounds.get(used.stock) ?? groundOf(job, used);
    grounds.set(used.stock, ground);
    if (!ground) {
      note([`the job has no sheet ${quoted(used.stock)}`]);
      continue;
    }
    if (
      Math.max(Math.abs(used.width - ground.width), Math.abs(used.length - ground.length)) >
      TOLERANCE * ground.width
    ) {
      note([`the result says ${used.length} × ${used.width} for stock of ${ground.length} × ${ground.width}`]);
    }
    const pieces = used.placements.flatMap((placement, i) => {
      const known = parts.get(placement.part);
      if (!known) return [];
      const name = `${quoted(placement.part)} (${job.strip ? '' : `sheet ${number + 1}, `}placement ${i + 1})`;
      note(poseFaults(known.part, placement, name));
      total.partArea += known.area;
      return [{ name, placed: new PlacedSolid(known.solid, placement) }];
    });
    note(geometryFaults(job, ground, pieces));
    total.stockArea += ground.area;
    total.length += used.length;
  }
  const density = total.stockArea > 0 ? total.partArea / total.stockArea : 0;
  if (!(Math.abs(density - result.density) <= DENSITY_TOLERANCE)) {
    note([`the result says density ${result.density.toFixed(5)}, and its placements give ${density.toFixed(5)}`]);
  }
  if (Math.abs((result.length ?? total.length) - total.length) > TOLERANCE * total.length) {
    note([`the result says length ${result.length}, and its sheets give ${total.length}`]);
  }
  return { valid: faults.length === 0, faults, density };
}
