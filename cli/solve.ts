// `islenest solve`

import type { Command } from 'commander';
import { solveEmbedded } from '../src/embedded/solve.js';
import type { SearchOptions } from '../src/evolution/settings.js';
import { readResult } from '../src/formats/jobs/disk.js';
import { OUTPUT_ENDINGS } from '../src/formats/outputs/outputs.js';
import { type GivenLength, lengthIn, millimetresPer } from '../src/formats/text/lengths.js';
import { InputError, within } from '../src/job/errors.js';
import type { Job } from '../src/job/job.js';
import { redrawnPins } from '../src/job/part-measures.js';
import { requireStock } from '../src/job/stock.js';
import { checkOutputs, deliver } from './deliver.js';
import { interruptSignal } from './interrupt.js';
import { type JobFlags, parseLength, parseNumber, readJobWith, withJobFlags } from './job-flags.js';
import { type ClusterRunFlags, checkClusterFlags, runOnCluster, withClusterFlags } from './on-cluster.js';
import { checkMachine, type OutputFlags, withOutputFlags } from './output-flags.js';
import { ProgressLine } from './progress-line.js';
import { searchOptionsOf, withSearchFlags } from './search-flags.js';

interface SolveFlags extends JobFlags, OutputFlags, SearchOptions, ClusterRunFlags {
  fill?: boolean;
  length?: GivenLength;
  quiet?: boolean;
  start?: string;
  threads?: number;
}

const EXAMPLES = `
Examples:
  islenest solve job.json --out result.json --out layout.svg
  islenest solve shirts.xml --algorithm pcga --generations 200 --seed 7 --out run.chart.svg
  islenest solve job.json --start result.json --time 120 --out result.json
  islenest solve job.json --server 127.0.0.1:7400 --time 600 --detach

Ctrl-C writes the best layout so far.`;

/** `--time` counts from the start of the process. */
const PROCESS_START = 0;

const lengthOf = ({ units }: Job, { length }: SolveFlags): number | undefined =>
  length === undefined ? undefined : lengthIn(length, millimetresPer(units));

async function solve(files: string[], flags: SolveFlags): Promise<void> {
  const { server, out: outputs = [] } = flags;
  checkClusterFlags(flags);
  if (flags.length !== undefined && !flags.fill) throw new InputError('--length is for filling a strip: add --fill');
  await checkOutputs(outputs, files);
  const read = await readJobWith(files, flags);
  const start = flags.start === undefined ? undefined : await readResult(flags.start);
  const redrawn = start ? redrawnPins(read, start) : [];
  const job = redrawn.length > 0 ? { ...read, warnings: [...redrawn, ...(read.warnings ?? [])] } : read;
  within(files.join(', '), () => requireStock(job));
  checkMachine(job, flags);
  if (job.plan)
    console.error('warning: the job has a "plan", which "islenest plan" meets: this nests only its quantities');
  if (server !== undefined)
    return runOnCluster(
      job,
      { start, kind: flags.fill ? 'fill' : undefined, length: lengthOf(job, flags) },
      { ...flags, server },
    );
  const line = new ProgressLine(job);
  const onProgress = flags.quiet ? undefined : line.show.bind(line);
  const options = {
    ...searchOptionsOf(flags),
    threads: flags.threads,
    start,
    fill: flags.fill,
    length: lengthOf(job, flags),
    signal: interruptSignal(),
    onProgress,
  };
  const result = await solveEmbedded(job, options, PROCESS_START).finally(() => line.end());
  await deliver(job, result, flags);
}

export function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description('nest the parts, and write a verified layout')
    .argument(
      '<file...>',
      'DXF or SVG drawings, folders or a .zip of them, an order list (CSV or .xlsx), job JSON, ESICUP XML or jagua-rs JSON',
    )
    .option(
      '-o, --out <file>',
      `write this file (${OUTPUT_ENDINGS.join(', ')}); repeat it for several. Without it, the result goes to standard output`,
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .option('-q, --quiet', 'show no progress');
  withSearchFlags(withJobFlags(withOutputFlags(command)))
    .option('--start <result>', 'go on from an earlier result, keeping its pinned pieces and adding what it lacks')
    .option('--fill', 'take the quantities as one set, and fit as many whole sets on the sheets as possible')
    .option('--length <L>', 'with --fill: how much of a strip to fill', parseLength)
    .option('--threads <N>', 'worker threads (default: one for each core)', parseNumber);
  withClusterFlags(command).addHelpText('after', EXAMPLES).action(solve);
}
