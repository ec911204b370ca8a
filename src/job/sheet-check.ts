// The check of one sheet of a layout, on the original outlines.

import Flatbush from 'flatbush';
import { remembered } from '../basics/remembered.js';
import { boundsOf, cornersOf } from '../geometry/ring.js';
import { mayFace } from './directions.js';
import { clearZones, EDGES, edgeMargins } from './edges.js';
import { quoted } from './errors.js';
import { fabricOf, type Repeat } from './fabric.js';
import { fabricFaults, spacingOf, widestSpacing } from './fabric-check.js';
import { guillotineFaults } from './guillotine-check.js';
import type { Job, Part, Sheet } from './job.js';
import type { Placement, UsedSheet } from './result.js';
import { boundariesWithin, intrudes, PlacedSolid, Solid } from './solid.js';
import { sheetOutline, usableArea } from './stock.js';

/** How deep two parts may touch, as a share of the stock's width. */
export const TOLERANCE = 1e-6;

export interface Piece {
  name: string;
  part: Part;
  placement: Placement;
  placed: PlacedSolid;
}

export interface Ground {
  outside: PlacedSolid;
  defects: PlacedSolid[];
  length: number;
  width: number;
  area: number;
  isRemnant: boolean;
  repeat?: Repeat;
  /** Of the registration marks. */
  clearZones: PlacedSolid[];
  material?: string;
}

export const partsById = remembered((job: Job) => new Map(job.parts.map((part) => [part.id, part])));

/** Holes that must stay empty count as part of it. */
const solidOf = remembered((part: Part) => new Solid([part.outline, ...(part.fillHoles === false ? [] : part.holes)]));

const groundOfSheet = remembered((sheet: Omit<Sheet, 'id'>): Ground => {
  const outside = new PlacedSolid(new Solid([sheetOutline(sheet)], true));
  return {
    outside,
    defects: (sheet.defects ?? []).map((defect) => new PlacedSolid(new Solid([defect]))),
    length: outside.box[2] - outside.box[0],
    width: outside.box[3] - outside.box[1],
    area: usableArea(sheet),
    isRemnant: sheet.outline !== undefined,
    clearZones: [],
    repeat: sheet.repeat,
    material: sheet.material,
  };
});

/** By its pieces, since other programs' layouts need not state it. */
export const materialOn = (job: Job, { placements: [first], material }: UsedSheet): string | undefined =>
  first ? partsById(job).get(first.part)?.material : material;

export function groundOf(job: Job, used: UsedSheet): Ground | undefined {
  const { stock, length } = used;
  const sheet = job.strip
    ? { ...job.strip, repeat: fabricOf(job.strip, materialOn(job, used)).repeat, length }
    : job.sheets?.find(({ id }) => id === stock);
  if (!sheet || !job.registration || job.strip) return sheet && groundOfSheet(sheet);
  const zones = clearZones(job, boundsOf(sheetOutline(sheet)));
  return { ...groundOfSheet(sheet), clearZones: zones.map((zone) => new PlacedSolid(new Solid([cornersOf(zone)]))) };
}

export function pieceOf(part: Part, placement: Placement, name = quoted(part.id)): Piece {
  return { name, part, placement, placed: new PlacedSolid(solidOf(part), placement) };
}

/** Placements of unknown parts are left out. `place` goes before each one's number, as in "sheet 2, ". */
export function piecesOn(job: Job, { placements }: UsedSheet, place = ''): Piece[] {
  const parts = partsById(job);
  return placements.flatMap((placement, i) => {
    const part = parts.get(placement.part);
    return part ? [pieceOf(part, placement, `${quoted(part.id)} (${place}placement ${i + 1})`)] : [];
  });
}

export const sameAngle = (a: number, b: number): boolean => Math.abs(((((a - b) % 360) + 540) % 360) - 180) < 1e-6;
export const materialName = (material?: string): string => (material ? quoted(material) : 'no named material');

function* poseFaults({ name, part, placement: { rotation, mirrored } }: Piece): Generator<string> {
  if (part.rotations !== 'any' && !part.rotations.some((angle) => sameAngle(angle, rotation))) {
    yield `${name} may not be turned by ${rotation}°`;
  }
  if (mirrored && !part.mirror) yield `${name} may not be mirrored`;
  if (!mayFace(part, { rotation, mirrored })) yield `${name} must face ${part.faces}`;
}

function* materialFaults(ground: Ground, pieces: Piece[], stated?: string): Generator<string> {
  const unlike = (material?: string): Piece | undefined => pieces.find(({ part }) => part.material !== material);
  const about = ({ name, part }: Piece): string => `${name} is of ${materialName(part.material)}`;
  const misplaced = ground.material && unlike(ground.material);
  const stranger = unlike(pieces[0].part.material);
  if (misplaced) yield `${about(misplaced)}, and its stock of ${materialName(ground.material)}`;
  else if (stranger) yield `one sheet mixes materials: ${about(pieces[0])}, and ${about(stranger)}`;
  else if (stated && unlike(stated)) yield `${about(pieces[0])}, and the result says ${quoted(stated)} for its sheet`;
}

const overlap = (a: PlacedSolid, b: PlacedSolid, slack: number): boolean =>
  intrudes(a, b, slack) || intrudes(b, a, slack);

function* marginFaults(
  job: Job,
  { outside, isRemnant }: Ground,
  { name, placed, part, placement }: Piece,
  slack: number,
): Generator<string> {
  const within = (job.allowance ?? 0) - slack;
  const hasOwnEdges = job.margins || job.registration || part.onFold;
  if ((isRemnant || !hasOwnEdges) && boundariesWithin(placed, outside, job.margin + within))
    yield `${name} is inside the margin`;
  else if (hasOwnEdges) {
    const isFold = (i: number): boolean =>
      !!part.onFold && i % 2 === 1 && Math.abs(placement.y - outside.box[i]) <= slack;
    const edge = edgeMargins(job).findIndex(
      (margin, i) => !isFold(i) && Math.abs(placed.box[i] - outside.box[i]) < margin + within,
    );
    if (edge >= 0) yield `${name} is inside the ${EDGES[edge]} margin`;
  }
}

export function* groundFaults(job: Job, ground: Ground, piece: Piece): Generator<string> {
  const [margin, { name, placed }] = [job.margin + (job.allowance ?? 0), piece];
  const slack = TOLERANCE * ground.width;
  if (intrudes(placed, ground.outside, slack)) yield `${name} leaves the stock`;
  else yield* marginFaults(job, ground, piece, slack);
  const isNear = ({ box }: PlacedSolid): boolean =>
    [0, 1].every((i) => box[i] < placed.box[i + 2] && placed.box[i] < box[i + 2]);
  if (ground.clearZones.some((zone) => isNear(zone) && overlap(placed, zone, slack)))
    yield `${name} is in the clear zone of a registration mark`;
  for (const defect of ground.defects) {
    if ([0, 1].some((i) => defect.box[i] > placed.box[i + 2] + margin || placed.box[i] > defect.box[i + 2] + margin)) {
      continue;
    }
    if (overlap(placed, defect, slack)) yield `${name} covers a defect`;
    else if (boundariesWithin(placed, defect, margin - slack)) yield `${name} is inside the margin of a defect`;
  }
}

export function pairFault(job: Job, ground: Ground, a: Piece, b: Piece): string | undefined {
  const slack = TOLERANCE * ground.width;
  if (overlap(a.placed, b.placed, slack)) {
    const withHoles = ({ part, placement }: Piece): PlacedSolid =>
      new PlacedSolid(new Solid([part.outline, ...part.holes]), placement);
    const closed = [a, b].some(({ part }) => part.fillHoles === false) && !overlap(withHoles(a), withHoles(b), slack);
    return closed
      ? `of ${a.name} and ${b.name}, one lies in a hole that must stay empty`
      : `${a.name} and ${b.name} overlap`;
  }
  const spacing = Math.max(spacingOf(job, a.part), spacingOf(job, b.part));
  if (!boundariesWithin(a.placed, b.placed, spacing - slack)) return undefined;
  return `${a.name} and ${b.name} are closer than the spacing of ${spacing}`;
}

/** Gives the indices of those of `pieces` that may be too near to a piece. */
export function neighbourFinder(job: Job, ground: Ground, pieces: Piece[]): (piece: Piece) => number[] {
  if (pieces.length === 0) return () => [];
  const index = new Flatbush(pieces.length);
  for (const { placed } of pieces) index.add(placed.box[0], placed.box[1], placed.box[2], placed.box[3]);
  index.finish();
  // Boxes that overlap by less than the slack hold nothing deeper than that.
  const reach = widestSpacing(job) - (TOLERANCE * ground.width) / 2;
  return ({ placed: { box } }) => index.search(box[0] - reach, box[1] - reach, box[2] + reach, box[3] + reach);
}

export function* sheetFaults(job: Job, ground: Ground, used: UsedSheet, place: string): Generator<string> {
  const pieces = piecesOn(job, used, place);
  if (pieces.length === 0) return;
  yield* materialFaults(ground, pieces, used.material);
  yield* fabricFaults(job, ground.repeat, pieces, TOLERANCE * ground.width);
  const neighboursOf = neighbourFinder(job, ground, pieces);
  for (const [i, piece] of pieces.entries()) {
    yield* poseFaults(piece);
    yield* groundFaults(job, ground, piece);
    for (const j of neighboursOf(piece)) {
      const fault = j > i && pairFault(job, ground, piece, pieces[j]);
      if (fault) yield fault;
    }
  }
  const boxes = pieces.map(({ placed }) => placed.box);
  for (const fault of guillotineFaults(job, { ...used, width: ground.width }, boxes)) yield place + fault;
}
