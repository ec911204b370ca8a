// A half is joined to its other half along the fold, so the knife leaves that edge out.
import { flatten } from '../../../geometry/flatten.js';
import { InputError, quoted } from '../../../job/errors.js';
import type { Job } from '../../../job/job.js';
import { partFinder } from '../../../job/parts.js';
import type { UsedSheet } from '../../../job/result.js';
import type { ToolPath } from './bodies.js';
import { stretchesOf, strokesOf } from './stretches.js';

/** As a share of the stock's width: an edge this near to the fold is on it. */
const ON_FOLD = 1e-4;

/** For an output that can only hold whole outlines. */
export function refuseHalves({ parts }: { parts: Job['parts'] }, output: string): void {
  const half = parts.find(({ onFold, quantity }) => onFold && quantity > 0);
  if (!half) return;
  throw new InputError(
    `part ${quoted(half.id)} lies on a fold, which ${output} would cut open: write a plain .cut, .plt, .dxf or .svg`,
  );
}

export function withoutFoldEdges(job: Job, used: UsedSheet, paths: ToolPath[]): ToolPath[] {
  if (!job.parts.some(({ onFold }) => onFold)) return paths;
  const [partOf, slack] = [partFinder(job), ON_FOLD * used.width];
  return paths.flatMap((path): ToolPath[] => {
    const placement = used.placements[path.piece];
    if (!path.closed || path.hole || !partOf(placement).onFold) return [path];
    const stretches = stretchesOf(path.strokes);
    const isOnFold = stretches.map(({ curve }) =>
      flatten(curve, slack / 2).every(([, y]) => Math.abs(y - placement.y) <= slack),
    );
    const start = isOnFold.indexOf(true);
    if (start < 0) return [path];
    const runs: (typeof stretches)[] = [];
    for (const i of stretches.keys()) {
      const at = (start + i) % stretches.length;
      if (isOnFold[at]) runs.push([]);
      else runs[runs.length - 1].push(stretches[at]);
    }
    return runs.filter(({ length }) => length > 0).map((run) => ({ ...path, strokes: strokesOf(run), closed: false }));
  });
}
