// Beyond a sound layout, what the order asked for: its priorities, and the pins of the result that it started from.

import { quoted } from './errors.js';
import type { Job } from './job.js';
import { priorityFaults } from './priorities.js';
import { withGarmentsRegrouped } from './regrouped-garments.js';
import type { Placement, Result, UsedSheet } from './result.js';
import { timesSets } from './sets.js';
import { sameAngle, TOLERANCE } from './sheet-check.js';
import { firstFaults, type Verdict, verifyLayout } from './verify.js';

/** The pins that this sheet does not keep. */
function lostOn({ placements, width }: UsedSheet, pins: Placement[]): Placement[] {
  const slack = TOLERANCE * width;
  return pins.filter(
    (pin) =>
      !placements.some(
        ({ part, x, y, rotation, mirrored }) =>
          Math.abs(x - pin.x) <= slack &&
          Math.abs(y - pin.y) <= slack &&
          part === pin.part &&
          sameAngle(rotation, pin.rotation) &&
          mirrored === pin.mirrored,
      ),
  );
}

/** Sheets may change their order, so each sheet with pins is matched to one of its own that keeps them all. */
function* pinFaults({ sheets }: Result, start: Result): Generator<string> {
  const pinsOf = start.sheets.map(({ placements }) => placements.filter(({ pinned }) => pinned));
  const keeps = (now: number, before: number): boolean =>
    sheets[now].stock === start.sheets[before].stock && lostOn(sheets[now], pinsOf[before]).length === 0;
  const standsFor = new Map<number, number>();
  const match = (before: number, tried: Set<number>): boolean => {
    let found = sheets.findIndex((_, now) => !standsFor.has(now) && keeps(now, before));
    for (const [now, rival] of found < 0 ? standsFor : []) {
      if (tried.has(now) || !keeps(now, before) || !match(rival, tried.add(now))) continue;
      found = now;
      break;
    }
    if (found >= 0) standsFor.set(found, before);
    return found >= 0;
  };
  for (const [before, pins] of pinsOf.entries()) {
    if (pins.length === 0 || match(before, new Set())) continue;
    const [{ part, x, y }] = [...(sheets[before] ? lostOn(sheets[before], pins) : []), ...pins];
    yield `${quoted(part)} was pinned at (${x}, ${y}) on sheet ${before + 1} of the start, and has moved`;
  }
}

export function verifyOrder(given: Job, result: Result, start?: Result): Verdict {
  const job = timesSets(given, result.sets);
  const layout = verifyLayout(job, result);
  const faults = firstFaults(
    layout.faults,
    start ? pinFaults(result, withGarmentsRegrouped(job, start)) : [],
    priorityFaults(job, result),
  );
  return { ...layout, valid: faults.length === 0, faults };
}
