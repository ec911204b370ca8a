// Many jobs under seeded random kills, after some of which an island process stays dead for a while.
// ISLENEST_SOAK_JOBS and ISLENEST_SOAK_SEED change the run.
import { deepStrictEqual, ok } from 'node:assert';
import { once } from 'node:events';
import { type JobInput, plan, type SubmitOptions, solve, verify } from '../index.js';
import type { ClusterClient } from '../services/client/client.js';
import { type Outcome, resultOf } from '../services/client/follow.js';
import { buildNats, installedNats } from '../services/launcher/find-nats.js';
import type { Child } from '../services/launcher/processes.js';
import { pause } from '../services/lifecycle/waiting.js';
import { Random } from '../src/basics/random.js';
import { cornersOf } from '../src/geometry/ring.js';
import { isPlan } from '../src/plans/plan.js';
import { inTurn, printTable } from './harness.js';
import { jigsawJob } from './jigsaw.js';
import { type Member, Rig, until } from './rig.js';

const JOBS = Number(process.env.ISLENEST_SOAK_JOBS ?? 200);
const SEED = Number(process.env.ISLENEST_SOAK_SEED ?? 1);
/** More than the coordinator runs at once, so that some wait in the queue. */
const AT_ONCE = 10;
const KINDS = Math.min(JOBS, 12);
/** A shorter run is still warming up when it ends. */
const LEAST_JOBS_FOR_LEVELS = 80;
/** Long enough for a client to fetch its result again, through a restart of NATS on a busy machine. */
const KEEP_SECONDS = 60;
const KILL_MILLISECONDS = { least: 1_000, spread: 3_000 };
/** Every so many kills, the only process of a role stays dead for several leases. */
const OUTAGE = { everyKills: 6, milliseconds: 8_000 };
/** Every so many jobs, one is timed, and so goes on without a missing island. */
const TIMED = { everyJobs: 7, seconds: 15 };
const MOST_TRIES = 3;
const SAMPLES = 8;
/** How far the last quarter's peak may lie over the peak before it. */
const MOST_GROWTH = { memory: 1.25, storage: 2 };

interface Kind {
  job: JobInput;
  options: SubmitOptions;
  local: Outcome;
}

/** A jigsaw's parts, each `quantity` times, on its sheets or on a strip. */
function order(kind: number, types: number, quantity: number, stock: 'sheets' | 'strip'): JobInput {
  const { sheets = [], parts, ...rest } = jigsawJob(1, types, SEED + kind);
  const ordered = { ...rest, parts: parts.map((part) => ({ ...part, quantity })) };
  return stock === 'sheets' ? { ...ordered, sheets } : { ...ordered, strip: { width: sheets[0].width ?? 0 } };
}

/** Panels of two materials, for a saw. */
function cutList(): JobInput {
  const random = new Random(SEED);
  const parts = Array.from({ length: 30 }, (_, i) => ({
    id: `panel ${i}`,
    quantity: 1 + random.below(10),
    material: i % 3 === 0 ? 'oak' : 'birch',
    rotations: [0, 90],
    outline: cornersOf({ minX: 0, minY: 0, maxX: 200 + random.below(900), maxY: 100 + random.below(500) }),
  }));
  return { cuts: 'guillotine', spacing: 4, sheets: [{ id: 'board', length: 2800, width: 2070 }], parts };
}

/** A plan and a fill, which have children. */
async function parentOf(kind: number): Promise<Kind> {
  const options = { generations: 2, lanes: 1, population: 6, seed: SEED + kind };
  if (kind === 1) {
    const job = order(kind, 4, 1, 'sheets');
    const sheets = job.sheets?.map((sheet) => ({ ...sheet, quantity: 3 }));
    return {
      job: { ...job, sheets },
      options: { ...options, kind: 'fill' },
      local: await solve({ ...job, sheets }, { ...options, fill: true }),
    };
  }
  const { parts, ...strip } = order(kind, 3, 2, 'strip');
  const ordered = Object.fromEntries(parts.map(({ id }, i) => [id, 40 + 17 * i]));
  const job = {
    ...strip,
    parts,
    plan: { order: ordered, mostLayers: 30, mostLength: 4 * (strip.strip?.width ?? 0), setup: 5_000 },
  };
  return { job, options: { ...options, kind: 'plan' }, local: await plan(job, options) };
}

/** The first five are nested as a shop's would be, and three of them are large. The paper's algorithm has the rest. */
async function nestOf(kind: number): Promise<Kind> {
  const shops = [
    order(kind, 20, 50, 'strip'),
    order(kind, 20, 30, 'sheets'),
    cutList(),
    order(kind, 12, 1, 'strip'),
    order(kind, 8, 3, 'sheets'),
  ];
  const job = shops[kind] ?? order(kind, 8 + kind, 1, kind % 2 === 0 ? 'sheets' : 'strip');
  const search = shops[kind]
    ? { generations: 3, lanes: 2 }
    : ({ algorithm: 'pcga', generations: 5 + 2 * kind } as const);
  const options = { ...search, population: 6, seed: SEED + kind };
  return { job, options, local: await solve(job, options) };
}

/** On a busy machine, a few kills in a row can outlast a client's patience. Its user would then ask again. */
async function persist<T>(ask: () => Promise<T>, tries = MOST_TRIES): Promise<T> {
  return ask().catch((error: Error) => {
    if (tries === 1 || !error.message.startsWith('cannot reach the cluster')) throw error;
    console.error(`asking again: ${error.message}`);
    return persist(ask, tries - 1);
  });
}

async function runJob(
  client: ClusterClient,
  id: string,
  { job, options, local }: Kind,
  isTimed: boolean,
): Promise<void> {
  const timing = isTimed && { generations: undefined, time: TIMED.seconds };
  await persist(() => client.submit(job, { ...options, ...timing, id }));
  const result = await resultOf<Outcome>(client, id, { onStatus() {} });
  ok(verify(job, result).valid, `${id} has an invalid result`);
  // A timed run must only leave no more out.
  const fixedOf = (each: Outcome): unknown => {
    const [layouts, unplaced] = isPlan(each) ? [each.lays, []] : [each.sheets, each.unplaced];
    return JSON.parse(JSON.stringify([isTimed || layouts, unplaced]));
  };
  deepStrictEqual(fixedOf(result), fixedOf(local), `${id} differs from the local run`);
  const kept = await persist(() => client.get(id, { result: true }));
  deepStrictEqual(kept.result ?? kept.plan, result, `the result of ${id} changed`);
}

class Chaos {
  kills = 0;
  outages = 0;
  private readonly endings = new Set<string>();

  private readonly killed = new WeakSet<Child>();
  private readonly crashes = new AbortController();

  constructor(private readonly rig: Rig) {
    for (const member of [...rig.services, ...rig.nats]) this.guard(member);
  }

  /** Rejects with the last words of the first process that ends without being killed. */
  async crash(): Promise<never> {
    await once(this.crashes.signal, 'abort');
    throw this.crashes.signal.reason;
  }

  private guard({ child }: Member): void {
    void child.ended.then(() => {
      const words = child.lines.slice(-20).join('\n');
      if (!this.killed.has(child)) this.crashes.abort(new Error(`${child.name} ended by itself:\n${words}`));
    });
  }

  async strike(victims: Member[], soleHost: Member, signal: AbortSignal): Promise<void> {
    const random = new Random(SEED);
    for (;;) {
      await pause(KILL_MILLISECONDS.least + random.below(KILL_MILLISECONDS.spread), signal);
      if (signal.aborted) return;
      const isOutage = this.kills % OUTAGE.everyKills === 1;
      const victim = isOutage ? soleHost : victims[random.below(victims.length)];
      this.killed.add(victim.child);
      await victim.kill();
      if (isOutage) await pause(OUTAGE.milliseconds, signal);
      this.outages += Number(isOutage);
      this.readLogs();
      await victim.restart();
      this.guard(victim);
      await victim.ready();
      this.kills++;
    }
  }

  /** Returns each ending that any coordinator has logged. */
  readLogs(): string[] {
    const lines = this.rig.services.flatMap(({ child }) => child.lines);
    for (const line of lines) if (line.includes('"job ended"')) this.endings.add(line);
    return [...this.endings];
  }
}

function checkLevel(what: keyof typeof MOST_GROWTH, values: number[]): void {
  const [earlier, late] = [values.slice(0, -SAMPLES / 4), values.slice(-SAMPLES / 4)].map((some) => Math.max(...some));
  ok(late <= earlier * MOST_GROWTH[what], `${what} grew from ${earlier} to ${late}`);
}

async function soak(rig: Rig, kinds: Kind[]): Promise<void> {
  await rig.startNats();
  const evaluators = await inTurn([0, 1], () => rig.evaluator(1, ['--cache', String(KINDS)]));
  // Island A can move to the first process, but B has only the second.
  const islands = await inTurn(['main', 'any'], (role) => rig.island(evaluators, ['--role', role]));
  const coordinators = await inTurn([0, 1], () => rig.coordinator(['--keep', String(KEEP_SECONDS)]));
  await rig.ready();
  // One of each is never killed, so that its memory shows the whole run.
  const [survivors, victims] = [0, 1].map((i) => [coordinators[i], islands[i], evaluators[i]]);
  const clients = coordinators.map((coordinator) => rig.client(coordinator));
  await Promise.all(clients.map((client) => client.list()));

  const chaos = new Chaos(rig);
  const calm = new AbortController();
  const striking = chaos.strike([...victims, ...rig.nats], islands[1], calm.signal);
  const began = performance.now();
  const samples: number[][] = [];
  const sample = async (jobs: number): Promise<void> => {
    const { state } = await until('the stream', () => rig.stream().catch(() => undefined));
    const memory = await inTurn(survivors, (member) => member.metric('process_resident_memory_bytes'));
    const seconds = (performance.now() - began) / 1000;
    console.error(`${jobs} of ${JOBS} jobs have ended, through ${chaos.kills} kills`);
    samples.push(
      [jobs, seconds, chaos.kills, state.bytes / 1024, ...memory.map((bytes) => bytes / 2 ** 20)].map(Math.round),
    );
  };
  let [started, ended] = [0, 0];
  const submitter = async (): Promise<void> => {
    while (started < JOBS) {
      const number = started++;
      await runJob(clients[number % 2], `soak-${number}`, kinds[number % KINDS], number % TIMED.everyJobs === 0);
      chaos.readLogs();
      if (++ended % Math.ceil(JOBS / SAMPLES) === 0) await sample(ended);
    }
  };
  await Promise.race([Promise.all(Array.from({ length: AT_ONCE }, submitter)), chaos.crash()]).finally(() => {
    calm.abort();
    return striking;
  });

  const head = [
    'jobs ended',
    'seconds',
    'kills',
    'JetStream, KiB',
    'coordinator, MiB',
    'island, MiB',
    'evaluator, MiB',
  ];
  printTable(`Soak: ${JOBS} jobs, seed ${SEED}`, [head, ...samples]);
  const endings = chaos.readLogs();
  const jobs = endings.map((line) => JSON.parse(line).job);
  const twice = endings.filter((_, i) => jobs.indexOf(jobs[i]) !== jobs.lastIndexOf(jobs[i]));
  ok(twice.length === 0, `a job ended twice:\n${twice.join('\n')}`);
  const column = (at: number): number[] => samples.map((row) => row[at]);
  if (JOBS >= LEAST_JOBS_FOR_LEVELS) {
    checkLevel('storage', column(3));
    for (const at of [4, 5, 6]) checkLevel('memory', column(at));
  }
  await until('every job to expire', async () => (await rig.stream()).state.messages === 0, 3 * KEEP_SECONDS);
  console.log(
    `\nEach job ended once, and each counted one with the local run's layout, through ${chaos.kills} kills. After ${chaos.outages} of them, island B had no process for ${OUTAGE.milliseconds / 1000} s. The stream then emptied.`,
  );
}

export async function run(): Promise<void> {
  const kinds = await inTurn([...new Array(KINDS).keys()], (kind) => (kind < 2 ? parentOf(kind) : nestOf(kind - 2)));
  const rig = new Rig(installedNats() ?? buildNats(), { ISLENEST_LEASE: '2' });
  await soak(rig, kinds).finally(() => rig.close());
}
