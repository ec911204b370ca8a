// The inner loops of shrink and separate. src/refine/arrangement.ts is its host.
import { createAppraisal } from './appraisal';
import { createArrangement } from './arrangement';
import { createMover } from './move';
import { createOccupancy } from './occupancy';
import { createPositions } from './positions';

export {
  addObstacle,
  audit,
  clearObstacles,
  definePiece,
  judgeAll,
  limitLastLoad,
  spend,
  workDone,
} from './arrangement';
export { clearConflicts, reweigh, totalLoss } from './conflicts';
export { createTable } from './depth-table';
export { countConflicts, readPoses, setWeight, writeConflict, writeExtents, writePoses } from './exchange';
export { addMate, clearMates } from './mates';
export { moveOverlapping, nudgeBelow } from './move';
export { createOverlap, usePairTables } from './overlap';
export {
  createStock,
  defineFold,
  defineMatch,
  defineReversed,
  defineShape,
  defineType,
  resetType,
  setRepeat,
  setRoom,
} from './pose';
export { seed } from './random';

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

/** Starts on a new set of pieces. `capacity` counts them and all that never moves. */
export function create(pieces: i32, capacity: i32, spacing: f64, margin: f64, meanSize: f64, touchCost: f64): void {
  createArrangement(pieces, capacity, spacing, margin, touchCost);
  createAppraisal(capacity);
  createOccupancy(capacity, meanSize, spacing);
  createMover(capacity);
  createPositions(capacity);
}
export { allowSwaps } from './swap';
