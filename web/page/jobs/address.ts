// The open draft or job is named in the address, so that a reload or a shared link finds it.
import { api } from '../client.js';
import { keptDrafts, preference, withFiles } from '../draft/browser-store.js';
import { type Draft, jobFile, newDraft, type Settings } from '../draft/draft.js';

export const addressOf = ({ id, jobId }: Partial<Settings>): string => (jobId ? `#job=${jobId}` : `#draft=${id}`);

/** A job that was not set up in this browser gets a draft made from its input. */
export async function draftAt(address: string): Promise<Draft> {
  const [, kind, id = preference<string>('open') ?? ''] = /^#(job|draft)=([\w-]+)$/.exec(address) ?? [];
  const kept = (await keptDrafts()).find((draft) => (kind === 'job' ? draft.jobId : draft.id) === id && id);
  if (kept) return withFiles(kept);
  if (kind !== 'job') return newDraft();
  const found = await Promise.all([api.input(id), api.status(id)]).catch(() => undefined);
  const name = found?.[1].name;
  return newDraft({
    jobId: id,
    step: 'nest',
    ...(found && { name, files: [jobFile({ ...found[0], name: undefined })] }),
  });
}
