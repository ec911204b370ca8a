// Poses and weights in the flat forms that the host keeps between tasks.

import { double, most, setDouble } from '../shared/floats';
import { ANYWHERE, MIRRORED, POSE_SIZE, ROTATION, SHEET, UNPLACED, X, Y } from '../shared/pose-fields';
import { entries, lastLoad, pieceCount, spend } from './arrangement';
import { conflictCount, conflictOf, conflicts } from './conflicts';
import { forgetNewcomers, noteNewcomer, settleNewcomers } from './newcomers';
import { forgetOccupancy } from './occupancy';
import { orient, roomCount, rooms } from './pose';
import { confine, confineAs, linkGroups, scatter } from './positions';

const SCATTER_TRIES = 200;

/** A piece that has no sheet, or does not fit it, becomes a newcomer. Returns false if some piece fits nowhere. */
export function readPoses(poses: usize): bool {
  // A piece that lies on the last sheet may always stay there.
  const sheets = lastLoad === Infinity ? roomCount : max(roomCount - 1, 1);
  spend(2 * pieceCount);
  forgetOccupancy();
  forgetNewcomers();
  linkGroups();
  // The first piece that is read of a group sets its phase.
  for (let piece = 0; piece < pieceCount; piece++) entries[piece].sheet = UNPLACED;
  for (let piece = 0; piece < pieceCount; piece++) {
    const at = poses + 8 * POSE_SIZE * piece;
    const pose = entries[piece];
    const sheet = i32(double(at, SHEET));
    orient(pose, pose.type, double(at, ROTATION), 1 - 2 * double(at, MIRRORED));
    const type = pose.type;
    pose.sheet = sheet;
    confineAs(piece);
    if (sheet === UNPLACED) continue;
    if (sheet > ANYWHERE && sheet < roomCount) {
      pose.x = double(at, X) + rooms[sheet].left;
      pose.y = double(at, Y);
      if (confine(pose)) continue;
    }
    for (let tries = 0; !scatter(pose, type, sheets); tries++) if (tries === SCATTER_TRIES) return false;
    noteNewcomer(piece);
  }
  return settleNewcomers();
}

export function writePoses(poses: usize): void {
  spend(pieceCount >> 2);
  for (let piece = 0; piece < pieceCount; piece++) {
    const at = poses + 8 * POSE_SIZE * piece;
    const pose = entries[piece];
    setDouble(at, SHEET, pose.sheet);
    setDouble(at, X, pose.sheet === UNPLACED ? 0 : pose.x - rooms[pose.sheet].left);
    setDouble(at, Y, pose.y);
    setDouble(at, ROTATION, pose.rotation);
    setDouble(at, MIRRORED, i32(pose.flip < 0));
  }
}

/** Writes, for each sheet, how far its pieces reach in x and in y. */
export function writeExtents(extents: usize): void {
  for (let i = 0; i < 2 * roomCount; i++) setDouble(extents, i, -Infinity);
  for (let piece = 0; piece < pieceCount; piece++) {
    const pose = entries[piece];
    if (pose.sheet === UNPLACED) continue;
    const extent = extents + 16 * pose.sheet;
    setDouble(extent, 0, most(double(extent, 0), pose.x - rooms[pose.sheet].left + pose.maxX));
    setDouble(extent, 1, most(double(extent, 1), pose.y + pose.maxY));
  }
}

export function countConflicts(): i32 {
  return conflictCount;
}

/** Writes a, b, the weight (negative for a wary pair) and the loss. */
export function writeConflict(i: i32, numbers: usize): void {
  const conflict = conflicts[i];
  setDouble(numbers, 0, conflict.a);
  setDouble(numbers, 1, conflict.b);
  setDouble(numbers, 2, conflict.wary ? -conflict.weight : conflict.weight);
  setDouble(numbers, 3, conflict.loss);
}

export function setWeight(a: i32, b: i32, weight: f64): void {
  const conflict = conflictOf(a, b);
  conflict.weight = Math.abs(weight);
  conflict.wary = weight < 0;
}
