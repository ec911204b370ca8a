// Samples that lay a piece edge to edge with another, at offsets that the host has worked out.
import { UNPLACED } from '../shared/pose-fields';
import { entries } from './arrangement';
import { below } from './random';
import { copy, Kind, Stance, shapes } from './stance';

class Mate {
  moving: i32 = 0;
  fixed: i32 = 0;
  x: f64 = 0;
  y: f64 = 0;
}

/** Each kind's mates are in a row. Those from `mateCount` on are spare. */
const mates: Mate[] = [];
let mateCount = 0;

export function clearMates(): void {
  mateCount = 0;
}

/** In the order of the moving shapes. */
export function addMate(moving: i32, fixed: i32, x: f64, y: f64): void {
  const kind = shapes[moving].kind;
  if (kind.mateCount++ === 0) kind.firstMate = mateCount;
  if (mateCount === mates.length) mates.push(new Mate());
  const mate = mates[mateCount++];
  mate.moving = moving;
  mate.fixed = fixed;
  mate.x = x;
  mate.y = y;
}

/** Draws a mate, and a piece for its other side. Returns false if that piece is not turned to suit. */
export function takeAnyMate(stance: Stance, kind: Kind, piece: i32): bool {
  const mate = mates[kind.firstMate + below(kind.mateCount)];
  const fixedKind = shapes[mate.fixed].kind;
  const other = fixedKind.firstPiece + below(fixedKind.pieceCount);
  const fixed = entries[other];
  if (other === piece || fixed.shape !== mate.fixed || fixed.sheet === UNPLACED) return false;
  copy(stance, shapes[mate.moving]);
  stance.sheet = fixed.sheet;
  stance.x = fixed.x + mate.x;
  stance.y = fixed.y + mate.y;
  return true;
}
