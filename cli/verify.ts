// `islenest verify`
import { type Command, Option } from 'commander';
import { readResult } from '../src/formats/jobs/disk.js';
import { summaryOf } from '../src/formats/outputs/figures.js';
import { printable, within } from '../src/job/errors.js';
import { verifyOrder } from '../src/job/verify-order.js';
import { EXIT } from './exit-status.js';
import { type JobFlags, readJobWith, withJobFlags } from './job-flags.js';

async function verify(files: string[], flags: JobFlags & { start?: string }, command: Command): Promise<void> {
  if (files.length < 2) command.error("error: missing required argument 'result'");
  const jobFiles = files.slice(0, -1);
  const job = await readJobWith(jobFiles, flags);
  const result = await readResult(files[files.length - 1]);
  const start = flags.start === undefined ? undefined : await readResult(flags.start);
  const { valid, faults } = within(jobFiles.join(', '), () => verifyOrder(job, result, start));
  console.log(valid ? `valid: ${printable(summaryOf(job, result))}` : ['invalid:', ...faults].join('\n  '));
  process.exitCode = valid ? EXIT.done : EXIT.failed;
}

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('check a layout against the original outlines')
    .usage('[options] <job...> <result>')
    .argument('<file...>', 'the files of the job, then the result JSON')
    .option('--start <result>', 'also check that the pinned placements of this result are kept');
  withJobFlags(command.addOption(new Option('--common-cut').hideHelp()))
    .addHelpText('after', '\nGive the same job flags as you gave to solve.')
    .action(verify);
}
