// The files of a plan: itself, its ticket, and in any other format a file for each marker.
import { InputError, printable } from '../../../job/errors.js';
import type { Job } from '../../../job/job.js';
import { LIMITS } from '../../../job/limits.js';
import { timesSets } from '../../../job/sets.js';
import { markerOf, type Plan } from '../../../plans/plan.js';
import { formatJson } from '../../text/json.js';
import { checkRenderOptions, type RenderOptions } from '../options.js';
import type { OutputFile } from '../output-file.js';
import { checkOutputName, OUTPUT_ENDINGS, renderOutput } from '../outputs.js';
import { withSuffix } from '../sheet-names.js';
import { markerNumbers } from './ticket.js';
import { ticketCsv } from './ticket-csv.js';
import { ticketPdf } from './ticket-pdf.js';

const OF_WHOLE = new Map<string, (job: Job, plan: Plan, options: RenderOptions) => string | Uint8Array>([
  ['.json', (_, plan) => formatJson(plan)],
  ['.pdf', ticketPdf],
  ['.csv', ticketCsv],
]);

/** The name without its ending, and the ending. */
function split(name: string): [stem: string, ending: string] {
  checkOutputName(name);
  const { length } = OUTPUT_ENDINGS.find((ending) => name.toLowerCase().endsWith(ending)) ?? '';
  return [name.slice(0, -length), name.slice(-length)];
}

export function checkPlanOutputName(name: string): void {
  if (split(name)[1].toLowerCase() === '.chart.svg') throw new InputError(`${printable(name)}: a plan has no chart`);
}

/** Whether `other` is the name of one of the markers that `name` may ask for. */
export function isMarkerOf(name: string, other: string): boolean {
  const [stem, ending] = split(name);
  const isAround = !OF_WHOLE.has(ending.toLowerCase()) && other.startsWith(stem) && other.endsWith(ending);
  return isAround && /^-m[1-9]\d*$/.test(other.slice(stem.length, -ending.length));
}

/** Markers go to name-m1, name-m2 and so on, by their numbers on the ticket. */
export function renderPlan(job: Job, plan: Plan, name: string, options: RenderOptions = {}): OutputFile[] {
  checkRenderOptions(options);
  checkPlanOutputName(name);
  const [stem, ending] = split(name);
  const whole = OF_WHOLE.get(ending.toLowerCase());
  if (whole) return [{ name, content: whole(job, plan, options) }];
  const numbers = markerNumbers(plan);
  const markers = new Map(numbers.map((number, i) => [number, plan.lays[i]]));
  return [...markers].flatMap(([number, lay]) => {
    const marker = markerOf(job, lay);
    const named = {
      ...marker.job,
      name: `${job.name ? `${job.name}, ` : ''}${job.strip ? 'marker' : 'layout'} ${number}`,
    };
    const cutFile = options.cutFile && withSuffix(options.cutFile, `m${number}`);
    // The layers of a lay are cut at once, into one stack of each piece. A sheet is cut by itself, and leaves its own offcuts.
    const own = plan.lays.filter((_, i) => numbers[i] === number);
    const repeats = job.strip ? undefined : own.reduce((sum, { layers }) => sum + layers, 0);
    const file = `${stem}-m${number}${ending}`;
    const labelled = (): number => {
      const pieces = (repeats ?? 0) * lay.sheet.placements.length;
      if (pieces <= LIMITS.pieces) return repeats ?? own.length;
      options.onWarning?.(
        `${printable(file)}: its ${pieces} pieces are too many to label, so each stack of a run has one label`,
      );
      return own.length;
    };
    const times = /^\.labels\./i.test(ending) ? labelled() : (ending.toLowerCase() === '.offcuts.json' && repeats) || 1;
    return renderOutput(timesSets(named, times), { ...marker.result, sheets: new Array(times).fill(lay.sheet) }, file, {
      ...options,
      perPattern: false,
      cutFile,
      repeats,
    });
  });
}
