// The coordinator, as a state machine without I/O: it follows the elites, decides when to stop, and
// hands out nothing that it has not verified.

import { VERSION } from '../basics/version.js';
import { SolveError } from '../job/errors.js';
import type { HistoryRow, SolvedResult } from '../job/result.js';
import { hasOwnEdges } from '../job/searched-job.js';
import { verifyLayout } from '../job/verify.js';
import {
  compareScores,
  densityOf,
  isBetter,
  type Layout,
  layoutOfLoads,
  packingOf,
  type Score,
} from '../problem/layout.js';
import { resultOf } from '../problem/results.js';
import { islandName, islandNumbers, partnerOf } from './archipelago.js';
import { finalResult } from './final-result.js';
import { standbyOf } from './island.js';
import type { Elite } from './messages.js';
import type { Search } from './search.js';
import { isCounted } from './settings.js';

export type StopReason = 'generations' | 'layouts' | 'stall' | 'target' | 'optimal' | 'time' | 'interrupted';

export interface IslandRecord {
  island: number;
  /** The last one completed. */
  generation: number;
  layouts: number;
  best?: Score;
  density: number;
  meanDensity: number;
  rejected: number;
}

/** A complete generation of one island, waiting for the others to reach it. */
export interface PendingRound {
  island: number;
  generation: number;
  layouts: number;
  /** Only where it beats the best settled layout. */
  layout?: Layout;
}

/** Plain data: whoever holds it can take the search over. */
export interface CoordinatorState {
  islands: IslandRecord[];
  pending: PendingRound[];
  /** The last generation that every island has completed. Stops other than the clock are decided on these. */
  settledGeneration: number;
  settledLayouts: number;
  improvedGeneration: number;
  /** The best layouts of settled generations, best first. The others stand by in case it fails the check. */
  settled: Layout[];
  /** The best layout heard of, settled or not. */
  leader?: Layout;
  /** The last layout that passed the check. */
  checked?: Layout;
  /** Layouts that failed it here. */
  rejected: number;
  history: HistoryRow[];
  stoppedBy?: StopReason;
}

export interface Progress {
  seconds: number;
  generation: number;
  layouts: number;
  /** Of the best layout so far; 0 before the first. */
  density: number;
  length: number;
  sheets: number;
  islands: { name: string; generation: number; density: number; meanDensity: number }[];
}

const LAYOUTS_KEPT = 3;
/** Layouts are checked as they come, for up to this share of the time. */
const CHECKING_SHARE = 0.03;
const MOST_HISTORY_ROWS = 10_000;

export class Coordinator {
  readonly state: CoordinatorState;
  private readonly failed = new WeakSet<Layout>();
  private checkAt = 0;
  private missing: number[] = [];

  constructor(
    private readonly search: Search,
    state?: CoordinatorState,
  ) {
    const { settings, materials } = search;
    this.state = state ?? {
      islands: islandNumbers(settings).map((island) => ({
        island,
        generation: -1,
        layouts: 0,
        density: 0,
        meanDensity: 0,
        rejected: 0,
      })),
      pending: [],
      settledGeneration: -1,
      settledLayouts: 0,
      improvedGeneration: 0,
      settled: [],
      history: [],
      rejected: 0,
      stoppedBy: materials.every(({ demand }) => demand.size === 0) ? 'optimal' : undefined,
    };
    // An earlier release may have begun the search with more islands.
    this.state.islands = this.state.islands.filter(({ island }) => islandNumbers(settings).includes(island));
    this.settle();
  }

  /**
   * Each island's complete elites must first come in order; repeats do no harm, and a timed search may skip some.
   * Returns the island to pass the elite on to, if any.
   */
  receive(elite: Elite, seconds: number): number | undefined {
    const { state } = this;
    const record = state.islands.find(({ island }) => island === elite.island);
    if (!record || state.stoppedBy) return undefined;
    if (elite.generation > record.generation) {
      this.noteImprovement(record, elite, seconds);
      record.layouts = Math.max(record.layouts, elite.layouts);
    }
    const advance = elite.generation - record.generation;
    if (elite.complete && (isCounted(this.search.settings) ? advance === 1 : advance > 0)) {
      const { island, generation, layouts, layout } = elite;
      record.generation = generation;
      record.meanDensity = elite.meanDensity;
      record.rejected = elite.rejected;
      if (generation > state.settledGeneration)
        state.pending.push({
          island,
          generation,
          layouts,
          ...(isBetter(layout.score, state.settled[0]?.score) && { layout }),
        });
      this.settle();
    }
    // The layout that stands by can be had again at any time.
    if (elite.gains.at(-1)?.by !== 'boxes') this.checkLeader(seconds);
    return elite.complete ? partnerOf(this.search.settings, elite.island) : undefined;
  }

  /** Whether an evaluator has done any work. Under `auto` one island may have no task in its first generation. */
  get hasSearched(): boolean {
    const { settledGeneration, leader } = this.state;
    return this.search.settings.algorithm === 'auto' ? settledGeneration >= 0 : leader !== undefined;
  }

  /** A timed search settles its generations without these islands, until it is told otherwise. */
  goOnWithout(islands: number[]): void {
    this.missing = islands;
    this.settle();
  }

  /** For the stops that come from outside. The first reason stands. */
  stop(reason: 'time' | 'interrupted'): void {
    this.state.stoppedBy ??= reason;
  }

  progress(seconds: number): Progress {
    const { problem } = this.search;
    const { islands, leader, settledGeneration } = this.state;
    const sheetLengths =
      leader?.sheets.map((stock) =>
        problem.job.strip ? leader.score.length / leader.sheets.length : problem.stocks[stock].length,
      ) ?? [];
    return {
      seconds,
      generation: Math.max(settledGeneration, 0),
      layouts: islands.reduce((sum, { layouts }) => sum + layouts, 0),
      density: leader ? densityOf(problem, leader) : 0,
      length: sheetLengths.reduce((sum, length) => sum + length, 0) / problem.scale,
      sheets: sheetLengths.length,
      islands: islands.map(({ island, generation, density, meanDensity }) => ({
        name: islandName(island),
        generation,
        density,
        meanDensity,
      })),
    };
  }

  /** The best layout that passes the final check. It may be asked for at any moment. */
  result(seconds: number): SolvedResult {
    const { settings } = this.search;
    const { stoppedBy, settled, leader, checked, settledGeneration, settledLayouts, history } = this.state;
    const counted = stoppedBy !== undefined && stoppedBy !== 'time' && stoppedBy !== 'interrupted';
    const stats = {
      algorithm: settings.algorithm,
      seed: settings.seed,
      generations: Math.max(settledGeneration, 0),
      layouts: counted ? settledLayouts : this.progress(seconds).layouts,
      seconds: +seconds.toFixed(3),
      stoppedBy: stoppedBy ?? 'running',
      version: VERSION,
    };
    const rows = history.filter((row) => !counted || row.generation <= settledGeneration);
    const found = [...(counted ? [] : [leader]), ...settled, checked].filter((layout) => layout !== undefined);
    let fault = '';
    for (const layout of [...new Set(found), undefined]) {
      const checking = finalResult(this.search, layout ?? this.inBoxes());
      fault ||= checking.fault ?? '';
      if (checking.fault && layout) this.reject(layout);
      if (checking.fault) continue;
      const rejected = this.state.islands.reduce((sum, island) => sum + island.rejected, this.state.rejected);
      // The search counts only the stock within the margins of single edges.
      const { job, problem } = this.search;
      const searched = layout && hasOwnEdges(job) && densityOf(problem, layout);
      const share = searched ? checking.result.density / searched : 1;
      const warning = fault ? `a better layout failed the check: ${fault}` : this.whyUnsearched();
      return {
        ...checking.result,
        ...(warning && { warnings: [warning] }),
        stats: { ...stats, ...(rejected > 0 && { rejected }) },
        history: rows.map((row) => ({ ...row, density: row.density * share })),
      };
    }
    throw new SolveError(`no layout passed the final check, so none is given: ${fault}`);
  }

  private inBoxes(): Layout {
    const { problem, materials } = this.search;
    return materials.length > 0 ? standbyOf(this.search).layout : layoutOfLoads(problem, []);
  }

  private whyUnsearched(): string | undefined {
    const { problem, earlier, settings } = this.search;
    const { stoppedBy, history, settledGeneration } = this.state;
    const isUnsearched = !this.hasSearched && history.every(({ by }) => by === 'boxes');
    const layout = earlier
      ? 'this is the earlier layout, or one of boxes'
      : 'this layout only packs the boxes of the parts';
    if (stoppedBy === 'interrupted' && isUnsearched) return `the search was stopped before its first result: ${layout}`;
    if (stoppedBy !== 'time') return undefined;
    const [pieces, types] = [problem.pieces.length, new Set(problem.pieces).size];
    const size = pieces === 1 ? 'one piece' : `${pieces} pieces of ${types === 1 ? 'one type' : `${types} types`}`;
    if (isUnsearched) return `the time ended before a first search of ${size} did: ${layout}. Allow more time`;
    const isUnrefined = settings.algorithm === 'auto' && settledGeneration < 1;
    return isUnrefined
      ? `the time ended before the first layout of ${size} could be tightened. Allow more time`
      : undefined;
  }

  private reject(layout: Layout): void {
    if (!this.failed.has(layout)) this.state.rejected++;
    this.failed.add(layout);
  }

  /** So that a valid layout is at hand whatever comes later. The clock only decides which one that is. */
  private checkLeader(seconds: number): void {
    const { state } = this;
    const { leader } = state;
    if (!leader || leader === state.checked || this.failed.has(leader) || seconds < this.checkAt || state.stoppedBy)
      return;
    const started = performance.now();
    const { problem, earlier } = this.search;
    if (verifyLayout(problem.job, resultOf(problem, leader, earlier)).valid) state.checked = leader;
    else {
      this.reject(leader);
      state.leader = state.checked;
    }
    this.checkAt = seconds + (performance.now() - started) / 1000 / CHECKING_SHARE;
  }

  private noteImprovement(record: IslandRecord, { layout, generation, gains }: Elite, seconds: number): void {
    const { state } = this;
    if (isBetter(layout.score, state.leader?.score)) state.leader = layout;
    if (!isBetter(layout.score, record.best)) return;
    record.best = layout.score;
    record.density = densityOf(this.search.problem, layout);
    const island = islandName(record.island);
    // A generation's rows replace its early news: which tasks came back first must not show.
    const isNews = (row: HistoryRow): boolean => row.island === island && row.generation === generation;
    const news = state.history.filter(isNews);
    const isFull = state.history.length >= MOST_HISTORY_ROWS;
    state.history = state.history.filter((row, i) => !isNews(row) && !(isFull && i % 3 === 1));
    // An earlier release names no method.
    for (const gain of gains.length > 0 ? gains : [{ density: record.density }]) {
      const known = news.find(({ density }) => density === gain.density);
      state.history.push({ seconds: known?.seconds ?? +seconds.toFixed(3), generation, island, ...gain });
    }
    state.history.sort((a, b) => a.seconds - b.seconds);
  }

  /** An island that was missing counts again once it has caught up. */
  private get canSettle(): boolean {
    const { islands, settledGeneration } = this.state;
    const present = islands.filter(
      ({ island, generation }) => !this.missing.includes(island) && generation >= settledGeneration,
    );
    return present.length > 0 && present.every(({ generation }) => generation > settledGeneration);
  }

  private settle(): void {
    const { state } = this;
    while (!state.stoppedBy && this.canSettle) {
      const generation = ++state.settledGeneration;
      const round = state.pending.filter((each) => each.generation === generation).sort((a, b) => a.island - b.island);
      state.pending = state.pending.filter((each) => each.generation > generation);
      state.settledLayouts = round.reduce((sum, { layouts }) => sum + layouts, 0);
      const [best] = round.flatMap(({ layout }) => layout ?? []).sort((a, b) => compareScores(a.score, b.score));
      if (best && isBetter(best.score, state.settled[0]?.score)) {
        state.settled = [best, ...state.settled].slice(0, LAYOUTS_KEPT);
        state.improvedGeneration = generation;
      }
      state.stoppedBy = this.reasonToStop();
    }
  }

  private reasonToStop(): StopReason | undefined {
    const { problem, settings } = this.search;
    const { settled, settledGeneration, settledLayouts, improvedGeneration } = this.state;
    const { generations = Infinity, layouts = Infinity, stall = Infinity, targetDensity = Infinity } = settings;
    const complete = settled[0].score.unplacedArea === 0;
    if (complete && densityOf(problem, settled[0]) >= targetDensity - 1e-7) return 'target';
    if (settledGeneration >= generations) return 'generations';
    if (settledLayouts >= layouts) return 'layouts';
    if (settledGeneration - improvedGeneration >= stall) return 'stall';
    const flawless =
      complete && (problem.job.strip || problem.stocks.length === 1) && packingOf(problem, settled[0].score) > 1 - 1e-6;
    if (flawless && generations === Infinity) return 'optimal';
    // A population that breeds only what it already knows would never reach a limit on layouts.
    return layouts < Infinity && settledGeneration >= layouts ? 'stall' : undefined;
  }
}
