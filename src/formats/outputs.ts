// The output formats, and which file name asks for which.
import { InputError, printable } from '../job/errors.js';
import type { Job } from '../job/job.js';
import type { Result } from '../job/result.js';
import { convergenceSvg } from './chart-svg.js';
import { formatJson } from './json.js';
import { layoutSvg } from './layout-svg.js';

export interface OutputFile {
  name: string;
  content: string | Uint8Array;
}

type Writer = (job: Job, result: Result) => string | Uint8Array;

/** By how the name ends, the longest ending first. */
const WRITERS: [ending: string, Writer][] = [
  ['.chart.svg', (job, result) => convergenceSvg(result, job.name)],
  ['.svg', layoutSvg],
  ['.json', (_, result) => formatJson(result)],
];

export const OUTPUT_ENDINGS = WRITERS.map(([ending]) => ending);

function writerFor(name: string): Writer {
  const entry = WRITERS.find(([ending]) => name.toLowerCase().endsWith(ending));
  if (!entry)
    throw new InputError(
      `${printable(name)}: unknown output format: the name must end in ${OUTPUT_ENDINGS.join(', ')}`,
    );
  return entry[1];
}

export function checkOutputName(name: string): void {
  writerFor(name);
}

/** The file, or files, that `name` asks for. */
export function renderOutput(job: Job, result: Result, name: string): OutputFile[] {
  return [{ name, content: writerFor(name)(job, result) }];
}
