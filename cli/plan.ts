// `islenest plan`
import type { Command } from 'commander';
import { planEmbedded } from '../src/embedded/plan.js';
import type { SearchOptions } from '../src/evolution/settings.js';
import { readLayouts } from '../src/formats/jobs/disk.js';
import { checkPlanOutputName } from '../src/formats/outputs/plan/plan-outputs.js';
import { planSummary } from '../src/formats/outputs/plan/ticket.js';
import { InputError, printable, within } from '../src/job/errors.js';
import type { Job } from '../src/job/job.js';
import { requireStock } from '../src/job/stock.js';
import { isPlan, type Plan, type SolvedPlan } from '../src/plans/plan.js';
import { verifyPlan } from '../src/plans/verify-plan.js';
import { checkOutputs } from './deliver.js';
import { deliverPlan } from './deliver-plan.js';
import { interruptSignal } from './interrupt.js';
import { type JobFlags, parseNumber, readJobWith, withJobFlags } from './job-flags.js';
import { type ClusterRunFlags, checkClusterFlags, runOnCluster, withClusterFlags } from './on-cluster.js';
import { checkMachine, type OutputFlags, withOutputFlags } from './output-flags.js';
import { asPlan, type PlanFlags, withPlanFlags } from './plan-flags.js';
import { searchOptionsOf, withSearchFlags } from './search-flags.js';

interface Flags extends JobFlags, PlanFlags, OutputFlags, SearchOptions, ClusterRunFlags {
  quiet?: boolean;
  threads?: number;
  from?: string;
}

const EXAMPLES = `
Examples:
  islenest plan shirt.dxf --order S:200,M:400,L:400 --width 1600 --most-length 6m --most-layers 100 --out ticket.pdf --out marker.plt
  islenest plan order.csv shirt.dxf --width 1600 --most-length 6m --end-loss 40 --setup 15m --overrun 3% --out plan.json
  islenest plan cartons.csv --sheet 1000x700 --setup 300 --most-lays 3 --out ticket.csv --out sheet.dxf

Ctrl-C writes the best plan so far.`;

/** `--time` counts from the start of the process. */
const PROCESS_START = 0;

/** Planning again would give other markers, which a ticket that is already in the room does not describe. */
async function savedPlan(job: Job, path: string): Promise<Plan> {
  const saved = await readLayouts(path);
  if (!isPlan(saved)) throw new InputError(`${printable(path)}: it is the result of solve, and not a plan`);
  const [fault] = verifyPlan(job, saved).faults;
  if (fault) throw new InputError(`${printable(path)}: it is no valid plan for these files and flags: ${fault}`);
  return saved;
}

async function plan(files: string[], flags: Flags): Promise<void> {
  const { server, out: outputs = [] } = flags;
  checkClusterFlags(flags);
  outputs.forEach(checkPlanOutputName);
  await checkOutputs(outputs, files);
  const job = await readJobWith(files, asPlan(flags));
  within(files.join(', '), () => requireStock(job));
  checkMachine(job, flags);
  if (flags.from !== undefined) return deliverPlan(job, await savedPlan(job, flags.from), flags, files);
  if (server !== undefined) return runOnCluster(job, { kind: 'plan' }, { ...flags, server }, files);
  let told = '';
  const onPlan = (best: SolvedPlan): void => {
    const line = printable(planSummary(job, best));
    if (line !== told) console.error(`${best.stats.seconds.toFixed(1).padStart(6)} s  ${line}`);
    told = line;
  };
  const options = { ...searchOptionsOf(flags), threads: flags.threads, signal: interruptSignal() };
  const found = await planEmbedded(job, { ...options, onPlan: flags.quiet ? undefined : onPlan }, PROCESS_START).catch(
    (error) => {
      throw error instanceof InputError ? new InputError(`${printable(files.join(', '))}: ${error.message}`) : error;
    },
  );
  await deliverPlan(job, found, flags, files);
}

export function addPlan(program: Command): void {
  const command = program
    .command('plan')
    .description('meet a large order with a few lays or press runs, and nest each')
    .argument('<file...>', 'as for solve')
    .option(
      '-o, --out <file>',
      'write the plan (.json), its ticket (.pdf, .csv), or each marker in any other format of solve; repeat it for several',
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .option('--from <plan>', 'write the files of this saved plan, with no search')
    .option('-q, --quiet', 'show no progress');
  withSearchFlags(withJobFlags(withPlanFlags(withOutputFlags(command)))).option(
    '--threads <N>',
    'worker threads (default: one for each core)',
    parseNumber,
  );
  withClusterFlags(command).addHelpText('after', EXAMPLES).action(plan);
}
