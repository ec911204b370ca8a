// Readies a found layout for the machine that the job names.
import { cutPlanOf } from './guillotine.js';
import type { Job } from './job.js';
import { patternsOf, poseKey } from './patterns.js';
import type { Result, UsedSheet } from './result.js';
import { EdgeSharer } from './share-edges.js';

/** A piece that is pinned on one of these sheets stays on all of them, so that they stay alike. */
function withSharedEdges(alike: UsedSheet[], sharer: EdgeSharer): UsedSheet[] {
  const pins = new Set(alike.flatMap(({ placements }) => placements.filter(({ pinned }) => pinned).map(poseKey)));
  const placements = alike[0].placements.map((each) => ({ ...each, pinned: pins.has(poseKey(each)) }));
  const moved = sharer.placements({ ...alike[0], placements });
  const places = new Map(moved.map(({ x, y }, i) => [poseKey(placements[i]), { x, y }]));
  return alike.map((sheet) => ({
    ...sheet,
    placements: sheet.placements.map((placement) => ({ ...placement, ...places.get(poseKey(placement)) })),
  }));
}

/** Lists the guillotine cuts, or slides pieces into common cuts. The stock used stays the same. */
export function finishResult<R extends Result>(job: Job, result: R): R {
  if (job.cuts !== 'guillotine' && !job.commonCut) return result;
  const sharer = new EdgeSharer(job);
  const sheets = [...result.sheets];
  // The sharer's work is limited, and an edge gains most where it is cut most often.
  for (const pattern of patternsOf(result).sort((a, b) => b.sheets.length - a.sheets.length)) {
    const alike = pattern.sheets.map((index) => sheets[index]);
    const cuts = cutPlanOf(job, pattern.sheet)?.cuts;
    const finished =
      job.cuts === 'guillotine' ? alike.map((sheet) => ({ ...sheet, cuts })) : withSharedEdges(alike, sharer);
    for (const [i, index] of pattern.sheets.entries()) sheets[index] = finished[i];
  }
  return { ...result, sheets };
}
