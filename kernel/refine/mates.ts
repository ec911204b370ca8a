// Samples that lay a piece edge to edge with another, at offsets that the host has worked out.
import { UNPLACED } from '../shared/pose-fields';
import { entries } from './arrangement';
import { below } from './random';
import { copy, Kind, Stance, shapes } from './stance';

class Mate {
  constructor(
    public moving: i32,
    public fixed: i32,
    public x: f64,
    public y: f64,
  ) {}
}

/** Each kind's mates are in a row. */
const mates: Mate[] = [];

/** In the order of the moving shapes. */
export function addMate(moving: i32, fixed: i32, x: f64, y: f64): void {
  const kind = shapes[moving].kind;
  if (kind.mateCount++ === 0) kind.firstMate = mates.length;
  mates.push(new Mate(moving, fixed, x, y));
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
