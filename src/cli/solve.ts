// `islenest solve`
import type { Command } from 'commander';
import { solveEmbedded } from '../embedded/solve.js';
import type { SearchOptions } from '../evolution/settings.js';
import { readResult } from '../formats/disk.js';
import { OUTPUT_ENDINGS } from '../formats/outputs.js';
import { within } from '../job/errors.js';
import { requireStock } from '../job/stock.js';
import { checkOutputs, deliver } from './deliver.js';
import { interruptSignal } from './interrupt.js';
import { type JobFlags, parseNumber, readJobWith, withJobFlags } from './job-flags.js';
import { ProgressLine } from './progress-line.js';
import { searchOptionsOf, withSearchFlags } from './search-flags.js';

interface SolveFlags extends JobFlags, SearchOptions {
  out?: string[];
  quiet?: boolean;
  start?: string;
  threads?: number;
}

const EXAMPLES = `
Examples:
  islenest solve job.json --out result.json --out layout.svg
  islenest solve shirts.xml --algorithm pcga --generations 200 --seed 7 --out run.chart.svg
  islenest solve job.json --start result.json --time 120 --out result.json

Ctrl-C writes the best layout so far.`;

/** `--time` counts from the start of the process. */
const PROCESS_START = 0;

async function solve(files: string[], flags: SolveFlags): Promise<void> {
  const outputs = flags.out ?? [];
  await checkOutputs(outputs, files);
  const job = await readJobWith(files, flags);
  within(files.join(', '), () => requireStock(job));
  const start = flags.start === undefined ? undefined : await readResult(flags.start);
  const line = new ProgressLine(!job.strip);
  const onProgress = flags.quiet ? undefined : line.show.bind(line);
  const options = { ...searchOptionsOf(flags), threads: flags.threads, start, signal: interruptSignal(), onProgress };
  const result = await solveEmbedded(job, options, PROCESS_START).finally(() => line.end());
  await deliver(job, result, outputs);
}

export function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description('nest the parts, and write a verified layout')
    .argument('<file...>', 'job JSON, ESICUP XML or jagua-rs JSON')
    .option(
      '-o, --out <file>',
      `write this file (${OUTPUT_ENDINGS.join(', ')}); repeat it for several. Without it, the result goes to standard output`,
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .option('-q, --quiet', 'show no progress');
  withSearchFlags(withJobFlags(command))
    .option('--start <result>', 'go on from an earlier result of the same job')
    .option('--threads <N>', 'worker threads (default: one for each core)', parseNumber)
    .addHelpText('after', EXAMPLES)
    .action(solve);
}
