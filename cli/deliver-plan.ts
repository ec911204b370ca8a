// Hands a plan to the user: files or standard output, a summary, and the exit status.

import { withPicturesFor } from '../src/formats/artwork/pictures.js';
import { counted } from '../src/formats/outputs/figures.js';
import { isMarkerOf, renderPlan } from '../src/formats/outputs/plan/plan-outputs.js';
import { layInWords, planSummary, ticketOf } from '../src/formats/outputs/plan/ticket.js';
import { printable } from '../src/job/errors.js';
import type { Job } from '../src/job/job.js';
import type { Plan } from '../src/plans/plan.js';
import { protectInputs, writeOutputs } from './deliver.js';
import { EXIT } from './exit-status.js';
import { type OutputFlags, renderOptionsOf } from './output-flags.js';

const MOST_LAYS_SHOWN = 30;

export function planLines(job: Job, plan: Plan): string[] {
  const { lays } = ticketOf(job, plan);
  const more = lays.length - MOST_LAYS_SHOWN;
  const { stats } = plan;
  const work =
    stats && ` (${stats.seconds.toFixed(1)} s, ${counted(stats.nests, 'nest')}, stopped by: ${stats.stoppedBy})`;
  return [
    planSummary(job, plan) + (work ?? ''),
    ...lays.slice(0, MOST_LAYS_SHOWN).map((lay) => `  ${layInWords(job, lay)}`),
    ...(more > 0 ? [`  and ${more} more`] : []),
    ...(plan.warnings ?? []).map((warning) => `warning: ${warning}`),
  ].map(printable);
}

export async function deliverPlan(job: Job, plan: Plan, flags: OutputFlags, inputs: string[] = []): Promise<void> {
  for (const line of planLines(job, plan)) console.error(line);
  const isWritten = await writeOutputs(flags.out ?? [], renderOptionsOf(job, flags), {
    what: 'plan',
    json: plan,
    filesOf: async (path, options) => {
      const files = renderPlan(await withPicturesFor(job, path), plan, path, options);
      const names = files.map(({ name }) => name);
      await protectInputs(names, inputs);
      return files;
    },
    isOf: isMarkerOf,
  });
  process.exitCode = isWritten ? EXIT.done : EXIT.failed;
}
