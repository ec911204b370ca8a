// Makes one job of some files' contents and the options that override them. It touches no disk.
import { basename, normalize } from 'node:path';
import { InputError, printable, quoted, within } from '../../job/errors.js';
import type { Job, JobInput, Part } from '../../job/job.js';
import { LIMITS } from '../../job/limits.js';
import { parseJob, refuseBeyond } from '../../job/parse-job.js';
import {
  checkDrawingOptions,
  DRAWING_EXTENSIONS,
  extensionOf,
  type InputFile,
  readDrawing,
  readRemnants,
  stemOf,
} from '../drawings/read-drawing.js';
import type { DrawingOptions } from '../drawings/sketch.js';
import { millimetresPer } from '../drawings/units.js';
import { matchName, ORDER_LIST_EXTENSIONS, type OrderRow, pathFromList, readOrderList } from '../lists/order-list.js';
import { parseJson } from '../text/json.js';
import { parseXml } from '../text/xml.js';
import { CUTTING_KEYS, type CuttingOptions, cuttingOf } from './cutting.js';
import { readEsicup } from './esicup.js';
import { isJagua, readJagua } from './jagua.js';
import { isStockFile, readStockFile } from './stock-file.js';

export type { InputFile };

const INPUT_EXTENSIONS = [...DRAWING_EXTENSIONS, ...ORDER_LIST_EXTENSIONS, '.json', '.xml'];

/** How to read drawings, and what replaces the files' own settings. */
export interface ReadOptions extends DrawingOptions, CuttingOptions {
  /** Nest on a strip of this width. */
  width?: number;
  /** Nest on these sheets. */
  sheets?: JobInput['sheets'];
  /** Drawings of remnants, to nest on beside the other sheets. One of each unless a quantity is given. */
  remnants?: { file: string; quantity?: number }[];
  spacing?: number;
  margin?: number;
  /** For every part. */
  rotations?: Part['rotations'];
  mirror?: boolean;
}

/** A file to read, and the row of an order list that asks for it. */
interface Source {
  file: InputFile;
  order?: OrderRow;
}

export const isOrderList = (name: string): boolean => ORDER_LIST_EXTENSIONS.includes(extensionOf(name));

const warningOf = ({ name }: InputFile, options: ReadOptions): ReadOptions => ({
  ...options,
  onWarning: (message) => options.onWarning?.(`${printable(name)}: ${message}`),
});

function parseFile(file: InputFile, options: ReadOptions): unknown {
  // A pipe has no extension.
  const extension = extensionOf(file.name) || '.json';
  if ([...DRAWING_EXTENSIONS, '.dwg'].includes(extension)) return readDrawing(file, options, options.rotations);
  if (extension === '.xml') return readEsicup(parseXml(file.bytes));
  if (extension !== '.json') {
    throw new InputError(`unknown kind of file: the extension must be one of ${INPUT_EXTENSIONS.join(', ')}`);
  }
  const data = parseJson(file.bytes);
  return isJagua(data) ? readJagua(data) : data;
}

function readSource({ file, order }: Source, options: ReadOptions): Job {
  const rotations = options.rotations ?? order?.rotations;
  const job = within(file.name, () => parseJob(parseFile(file, { ...warningOf(file, options), rotations })));
  const parts = job.parts.map((part) => ({
    ...part,
    quantity: part.quantity * (order?.quantity ?? 1),
    rotations: rotations ?? part.rotations,
    mirror: options.mirror ?? order?.mirror ?? part.mirror,
  }));
  return { ...job, parts };
}

/** By its path, or else by its name alone, since uploads have no folders. */
function fileAt(path: string, files: InputFile[]): InputFile {
  const exact = files.find(({ name }) => name === path);
  if (exact) return exact;
  for (const form of [normalize, (name: string) => basename(name)]) {
    const names = [...new Set(files.map(({ name }) => normalize(name)))].map(form);
    if (names.filter((name) => name === form(path)).length > 1) break;
    const match = matchName(form(path), names);
    const file = files.find(({ name }) => form(name) === match);
    if (file) return file;
  }
  throw new InputError(`${quoted(path)} is not among the files given`);
}

/** A file that an order list names is read as often as the list says, and not once more for itself. */
function sourcesOf(files: InputFile[], options: ReadOptions): Source[] {
  const others = files.filter(({ name }) => !isOrderList(name));
  const ordered = files
    .filter(({ name }) => isOrderList(name))
    .flatMap((list) =>
      within(list.name, () => {
        const orders = readOrderList(list.bytes, warningOf(list, options).onWarning);
        refuseBeyond(orders.length, LIMITS.partTypes, 'rows');
        return orders.map((order) => ({
          order,
          file: within(`line ${order.line}`, () => fileAt(pathFromList(list.name, order.file), others)),
        }));
      }),
    );
  const named = new Set(ordered.map(({ file }) => normalize(file.name)));
  const unnamed = others.filter(({ name }) => !named.has(normalize(name))).map((file) => ({ file }));
  for (const { file } of ordered.length > 0 ? unnamed : []) {
    warningOf(file, options).onWarning?.('no order list names it, so it is read once, as it is');
  }
  return [...ordered, ...unnamed];
}

function withRemnants(job: Job, remnants: (Source & { quantity?: number })[], options: ReadOptions): JobInput {
  if (remnants.length === 0) return job;
  if (options.width !== undefined) throw new InputError('give a width or remnants, not both');
  if (millimetresPer(job.units) !== 1 && !remnants.every(({ file }) => isStockFile(file.name))) {
    throw new InputError(`remnants are read in millimetres, but the job is in ${quoted(job.units ?? '')}`);
  }
  const sheets = remnants.flatMap(({ file, quantity }) =>
    within(file.name, () =>
      isStockFile(file.name)
        ? readStockFile(file.bytes, job, quantity)
        : readRemnants(file, warningOf(file, options), quantity),
    ),
  );
  // What is left over has been paid for.
  const cost = job.sheets?.some((sheet) => sheet.cost !== undefined) && { cost: 0 };
  return {
    ...job,
    strip: undefined,
    sheets: [...(job.sheets ?? []), ...sheets.map((sheet) => ({ ...sheet, ...cost }))],
  };
}

function overridesOf({ width, sheets, spacing, margin, ...options }: ReadOptions): Partial<Job> {
  if (width !== undefined && sheets) throw new InputError('give a width or sheets, not both');
  return {
    ...(width !== undefined && { strip: { width }, sheets: undefined }),
    ...(sheets && { sheets, strip: undefined }),
    ...(spacing !== undefined && { spacing }),
    ...(margin !== undefined && { margin }),
    ...cuttingOf(options),
  };
}

function merge(files: InputFile[], jobs: Job[], overrides: Partial<Job>): Job {
  const merged: Job = { ...jobs[0], parts: [] };
  for (const key of ['units', 'strip', 'sheets', 'spacing', 'margin', ...CUTTING_KEYS] as const) {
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
    const stem = stemOf(files[i].name);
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
  checkDrawingOptions(options);
  const overrides = overridesOf(options);
  const remnants = (options.remnants ?? []).map(({ file, quantity }) => ({ file: fileAt(file, files), quantity }));
  const given = files.filter((file) => !remnants.some((remnant) => remnant.file === file));
  const sources = sourcesOf(given, options);
  if (sources.length === 0) throw new InputError('no files of parts were given');
  const jobs = sources.map((source) => readSource(source, options));
  const changed = Object.keys(overrides).length > 0 || remnants.length > 0 || options.rotations || sources[0].order;
  if (jobs.length === 1 && !changed) return jobs[0];
  const read = sources.map(({ file }) => file);
  const job = { ...merge(read, jobs, overrides), ...overrides };
  const list = given.find(({ name }) => isOrderList(name));
  // The first of several drawings would be a misleading name for them all.
  if (list) job.name = stemOf(list.name);
  else if (read.length > 1 && DRAWING_EXTENSIONS.includes(extensionOf(read[0].name))) job.name = undefined;
  return parseJob(withRemnants(job, remnants, options));
}
