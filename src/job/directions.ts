// Which way pieces face along the roll, and the rule that all pieces of one garment face the same way.
import { groupedBy } from '../basics/grouped.js';
import { remembered } from '../basics/remembered.js';
import { InputError, quoted } from './errors.js';
import type { Job, Part } from './job.js';
import type { Placement } from './result.js';

type Turning = Pick<Placement, 'rotation' | 'mirrored'>;

interface Laid {
  sheets: { placements: Placement[] }[];
}

/** So many copies of the part with this index. `sharing` is 0 if no other garment has it, 1 if its size does, else 2. */
export interface Copies {
  type: number;
  count: number;
  sharing: number;
}

/** Pieces of one fabric that turn together, those that are least shared first. Garments that are alike are one object. */
export type Garment = Copies[];

/** The cosine of the most that a piece may lie off the roll's length, for it to face one way. */
const ALONG_ROLL = 0.7;

const alongRoll = (rotation: number): number => Math.cos((rotation * Math.PI) / 180);

/** Whether the part's own x axis points the way of the stock's. */
export const facesForward = ({ rotation, mirrored }: Turning): boolean => alongRoll(rotation) > 0 !== mirrored;

/** Whether it faces forward until the search turns its garment. */
export const beginsForward = ({ faces, garment }: Part): boolean =>
  faces === 'garment' ? !garment?.turned : faces !== 'backward';

/** What a piece is called on labels and in pictures. An id says "turned" of the way it begins, which the search may change. */
export function labelName({ id, faces, garment }: Part): string {
  if (faces !== 'garment' || !garment?.turned) return id;
  const own = id.includes(garment.piece) ? id.indexOf(garment.piece) + garment.piece.length : 0;
  return id.slice(0, own) + id.slice(own).replace(/ turned\b/, '');
}

export const mayFace = (part: Part, turning: Turning): boolean =>
  !part.faces || part.faces === 'garment' || facesForward(turning) === beginsForward(part);

/** Nothing if it is not free to lie so. */
export function turningToFace({ rotations, mirror }: Part, forward: boolean): Turning | undefined {
  return (mirror ? [false, true] : [false])
    .flatMap((mirrored) => (rotations === 'any' ? [] : rotations.map((rotation) => ({ rotation, mirrored }))))
    .find((turning) => facesForward(turning) === forward);
}

/** Why the part's angles do not suit its `faces`. */
export function directionClash(part: Part): string | undefined {
  const { faces, rotations, garment, quantity } = part;
  if (!faces) return undefined;
  if (faces === 'garment' && !garment && quantity > 0) return 'faces the way of its garment, so it needs "garment"';
  if (rotations === 'any' || rotations.some((angle) => Math.abs(alongRoll(angle)) < ALONG_ROLL))
    return 'keeps to one way along the roll, so its angles must be near 0 or 180';
  const forward = beginsForward(part);
  return turningToFace(part, forward) ? undefined : `must be free to lie at ${forward ? 0 : 180}°, to face its way`;
}

export function checkDirections({ parts }: Job): void {
  for (const part of parts) {
    const clash = directionClash(part);
    if (clash) throw new InputError(`part ${quoted(part.id)} ${clash}`);
  }
}

interface Piece extends NonNullable<Part['garment']> {
  type: number;
  quantity: number;
}

const grouped = (pieces: Piece[], keyOf: (piece: Piece) => unknown): Piece[][] => [
  ...groupedBy(pieces, keyOf).values(),
];
const copiesOf = (pieces: Piece[], sharing: number): Copies[] =>
  pieces.map(({ type, each }) => ({ type, count: each, sharing }));
const asOne = (pieces: Piece[]): Garment[] => [
  pieces.map(({ type, quantity }) => ({ type, count: quantity, sharing: 0 })),
];
const serves = (pieces: Piece[], garments: number): boolean =>
  pieces.every(({ each, quantity }) => Number.isInteger(each) && quantity === each * garments);

/** Nothing where the quantities do not add up to whole garments. */
function garmentsOfSize(pieces: Piece[], shared: Copies[]): Garment[] | undefined {
  const plain = pieces.filter(({ number }) => !number);
  const numbered = pieces.filter(({ number }) => number).sort((a, b) => (a.number ?? 0) - (b.number ?? 0));
  const own = grouped(numbered, ({ number }) => number);
  const count = own.length || Math.floor(plain[0].quantity / plain[0].each);
  if (!serves(plain, count) || !serves(numbered, 1)) return undefined;
  const common = [...copiesOf(plain, 1), ...shared];
  return own.length > 0 ? own.map((each) => [...copiesOf(each, 0), ...common]) : Array(count).fill(common);
}

/** Garments that cannot be told apart by their quantities, as when two share a piece, turn as one. */
function garmentsOfStyle(pieces: Piece[]): Garment[] {
  const isSized = pieces.some(({ size }) => size);
  const shared = pieces.filter(({ size }) => isSized && !size);
  const sizes = grouped(
    pieces.filter(({ size }) => !isSized || size),
    ({ size }) => size,
  );
  const found = sizes.map((own) => garmentsOfSize(own, copiesOf(shared, 2)));
  const garments = found.flatMap((each, i) => each ?? asOne(sizes[i]));
  return shared.length === 0 || (found.every(Boolean) && serves(shared, garments.length)) ? garments : asOne(pieces);
}

export const garmentsOf = remembered(({ parts }: Job): Garment[] => {
  const pieces = parts.flatMap(({ faces, garment, quantity }, type) =>
    faces === 'garment' && garment && quantity > 0 ? [{ ...garment, type, quantity }] : [],
  );
  return grouped(pieces, ({ style, turned, type }) =>
    JSON.stringify([style, !turned, parts[type].material, parts[type].set]),
  ).flatMap(garmentsOfStyle);
});

export interface Allotment {
  /** By the garment's place in `garmentsOf`. One with no piece placed faces as it began. */
  forward: boolean[];
  garmentOf: Map<Placement, number>;
  /** The pieces that no garment which faces their way has a use for. */
  strays: Placement[];
}

/** Copies of a part are alike, so this hands them out to garments, from left to right. Some may be missing. */
export function allotted(job: Job, { sheets }: Laid): Allotment {
  const garments = garmentsOf(job);
  const waiting = new Map<string, [backward: Placement[], forward: Placement[]]>();
  for (const { id, faces } of job.parts) if (faces === 'garment') waiting.set(id, [[], []]);
  const placements = waiting.size > 0 ? sheets.flatMap((sheet) => sheet.placements) : [];
  for (const each of placements.sort((a, b) => b.x - a.x)) waiting.get(each.part)?.[+facesForward(each)].push(each);
  const facing = (type: number, way: boolean): Placement[] => waiting.get(job.parts[type].id)?.[+way] ?? [];
  const forward = garments.map(([{ type }]) => beginsForward(job.parts[type]));
  const garmentOf = new Map<Placement, number>();
  let open = [...garments.keys()];
  // A garment's own pieces decide before any that it shares, which could serve another.
  for (const most of [0, 1, 2]) {
    open = open.filter((i) => {
      const way = [forward[i], !forward[i]].find((each) =>
        garments[i].some(({ type, sharing }) => sharing <= most && facing(type, each).length > 0),
      );
      if (way === undefined) return true;
      forward[i] = way;
      for (const { type, count } of garments[i])
        for (const each of facing(type, way).splice(-count)) garmentOf.set(each, i);
      return false;
    });
  }
  return { forward, garmentOf, strays: [...waiting.values()].flat(2) };
}

export function* directionFaults(job: Job, result: Laid): Generator<string> {
  const [stray] = allotted(job, result).strays;
  if (stray) yield `the garment of ${quoted(stray.part)} has pieces that face opposite ways`;
}

/** For each part, how many of its copies belong to garments that face the other way than they began. */
export function reversedCounts(job: Job, result: Laid): number[] {
  const { forward } = allotted(job, result);
  const counts = job.parts.map(() => 0);
  for (const [i, garment] of garmentsOf(job).entries()) {
    for (const { type, count } of garment) if (forward[i] !== beginsForward(job.parts[type])) counts[type] += count;
  }
  return counts;
}
