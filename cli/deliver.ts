// Hands a result to the user: files or standard output, a summary, and the exit status.

import { readdir, realpath } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { withPicturesFor } from '../src/formats/artwork/pictures.js';
import { checkWritable, inputPaths } from '../src/formats/jobs/disk.js';
import { replaceFiles } from '../src/formats/jobs/replace-files.js';
import {
  boundLine,
  byMaterial,
  counted,
  materialLine,
  namesMaterials,
  patternCaption,
  summaryOf,
} from '../src/formats/outputs/figures.js';
import type { OutputFile } from '../src/formats/outputs/output-file.js';
import { checkOutputName, isSheetOf, type RenderOptions, renderOutput } from '../src/formats/outputs/outputs.js';
import { formatJson } from '../src/formats/text/json.js';
import { InputError, printable, quoted } from '../src/job/errors.js';
import type { Job } from '../src/job/job.js';
import { withPartMeasures } from '../src/job/part-measures.js';
import type { SolvedResult } from '../src/job/result.js';
import { withWarnings } from '../src/job/with-warnings.js';
import { EXIT } from './exit-status.js';
import { type OutputFlags, renderOptionsOf } from './output-flags.js';

const MOST_PATTERNS_SHOWN = 20;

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

/** An earlier run may have needed more files, and those must not go to the cutter. */
async function warnOfStale(path: string, written: string[], { what, isOf }: Delivery): Promise<void> {
  const fresh = new Set(written.map((name) => basename(name)));
  for (const name of await readdir(dirname(path)).catch(() => [])) {
    if (isOf(basename(path), name) && !fresh.has(name))
      console.error(`warning: ${printable(name)} was there before, and is not of this ${what}`);
  }
}

interface Delivery {
  what: 'layout' | 'plan';
  /** What goes to standard output. */
  json: object;
  filesOf: (path: string, options: RenderOptions) => Promise<OutputFile[]>;
  /** Whether `other` is one of the files that `name` may ask for. */
  isOf: (name: string, other: string) => boolean;
}

/** Tells whether every output was written. */
export async function writeOutputs(outputs: string[], options: RenderOptions, delivery: Delivery): Promise<boolean> {
  // Several outputs may find the same fault.
  const warned = new Set<string>();
  const onWarning = (message: string): void => {
    if (!warned.has(message)) console.error(`warning: ${message}`);
    warned.add(message);
  };
  let failed = false;
  for (const path of outputs) {
    try {
      const files = await delivery.filesOf(path, { ...options, onWarning });
      await replaceFiles(files);
      for (const { name, material } of files)
        console.error(printable(`wrote ${name}${material ? ` (${material})` : ''}`));
      const names = files.map(({ name }) => name);
      await warnOfStale(path, names, delivery);
    } catch (error) {
      console.error(`islenest: ${(error as Error).message}`);
      failed = true;
    }
  }
  // After a failed write the work must still get out.
  if (outputs.length === 0 || failed) process.stdout.write(formatJson(delivery.json));
  return !failed;
}

/** A line for each material, and for each of its patterns where sheets repeat. */
function* breakdownOf(job: Job, result: SolvedResult): Generator<string> {
  const uses = byMaterial(job, result);
  const indent = namesMaterials(uses) ? '    ' : '  ';
  for (const use of uses) {
    if (namesMaterials(uses)) yield `  ${materialLine(job, use)}`;
    if (use.patterns.every(({ sheets }) => sheets.length === 1)) continue;
    for (const pattern of use.patterns.slice(0, MOST_PATTERNS_SHOWN)) yield indent + patternCaption(job, pattern);
    const more = use.patterns.length - MOST_PATTERNS_SHOWN;
    if (more > 0) yield `${indent}and ${counted(more, 'more pattern')}`;
  }
}

export function summaryLines(job: Job, result: SolvedResult): string[] {
  const { seconds, generations, stoppedBy, rejected } = result.stats;
  const isOne = job.parts.reduce((sum, { quantity }) => sum + quantity, 0) === 1;
  return [
    ...(result.sets ? [`the stock holds ${counted(result.sets, isOne ? 'piece' : 'whole set')}`] : []),
    `${summaryOf(job, result)} (${seconds.toFixed(1)} s, ${generations} generations, stopped by: ${stoppedBy})`,
    ...breakdownOf(job, result),
    ...boundLine(job, result),
    ...result.unplaced.map(({ part, quantity, reason }) => `not placed: ${quantity} × ${quoted(part)}: ${reason}`),
    ...(result.warnings ?? []).map((warning) => `warning: ${warning}`),
    ...(rejected ? [`warning: the search dropped ${counted(rejected, 'layout')} that failed the check`] : []),
  ].map(printable);
}

export async function deliver(job: Job, solved: SolvedResult, flags: OutputFlags): Promise<void> {
  const result = withWarnings(solved, job.warnings);
  const options = renderOptionsOf(job, flags);
  for (const line of summaryLines(job, result)) console.error(line);
  const isWritten = await writeOutputs(flags.out ?? [], options, {
    what: 'layout',
    json: withPartMeasures(job, result),
    filesOf: async (path, given) => renderOutput(await withPicturesFor(job, path), result, path, given),
    isOf: (name, other) => other === name || isSheetOf(name, other),
  });
  process.exitCode = !isWritten ? EXIT.failed : result.unplaced.length > 0 ? EXIT.someUnplaced : EXIT.done;
}
