// Hands a result to the user: files or standard output, a summary, and the exit status.
import { readdir, realpath } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { checkWritable, inputPaths, saveFile } from '../src/formats/jobs/disk.js';
import { summaryOf } from '../src/formats/outputs/figures.js';
import { checkOutputName, isSheetOf, renderOutput } from '../src/formats/outputs/outputs.js';
import { formatJson } from '../src/formats/text/json.js';
import { InputError, printable, quoted } from '../src/job/errors.js';
import type { Job } from '../src/job/job.js';
import type { SolvedResult } from '../src/job/result.js';
import { EXIT } from './exit-status.js';

const real = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));

/** Refuses outputs that would be written over an input, whatever the number of sheets. */
export async function protectInputs(outputs: string[], inputs: string[]): Promise<void> {
  if (outputs.length === 0) return;
  const read = await Promise.all((await inputPaths(inputs)).map(real));
  for (const path of outputs) {
    const target = await real(path);
    const victim = read.includes(target) ? path : read.find((input) => isSheetOf(resolve(path), input));
    if (victim) throw new InputError(`${printable(victim)} is an input, and would be overwritten`);
  }
}

/** Before the search, so that no work is lost to a slip in a path. */
export async function checkOutputs(outputs: string[], inputs: string[]): Promise<void> {
  outputs.forEach(checkOutputName);
  await protectInputs(outputs, inputs);
  for (const path of outputs) await checkWritable(path);
}

/** An earlier run may have needed another number of sheets, and its files must not go to the cutter. */
async function warnOfStaleSheets(path: string, written: string[]): Promise<void> {
  const fresh = written.map((name) => basename(name));
  const names = await readdir(dirname(path)).catch(() => []);
  for (const name of names.filter((name) => name === basename(path) || isSheetOf(basename(path), name))) {
    if (!fresh.includes(name)) console.error(`warning: ${printable(name)} was there before, and is not of this layout`);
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
      const files = renderOutput(job, result, path);
      for (const { name, content } of files) {
        await saveFile(name, content);
        console.error(`wrote ${printable(name)}`);
      }
      await warnOfStaleSheets(
        path,
        files.map(({ name }) => name),
      );
    } catch (error) {
      console.error(`islenest: ${(error as Error).message}`);
      failed = true;
    }
  }
  // After a failed write the result must still get out.
  if (outputs.length === 0 || failed) process.stdout.write(formatJson(result));
  process.exitCode = failed ? EXIT.failed : result.unplaced.length > 0 ? EXIT.someUnplaced : EXIT.done;
}
