// Gives the stock that was typed the repeat and the folds of the fabric.
import { hasFolds, withFabricStock } from '../../../src/formats/jobs/fabric-stock.js';
import { InputError } from '../../../src/job/errors.js';
import { fabricOf } from '../../../src/job/fabric.js';
import type { Job } from '../../../src/job/job.js';
import type { ReadChoices } from '../../api.js';
import type { Faults } from './form.js';

/** A piece is counted for the folds of the fabric that it was read with, and is matched only if that has a repeat. */
function checkMoved(job: Job, read: Job, faults: Faults): void {
  const materials = new Map(read.parts.map(({ id, material }) => [id, material]));
  for (const { id, material, quantity } of job.parts) {
    const [now, then] = [fabricOf(job.strip, material), fabricOf(read.strip, materials.get(id))];
    if (quantity > 0 && ((now.folds ?? 0) !== (then.folds ?? 0) || !now.repeat !== !then.repeat))
      faults.set('job', `${id} was moved to a fabric with other folds or stripes: change its fabric in its file.`);
  }
}

export function onFabric(job: Job, read: Job, choices: ReadChoices, faults: Faults): Job {
  if (hasFolds(choices) && job.sheets)
    faults.set('sheets', 'Folded or tubular fabric is a roll: choose "Roll or strip".');
  if (choices.fabrics && job.sheets?.some(({ material }) => !material)) {
    faults.set('sheets', 'The fabrics differ: choose "Roll or strip", or give each sheet its material.');
    return job;
  }
  try {
    const made = withFabricStock(job, choices, read.strip);
    checkMoved(made, withFabricStock({ ...job, parts: read.parts }, choices, read.strip), faults);
    return made;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults.set('job', error.message);
    return job;
  }
}
