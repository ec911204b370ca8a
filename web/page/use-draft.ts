// The job being set up: its files, the edits laid over what they say, and what is wrong with it.
import { useMemo, useState } from 'preact/hooks';
import type { Job } from '../../src/job/job.js';
import type { Submission, Units } from '../api.js';
import { type Faults, type Form, FormReader, formOf, type PartForm } from './form.js';
import { type FilesRead, useReading } from './use-reading.js';

export interface Draft extends FilesRead {
  files: File[];
  busy: boolean;
  units?: Units;
  form: Form;
  faults: Faults;
  setUnits(units?: Units): void;
  /** A file of the same name is replaced. */
  addFiles(files: File[]): void;
  removeFile(file: File): void;
  /** Forgets all but the time. */
  startOver(files: File[]): void;
  edit(change: Partial<Form>): void;
  editParts(changes: [id: string, form: PartForm][]): void;
  /** Shows what is wrong, if anything is. */
  submission(): Submission | undefined;
  /** The time alone, or nothing if it is at fault. */
  seconds(): number | undefined;
  /** Shows a refusal by the server, until the next change. */
  refuse(key: string, message: string): void;
}

const stemOf = ({ name }: File): string => name.replace(/\.[^.]*$/, '');

function nameOf(job: Job, files: File[]): string {
  return job.name ?? `${stemOf(files[0]).slice(0, 200)}${files.length > 1 ? ` and ${files.length - 1} more` : ''}`;
}

export function useDraft(maxBytes: number): Draft {
  const [files, setFiles] = useState<File[]>([]);
  const [units, setUnits] = useState<Units>();
  const [edits, setEdits] = useState<Partial<Form>>({});
  const [tried, setTried] = useState(false);
  const [refusal, setRefusal] = useState<{ key: string; message: string; form: Form }>();
  const read = useReading(files, units, maxBytes);
  const { job } = read;
  const form = useMemo(() => ({ ...formOf(job), ...edits }), [job, edits]);
  const checked = useMemo(() => {
    const reader = new FormReader();
    return { submission: job && reader.submission(job, form), faults: reader.faults };
  }, [job, form]);

  // The stock starts out blank, which is no fault until the user tries to start.
  const faults = new Map([...checked.faults].filter(([key]) => tried || !/^(width|sheet)/.test(key)));
  if (refusal?.form === form) faults.set(refusal.key, refusal.message);
  return {
    ...read,
    files,
    units,
    form,
    faults,
    setUnits,
    addFiles: (added) =>
      setFiles((held) => [...held.filter(({ name }) => !added.some((file) => file.name === name)), ...added]),
    removeFile: (file) => setFiles((held) => held.filter((each) => each !== file)),
    startOver(fresh) {
      setFiles(fresh);
      setEdits(({ time }) => (time ? { time } : {}));
      setTried(false);
    },
    edit: (change) => setEdits((held) => ({ ...held, ...change })),
    editParts: (changes) => setEdits((held) => ({ ...held, parts: new Map([...(held.parts ?? []), ...changes]) })),
    submission() {
      setTried(true);
      setRefusal(undefined);
      const { submission } = checked;
      const sound = files.filter((file) => !read.refused.has(file));
      if (!job || !submission || sound.length === 0 || checked.faults.size > 0) return undefined;
      return { ...submission, job: { ...submission.job, name: nameOf(job, sound) } };
    },
    seconds() {
      const reader = new FormReader();
      const seconds = reader.number('time', form.time, 'size');
      return reader.faults.size === 0 ? seconds : undefined;
    },
    refuse: (key, message) => setRefusal({ key, message, form }),
  };
}
