// The stages that a material goes through, and when each gives way to the next.
//
//   strip    boxes ─▶ subproblems (─▶ windows)
//   sheets   boxes (─▶ patterns) ─▶ subproblems or repacking (─▶ groups)
import { seedOf } from '../basics/random.js';
import { countOf } from '../problem/items.js';
import { isBetter, layoutOfLoads } from '../problem/layout.js';
import { problemOfSubproblem } from '../problem/subproblem.js';
import { entrantsFor } from '../refine/race.js';
import { boxes } from '../starts/boxes.js';
import { type Context, methodOf, patternsIn } from './context.js';
import { divided } from './division.js';
import { isResumed, type MaterialProblem, sheetsFor } from './material.js';
import { patternsAreDone, startPatterns } from './methods/patterns.js';
import { isCrowded } from './methods/repacking.js';
import { lacking, type Pattern, scoreOf, sheetsOf, tidied, unused } from './nesting.js';
import type { Stage, SubproblemState, Subproblems } from './state.js';
import { copiesOf, laidTogether, ownCopies, sizeOf } from './subproblems.js';
import { TUNING } from './tuning.js';

/** Groups would open only the end of such a sheet. */
const fillsSheets = ({ problem }: MaterialProblem, subproblems: SubproblemState[]): boolean =>
  !problem.job.strip &&
  problem.job.cuts !== 'guillotine' &&
  subproblems.some((each) => sizeOf(each) > (TUNING.mostRefined / 2) * each.best.sheets.length);

/** Windows shift all that lies beyond them, which neither cuts from edge to edge nor matched pieces would survive. */
const canClose = ({ problem: { job }, slides }: MaterialProblem): boolean =>
  !job.strip || (slides && job.cuts !== 'guillotine');

/** The progress at which these subproblems give way: over 1 for never, and 0 for as soon as they are built. */
function endOf(context: Context, kept: Pattern[], subproblems: SubproblemState[]): number {
  const { job } = context.material.problem;
  const { strip, periodic, sheets, fullSheets, rest } = TUNING.subproblemsUntil;
  const largest = subproblems.reduce((most, each) => Math.max(most, sizeOf(each)), 0);
  const isWhole = copiesOf(subproblems) === 1 && kept.length === 0 && largest <= TUNING.mostRefined;
  if (isWhole || !canClose(context.material)) return 2;
  if (largest > TUNING.mostInSubproblem && methodOf(context) === 'refine') return 0;
  if (kept.length > 0) return rest;
  if (!job.strip) return fillsSheets(context.material, subproblems) ? fullSheets : sheets;
  return subproblems[0]?.times >= TUNING.periodic.leastTimes ? periodic : strip;
}

/** Divides all that is not on the `kept` sheets. */
function startSubproblems(context: Context, kept: Pattern[]): Subproblems {
  const { material, best, quota, progress, lanes, budget } = context;
  const { problem } = material;
  const demand = lacking(material.demand, kept);
  const parts = divided(material, demand, unused(quota, kept)).filter(({ binTypes }) => binTypes.length > 0);
  const copies = copiesOf(parts);
  const subproblems = parts.map((mapped): SubproblemState => {
    const part = problemOfSubproblem(problem, mapped.subproblem);
    const isAll =
      copies === 1 && kept.every((pattern) => best.includes(pattern)) && part.pieces.length === countOf(demand);
    const loads = sheetsOf(isAll ? best.filter((pattern) => !kept.includes(pattern)) : []);
    const known = isAll
      ? layoutOfLoads(
          part,
          loads.map(({ stock, items }) => ({ stock: mapped.binTypes.indexOf(stock), items })),
        )
      : boxes(part);
    return { ...mapped, best: known, built: false, lanes: [], turns: 0, entrants: 0 };
  });
  const until = endOf(context, kept, subproblems);
  const racing = subproblems.map((each) => {
    const ownLanes = lanes * Math.min((2 * each.times) / copies, 1);
    const work = budget * Math.min(ownLanes, 1) * (Math.min(until, 1) - progress);
    const part = problemOfSubproblem(problem, each.subproblem);
    // What wins a race with two ragged ends is no better once it is periodic.
    const races = !isResumed(material) && !(problem.job.strip && each.times >= TUNING.periodic.leastTimes);
    return { ...each, entrants: races ? entrantsFor(part, Math.ceil(ownLanes), work) : 0 };
  });
  const numbers = parts.flatMap(({ subproblem: { types, counts }, times }) => [times, ...types, ...counts]);
  const key = [...numbers, ...unused(quota, kept).filter(Number.isFinite)].reduce(
    (hash, each) => seedOf(hash, each),
    0,
  );
  return { name: 'subproblems', key, kept, subproblems: racing, from: progress, until, worked: [] };
}

/** A timed search gives every subproblem a turn, even if that takes longer than planned. */
function subproblemsAreDone(context: Context, stage: Subproblems): boolean {
  const { progress, timed } = context;
  const { subproblems, until } = stage;
  const copies = ownCopies(context, stage);
  const isOwedTurn = ({ built, turns }: SubproblemState, i: number): boolean =>
    !built || (timed && until > 0 && copies[i] > 0 && turns === 0 && progress < TUNING.polishFrom);
  return subproblems.length === 0 || (progress >= until && !subproblems.some(isOwedTurn));
}

/**
 * Each subproblem ends on a sheet that is part empty. Where sheets hold many pieces, groups could move few of those.
 * Gives the sheets to keep, if there are new ones and several such ends to divide again.
 */
function fullSheetsOf({ material }: Context, { kept, subproblems }: Subproblems): Pattern[] | undefined {
  if (copiesOf(subproblems) < 2 || !fillsSheets(material, subproblems)) return undefined;
  const full = subproblems.flatMap((each) =>
    patternsIn(material, each, each.best)
      .slice(0, -1)
      .map((pattern) => ({ ...pattern, times: each.times })),
  );
  return full.length > 0 ? [...kept, ...full] : undefined;
}

/** Windows begin where two subproblems meet end to end, and stay there if all other seams are closed. */
function startWindows({ material, best }: Context, before?: Subproblems): Stage {
  const patterns = before && laidTogether(material, before);
  if (!patterns || isBetter(scoreOf(material, best), scoreOf(material, tidied(material, patterns))))
    return { name: 'windows', queue: [], focus: [] };
  const lengths = patterns.flatMap(({ items, times, pitch }) =>
    pitch ? [items.length * times] : Array<number>(times).fill(items.length),
  );
  const seams = [0];
  for (const length of lengths) seams.push(seams[seams.length - 1] + length);
  const isPeriodic = patterns.some(({ pitch }) => pitch);
  return { name: 'windows', queue: isPeriodic ? seams : seams.slice(1, -1), focus: isPeriodic ? seams : [] };
}

/** The last stage, which works on the layout as it lies. */
const closing = (context: Context, before?: Subproblems): Stage =>
  context.material.problem.job.strip
    ? startWindows(context, before)
    : { name: 'groups', current: context.best, exchanges: [] };

function opening(context: Context): Stage {
  const { material } = context;
  const { strip } = material.problem.job;
  const isLarge = countOf(material.demand) > TUNING.mostWhole;
  if (isResumed(material) && canClose(material)) {
    const parts = divided(material, material.demand, context.quota);
    if (isLarge || copiesOf(parts) > 1) return closing(context);
  }
  // Fewer sheets than runs cannot repeat.
  if (isCrowded(material) && sheetsFor(material, material.demand) < material.runs.length)
    return { name: 'repacking', done: false };
  if (material.runs.length > 0) return startPatterns(context);
  // The boxes of all the pieces on sheets are a better start than those of their subproblems.
  return isLarge && !strip && methodOf(context) === 'recut' ? closing(context) : startSubproblems(context, []);
}

/** The stage of this generation, after the last one's. */
export function stageFor(context: Context, stage: Stage = opening(context)): Stage {
  if (stage.name === 'patterns' && patternsAreDone(context, stage)) {
    const { material, best } = context;
    const kept = best.filter(({ times }) => times > 1);
    const odd = new Map([...material.demand].filter(([type]) => !material.runs.includes(type)));
    // Single sheets of the runs are good as they lie. Odd pieces are only in boxes so far.
    const isWorthDividing = countOf(lacking(material.demand, kept)) <= TUNING.mostWhole || sheetsFor(material, odd) > 1;
    return isWorthDividing ? stageFor(context, startSubproblems(context, kept)) : { name: 'repacking', done: false };
  }
  if (stage.name === 'repacking' && stage.done) return closing(context);
  if (stage.name !== 'subproblems') return stage.name === 'patterns' ? { ...stage, fresh: [] } : stage;
  if (!subproblemsAreDone(context, stage)) return { ...stage, worked: [] };
  const full = fullSheetsOf(context, stage);
  return full ? stageFor(context, startSubproblems(context, full)) : closing(context, stage);
}
