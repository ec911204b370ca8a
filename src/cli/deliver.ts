// Hands a result to the user: files or standard output, a summary, and the exit status.
import { realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import { checkWritable, saveFile } from '../formats/disk.js';
import { summaryOf } from '../formats/figures.js';
import { formatJson } from '../formats/json.js';
import { checkOutputName, renderOutput } from '../formats/outputs.js';
import { InputError, printable, quoted } from '../job/errors.js';
import type { Job } from '../job/job.js';
import type { SolvedResult } from '../job/result.js';
import { EXIT } from './exit-status.js';

/** Before the search, so that no work is lost to a slip in a path. */
export async function checkOutputs(outputs: string[], inputs: string[]): Promise<void> {
  const real = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
  const read = await Promise.all(inputs.map(real));
  for (const path of outputs) {
    checkOutputName(path);
    if (read.includes(await real(path)))
      throw new InputError(`${printable(path)} is an input, and would be overwritten`);
    await checkWritable(path);
  }
}

export async function deliver(job: Job, result: SolvedResult, outputs: string[]): Promise<void> {
  const { seconds, generations, stoppedBy } = result.stats;
  console.error(
    `${printable(summaryOf(job, result))} (${seconds.toFixed(1)} s, ${generations} generations, stopped by: ${stoppedBy})`,
  );
  for (const { part, quantity, reason } of result.unplaced)
    console.error(`not placed: ${quantity} × ${quoted(part)}: ${reason}`);
  let failed = false;
  for (const path of outputs) {
    try {
      for (const { name, content } of renderOutput(job, result, path)) {
        await saveFile(name, content);
        console.error(`wrote ${printable(name)}`);
      }
    } catch (error) {
      console.error(`islenest: ${(error as Error).message}`);
      failed = true;
    }
  }
  // After a failed write the result must still get out.
  if (outputs.length === 0 || failed) process.stdout.write(formatJson(result));
  process.exitCode = failed ? EXIT.failed : result.unplaced.length > 0 ? EXIT.someUnplaced : EXIT.done;
}
