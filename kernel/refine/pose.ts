// Types, shapes and sheets as the host defines them, and where one piece lies among them.
// Sheets lie side by side, and x runs across them all.

import { double, least, most } from '../shared/floats';

export const NO_GROUP = -1;

export class ItemType {
  /** Its pieces and its mates are numbered in a row, as its shapes are. */
  firstPiece: i32 = 0;
  pieceCount: i32 = 0;
  firstMate: i32 = 0;
  mateCount: i32 = 0;
  /** A pair's loss grows with both their bulks, so large pieces are kept apart first. */
  bulk: f64 = 0;
  area: f64 = 0;
  /** The place of its spacing among the job's, 0 for the least. */
  spacingLevel: i32 = 0;
  /** Whether it is matched or lies on a fold. The point and the line are in its own frame. */
  isRestricted: bool = false;
  matchesX: bool = false;
  matchesY: bool = false;
  isOnFold: bool = false;
  group: i32 = NO_GROUP;
  matchX: f64 = 0;
  matchY: f64 = 0;
  foldLine: f64 = 0;
  /** The same type with the shapes that face the other way. No move goes from one to the other: only `orient` does. */
  twin: ItemType | null = null;

  constructor(
    public id: i32,
    public firstShape: i32,
    public shapeCount: i32,
    public isObstacle: bool,
    /** Only a part that turns freely has a hull: x and y of each point. */
    public hull: usize,
    public hullPoints: i32,
  ) {}
}

export class Pose {
  x: f64 = 0;
  y: f64 = 0;
  /** The true outline's box about (x, y). */
  minX: f64 = 0;
  minY: f64 = 0;
  maxX: f64 = 0;
  maxY: f64 = 0;
  /** The shape's own, unless the part turns freely. */
  rotation: f64 = 0;
  cos: f64 = 1;
  sin: f64 = 0;
  /** −1 if mirrored. */
  flip: f64 = 1;
  shape: i32 = 0;
  sheet: i32 = 0;

  constructor(public type: ItemType) {}

  get smallerSide(): f64 {
    return least(this.maxX - this.minX, this.maxY - this.minY);
  }
}

/** Where true outlines may lie on one sheet, which begins at `left`. */
export class Room {
  left: f64 = 0;
  minX: f64 = 0;
  minY: f64 = 0;
  maxX: f64 = 0;
  maxY: f64 = 0;
  width: f64 = 0;
  /** The fabric's repeat, or 0; a point of its pattern; and how far a match may be off. */
  periodX: f64 = 0;
  periodY: f64 = 0;
  originX: f64 = 0;
  originY: f64 = 0;
  play: f64 = 0;
}

export const NO_TYPE = new ItemType(0, 0, 0, false, 0, 0);

export let types = new StaticArray<ItemType>(0);
/** Each shape as a pose at the origin. */
export let shapes = new StaticArray<Pose>(0);
export let rooms = new StaticArray<Room>(0);
export let roomCount = 0;

export function createStock(typeCount: i32, shapeCount: i32, mostRooms: i32): void {
  types = new StaticArray<ItemType>(typeCount);
  shapes = new StaticArray<Pose>(shapeCount);
  rooms = new StaticArray<Room>(mostRooms);
  for (let i = 0; i < mostRooms; i++) rooms[i] = new Room();
}

export function defineType(
  id: i32,
  firstShape: i32,
  shapeCount: i32,
  isObstacle: bool,
  hull: usize,
  hullPoints: i32,
  spacingLevel: i32,
): void {
  types[id] = new ItemType(id, firstShape, shapeCount, isObstacle, hull, hullPoints);
  types[id].spacingLevel = spacingLevel;
}

export function defineMatch(id: i32, x: f64, y: f64, alongX: bool, alongY: bool, group: i32): void {
  const type = types[id];
  type.isRestricted = true;
  type.matchX = x;
  type.matchY = y;
  type.matchesX = alongX;
  type.matchesY = alongY;
  type.group = group;
}

export function defineFold(id: i32, line: f64): void {
  types[id].isRestricted = true;
  types[id].isOnFold = true;
  types[id].foldLine = line;
}

/** After the type's other rules, and before its shapes. */
export function defineReversed(id: i32, firstShape: i32, shapeCount: i32): void {
  const twin = new ItemType(id, 0, 0, false, 0, 0);
  memory.copy(changetype<usize>(twin), changetype<usize>(types[id]), offsetof<ItemType>());
  twin.firstShape = firstShape;
  twin.shapeCount = shapeCount;
  twin.twin = types[id];
  types[id].twin = twin;
}

/** Readies a type for a new set of pieces. */
export function resetType(id: i32, bulk: f64, area: f64): void {
  const twin = types[id].twin;
  reset(types[id], bulk, area);
  if (twin !== null) reset(twin, bulk, area);
}

function reset(type: ItemType, bulk: f64, area: f64): void {
  type.bulk = bulk;
  type.area = area;
  type.pieceCount = 0;
  type.mateCount = 0;
}

/** `numbers` holds the box, the rotation, its cosine and sine, and the flip. */
export function defineShape(id: i32, type: i32, numbers: usize): void {
  const twin = types[type].twin;
  const shape = new Pose(twin !== null && id >= twin.firstShape ? twin : types[type]);
  memory.copy(changetype<usize>(shape) + offsetof<Pose>('minX'), numbers, 64);
  shape.shape = id;
  shapes[id] = shape;
}

/** Rooms are set in order, and the last one set ends the list. */
export function setRoom(sheet: i32, left: f64, from: f64, length: f64, width: f64, margin: f64): void {
  const room = rooms[sheet];
  room.left = left;
  room.minX = left + most(from, margin);
  room.minY = margin;
  room.maxX = left + length - margin;
  room.maxY = width - margin;
  room.width = width;
  roomCount = sheet + 1;
}

export function setRepeat(sheet: i32, periodX: f64, periodY: f64, originX: f64, originY: f64, play: f64): void {
  const room = rooms[sheet];
  room.periodX = periodX;
  room.periodY = periodY;
  room.originX = originX;
  room.originY = originY;
  room.play = play;
}

export function copy(to: Pose, from: Pose): void {
  const target = changetype<usize>(to);
  const source = changetype<usize>(from);
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
  v128.store(target, v128.load(source, 32), 32);
  v128.store(target, v128.load(source, 48), 48);
  v128.store(target, v128.load(source, 64), 64);
  to.shape = from.shape;
  to.sheet = from.sheet;
  to.type = from.type;
}

/** For a part that turns freely. Its shape then only tells its mirroring. */
export function turn(pose: Pose, degrees: f64): void {
  const type = pose.type;
  const rotation = degrees - 360 * Math.floor(degrees / 360);
  const cos = Math.cos((rotation * Math.PI) / 180);
  const sin = Math.sin((rotation * Math.PI) / 180);
  const perX = f64x2(pose.flip * cos, pose.flip * sin);
  const perY = f64x2(-sin, cos);
  let low = f64x2.splat(Infinity);
  let high = f64x2.splat(-Infinity);
  for (let i = 0; i < type.hullPoints; i++) {
    const x = f64x2.splat(double(type.hull, 2 * i));
    const y = f64x2.splat(double(type.hull, 2 * i + 1));
    const point = f64x2.add(f64x2.mul(x, perX), f64x2.mul(y, perY));
    low = f64x2.pmin(low, point);
    high = f64x2.pmax(high, point);
  }
  pose.rotation = rotation;
  pose.cos = cos;
  pose.sin = sin;
  pose.minX = f64x2.extract_lane(low, 0);
  pose.minY = f64x2.extract_lane(low, 1);
  pose.maxX = f64x2.extract_lane(high, 0);
  pose.maxY = f64x2.extract_lane(high, 1);
}

function closestShape(type: ItemType, rotation: f64, flip: f64): Pose {
  let closest = shapes[type.firstShape];
  let lowest: f64 = Infinity;
  for (let i = 0; i < type.shapeCount && lowest > 0; i++) {
    const shape = shapes[type.firstShape + i];
    const turns = (shape.rotation - rotation) / 360;
    const deviation = Math.abs(turns - nearest(turns)) + Math.abs(shape.flip - flip);
    if (deviation >= lowest) continue;
    lowest = deviation;
    closest = shape;
  }
  return closest;
}

export function orient(pose: Pose, type: ItemType, rotation: f64, flip: f64): void {
  const twin = type.twin;
  const first = shapes[type.firstShape];
  const isReversed = twin !== null && first.flip * first.cos * flip * Math.cos((rotation * Math.PI) / 180) < 0;
  copy(pose, closestShape(isReversed ? (twin as ItemType) : type, rotation, flip));
  if (type.hullPoints > 0 && pose.rotation !== rotation) turn(pose, rotation);
}
