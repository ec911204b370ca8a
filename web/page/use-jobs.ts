// Follows the server's jobs by asking again and again, which a lost connection cannot break.
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Job } from '../../src/job/job.js';
import type { SolvedResult } from '../../src/job/result.js';
import type { Status } from '../api.js';
import { api, messageOf } from './client.js';

const PAUSE_MILLISECONDS = { running: 300, idle: 2000 };

export interface Watched {
  /** Absent until the server has answered. */
  list?: Status[];
  /** The job that is open. */
  open?: { status: Status; job: Job; result?: SolvedResult };
  /** The id that the server does not know. */
  missing?: string;
  /** Why the last look failed. */
  fault?: string;
}

async function look(id: string | undefined, known: Watched['open']): Promise<Watched> {
  const list = await api.jobs();
  const status = list.find((each) => each.id === id);
  if (!status) return { list, missing: id };
  const held = known?.status.id === id ? known : undefined;
  const job = held?.job ?? (await api.input(status.id));
  const stale = status.revision > 0 && status.revision !== held?.status.revision;
  return { list, open: { status, job, result: stale ? await api.result(status.id) : held?.result } };
}

/** The second value looks again at once. */
export function useJobs(id?: string): [Watched, () => void] {
  const [watched, setWatched] = useState<Watched>({});
  const [nudges, setNudges] = useState(0);
  const latest = useRef(watched);
  useEffect(() => {
    let wanted = true;
    let timer: number | undefined;
    const again = async (): Promise<void> => {
      const seen = await look(id, latest.current.open).catch((error) => ({
        ...latest.current,
        fault: messageOf(error),
      }));
      if (!wanted) return;
      latest.current = seen;
      setWatched(seen);
      timer = setTimeout(again, PAUSE_MILLISECONDS[seen.open?.status.state === 'running' ? 'running' : 'idle']);
    };
    void again();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [id, nudges]);
  const open = watched.open?.status.id === id ? watched.open : undefined;
  return [{ ...watched, open }, () => setNudges((count) => count + 1)];
}

const idInAddress = (): string | undefined => /^#job=([\w-]+)$/.exec(location.hash)?.[1];

export const addressOf = (id?: string): string => (id ? `#job=${id}` : '#');

/** The open job is named in the address, so that a reload or a shared link finds it. */
export function useOpenId(): [string | undefined, (id?: string) => void] {
  const [id, setId] = useState(idInAddress);
  useEffect(() => addEventListener('hashchange', () => setId(idInAddress())), []);
  const open = (next?: string): void => {
    if (next !== idInAddress()) location.hash = addressOf(next);
    setId(next);
  };
  return [id, open];
}
