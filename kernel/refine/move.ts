// Moves each overlapping piece to the cheapest place that a survey and a few descents can find.
import { least } from '../shared/floats';
import { beginAppraisal, costAt, endAppraisal, heaviest } from './appraisal';
import { entries, pieceCount, relocate, sheetsOpenTo, spend } from './arrangement';
import { conflictCount, conflicts, overlaps } from './conflicts';
import { descendToContact } from './contact-descent';
import { takeAnyMate } from './mates';
import { sumUpFor } from './occupancy';
import { usesPairTables } from './overlap';
import { shiftGroup } from './phase';
import { copy, NO_GROUP, NO_TYPE, Pose, rooms, shapes, turn } from './pose';
import { confine, confineAs } from './positions';
import { below, random } from './random';
import { slide } from './slide';
import { survey, takeEmptiest } from './survey';
import { swapIfCheaper } from './swap';
import {
  CONTACT_STEPS,
  DESCENTS,
  FINAL_CONTACT_STEPS,
  FINE_TURN,
  FIRST_STEP,
  FIRST_TURN,
  HOPELESS,
  LAST_STEP,
  MATE_DRAWS,
  SAME_SPOT,
  SURVEY_PLACES,
  SURVEYS,
} from './tuning';

const trial = new Pose(NO_TYPE);
/** The best distinct samples, cheapest first. */
const starts = new StaticArray<Pose>(DESCENTS);
const startCosts = new StaticArray<f64>(DESCENTS);
/** How many sheets the moving piece may go to. */
let openSheets = 0;
/** Of the last `bestPlace`. */
let bestCost: f64 = 0;
let queue = new StaticArray<i32>(0);
let isQueued = new StaticArray<bool>(0);

/** A piece whose overlaps all weigh less than this is only nudged to contact. */
let calmWeight: f64 = 0;

export function nudgeBelow(weight: f64): void {
  calmWeight = weight;
}

export function createMover(capacity: i32): void {
  if (capacity <= queue.length) return;
  for (let i = 0; i < starts.length; i++) starts[i] = new Pose(NO_TYPE);
  queue = new StaticArray<i32>(capacity);
  isQueued = new StaticArray<bool>(capacity);
}

function offerTrial(): void {
  if (trial.sheet >= openSheets) return;
  let slot = DESCENTS - 1;
  const cost = costAt(trial, least(startCosts[slot], f64.MAX_VALUE));
  if (cost >= startCosts[slot]) return;
  const near = SAME_SPOT * trial.smallerSide;
  for (let i = 0; i < DESCENTS && startCosts[i] < Infinity; i++) {
    const start = starts[i];
    if (start.shape !== trial.shape || Math.abs(start.x - trial.x) > near || Math.abs(start.y - trial.y) > near)
      continue;
    if (cost >= startCosts[i]) return;
    slot = i;
    break;
  }
  const spare = starts[slot];
  for (; slot > 0 && startCosts[slot - 1] > cost; slot--) {
    starts[slot] = starts[slot - 1];
    startCosts[slot] = startCosts[slot - 1];
  }
  copy(spare, trial);
  starts[slot] = spare;
  startCosts[slot] = cost;
}

function sampleEmptiest(piece: i32): void {
  const type = entries[piece].type;
  const turnsFreely = type.hullPoints > 0;
  const first = below(type.shapeCount);
  sumUpFor(piece);
  for (let i = 0; i < SURVEYS && (turnsFreely || i < type.shapeCount); i++) {
    copy(trial, shapes[type.firstShape + ((first + i) % type.shapeCount)]);
    if (turnsFreely && below(2) === 0) turn(trial, 360 * random());
    survey(trial, openSheets);
    for (let place = 0; place < SURVEY_PLACES && takeEmptiest(trial); place++) if (confine(trial)) offerTrial();
  }
}

/** A matched piece cannot slide to the next repeat, so it is tried there. */
function sampleNextRepeats(now: Pose): void {
  const room = rooms[now.sheet];
  for (let i = 0; i < 4; i++) {
    const steps = f64(2 * (i & 1) - 1);
    copy(trial, now);
    if (i < 2) trial.x += now.type.matchesX ? steps * room.periodX : 0;
    else trial.y += now.type.matchesY ? steps * room.periodY : 0;
    if ((trial.x !== now.x || trial.y !== now.y) && confine(trial)) offerTrial();
  }
}

function sample(piece: i32): void {
  const now = entries[piece];
  openSheets = sheetsOpenTo(piece);
  for (let i = 0; i < DESCENTS; i++) startCosts[i] = Infinity;
  copy(trial, now);
  offerTrial();
  if (now.type.isRestricted) sampleNextRepeats(now);
  for (let i = 0; i < min(MATE_DRAWS, 2 * now.type.mateCount); i++) {
    if (takeAnyMate(trial, now.type, piece) && confine(trial)) offerTrial();
  }
  if (startCosts[0] > 0) sampleEmptiest(piece);
}

function bestPlace(piece: i32): Pose {
  sample(piece);
  let best = starts[0];
  let lowest: f64 = Infinity;
  for (let i = 0; i < DESCENTS && startCosts[i] < Infinity && lowest > 0; i++) {
    // A pair table knows the way out well enough to step straight to contact.
    let cost = usesPairTables ? startCosts[i] : slide(starts[i], startCosts[i], FIRST_STEP, LAST_STEP, FIRST_TURN);
    if (cost > 0 && cost < HOPELESS * lowest) cost = descendToContact(starts[i], CONTACT_STEPS);
    if (cost >= lowest) continue;
    lowest = cost;
    best = starts[i];
  }
  // With a first step below the last, only a piece that turns freely slides on.
  bestCost = slide(best, lowest, LAST_STEP / 2, LAST_STEP, FINE_TURN);
  if (bestCost > 0) bestCost = descendToContact(best, FINAL_CONTACT_STEPS);
  return best;
}

function nudged(piece: i32): Pose {
  copy(trial, entries[piece]);
  descendToContact(trial, FINAL_CONTACT_STEPS);
  return trial;
}

function move(piece: i32, mayNudge: bool): void {
  beginAppraisal(piece);
  // Most young overlaps go away as neighbours make room, and a search would break up what fits.
  const isCalm = mayNudge && heaviest < calmWeight;
  const to = isCalm ? nudged(piece) : bestPlace(piece);
  endAppraisal();
  if (isCalm || !mayNudge || bestCost === 0 || !swapIfCheaper(piece, bestCost)) relocate(piece, to);
}

/** The group follows where the piece would be nudged if it were free of it. */
function moveGroup(piece: i32): void {
  beginAppraisal(piece);
  confineAs(-1);
  const wanted = nudged(piece);
  endAppraisal();
  shiftGroup(piece, wanted);
}

export function moveAnywhere(piece: i32): void {
  move(piece, false);
}

/** Adds a piece at a random place among the first `count` of the queue, and returns the new count. */
function enqueue(entry: i32, count: i32): i32 {
  if (entry >= pieceCount || isQueued[entry]) return count;
  isQueued[entry] = true;
  const place = below(count + 1);
  queue[count] = queue[place];
  queue[place] = entry;
  return count + 1;
}

/** One round: each piece that overlaps at its start moves once, in random order. */
export function moveOverlapping(): void {
  let count = 0;
  for (let i = 0; i < conflictCount; i++) {
    if (conflicts[i].loss > 0) count = enqueue(conflicts[i].b, enqueue(conflicts[i].a, count));
  }
  spend(8 + (conflictCount >> 1));
  for (let i = 0; i < count; i++) {
    isQueued[queue[i]] = false;
    if (entries[queue[i]].type.group !== NO_GROUP && overlaps(queue[i])) moveGroup(queue[i]);
    if (overlaps(queue[i])) move(queue[i], true);
  }
}
