// How deep two pieces overlap, and which way is out: one look-up in their no-fit polygon's table where
// pairs are few, and otherwise probes of one field for each part.

import { most } from '../shared/floats';
import { noFitContains } from '../shared/no-fit';
import { TOUCH } from '../shared/no-fit-fields';
import { addressOf, cosOf, createPairs, pairOf, sinOf } from '../shared/pairs';
import { partsOverlap } from './convex-overlap';
import { depthIn, inwardX, inwardY, Table } from './depth-table';
import { createField, Field } from './field';
import { beginProbing, deeperX, deeperY, deepest, Frame, probe } from './probing';
import { Kind, Stance } from './stance';

/** A `bare` outline has no spacing around it, and is the one that meets obstacles. */
declare function outlineFor(kind: i32, bare: bool): usize;
declare function convexPartsFor(kind: i32, bare: bool): usize;

/** After `overlapDepth`: the unit vector along which the moving piece gets out. */
export let outX: f64 = 0;
export let outY: f64 = 0;
/** What one `overlapDepth` costs, in units of work. */
export let effort = 1;

export let usesPairTables = false;
let fields = new StaticArray<Field | null>(0);
let outlines = new StaticArray<usize>(0);
const intoFixed = new Frame();
const intoMoving = new Frame();

export function createOverlap(kindCount: i32, shapeCount: i32): void {
  createPairs(shapeCount);
  fields = new StaticArray<Field | null>(2 * kindCount);
  outlines = new StaticArray<usize>(kindCount);
}

export function usePairTables(pairTables: bool): void {
  usesPairTables = pairTables;
  effort = pairTables ? 1 : 6;
}

/** With its spacing. */
export function outlineOf(kind: Kind): usize {
  if (outlines[kind.id] === 0) outlines[kind.id] = outlineFor(kind.id, false);
  return outlines[kind.id];
}

function fieldOf(stance: Stance, against: Stance): Field {
  const bare = against.kind.isObstacle;
  const slot = 2 * stance.kind.id + i32(bare);
  let field = fields[slot];
  if (field === null) {
    field = createField(
      bare ? outlineFor(stance.kind.id, true) : outlineOf(stance.kind),
      convexPartsFor(stance.kind.id, bare),
    );
    fields[slot] = field;
  }
  return field;
}

function probedDepth(fixed: Stance, moving: Stance, enough: f64): f64 {
  const ground = fieldOf(fixed, moving);
  const mover = fieldOf(moving, fixed);
  const limit = most(enough, TOUCH);
  beginProbing();
  intoFixed.aim(moving, fixed);
  probe(mover, ground, intoFixed, limit);
  if (deepest > limit) return deepest;
  intoMoving.aim(fixed, moving);
  const host = probe(ground, mover, intoMoving, limit) ? moving : fixed;
  // A probe of the fixed piece gets out when the moving one goes the way that leads into itself.
  const sign: f64 = host === moving ? 1 : -1;
  outX = sign * (host.flip * deeperX * host.cos - deeperY * host.sin);
  outY = sign * (host.flip * deeperX * host.sin + deeperY * host.cos);
  return deepest;
}

/** At most `TOUCH` where they are clear. It may stop at any depth over `enough`, and may miss a rare overlap. */
export function overlapDepth(fixed: Stance, moving: Stance, enough: f64): f64 {
  if (!usesPairTables) return probedDepth(fixed, moving, enough);
  const pair = pairOf(fixed.shape, moving.shape);
  const cos = cosOf(pair);
  const sin = sinOf(pair);
  const dx = moving.x - fixed.x;
  const dy = moving.y - fixed.y;
  const depth = depthIn(changetype<Table>(addressOf(pair)), dx * cos + dy * sin, dy * cos - dx * sin);
  outX = inwardY * sin - inwardX * cos;
  outY = -inwardX * sin - inwardY * cos;
  return depth;
}

/** Slow, and misses nothing. */
export function collides(fixed: Stance, moving: Stance): bool {
  if (usesPairTables) {
    const pair = pairOf(fixed.shape, moving.shape);
    const dx = moving.x - fixed.x;
    const dy = moving.y - fixed.y;
    const noFit = changetype<Table>(addressOf(pair)).region;
    return noFitContains(noFit, dx * cosOf(pair) + dy * sinOf(pair), dy * cosOf(pair) - dx * sinOf(pair));
  }
  intoFixed.aim(moving, fixed);
  intoMoving.aim(fixed, moving);
  return partsOverlap(fieldOf(fixed, moving).parts, fieldOf(moving, fixed).parts, intoFixed, intoMoving);
}
