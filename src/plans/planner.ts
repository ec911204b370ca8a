// A plan as a job with children: it drafts lays, has their markers nested, corrects its estimates, and drafts again.

import type { Effort } from '../basics/linear-model.js';
import { Random, seedOf } from '../basics/random.js';
import { VERSION } from '../basics/version.js';
import type { Child, Parent, Round, Turn } from '../evolution/parent.js';
import { DEFAULTS, isCounted, type SearchOptions, searchOptionsSchema } from '../evolution/settings.js';
import { boundsOf, lengthOf } from '../geometry/ring.js';
import { InputError, quoted, SolveError, within } from '../job/errors.js';
import type { Job } from '../job/job.js';
import { countIn, PLAN_LIMITS, setOf } from '../job/plan-rules.js';
import type { SolvedResult } from '../job/result.js';
import { parseWith } from '../job/schema-errors.js';
import { requireStock, sheetOutline, usableArea } from '../job/stock.js';
import { MaterialPlan, type MaterialState, type Wanted } from './material-plan.js';
import { sum } from './model.js';
import { costOf, type Lay, markerOf, PLAN_FORMAT, rulesOf, type SolvedPlan } from './plan.js';
import { TUNING } from './tuning.js';
import { verifyPlan } from './verify-plan.js';

type Stage = 'new' | 'trial' | 'retrial' | 'draft' | 'tighten' | 'over';

export interface PlannerState {
  stage: Stage;
  /** The round's markers, each with the number of its material. */
  wanted: (Wanted & { material: number })[];
  until?: number;
  drafts: number;
  /** Drafts in a row that gave no better plan. */
  idle: number;
  nests: number;
  materials: MaterialState[];
  stoppedBy?: string;
}

/** A press takes one size of sheet: the largest of those that serve the material. */
function withOwnStock(job: Job, material: string | undefined, warn: (message: string) => void): Job {
  if (!job.sheets) return job;
  const { mostLength = Infinity } = rulesOf(job);
  const serving = job.sheets.filter((sheet) => (sheet.material ?? material) === material && sheet.quantity !== 0);
  const short = serving.filter((sheet) => lengthOf(boundsOf(sheetOutline(sheet))) <= mostLength);
  if (short.length === 0)
    throw new InputError(
      serving.length > 0 ? `every sheet is longer than "mostLength", ${mostLength}` : 'there is no sheet for it',
    );
  const supply = (sheet: (typeof short)[number]): number => sheet.quantity ?? Number.MAX_SAFE_INTEGER;
  const [sheet] = short.sort((a, b) => supply(b) - supply(a) || usableArea(b) - usableArea(a));
  if (serving.length > 1)
    warn(`a plan takes one kind of sheet for each material: of ${serving.length}, it uses ${quoted(sheet.id)}`);
  return { ...job, sheets: [sheet] };
}

export class Planner implements Parent<SolvedPlan> {
  readonly state: PlannerState;
  private readonly plans: MaterialPlan[];
  private readonly warnings = new Set<string>();
  private readonly options: SearchOptions;
  private readonly time?: number;

  /** Refuses an order that no plan can meet. `loadSolver` must have resolved before `advance` is called. */
  constructor(
    private readonly job: Job,
    given: SearchOptions,
    state?: PlannerState,
  ) {
    requireStock(job);
    const { time, ...options } = parseWith(searchOptionsSchema, given);
    [this.options, this.time] = [options, time ?? (isCounted(options) ? undefined : DEFAULTS.seconds)];
    const { order } = rulesOf(job);
    const parts = job.parts.filter((part) => part.quantity > 0);
    const materials = [
      ...new Set(parts.filter((part) => countIn(order, setOf(part)) > 0).map(({ material }) => material)),
    ];
    if (materials.length === 0) throw new InputError('the plan orders nothing');
    const unordered = [...new Set(parts.map(setOf))].filter((set) => !Object.hasOwn(order, set));
    if (unordered.length > 0)
      this.warnings.add(`the order does not name ${unordered.map(quoted).join(', ')}, so none is made`);
    const fresh = materials.map(() => ({ nested: {}, pool: [], failures: 0 }));
    this.state = state ?? { stage: 'new', wanted: [], drafts: 0, idle: 0, nests: 0, materials: fresh };
    const warn = (message: string): void => void this.warnings.add(message);
    this.plans = materials.map((material, i) =>
      about(material, () => new MaterialPlan(withOwnStock(job, material, warn), material, this.state.materials[i])),
    );
  }

  /** No plan has fewer. */
  get leastLays(): number {
    return sum(this.plans.map(({ least }) => least.lays));
  }

  round(): Round | undefined {
    const { stage, wanted, until } = this.state;
    if (stage === 'over') return undefined;
    const { generations, algorithm = 'auto' } = this.options;
    const isLast = stage === 'tighten' || stage === 'retrial';
    const brief = generations !== undefined &&
      !isLast && { generations: Math.ceil(generations * TUNING.trialGenerations) };
    const children = wanted.map(({ material, ratio, weight }): Child => {
      const { markers } = this.plans[material];
      const goesOn = stage === 'tighten' && algorithm === 'auto' && !markers.tried(ratio)?.isRough;
      const start =
        goesOn &&
        markerOf(this.job, { layers: 1, sets: markers.countsOf(ratio), sheet: markers.sheetOf(ratio) }).result;
      return { job: markers.jobOf(ratio), options: { ...this.options, ...brief }, weight, ...(start && { start }) };
    });
    return { children, until };
  }

  advance(results: (SolvedResult | undefined)[], turn: Turn): void {
    const { state, plans } = this;
    for (const [i, { material, ratio }] of state.wanted.entries()) plans[material].record(ratio, results[i]);
    state.nests += results.filter(Boolean).length;
    if (state.stage === 'new') {
      this.ask('trial', (plan) => plan.trials(), turn);
      for (const plan of plans) plan.settle();
    } else if (state.stage !== 'tighten') this.goOn(turn);
    else this.end(this.options.generations === undefined ? 'time' : 'generations');
    if (!turn.interrupted) return;
    for (const { material, ratio } of state.wanted) plans[material].record(ratio);
    for (const plan of plans) plan.settle();
    this.end('interrupted');
  }

  private get pace() {
    return this.plans.some(({ hasSlack }) => hasSlack) ? TUNING.loose : TUNING.tight;
  }

  private goOn(turn: Turn): void {
    const { state, plans, time = Infinity } = this;
    if (turn.interrupted) return;
    if (state.stage === 'trial' && plans.some((plan) => plan.misfits().length > 0)) {
      this.ask('retrial', (plan) => plan.misfits(), turn);
      return;
    }
    for (const plan of plans) about(plan.markers.material, () => plan.refuseMisfits());
    const gains = plans.map((plan) => plan.settle(state.drafts > 0 ? this.effort(turn) : undefined));
    state.idle = gains.includes(true) ? 0 : state.idle + 1;
    const kind = this.pace;
    const isLate = turn.seconds() > kind.draftsUntil * time;
    const isEnough = plans.every(({ isMet }) => isMet)
      ? state.drafts > 0 && (isLate || state.drafts >= kind.drafts || state.idle >= kind.idleDrafts)
      : state.drafts >= TUNING.mostDrafts || (turn.seconds() > time && state.drafts > 0);
    if (!isEnough) {
      state.drafts++;
      this.ask('draft', (plan, material) => this.redraft(plan, material, turn), turn);
    } else if (this.job.strip && plans.every(({ isMet }) => isMet))
      this.ask('tighten', (plan) => plan.toTighten(), turn);
    else this.end(isLate ? 'time' : 'stall');
  }

  private redraft(plan: MaterialPlan, material: number, turn: Turn): Wanted[] {
    const { options, time, state, plans } = this;
    const share = this.pace.searchShare;
    const end =
      turn.seconds() +
      (time === undefined ? Infinity : Math.min(share * time, TUNING.mostSearchSeconds) / plans.length);
    const work = isCounted(options) ? TUNING.countedWork : TUNING.timedWork;
    const random = new Random(seedOf(options.seed ?? DEFAULTS.seed, state.drafts, material));
    return plan.redraft(random, (done) => done < work && turn.seconds() < end, this.effort(turn));
  }

  private effort(turn: Turn): Effort {
    const { time, plans } = this;
    const seconds =
      time && Math.min(TUNING.solverShare * time, TUNING.mostSearchSeconds, Math.max(time - turn.seconds(), 0.05));
    return { nodes: TUNING.nodes, seconds: seconds && seconds / plans.length };
  }

  private ask(stage: Stage, wantedOf: (plan: MaterialPlan, material: number) => Wanted[], turn: Turn): void {
    const { state, time } = this;
    state.stage = stage;
    state.wanted = this.plans
      .flatMap((plan, material) =>
        about(plan.markers.material, () => wantedOf(plan, material)).map((each) => ({ ...each, material })),
      )
      .sort((a, b) => b.weight - a.weight);
    if (time === undefined) return;
    const [now, end] = [turn.seconds(), time - Math.min(TUNING.finishing.share * time, TUNING.finishing.mostSeconds)];
    const needed = (state.wanted.length * TUNING.threadSecondsPerMarker) / turn.threads;
    const share = stage === 'trial' ? TUNING.trialShare : this.pace.roundShare;
    const seconds = Math.min(Math.max(needed, share * time), (stage === 'trial' ? 0.2 : 0.6) * (end - now));
    state.until = stage === 'tighten' ? end : now + seconds;
  }

  private end(reason: string): void {
    Object.assign(this.state, { stage: 'over', wanted: [], stoppedBy: reason });
  }

  /** Unchecked, and empty until each material has a plan. */
  private lays(): Lay[] {
    if (!this.plans.every(({ isMet }) => isMet)) return [];
    const lays: Lay[] = [];
    for (const plan of this.plans) lays.push(...plan.lays((lays.at(-1)?.marker ?? 0) + 1));
    return lays;
  }

  result(seconds: number): SolvedPlan {
    const { job, state, plans } = this;
    const lays = this.lays();
    if (lays.length === 0) throw this.whyUnmet();
    if (lays.length > PLAN_LIMITS.lays)
      throw new InputError(`the order takes ${lays.length} lays, and the limit for a plan is ${PLAN_LIMITS.lays}`);
    const rough = plans.flatMap((plan) =>
      plan.toTighten().filter(({ ratio }) => plan.markers.tried(ratio)?.isRough),
    ).length;
    const warnings = [...(job.warnings ?? []), ...this.warnings];
    if (rough > 0) warnings.push(`${rough} of its markers only pack the boxes of the parts. Allow more time`);
    const plan: SolvedPlan = {
      format: PLAN_FORMAT,
      cost: costOf(job, lays),
      bound: +sum(plans.map(({ least }) => least.cost)).toPrecision(7),
      lays,
      ...(warnings.length > 0 && { warnings }),
      stats: {
        seed: this.options.seed ?? DEFAULTS.seed,
        nests: state.nests,
        seconds: +seconds.toFixed(3),
        stoppedBy: state.stoppedBy ?? 'running',
        version: VERSION,
      },
    };
    const [fault] = verifyPlan(job, plan).faults;
    if (fault?.endsWith('in store')) throw new InputError(`no plan was found within the sheets' "quantity": ${fault}`);
    if (fault) throw new SolveError(`the plan failed the final check, so none is given: ${fault}`);
    return plan;
  }

  private whyUnmet(): Error {
    const { stoppedBy, materials } = this.state;
    if (stoppedBy === undefined || stoppedBy === 'interrupted')
      return new SolveError('the search was stopped before its first plan');
    const { mostLays = PLAN_LIMITS.lays, overrun } = rulesOf(this.job);
    const unmet = this.plans.findIndex(({ isMet }) => !isMet);
    const [{ material }, lays = 0] = [this.plans[unmet].markers, materials[unmet].draft?.length];
    const limits = `"mostLays", ${mostLays}${overrun === undefined ? '' : `, and "overrun", ${overrun}`}`;
    const advice = lays > mostLays ? `the fewest lays found are ${lays}` : 'its markers did not fit. Allow more time';
    return new InputError(`no plan${material ? ` for ${quoted(material)}` : ''} was found within ${limits}: ${advice}`);
  }
}

function about<T>(material: string | undefined, work: () => T): T {
  return material === undefined ? work() : within(`material ${quoted(material)}`, work);
}
