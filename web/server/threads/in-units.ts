// A job and its layout in another unit, for a shop that measures in that one.

import { mappedDrawing } from '../../../src/formats/drawings/sketch.js';
import { isKnownUnit, millimetresPer } from '../../../src/formats/drawings/units.js';
import { edgesOf } from '../../../src/formats/jobs/edge-options.js';
import { scaling } from '../../../src/geometry/curves.js';
import type { Ring } from '../../../src/geometry/ring.js';
import { InputError } from '../../../src/job/errors.js';
import type { Job } from '../../../src/job/job.js';
import { type Cut, RESULT_FORMAT, type Result, type UsedSheet } from '../../../src/job/result.js';
import { type Plan, rulesOf } from '../../../src/plans/plan.js';
import type { Units } from '../../api.js';
import { converted, scaledRepeat, scaledRing, scaledSheet } from '../../scaling.js';

export function inUnits(job: Job, result: Result, units: Units): { job: Job; result: Result; factor: number } {
  if (!job.units || !isKnownUnit(job.units))
    throw new InputError(`the job's own unit is not known, so it cannot be given in ${units}`);
  const [from, to] = [millimetresPer(job.units), millimetresPer(units)];
  if (from === to) return { job: { ...job, displayUnits: undefined }, result, factor: 1 };
  const length = (value: number): number => converted(value, from, to);
  const ring = (points: Ring): Ring => scaledRing(points, from, to);
  const parts = job.parts.map((part) => ({
    ...part,
    outline: ring(part.outline),
    holes: part.holes.map(ring),
    ...(part.spacing && { spacing: length(part.spacing) }),
    ...(part.match && { match: { ...part.match, at: ring([part.match.at])[0] } }),
    finishedSize: part.finishedSize && {
      length: length(part.finishedSize.length),
      width: length(part.finishedSize.width),
    },
    drawing: part.drawing && mappedDrawing(scaling(from / to), part.drawing),
  }));
  const stock = {
    strip: job.strip && {
      ...job.strip,
      width: length(job.strip.width),
      ...(job.strip.repeat && { repeat: scaledRepeat(job.strip.repeat, from, to) }),
      fabrics: job.strip.fabrics?.map((each) => ({
        ...each,
        repeat: each.repeat && scaledRepeat(each.repeat, from, to),
      })),
    },
    sheets: job.sheets?.map((sheet) => scaledSheet(sheet, from, to)),
  };
  const cutOf = (cut: Cut): Cut => {
    const [start, end] = ring([cut.from, cut.to]);
    return { ...cut, from: start, to: end, measure: length(cut.measure) };
  };
  const sheetOf = (used: UsedSheet): UsedSheet => ({
    ...used,
    length: length(used.length),
    width: length(used.width),
    placements: used.placements.map((placement) => ({ ...placement, x: length(placement.x), y: length(placement.y) })),
    cuts: used.cuts?.map(cutOf),
  });
  return {
    job: {
      ...job,
      ...stock,
      units,
      displayUnits: undefined,
      parts,
      spacing: length(job.spacing),
      margin: length(job.margin),
      ...(job.minStrip && { minStrip: length(job.minStrip) }),
      ...(job.allowance && { allowance: length(job.allowance) }),
      ...edgesOf(job, (given) => length(Number(given))),
    },
    result: { ...result, length: result.length && length(result.length), sheets: result.sheets.map(sheetOf) },
    factor: from / to,
  };
}

export function planInUnits(given: Job, plan: Plan, units: Units): { job: Job; result: Plan; factor: number } {
  const sheets = plan.lays.map(({ sheet }) => sheet);
  const { job, result, factor } = inUnits(
    given,
    { format: RESULT_FORMAT, density: 0, sheets, unplaced: [], history: [] },
    units,
  );
  const rules = rulesOf(given);
  const length = (value?: number): number | undefined => value && value * factor;
  const cost = (value?: number): number | undefined => (job.strip ? length(value) : value);
  const lays = plan.lays.map((lay, i) => ({ ...lay, sheet: result.sheets[i] }));
  return {
    job: {
      ...job,
      plan: {
        ...rules,
        mostLength: length(rules.mostLength),
        endLoss: length(rules.endLoss),
        setup: cost(rules.setup),
      },
    },
    result: { ...plan, lays, cost: cost(plan.cost), bound: cost(plan.bound) },
    factor,
  };
}
