// Makes one job of some files' contents and the options that override them.

import { InputError, printable, quoted, within } from '../../job/errors.js';
import type { Job, Part } from '../../job/job.js';
import { parseJob } from '../../job/parse-job.js';
import { checkFilesNamed } from '../drawings/file-options.js';
import { isRuleTable, RuleTables } from '../drawings/garments/find-table.js';
import type { GarmentOptions } from '../drawings/garments/piece.js';
import { withoutRepeats } from '../drawings/garments/remarks.js';
import { RULES_EXTENSION } from '../drawings/garments/rule-table.js';
import { sizeReader } from '../drawings/garments/size-reader.js';
import {
  ARTWORK_EXTENSIONS,
  checkDrawingOptions,
  DRAWING_EXTENSIONS,
  extensionOf,
  readDrawing,
  stemOf,
} from '../drawings/read-drawing.js';
import { doubtSizes } from '../drawings/sizes.js';
import { DEFAULTS, type DrawingOptions, type InputFile } from '../drawings/sketch.js';
import { QUARTER_TURNS } from '../lists/cells.js';
import { checkColumnChoices } from '../lists/columns.js';
import type { ListOptions } from '../lists/list.js';
import { LIST_EXTENSIONS } from '../lists/open-lists.js';
import type { OrderRow, SizedPart } from '../lists/order-row.js';
import { discPart, rectanglePart } from '../lists/plain-shapes.js';
import { nameOfSize } from '../lists/sizes.js';
import { parseJson } from '../text/json.js';
import { isImperial, type Unit } from '../text/lengths.js';
import { parseXml } from '../text/xml.js';
import { CUTTING_KEYS, type CuttingOptions, cuttingOf } from './cutting.js';
import { EDGE_KEYS } from './edge-options.js';
import { readEsicup } from './esicup.js';
import { checkFabricsNamed, type FabricOptions, withFabric } from './fabric-options.js';
import { givenFabric } from './fabric-stock.js';
import { checkFacing, type FacingOptions, withFacing } from './facing.js';
import { type LengthOptions, lengthsOf, stockUnitOf, withDisplayUnits } from './given-lengths.js';
import { idGiver } from './ids.js';
import { isJagua, readJagua } from './jagua.js';
import { warnOfUnstocked, withOneSpelling, withOnlyMaterials, withoutSpareStock, withPlainStock } from './materials.js';
import { isDrawing, isList, type OpenFile } from './open-files.js';
import { type GivenPlan, readOnce, withPlan } from './plan-order.js';
import { type StockOptions, sortOutStock, withStock } from './read-stock.js';
import { styleSeparator } from './repeated-styles.js';
import { type Disk, type Source, sourcesOf, warningOf } from './sources.js';
import { warnOfCrossGrain } from './stock-grain.js';

export type { InputFile };

export const INPUT_EXTENSIONS = [
  ...DRAWING_EXTENSIONS,
  ...ARTWORK_EXTENSIONS,
  ...LIST_EXTENSIONS,
  RULES_EXTENSION,
  '.zip',
  '.json',
  '.xml',
];
const OTHER_SPREADSHEETS = ['.xls', '.xlsb', '.ods', '.numbers'];

/** How to read drawings and lists, and what replaces the files' own settings. */
export interface ReadOptions
  extends Omit<DrawingOptions, 'columns'>,
    Omit<ListOptions, 'onUnit' | 'likelyUnit'>,
    LengthOptions,
    StockOptions,
    FacingOptions,
    FabricOptions,
    CuttingOptions {
  /** For every part. */
  rotations?: Part['rotations'];
  mirror?: boolean;
  fillHoles?: boolean;
  /** Read the files as an order for `plan`, with these in place of the job's own. */
  plan?: GivenPlan;
  /** Nest only the parts of these materials. */
  materials?: string[];
  /** Told which file each part came from, the id that it has there, and the list that orders it. */
  onPart?: (id: string, file: string, source: { ownId: string; list?: string }) => void;
  /** If given, it is told of each drawing or job that cannot be read, and the rest goes on without that. */
  onRefusal?: (file: string, error: InputError) => void;
}

function parseFile(file: InputFile, options: ReadOptions & GarmentOptions): unknown {
  // A pipe has no extension.
  const extension = extensionOf(file.name) || '.json';
  if ([...DRAWING_EXTENSIONS, ...ARTWORK_EXTENSIONS, '.dwg'].includes(extension))
    return readDrawing(file, options, options.rotations);
  if (extension === '.xml') return readEsicup(parseXml(file.bytes));
  if (OTHER_SPREADSHEETS.includes(extension)) throw new InputError('save this spreadsheet as .xlsx or as CSV');
  if (extension !== '.json') {
    throw new InputError(`unknown kind of file: the extension must be one of ${INPUT_EXTENSIONS.join(', ')}`);
  }
  const data = parseJson(file.bytes);
  return isJagua(data) ? readJagua(data) : data;
}

function jobOfSize({ name, size, unit }: SizedPart, { tolerance = DEFAULTS.tolerance }: ReadOptions): Job {
  const part =
    'diameter' in size
      ? { id: name || nameOfSize(size, unit), ...discPart(size.diameter, tolerance) }
      : {
          id: name || nameOfSize(size, unit),
          rotations: QUARTER_TURNS,
          ...rectanglePart(size.length, size.width),
        };
  return parseJob({ units: 'mm', parts: [part] });
}

/** A row's material must not merge a garment's fabrics: "Navy" makes "Navy Jersey" and "Navy Rib". */
function materialNamer(parts: Part[], order?: OrderRow): (own?: string) => string {
  const hasSeveral = parts.some(({ material }) => material !== parts[0].material);
  return (own) => [order?.material, (hasSeveral || !order?.material) && own].filter(Boolean).join(' ');
}

/** Reads a file once, however many rows name it. */
function sourceReader(options: ReadOptions & { ruleTables: RuleTables }): (source: Source) => Job {
  const known = new Map<InputFile, Map<string, Job>>();
  // A style is read once for each colour.
  const quiet = new Map<InputFile, Pick<ReadOptions, 'onWarning' | 'onDoubt'>>();
  const onceFor = (file: InputFile) =>
    quiet.get(file) ?? quiet.set(file, withoutRepeats(warningOf(file, options))).get(file) ?? {};
  const foldsDiffer = Object.values(options.fabrics ?? {}).some(({ folds }) => folds !== undefined);
  return ({ file, order }) => {
    const part = order?.part;
    if (part && 'size' in part) return within(`${file.name}: ${order.place}`, () => jobOfSize(part, options));
    const own = {
      rotations: options.rotations ?? order?.rotations,
      units: part?.units ?? options.units,
      ordered: order?.sizes,
    };
    const listeners = order?.sizes ? onceFor(file) : warningOf(file, options);
    const readings = known.get(file) ?? new Map<string, Job>();
    const read = (more: GarmentOptions): Job =>
      within(file.name, () => parseJob(parseFile(file, { ...options, ...listeners, ...own, ...more })));
    // A fabric's whole name, and so its folds, depends on the row and on the style's other fabrics.
    const onOwnFolds = (): Job => {
      const parts = order?.material ? read({ onWarning: undefined, onDoubt: undefined }).parts : [];
      const nameOf = materialNamer(parts, order);
      return read({ foldsOf: (fabric) => givenFabric(options, nameOf(fabric)).folds });
    };
    const key = JSON.stringify([own, foldsDiffer && order?.material]);
    const job = readings.get(key) ?? (foldsDiffer ? onOwnFolds() : read({}));
    known.set(file, readings.set(key, job));
    return job;
  };
}

function readableOf(sources: Source[], read: (source: Source) => Job, onRefusal: ReadOptions['onRefusal']): Source[] {
  const refused = new Set<InputFile>();
  for (const source of sources.filter(({ file }) => !isList(file.name))) {
    try {
      if (!refused.has(source.file)) read(source);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused.add(source.file);
      onRefusal?.(source.file.name, error);
    }
  }
  return sources.filter(({ file }) => !refused.has(file));
}

/** The options go before the row, and the row before the file. */
function orderedParts({ parts }: Job, order: OrderRow | undefined, options: ReadOptions): Part[] {
  const nameOf = materialNamer(parts, order);
  return parts.map((part) => {
    const material = nameOf(part.material);
    const priority = order?.priority ?? part.priority;
    const isPrinted = part.drawing?.artwork !== undefined;
    const fillHoles = isPrinted ? false : (options.fillHoles ?? order?.fillHoles ?? part.fillHoles);
    const mirror = options.mirror ?? order?.mirror ?? part.mirror;
    if (isPrinted && mirror) options.onWarning?.(`part ${quoted(part.id)} has artwork, so it is not mirrored`);
    return {
      ...part,
      quantity: part.quantity * (order?.quantity ?? 1),
      rotations: options.rotations ?? order?.rotations ?? part.rotations,
      mirror: mirror && !isPrinted,
      ...(material && { material }),
      ...(priority !== undefined && { priority }),
      ...(fillHoles !== undefined && { fillHoles }),
      ...(order?.banding && { banding: order.banding }),
      ...(order?.finishedSize && { finishedSize: order.finishedSize }),
      ...(order?.details && { details: { ...part.details, ...order.details } }),
    };
  });
}

const isStated = (key: string, value: unknown): boolean => (key === 'cutThroughDefects' ? value === false : !!value);

/** All but the parts. */
function mergeSettings(files: InputFile[], jobs: Job[], overrides: Partial<Job>): Job {
  const merged: Job = { ...jobs[0], parts: [] };
  for (const key of ['units', 'strip', 'sheets', 'spacing', 'margin', 'plan', ...CUTTING_KEYS, ...EDGE_KEYS] as const) {
    const stating = [...jobs.keys()].filter((i) => isStated(key, jobs[i][key]) && !(key in overrides));
    const differing = stating.find((i) => JSON.stringify(jobs[i][key]) !== JSON.stringify(jobs[stating[0]][key]));
    if (differing !== undefined) {
      throw new InputError(
        `${printable(files[stating[0]].name)} and ${printable(files[differing].name)} differ in "${key}"`,
      );
    }
    if (stating.length > 0) Object.assign(merged, { [key]: jobs[stating[0]][key] });
  }
  const artwork = jobs.flatMap(({ artworkFiles = {} }) => Object.entries(artworkFiles));
  if (artwork.length > 0) merged.artworkFiles = Object.fromEntries(artwork);
  const [clash] = artwork.find(([key, { data }]) => merged.artworkFiles?.[key].data !== data) ?? [];
  if (clash) throw new InputError(`the jobs have different artwork under the one key ${quoted(clash)}`);
  const warnings = [...new Set(jobs.flatMap((job) => job.warnings ?? []))];
  return warnings.length > 0 ? { ...merged, warnings } : merged;
}

/** With distinct ids, each with its source and the id that it has there. */
function mergeParts(sources: Source[], jobs: Job[], options: ReadOptions): Map<Part, Source & { ownId: string }> {
  const idFor = idGiver();
  const parts = new Map<Part, Source & { ownId: string }>();
  const apart = styleSeparator();
  for (const [i, { file, order }] of sources.entries()) {
    for (const part of apart(orderedParts(jobs[i], order, options))) {
      const prefixed = (copy: number): string => `${stemOf(file.name)}${copy > 1 ? `-${copy}` : ''}/${part.id}`;
      const id = idFor(part.id, part.material, order && 'size' in order.part ? undefined : prefixed);
      parts.set({ ...part, id }, { ...sources[i], ownId: part.id });
    }
  }
  return parts;
}

/** Zips and workbooks must have passed `openFiles`. Without `disk`, it reads nothing but what it is given. */
export function jobFromFiles(files: OpenFile[], given: ReadOptions = {}, disk?: Disk): Job {
  const listUnits: Unit[] = [];
  const options = { ...given, likelyUnit: stockUnitOf(given), onUnit: (unit: Unit) => void listUnits.push(unit) };
  checkDrawingOptions(options);
  checkColumnChoices({ ...options.columns, ...options.stockColumns });
  checkFacing(options);
  const stock = sortOutStock(files, options);
  const { sources: all, name } = sourcesOf(stock.rest, options, disk);
  if (options.displayUnits && !['mm', 'in'].includes(options.displayUnits))
    throw new InputError('lengths can be shown in "mm" or "in"');
  const isLone = new Set(all.map(({ file }) => file.name).filter(isDrawing)).size === 1;
  const ruleTables = new RuleTables(
    files.filter(({ name }) => isRuleTable(name)),
    isLone,
    disk?.loadIfThere,
  );
  const reader = sourceReader({ ...options, ruleTables });
  checkFilesNamed(options, [...files, ...all.map(({ file }) => file)]);
  const skip = (_: string, { message }: InputError): void => options.onWarning?.(`${message}, so it is left out`);
  const onRefusal = options.onRefusal ?? (options.skipBroken && all.length > 1 ? skip : undefined);
  const sizesOf = sizeReader({ ...options, ruleTables });
  const wanted = options.plan
    ? readOnce(all, options.plan, (file) => !options.sizes && sizesOf(file) !== undefined)
    : all;
  const sources = onRefusal ? readableOf(wanted, reader, onRefusal) : wanted;
  if (sources.length === 0) throw new InputError('no files of parts were given');
  const jobs = sources.map(reader);
  for (const table of ruleTables.unused)
    options.onWarning?.(`${printable(table)}: no garment DXF has these grade rules, so they are left out`);
  const read = sources.map(({ file }) => file);
  const lengths = lengthsOf(options, jobs.find(({ units }) => units)?.units);
  const overrides = {
    ...lengths,
    ...cuttingOf(options, lengths),
    ...(stock.lists.length > 0 && { strip: undefined, sheets: undefined }),
  };
  const origins = mergeParts(sources, jobs, options);
  checkFabricsNamed(options, [...origins.keys()]);
  let job = { ...mergeSettings(read, jobs, overrides), ...overrides, parts: withFacing([...origins.keys()], options) };
  // The first of several drawings would be a misleading name for them all.
  if (name || (read.length > 1 && isDrawing(read[0].name))) job.name = name;
  job = withStock(job, stock, { ...options, sheets: lengths.sheets, likelyUnit: listUnits[0] ?? options.likelyUnit });
  job = withDisplayUnits(job, options, listUnits, options.forceUnits ?? options.units);
  const isTyped = stock.lists.length > 0 || sources.some(({ file, order }) => order || isDrawing(file.name));
  const plainNames = new Map([...origins].map(([{ id }, { order }]) => [id, order?.plainMaterial]));
  const isOneUnit = new Set(listUnits.map(isImperial)).size < 2;
  job = withOnlyMaterials(isTyped ? withOneSpelling(job, isOneUnit) : job, options.materials);
  job = withoutSpareStock(withPlainStock(job, plainNames, isOneUnit, options.onWarning));
  const sourceById = new Map([...origins].map(([{ id }, source]) => [id, source]));
  const [plain, strips] = [job, jobs.flatMap(({ strip }) => strip ?? [])];
  job = withFabric(
    job,
    options,
    strips.find(({ repeat, folds, fabrics }) => repeat || folds || fabrics),
    (id, of) => {
      const source = sourceById.get(of);
      if (source && id !== of) sourceById.set(id, { ...source, ownId: source.ownId + id.slice(of.length) });
    },
  );
  if (options.plan) job = withPlan(job, (id) => sourceById.get(id) as Source, options);
  const isAsRead =
    job === plain &&
    !options.plan &&
    jobs.length === 1 &&
    !name &&
    stock.remnants.length === 0 &&
    Object.keys(overrides).length === 0 &&
    !options.rotations &&
    !options.tilt;
  if (!isAsRead) job = parseJob(job);
  warnOfUnstocked(job, options.onWarning);
  warnOfCrossGrain(job, options.onWarning);
  doubtSizes(job, new Map([...origins].map(([part, { file }]) => [part, file.name])), options);
  const kept = new Set(job.parts.map(({ id }) => id));
  for (const [id, { file, ownId, list }] of sourceById)
    if (kept.has(id)) options.onPart?.(id, file.name, { ownId, list });
  return job;
}
