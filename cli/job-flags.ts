// The flags that change a job as it is read, shared by every command that reads one.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { readJobAndPaths } from '../src/formats/jobs/disk.js';
import type { ReadOptions } from '../src/formats/jobs/read-job.js';
import { parseRotations } from '../src/formats/lists/cells.js';
import {
  type GivenLength,
  isImperial,
  lengthIn,
  millimetresPer,
  parseSides,
  parseTyped,
  sizeName,
} from '../src/formats/text/lengths.js';
import type { Job, Part } from '../src/job/job.js';
import { FIRST_CUTS } from '../src/job/saw-fields.js';
import { protectInputs } from './deliver.js';
import { type DrawingFlags, drawingOptionsOf, withDrawingFlags } from './drawing-flags.js';
import { withEdgeFlags } from './edge-flags.js';
import { type FabricFlags, withFabricOptions } from './garment-flags.js';
import { withOrderFlags } from './order-flags.js';

type SheetInput = NonNullable<ReadOptions['sheets']>[number];
type Remnants = NonNullable<ReadOptions['remnants']>;

export interface JobFlags
  extends Omit<ReadOptions, 'sheets' | 'remnants' | 'onWarning' | keyof DrawingFlags | keyof FabricFlags>,
    DrawingFlags,
    FabricFlags {
  sheet?: SheetInput[];
  remnant?: Remnants;
  out?: string[];
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function parseNumber(text: string): number {
  if (!DECIMAL.test(text.trim())) throw new InvalidArgumentError('It must be a number, such as 12.5.');
  return Number(text);
}

function parseAngles(text: string): Part['rotations'] {
  const rotations = parseRotations(text);
  if (!rotations) throw new InvalidArgumentError('It must be "any" or angles such as 0,180.');
  return rotations;
}

function addRemnant(text: string, remnants: Remnants = []): Remnants {
  const [, file = text, count = '1'] = /^(.+):(\d+)$/.exec(text) ?? [];
  return [...remnants, { file, quantity: Number(count) }];
}

/** A bare number is in the job's unit, which is known only once the files are read. */
export function parseLength(text: string): GivenLength {
  const [length, ...others] = parseSides(text) ?? [];
  if (length === undefined || others.length > 0)
    throw new InvalidArgumentError('It must be a number, with its unit if you like, such as 12.5, 3mm or 1/8in.');
  return length;
}

function addSheet(text: string, sheets: SheetInput[] = []): SheetInput[] {
  const [, size = text, count] = /^(.+):(\d+)$/.exec(text.trim()) ?? [];
  const sides = parseSides(size);
  if (sides?.length !== 2)
    throw new InvalidArgumentError('It must be LxW or LxW:COUNT, such as 3000x1500:4 or 96inx48in.');
  const [length, width] = sides;
  const unit = isImperial(parseTyped(String(length))?.unit) ? 'in' : 'mm';
  const name = sizeName(
    sides.map((side) => lengthIn(side, millimetresPer(unit))),
    unit,
  );
  const twins = sheets.filter(({ id }) => id.replace(/-\d+$/, '') === name).length;
  const id = `${name}${twins > 0 ? `-${twins + 1}` : ''}`;
  return [...sheets, { id, length, width, ...(count && { quantity: Number(count) }) }];
}

export function withJobFlags(command: Command): Command {
  command
    .optionsGroup('Job (these replace what the files say; a length may carry its unit, as in 1/8in):')
    .addOption(
      new Option('--width <W>', 'nest on a strip of this width')
        .argParser(parseLength)
        .conflicts(['sheet', 'remnant', 'stock']),
    )
    .option('--sheet <LxW[:COUNT]>', 'nest on sheets of this size; repeat it for several sizes', addSheet)
    .option(
      '--remnant <FILE[:COUNT]>',
      'nest on the remnant in this drawing, whose inner loops are defects, or on the offcuts in an .offcuts.json; repeat it for several',
      addRemnant,
    )
    .option(
      '--stock <file>',
      'nest on the sheets in this list (CSV or .xlsx); repeat it for several',
      (path: string, paths: string[] = []) => [...paths, path],
    )
    .option('--spacing <D>', 'least distance between two parts', parseLength)
    .option('--margin <D>', 'least distance from a part to an edge or a defect', parseLength)
    .addOption(
      new Option('--display-units <unit>', 'of plans and reports (default: inches if the lists are in inches)').choices(
        ['mm', 'in'],
      ),
    )
    .option('--rotations <angles>', 'angles that every part may take, such as 0,180, or "any"', parseAngles)
    .option('--mirror', 'let every part be mirrored')
    .option('--fill-holes', 'let other parts lie in the holes of every part')
    .option('--no-fill-holes', 'keep all holes empty')
    .addOption(
      new Option('--cuts <kind>', 'guillotine: only straight cuts from edge to edge').choices(['free', 'guillotine']),
    )
    .option('--stages <N>', 'guillotine cuts in at most this many rounds of parallel cuts', parseNumber)
    .addOption(
      new Option('--first-cut <way>', "guillotine cuts that begin along the sheet's length, or across it").choices(
        FIRST_CUTS,
      ),
    )
    .option('--min-strip <D>', 'guillotine cuts that leave no strip narrower than this', parseLength)
    .option('--cut-through-defects', 'let guillotine cuts run through defects, as they do by default')
    .option('--no-cut-through-defects', 'guillotine cuts that miss every defect')
    .option(
      '--allowance <D>',
      'guillotine cuts this far outside every edge of a part, for grinding or planing',
      parseLength,
    );
  withEdgeFlags(command, parseLength);
  withDrawingFlags(command, parseNumber, (text) => lengthIn(parseLength(text), 1));
  return withOrderFlags(command, parseNumber);
}

export async function readJobWith(files: string[], { sheet, remnant, out = [], ...options }: JobFlags): Promise<Job> {
  const onWarning = (message: string): void => console.error(`warning: ${message}`);
  const { job, paths } = await readJobAndPaths(files, {
    ...drawingOptionsOf(withFabricOptions(options)),
    sheets: sheet,
    remnants: remnant,
    onWarning,
  });
  await protectInputs(out, paths);
  return job;
}
