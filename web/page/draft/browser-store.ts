// What this browser keeps: drafts with their files, edits by hand that the server cannot take yet, and preferences.
import { createStore, delMany, get, getMany, keys, set, setMany } from 'idb-keyval';
import type { UsedSheet } from '../../../src/job/result.js';
import { type Draft, draftSchema, type Settings } from './draft.js';

const store = createStore('islenest', 'kept');
const HAND_FORMAT = 'islenest-hand/1';

export interface KeptEdit {
  /** Of the job, when it was made. */
  revision: number;
  sheets: UsedSheet[];
}

/** Newest first. A browser that keeps nothing has none. */
export async function keptDrafts(): Promise<Settings[]> {
  const names = await keys<string>(store).catch(() => []);
  const found = await getMany(
    names.filter((name) => name.startsWith('draft:')),
    store,
  ).catch(() => []);
  return found.flatMap((data) => draftSchema.safeParse(data).data ?? []).sort((a, b) => b.changedAt - a.changedAt);
}

export async function withFiles(settings: Settings): Promise<Draft> {
  const kept = (await get<File[]>(`files:${settings.id}`, store)) ?? [];
  // A file from the database cannot be read once its entry has been written over.
  return {
    ...settings,
    files: await Promise.all(kept.map(async (file) => new File([await file.arrayBuffer()], file.name))),
  };
}

/** The files are written only if they are not those of `before`. */
export function keepDraft({ files, ...settings }: Draft, before?: Draft): Promise<void> {
  const entries: [string, unknown][] = [[`draft:${settings.id}`, settings]];
  if (files !== before?.files) entries.push([`files:${settings.id}`, files]);
  return setMany(entries, store);
}

export const forgetDraft = ({ id, jobId }: Settings): Promise<void> =>
  delMany([`draft:${id}`, `files:${id}`, `hand:${jobId}`], store);

export async function keptEdit(jobId: string): Promise<KeptEdit | undefined> {
  const kept = await get(`hand:${jobId}`, store).catch(() => undefined);
  return kept?.format === HAND_FORMAT ? kept : undefined;
}

export const keepEdit = (jobId: string, edit?: KeptEdit): Promise<void> =>
  (edit ? set(`hand:${jobId}`, { format: HAND_FORMAT, ...edit }, store) : delMany([`hand:${jobId}`], store)).catch(
    () => {},
  );

export function preference<Value>(name: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(`islenest/1/${name}`) ?? '');
  } catch {
    return undefined;
  }
}

export function prefer(name: string, value: unknown): void {
  try {
    localStorage.setItem(`islenest/1/${name}`, JSON.stringify(value));
  } catch {
    // It then holds until the page is closed.
  }
}
