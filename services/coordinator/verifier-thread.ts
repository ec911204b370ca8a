// A worker thread: reads jobs, runs a job's Coordinator and checks its layouts. Any of that can take many seconds.
import { answerCalls } from '../../src/embedded/thread.js';
import { Coordinator, type IslandRecord, type Progress } from '../../src/evolution/coordinator.js';
import type { Elite } from '../../src/evolution/messages.js';
import { type Search, searchSeconds } from '../../src/evolution/search.js';
import type { SolvedResult } from '../../src/job/result.js';
import { searchOf } from '../nats/jobs.js';
import { checkElite } from '../wire/checks.js';
import { bufferOf, v1 } from '../wire/proto.js';
import { jsonBytes } from '../wire/wire.js';
import { stateFromWire, stateToWire } from './checkpoint.js';
import { parentCalls } from './parent-calls.js';
import { roomNeeded } from './room-needed.js';

/** A `Buffer` crosses between threads as a plain array of bytes. */
interface Posed {
  jobJson: Uint8Array;
  startJson: Uint8Array;
  settings: Parameters<typeof searchOf>[0]['settings'];
  searchVersion: number;
}

/** What the main thread needs to know of a search. */
export interface Standing {
  islands: IslandRecord[];
  progress: Progress;
  stopped: boolean;
  searched: boolean;
}

export interface Summary {
  figures: Omit<Progress, 'islands'>;
  interrupted: boolean;
}

const searchFor = ({ jobJson, startJson, ...rest }: Posed, threads?: number): Search =>
  searchOf({ jobJson: bufferOf(jobJson), startJson: bufferOf(startJson), ...rest }, threads);

function summaryOf({ stats, density, length, sheets }: SolvedResult): Summary {
  const { seconds, layouts, generations: generation, stoppedBy } = stats;
  const figures = { seconds, generation, layouts, density, length, sheets: sheets.length };
  return { figures, interrupted: stoppedBy === 'interrupted' };
}

let search: Search;
let coordinator: Coordinator;

function standing(seconds: number): Standing {
  const { islands, stoppedBy } = coordinator.state;
  return {
    islands,
    progress: coordinator.progress(seconds),
    stopped: stoppedBy !== undefined,
    searched: coordinator.hasSearched,
  };
}

const calls = {
  ...parentCalls,
  /** Checks a submission, as the command line would. */
  examine(posed: Posed, threads?: number) {
    const { problem, settings } = searchFor(posed, threads);
    const { name = '', parts } = problem.job;
    const pieces = parts.reduce((sum, { quantity }) => sum + quantity, 0);
    return { name, pieces, settings, need: roomNeeded(problem, settings) };
  },
  /** Takes a job up, for the calls below. */
  open(posed: Posed, checkpoint?: Uint8Array) {
    search = searchFor(posed);
    const state = checkpoint && stateFromWire(v1.CoordinatorCheckpoint.deserialize(bufferOf(checkpoint)));
    coordinator = new Coordinator(search, state);
    return { settings: search.settings, limit: searchSeconds(search), standing: standing(0) };
  },
  receive(elite: Elite, seconds: number): Standing {
    coordinator.receive(checkElite(search.problem, elite), seconds);
    return standing(seconds);
  },
  stop(reason: 'time' | 'interrupted', seconds: number): Standing {
    coordinator.stop(reason);
    return standing(seconds);
  },
  goOnWithout(islands: number[], seconds: number): Standing {
    coordinator.goOnWithout(islands);
    return standing(seconds);
  },
  checkpoint: (): Uint8Array => v1.CoordinatorCheckpoint.serialize(stateToWire(coordinator.state)),
  result(seconds: number, waitingFor?: string, losses: string[] = []): Summary & { json: Uint8Array } {
    const result = coordinator.result(seconds);
    if (waitingFor && ['time', 'interrupted'].includes(result.stats.stoppedBy)) {
      result.warnings = [...(result.warnings ?? []), `the search was waiting for ${waitingFor} when it ended`];
    }
    if (losses.length > 0 && result.stats.stoppedBy === 'time')
      result.warnings = [...(result.warnings ?? []), ...losses];
    return { ...summaryOf(result), json: jsonBytes(result) };
  },
  summarise: (resultJson: Uint8Array): Summary => summaryOf(JSON.parse(bufferOf(resultJson).toString())),
};

export type Calls = typeof calls;

answerCalls(calls);
