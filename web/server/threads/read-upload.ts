// Reads uploaded files into a job or into stock, in memory: no name in an upload is ever opened as a path.
import { z } from 'zod';
import { readRemnants } from '../../../src/formats/drawings/read-drawing.js';
import { type InputFile, jobFromFiles, type ReadOptions } from '../../../src/formats/jobs/read-job.js';
import { parseJson } from '../../../src/formats/text/json.js';
import { InputError, printable, within } from '../../../src/job/errors.js';
import type { Job } from '../../../src/job/job.js';
import { parseWith } from '../../../src/job/schema-errors.js';
import {
  type Findings,
  type ReadChoices,
  type Reading,
  readOptionsSchema,
  type Unread,
  unitsSchema,
} from '../../api.js';
import type { Bytes } from '../data-folder.js';
import { encoded } from './layout.js';

export interface Upload {
  /** The request's Content-Type. */
  type: string;
  body: Bytes;
}

const fieldsSchema = z.object({ units: unitsSchema.optional(), options: z.string().default('{}') });

async function unpacked({ type, body }: Upload): Promise<{ files: InputFile[]; choices: ReadChoices }> {
  const form = await new Response(body, { headers: { 'Content-Type': type } }).formData().catch(() => {
    throw new InputError('the request must be multipart/form-data, with each file in a field named "file"');
  });
  const files: InputFile[] = [];
  for (const file of form.getAll('file')) {
    if (typeof file === 'string') throw new InputError('the field "file" must hold a file, not text');
    files.push({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  const { units, options } = parseWith(fieldsSchema, Object.fromEntries(form));
  const choices = within('options', () => parseWith(readOptionsSchema, parseJson(encoded(options))));
  return { files, choices: { units, ...choices } };
}

/** `bytes` holds a `Reading`, or else an `Unread`. */
export async function readUpload(upload: Upload): Promise<{ read: boolean; bytes: Bytes }> {
  const { files, choices } = await unpacked(upload);
  const { setAside, ...given } = choices;
  const warnings: string[] = [];
  const found: Findings = { doubts: [], groups: [], refused: [], origins: [], sizes: [], headings: [] };
  const options: ReadOptions = {
    ...given,
    onWarning: (warning) => warnings.push(warning),
    onDoubt: (doubt) => found.doubts.push(doubt),
    onGroup: (group) => found.groups.push(group),
  };
  const read = (sound: InputFile[]): Job => {
    try {
      return jobFromFiles(sound, options);
    } catch (error) {
      const { message } = error as Error;
      const culprit = setAside && sound.find(({ name }) => message.startsWith(`${printable(name)}: `));
      if (!culprit) throw error;
      found.refused.push({ file: culprit.name, cause: message.slice(printable(culprit.name).length + 2) });
      return read(sound.filter((file) => file !== culprit));
    }
  };
  try {
    const job = read(files);
    return { read: true, bytes: encoded(JSON.stringify({ job, warnings, ...found } satisfies Reading)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { read: false, bytes: encoded(JSON.stringify({ error: error.message, ...found } satisfies Unread)) };
  }
}

export async function readStockUpload(upload: Upload): Promise<Bytes> {
  const { files, choices } = await unpacked(upload);
  return encoded(JSON.stringify(files.flatMap((file) => within(file.name, () => readRemnants(file, choices)))));
}
