// In what the job on the page now differs from the one that a layout was made for.

import { boundsOf, heightOf, lengthOf } from '../../../src/geometry/ring.js';
import type { Job, Part } from '../../../src/job/job.js';
import { SAW_KEYS } from '../../../src/job/saw-fields.js';

/** A key that is undefined counts as absent. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((each, i) => same(each, b[i]));
  const [left, right] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...a, ...b }).every((key) => same(left[key], right[key]));
}

/** Whether `now` has all that `then` has. */
function extended(now: unknown, then: unknown): boolean {
  if (typeof now !== 'object' || typeof then !== 'object' || !now || !then) return now === then;
  if (Array.isArray(then) && !(Array.isArray(now) && now.length === then.length)) return false;
  return Object.entries(then).every(([key, value]) => extended((now as Record<string, unknown>)[key], value));
}

/** Pairs of outlines whose parts were found to be drawn alike: they are compared again at every key stroke. */
const alike = new WeakMap<object, object>();

export const sameShape = (a: Part, b: Part): boolean =>
  alike.get(a.outline) === b.outline || same([a.outline, a.holes], [b.outline, b.holes]);

function sameDrawing(now: Part, then: Part): boolean {
  if (alike.get(now.outline) === then.outline) return true;
  // Earlier releases said less about each line of the same file.
  const isEarlier = then.drawing?.cuts[0]?.[0]?.operation === undefined;
  const found = sameShape(now, then) && (isEarlier ? extended : same)(now.drawing, then.drawing);
  if (found) alike.set(now.outline, then.outline);
  return found;
}

/** Earlier releases named a list's part by its size in millimetres, even where that was given in inches. */
export function idInInches(id: string, parts: Part[]): string | undefined {
  const [, length, width = length] = /^Ø?([\d.]+)(?:x([\d.]+))?$/.exec(id) ?? [];
  const isMeant = ({ id: other, outline }: Part): boolean => {
    const box = boundsOf(outline);
    return /\din$/.test(other) && Math.abs(lengthOf(box) - +length) + Math.abs(heightOf(box) - +width) < 0.25;
  };
  return length ? parts.find(isMeant)?.id : undefined;
}

function* ofPart(now: Part | undefined, then: Part | undefined, id: string): Generator<string> {
  const [wanted, had] = [now?.quantity || 0, then?.quantity ?? 0];
  if (wanted !== had) yield `${id}: ${wanted} ordered now, ${had} then`;
  if (!now || !then || wanted + had === 0) return;
  const settings = ({ id, outline, holes, drawing, garment, quantity, ...rest }: Part): object => ({
    ...rest,
    // Earlier releases kept none of these, and without them the labels only say less.
    ...(!then.details && !then.banding && { details: undefined, banding: undefined, finishedSize: undefined }),
    priority: rest.priority ?? 0,
    fillHoles: rest.fillHoles ?? true,
  });
  if (!sameDrawing(now, then)) yield `${id} is drawn differently`;
  else if (!same(settings(now), settings(then))) yield `${id} has other settings`;
}

export function differences(now: Job, then: Job): string[] {
  const wanted = new Map(now.parts.map((part) => [part.id, part]));
  const earlier = new Set(then.parts.map(({ id }) => id));
  const fresh = now.parts.filter(({ id }) => !earlier.has(id));
  const had = new Map(
    then.parts.map((part) => [(!wanted.has(part.id) && idInInches(part.id, fresh)) || part.id, part]),
  );
  const ids = new Set([...wanted.keys(), ...had.keys()]);
  const aspects: [string, (job: Job) => unknown][] = [
    [
      'the stock',
      ({ strip, sheets }) => [strip, sheets?.map(({ id, ...sheet }) => ({ ...sheet, cost: sheet.cost ?? 0 }))],
    ],
    ['the spacing', ({ spacing }) => spacing],
    ['the margin', ({ margin, margins }) => [margin, margins]],
    ['the bleed', ({ bleed }) => bleed],
    ['the registration', ({ registration }) => registration],
    ['a rule of the saw', (job) => SAW_KEYS.map((key) => job[key])],
    ['the way of cutting', ({ cuts = 'free', stages, commonCut = false }) => [cuts, stages, commonCut]],
  ];
  return [
    ...[...ids].flatMap((id) => [...ofPart(wanted.get(id), had.get(id), id)]),
    ...aspects.filter(([, of]) => !same(of(now), of(then))).map(([name]) => `${name} has changed`),
  ];
}
