// The output formats, and which file name asks for which.
import { InputError, printable } from '../../job/errors.js';
import type { Job } from '../../job/job.js';
import type { Result } from '../../job/result.js';
import { formatJson } from '../text/json.js';
import { convergenceSvg } from './chart-svg.js';
import { sheetDxf } from './dxf.js';
import { sheetHpgl } from './hpgl.js';
import { layoutSvg } from './layout-svg.js';
import { reportPdf } from './pdf.js';
import { type Plot, plotsOf } from './plot.js';
import { sheetSvg } from './svg.js';

export interface OutputFile {
  name: string;
  content: string | Uint8Array;
}

/** Of the whole result, or of one sheet. */
type Writer = { whole: (job: Job, result: Result) => string | Uint8Array } | { sheet: (plot: Plot) => string };

/** By how the name ends, the longest ending first. */
const WRITERS: [ending: string, Writer][] = [
  ['.chart.svg', { whole: (job, result) => convergenceSvg(result, job.name) }],
  ['.preview.svg', { whole: layoutSvg }],
  ['.svg', { sheet: sheetSvg }],
  ['.dxf', { sheet: sheetDxf }],
  ['.hpgl', { sheet: sheetHpgl }],
  ['.plt', { sheet: sheetHpgl }],
  ['.pdf', { whole: reportPdf }],
  ['.json', { whole: (_, result) => formatJson(result) }],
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

const sheetName = (name: string, number: number): string => name.replace(/\.\w+$/, `-${number}$&`);

/** Whether `other` is the name of one of the sheets that `name` may ask for. */
export function isSheetOf(name: string, other: string): boolean {
  return 'sheet' in writerFor(name) && other === sheetName(name, Number(/-(\d+)\.\w+$/.exec(other)?.[1]));
}

/** The file that `name` asks for. In a format that holds one sheet, several sheets go to name-1, name-2 and so on. */
export function renderOutput(job: Job, result: Result, name: string): OutputFile[] {
  const writer = writerFor(name);
  if ('whole' in writer) return [{ name, content: writer.whole(job, result) }];
  const plots = plotsOf(job, result);
  return plots.map((plot, i) => ({
    name: plots.length > 1 ? sheetName(name, i + 1) : name,
    content: writer.sheet(plot),
  }));
}
