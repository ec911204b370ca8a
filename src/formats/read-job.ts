// Makes one job of some files' contents and the options that override them. It touches no disk.
import { basename, extname } from 'node:path';
import { InputError, printable, within } from '../job/errors.js';
import type { Job, JobInput, Part } from '../job/job.js';
import { parseJob } from '../job/parse-job.js';
import { readEsicup } from './esicup.js';
import { isJagua, readJagua } from './jagua.js';
import { parseJson } from './json.js';
import { parseXml } from './xml.js';

export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

/** Each of these replaces what the files say. */
export interface ReadOptions {
  /** Nest on a strip of this width. */
  width?: number;
  /** Nest on these sheets. */
  sheets?: JobInput['sheets'];
  spacing?: number;
  margin?: number;
  /** For every part. */
  rotations?: Part['rotations'];
  mirror?: boolean;
}

function readJson(bytes: Uint8Array): unknown {
  const data = parseJson(bytes);
  return isJagua(data) ? readJagua(data) : data;
}

const READERS = new Map<string, (bytes: Uint8Array) => unknown>([
  ['.json', readJson],
  ['.xml', (bytes) => readEsicup(parseXml(bytes))],
]);

function readOne({ name, bytes }: InputFile): Job {
  // A pipe has no extension.
  const reader = READERS.get(extname(name).toLowerCase() || '.json');
  if (!reader)
    throw new InputError(`unknown kind of file: the extension must be one of ${[...READERS.keys()].join(', ')}`);
  return parseJob(reader(bytes));
}

function overridesOf({ width, sheets, spacing, margin }: ReadOptions): Partial<JobInput> {
  if (width !== undefined && sheets) throw new InputError('give a width or sheets, not both');
  return {
    ...(width !== undefined && { strip: { width }, sheets: undefined }),
    ...(sheets && { sheets, strip: undefined }),
    ...(spacing !== undefined && { spacing }),
    ...(margin !== undefined && { margin }),
  };
}

function merge(files: InputFile[], jobs: Job[], overrides: Partial<JobInput>): Job {
  const merged: Job = { ...jobs[0], parts: [] };
  for (const key of ['units', 'strip', 'sheets', 'spacing', 'margin'] as const) {
    const stating = [...jobs.keys()].filter((i) => jobs[i][key] && !(key in overrides));
    const differing = stating.find((i) => JSON.stringify(jobs[i][key]) !== JSON.stringify(jobs[stating[0]][key]));
    if (differing !== undefined) {
      throw new InputError(
        `${printable(files[stating[0]].name)} and ${printable(files[differing].name)} differ in "${key}"`,
      );
    }
    if (stating.length > 0) Object.assign(merged, { [key]: jobs[stating[0]][key] });
  }
  const taken = new Set<string>();
  for (const [i, { parts }] of jobs.entries()) {
    const stem = basename(files[i].name, extname(files[i].name));
    for (const part of parts) {
      let { id } = part;
      for (let copy = 1; taken.has(id); copy++) id = `${stem}${copy > 1 ? `-${copy}` : ''}/${part.id}`;
      taken.add(id);
      merged.parts.push({ ...part, id });
    }
  }
  return merged;
}

export function jobFromFiles(files: InputFile[], options: ReadOptions = {}): Job {
  if (files.length === 0) throw new InputError('no files were given');
  const overrides = overridesOf(options);
  const jobs = files.map((file) => within(file.name, () => readOne(file)));
  const { rotations, mirror } = options;
  if (jobs.length === 1 && Object.keys(overrides).length === 0 && !rotations && mirror === undefined) return jobs[0];
  const job = merge(files, jobs, overrides);
  const parts = job.parts.map((part) => ({
    ...part,
    rotations: rotations ?? part.rotations,
    mirror: mirror ?? part.mirror,
  }));
  return parseJob({ ...job, ...overrides, parts });
}
