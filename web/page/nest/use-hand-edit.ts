// The layout on the page, with its edits by hand and their undoing. The server gets each state that has no clash.
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Result, UsedSheet } from '../../../src/job/result.js';
import { ApiError, api, messageOf } from '../client.js';
import { keepEdit, keptEdit } from '../draft/browser-store.js';
import type { OpenJob } from '../jobs/use-jobs.js';
import { clashFinder } from './clashes.js';
import { type Board, numbered, resultOf } from './hand-edit.js';

const SAVE_MILLISECONDS = { pause: 400, retry: 2000 };
const MOST_UNDOS = 200;

export interface HandEdit {
  result?: Result;
  board: Board;
  /** Why the layout cannot be cut as it is. */
  fault?: string;
  /** Whether the server has what is shown. */
  saved: boolean;
  look(sheet: number, held?: number): void;
  commit(board: Board): void;
  undo?(): void;
  redo?(): void;
  /** Goes back to the last layout that was valid. */
  discard(): void;
}

interface Edits {
  jobId: string;
  past: Board[];
  sheets: UsedSheet[];
  future: Board[];
  /** What the server has, and its revision there. */
  stored: { sheets: UsedSheet[]; revision: number };
  refusal?: { sheets: UsedSheet[]; message: string };
}

export function useHandEdit(nest: OpenJob | undefined, refresh: () => void): HandEdit {
  const [held, setEdits] = useState<Edits>();
  const [focus, setFocus] = useState<{ jobId?: string; sheet: number; held?: number }>({ sheet: 0 });
  const [sending, setSending] = useState(false);
  const { status, job, result: served } = nest ?? {};
  const jobId = status?.id;
  const revision = status?.revision ?? 0;
  // A search, or another user, has since made another layout.
  const overtaken = status?.state === 'running' || (!sending && revision > (held?.stored.revision ?? 0));
  const edits = held?.jobId === jobId && !overtaken ? held : undefined;
  const begun = (sheets: UsedSheet[]): Edits => {
    return { jobId: jobId ?? '', past: [], sheets, future: [], stored: { sheets: served?.sheets ?? [], revision } };
  };

  const restored = useRef<string>();
  useEffect(() => {
    if (!jobId || !served) return;
    void keptEdit(jobId).then((kept) => {
      restored.current = jobId;
      if (kept?.revision === revision) setEdits(begun(kept.sheets));
    });
  }, [jobId, served !== undefined]);

  const saved = !edits || edits.sheets === edits.stored.sheets;
  const edited = useMemo(() => job && edits && resultOf(job, edits.sheets, served), [job, edits?.sheets]);
  // The server's own copy has the guillotine cuts.
  const result =
    !edits || (saved && job?.cuts === 'guillotine' && revision === edits.stored.revision) ? served : edited;
  const clash = useMemo(() => job && edits?.sheets.flatMap((used) => clashFinder(job)(used).faults)[0], [edited]);
  const fault = clash ?? (edits && edits.refusal?.sheets === edits.sheets ? edits.refusal.message : undefined);

  useEffect(() => {
    if (jobId && restored.current === jobId)
      void keepEdit(jobId, edits && !saved ? { revision: edits.stored.revision, sheets: edits.sheets } : undefined);
  }, [edits?.sheets, edits?.stored]);

  useEffect(() => {
    if (!edits || !edited || saved || fault || sending) return undefined;
    const { sheets } = edits;
    const note = (change: Partial<Edits>): void =>
      setEdits((now) => (now && now.jobId === jobId ? { ...now, ...change } : now));
    const send = async (): Promise<void> => {
      setSending(true);
      try {
        note({
          stored: {
            sheets,
            revision: (await api.putResult(edits.jobId, { ...edited, sheets: numbered(sheets) })).revision,
          },
        });
      } catch (error) {
        if (error instanceof ApiError && error.status < 500)
          note({ refusal: { sheets, message: messageOf(error).replace('the layout is not valid: ', '') } });
        else await new Promise((wake) => setTimeout(wake, SAVE_MILLISECONDS.retry));
      }
      setSending(false);
      refresh();
    };
    const timer = setTimeout(send, SAVE_MILLISECONDS.pause);
    return () => clearTimeout(timer);
  }, [edited, saved, fault, sending]);

  const sheets = result?.sheets ?? [];
  const { sheet, held: index } = focus.jobId === jobId ? focus : { sheet: 0, held: undefined };
  const shown = Math.max(Math.min(sheet, sheets.length - 1), 0);
  const board = { sheets, sheet: shown, held: sheets[shown]?.placements[index ?? -1] && index };
  const go = (to: Board, past: Board[], future: Board[]): void => {
    setEdits({ ...(edits ?? begun(sheets)), sheets: to.sheets, past: past.slice(-MOST_UNDOS), future });
    setFocus({ jobId, sheet: to.sheet, held: to.held });
  };
  const { past = [], future = [] } = edits ?? {};
  const commit = (to: Board): void => go(to, [...past, board], []);
  return {
    result,
    board,
    fault,
    saved: saved && !sending,
    look: (other, piece) => setFocus({ jobId, sheet: other, held: piece }),
    commit,
    undo: past.length > 0 ? () => go(past[past.length - 1], past.slice(0, -1), [board, ...future]) : undefined,
    redo: future.length > 0 ? () => go(future[0], [...past, board], future.slice(1)) : undefined,
    discard: () => commit({ sheets: edits?.stored.sheets ?? sheets, sheet: shown }),
  };
}
