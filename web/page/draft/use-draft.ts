// The open draft: its changes, which are kept at once, and the job that it makes.
import { useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Job } from '../../../src/job/job.js';
import { Ruler, type ShownUnit } from '../lengths.js';
import { keepDraft } from './browser-store.js';
import { type Draft, type Form, isBlank, type PartForm } from './draft.js';
import { type Faults, FormReader, formOf } from './form.js';
import { recallFor } from './recall.js';
import { withShapes } from './shapes.js';
import { type FilesRead, useReading } from './use-reading.js';

export interface OpenDraft {
  draft: Draft;
  read: FilesRead;
  busy: boolean;
  ruler: Ruler;
  /** The parts as they were read and added, before any edit. */
  given?: Job;
  /** With the edits. It is sound only if there are no faults. */
  job?: Job;
  title: string;
  form: Form;
  faults: Faults;
  seconds: number;
  /** What the job lacks of its files, a sentence each. */
  lacks: string[];
  /** Why the browser does not keep it. */
  unkept?: string;
  change(by: Partial<Draft> | ((held: Draft) => Partial<Draft>)): void;
  edit(change: Partial<Form>): void;
  editParts(ids: string[], change: Partial<PartForm>): void;
}

const MOST_LACKS = 20;

function titleOf({ name, files, shapes }: Draft, job?: Job): string {
  const [first] = files.map((file) => file.name.replace(/\/.*|\.[^.]*$/, '').slice(0, 200));
  const more = files.length > 1 && !files[0].name.includes('/') ? ` and ${files.length - 1} more` : '';
  return name?.trim() || job?.name || (first ? first + more : shapes.length > 0 ? 'Cut list' : 'Untitled');
}

function lacksOf({ refused, doubts }: FilesRead): string[] {
  const aside = new Set(refused.map(({ file }) => file));
  const broken = doubts.filter(({ kind, file }) => kind === 'broken' && !aside.has(file)).map(({ file }) => file);
  const lacks = [
    ...[...aside].map((file) => `INCOMPLETE: it lacks ${file}, which was not read`),
    ...[...new Set(broken)].map((file) => `INCOMPLETE: it lacks a broken part of ${file}`),
  ];
  const more = lacks.splice(MOST_LACKS).length;
  return more > 0 ? [...lacks, `INCOMPLETE: it lacks parts of ${more} more files`] : lacks;
}

export function useDraft(initial: Draft, maxBytes: number, shown: ShownUnit): OpenDraft {
  const [draft, setDraft] = useState(initial);
  const [unkept, setUnkept] = useState<string>();
  const change = useCallback<OpenDraft['change']>(
    (by) => setDraft((held) => ({ ...held, ...(typeof by === 'function' ? by(held) : by), changedAt: Date.now() })),
    [],
  );
  const [read, reading] = useReading(draft.files, draft.choices, maxBytes);
  const recall = useMemo(() => (reading ? undefined : recallFor(read.groups, draft)), [read, reading, draft.recalled]);
  useEffect(() => recall && change(recall), [recall]);

  const units = read.job ? read.job.units : 'mm';
  const ruler = useMemo(() => new Ruler(shown, units), [shown, units]);
  const given = useMemo(() => withShapes(read.job, draft.shapes, ruler.jobMm), [read.job, draft.shapes]);
  const form = useMemo(() => ({ ...formOf(given), ...draft.form }), [given, draft.form]);
  const title = reading && !draft.name && draft.title ? draft.title : titleOf(draft, read.job);
  const { job, faults, seconds } = useMemo(() => {
    const reader = new FormReader(ruler);
    const made = given && { ...reader.job(given, form, draft.parts), name: title };
    return { job: made, seconds: reader.number('time', form.time, 'size'), faults: reader.faults };
  }, [given, form, draft.parts, title]);

  const kept = useRef<Draft>();
  useLayoutEffect(() => {
    if (!kept.current && isBlank(draft)) return;
    keepDraft({ ...draft, title }, kept.current).then(
      () => setUnkept(undefined),
      (error: Error) => {
        kept.current = undefined;
        setUnkept(error?.message ?? 'its storage is full');
      },
    );
    kept.current = draft;
  }, [draft, title]);

  const editParts = useCallback<OpenDraft['editParts']>(
    (ids, edits) =>
      change(({ parts }) => ({
        parts: { ...parts, ...Object.fromEntries(ids.map((id) => [id, { ...parts[id], ...edits }])) },
      })),
    [],
  );
  const edit: OpenDraft['edit'] = (edits) => change((held) => ({ form: { ...held.form, ...edits } }));
  const lacks = useMemo(() => lacksOf(read), [read]);
  const busy = reading || recall?.choices !== undefined;
  return { draft, read, busy, ruler, given, job, title, form, faults, seconds, lacks, unkept, change, edit, editParts };
}
