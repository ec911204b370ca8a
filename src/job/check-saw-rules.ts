// Refuses rules of a saw that the rest of the job cannot go with.
import { boundsOf, heightOf, lengthOf } from '../geometry/ring.js';
import { InputError, quoted } from './errors.js';
import type { Job } from './job.js';
import { SAW_KEYS } from './saw-fields.js';
import { blankOf, limitsCuts } from './saw-rules.js';

export function checkSawRules(job: Job): void {
  const stated = (['stages', ...SAW_KEYS] as const).find((key) => job[key] !== undefined);
  if (stated && job.cuts !== 'guillotine') throw new InputError(`"${stated}" needs "cuts": "guillotine"`);
  const forSheets = (['firstCut', 'minStrip'] as const).find((key) => job[key]);
  if (forSheets && job.strip) throw new InputError(`"${forSheets}" needs sheets, and the job has a strip`);
  if (job.registration && limitsCuts(job))
    throw new InputError(`"registration" cannot go with "${job.minStrip ? 'minStrip' : 'cutThroughDefects'}"`);
  const { minStrip = 0 } = job;
  for (const { id, outline, quantity } of minStrip > 0 ? job.parts : []) {
    const blank = blankOf(job, boundsOf(outline));
    const side = +Math.min(lengthOf(blank), heightOf(blank)).toPrecision(12);
    if (quantity > 0 && side < minStrip)
      throw new InputError(`part ${quoted(id)} is cut ${side} wide, and the narrowest strip is ${minStrip}`);
  }
}
