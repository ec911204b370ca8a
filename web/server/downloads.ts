// A result as one file to download. A format that needs a file for each sheet comes as a zip.
import { zipSync } from 'fflate';
import { OUTPUT_ENDINGS, renderOutput } from '../../src/formats/outputs/outputs.js';
import { InputError, quoted } from '../../src/job/errors.js';
import type { Job } from '../../src/job/job.js';
import type { Result } from '../../src/job/result.js';

export const FORMATS = OUTPUT_ENDINGS.map((ending) => ending.slice(1));

export interface Download {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
}

/** Letters and digits only, so that the name is safe in a header, in a zip and on any disk. */
function stemOf({ name = '' }: Job): string {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...[...words.join('-')].slice(0, 50), words.length > 0 ? '-nest' : 'nest'].join('');
}

export function downloadOf(job: Job, result: Result, format: string): Download {
  if (!FORMATS.includes(format))
    throw new InputError(`unknown format ${quoted(format)}: it must be one of ${FORMATS.join(', ')}`);
  const files = renderOutput(job, result, `${stemOf(job)}.${format}`).map(({ name, content }) => ({
    name,
    bytes: Buffer.from(content),
  }));
  if (files.length === 0) throw new InputError('no piece is placed, so there is no sheet to cut');
  if (files.length === 1) return files[0];
  const zip = zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])));
  return { name: `${stemOf(job)}-${format}.zip`, bytes: Buffer.from(zip) };
}
