// The flags that change a job as it is read, shared by every command that reads one.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { readJob } from '../formats/disk.js';
import type { ReadOptions } from '../formats/read-job.js';
import type { Job, Part } from '../job/job.js';

type SheetInput = NonNullable<ReadOptions['sheets']>[number];

export interface JobFlags extends Omit<ReadOptions, 'sheets'> {
  sheet?: SheetInput[];
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function parseNumber(text: string): number {
  if (!DECIMAL.test(text.trim())) throw new InvalidArgumentError('It must be a number, such as 12.5.');
  return Number(text);
}

function parseRotations(text: string): Part['rotations'] {
  if (text.trim().toLowerCase() === 'any') return 'any';
  const angles = text.trim().split(/[\s,;]+/);
  if (!angles.every((angle) => DECIMAL.test(angle)))
    throw new InvalidArgumentError('It must be "any" or angles such as 0,180.');
  return angles.map(Number);
}

function addSheet(text: string, sheets: SheetInput[] = []): SheetInput[] {
  const [, length, width, count] = /^([\d.]+)[x×]([\d.]+)(?::(\d+))?$/i.exec(text.trim()) ?? [];
  if (!length) throw new InvalidArgumentError('It must be LxW or LxW:COUNT, such as 3000x1500:4.');
  const size = { length: parseNumber(length), width: parseNumber(width) };
  const twins = sheets.filter((sheet) => sheet.length === size.length && sheet.width === size.width).length;
  const id = `${size.length}x${size.width}${twins > 0 ? `-${twins + 1}` : ''}`;
  return [...sheets, { id, ...size, ...(count && { quantity: Number(count) }) }];
}

export function withJobFlags(command: Command): Command {
  return command
    .optionsGroup('Job (these replace what the files say):')
    .addOption(new Option('--width <W>', 'nest on a strip of this width').argParser(parseNumber).conflicts('sheet'))
    .option('--sheet <LxW[:COUNT]>', 'nest on sheets of this size; repeat it for several sizes', addSheet)
    .option('--spacing <D>', 'least distance between two parts', parseNumber)
    .option('--margin <D>', 'least distance from a part to an edge or a defect', parseNumber)
    .option('--rotations <angles>', 'angles that every part may take, such as 0,180, or "any"', parseRotations)
    .option('--mirror', 'let every part be mirrored');
}

export function readJobWith(
  files: string[],
  { sheet, width, spacing, margin, rotations, mirror }: JobFlags,
): Promise<Job> {
  return readJob(files, { sheets: sheet, width, spacing, margin, rotations, mirror });
}
