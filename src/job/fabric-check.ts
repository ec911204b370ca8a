// Checks a job's stripes, folds and own spacings, and that a layout keeps to them.
import { remembered } from '../basics/remembered.js';
import { turned } from '../geometry/pose.js';
import { boundsOf, heightOf, lengthOf } from '../geometry/ring.js';
import { InputError, quoted } from './errors.js';
import { AXES, fabricOf, periodFor, type Repeat } from './fabric.js';
import type { Job, Part } from './job.js';
import { LIMITS } from './limits.js';
import type { Placement } from './result.js';
import { sheetOutline } from './stock.js';

export const spacingOf = (job: Job, { spacing = 0 }: Part): number => Math.max(job.spacing, spacing);
export const widestSpacing = remembered((job: Job) =>
  job.parts.reduce((most, part) => Math.max(most, spacingOf(job, part)), 0),
);

/** The y of each fold. */
export const foldsOf = ({ strip }: Job, material: string | undefined): number[] =>
  strip ? [0, strip.width].slice(0, fabricOf(strip, material).folds ?? 0) : [];

/** Of the stock that a part may be cut from. */
export const repeatsFor = ({ strip, sheets }: Job, { material }: Part): Repeat[] =>
  (sheets ?? [fabricOf(strip, material)]).flatMap(({ repeat }) => repeat ?? []);

function checkRepeat(name: string, { x, y }: Repeat, width: number): void {
  if (x === undefined && y === undefined) throw new InputError(`the "repeat" of ${name} needs an x, a y or both`);
  if (Math.min(x ?? Infinity, y ?? Infinity) * LIMITS.repeatsAcross < width)
    throw new InputError(`the "repeat" of ${name} is finer than the limit of ${LIMITS.repeatsAcross} across its width`);
}

function checkPart(job: Job, part: Part): void {
  const { id, match, onFold, outline, quantity } = part;
  if (quantity === 0 || !(match || onFold)) return;
  const repeats = repeatsFor(job, part);
  // Without this, a forgotten repeat would cut every piece unmatched.
  if (match && repeats.length === 0)
    throw new InputError(`part ${quoted(id)} has a match point, but no stock has a "repeat"`);
  if (!onFold) return;
  if (foldsOf(job, part.material).length === 0)
    throw new InputError(`part ${quoted(id)} lies on a fold, but the stock has no "folds"`);
  const box = boundsOf(outline);
  if (Math.min(Math.abs(box.minY), Math.abs(box.maxY)) > 1e-7 * Math.max(lengthOf(box), heightOf(box)))
    throw new InputError(`part ${quoted(id)} lies on a fold, so its own line y = 0 must be its lowest or its highest`);
  if (repeats.some((repeat) => periodFor(match, repeat, 1) > 0))
    throw new InputError(
      `part ${quoted(id)} lies on a fold, so it cannot be matched across the width: match it along "x"`,
    );
}

export function checkFabric(job: Job): void {
  const stocks = [
    ...(job.strip ? [{ ...job.strip, name: 'the strip' }] : []),
    ...(job.strip?.fabrics ?? []).map(({ material, repeat }) => ({
      repeat,
      width: job.strip?.width ?? 0,
      name: quoted(material),
    })),
    ...(job.sheets ?? []).map((sheet) => ({
      ...sheet,
      name: `sheet ${quoted(sheet.id)}`,
      width: heightOf(boundsOf(sheetOutline(sheet))),
    })),
  ];
  for (const { name, repeat, width } of stocks) if (repeat) checkRepeat(name, repeat, width);
  const twice = job.strip?.fabrics?.find((fabric) => fabric !== fabricOf(job.strip, fabric.material));
  if (twice) throw new InputError(`the strip has the fabric ${quoted(twice.material)} twice`);
  for (const part of stocks.length > 0 ? job.parts : []) checkPart(job, part);
  const isPlaced = job.parts.some(({ match, onFold }) => match || onFold);
  const rule = isPlaced
    ? 'matched pieces and pieces on a fold'
    : widestSpacing(job) > job.spacing && "a part's own spacing";
  const others = {
    'guillotine cuts': job.cuts === 'guillotine',
    'common cuts': job.commonCut,
    'a margin for each edge': isPlaced && job.margins,
    'registration marks': isPlaced && job.registration,
  };
  const clash = rule && Object.entries(others).find(([, isUsed]) => isUsed);
  if (clash) throw new InputError(`${rule} cannot go with ${clash[0]}`);
}

interface Laid {
  name: string;
  part: Part;
  placement: Placement;
}

/** Of the pieces on one sheet. The first of a group sets its phase. */
export function* fabricFaults(job: Job, repeat: Repeat | undefined, pieces: Laid[], slack: number): Generator<string> {
  const firsts = new Map<string, { name: string; phase: number }>();
  for (const {
    name,
    part: { match, onFold, material },
    placement,
  } of pieces) {
    const { x, y, rotation, mirrored } = placement;
    const isAlongFold = Math.abs(Math.sin((rotation * Math.PI) / 180)) < 1e-8;
    if (onFold && !(isAlongFold && foldsOf(job, material).some((fold) => Math.abs(y - fold) <= slack)))
      yield `${name} is not on a fold`;
    for (const axis of match && repeat ? AXES.keys() : []) {
      const period = periodFor(match, repeat, axis);
      if (!match || period === 0) continue;
      const at = turned([match.at], rotation, mirrored)[0][axis] + [x, y][axis];
      const key = `${axis} ${match.group}`;
      if (match.group !== undefined && !firsts.has(key)) firsts.set(key, { name, phase: at });
      const first =
        match.group === undefined ? { name: 'the pattern', phase: repeat?.origin?.[axis] ?? 0 } : firsts.get(key);
      const away = at - (first?.phase ?? 0);
      const off = Math.abs(away - period * Math.round(away / period));
      if (off > (repeat?.tolerance ?? 0) + slack)
        yield `${name} is ${+off.toPrecision(4)} off its match with ${first?.name} along ${AXES[axis]}`;
    }
  }
}
