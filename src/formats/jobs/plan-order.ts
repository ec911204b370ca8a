// Reads files as the order of a plan: the parts of each set once, and beside them how many of each set are wanted.
import { InputError, printable, quoted } from '../../job/errors.js';
import type { Job, Part } from '../../job/job.js';
import { countIn, type PlanRules } from '../../job/plan-rules.js';
import { groupedBy } from '../drawings/chain.js';
import { foldedSize } from '../drawings/garments/piece.js';
import type { InputFile } from '../drawings/sketch.js';
import { type GivenLength, lengthIn, millimetresPer } from '../text/lengths.js';
import { warnOfBareLengths } from './given-lengths.js';
import type { Source } from './sources.js';

type Counts = Record<string, number>;
type Entry = [colour: string, name: string, count: number];

const LENGTHS = { mostLength: '--most-length', endLoss: '--end-loss', setup: '--setup' } as const;
type Length = keyof typeof LENGTHS;

/** What replaces the files' own `plan`. A garment is ordered by its sizes. A length may carry its unit, as "6m". */
export type GivenPlan = Partial<Omit<PlanRules, Length> & Record<Length, GivenLength>>;

export interface PlanSource extends Source {
  /** Of a garment: by colour and size. */
  sizes?: Entry[];
  /** Of any other row. */
  times?: number;
}

const entriesOf = ({ order, colours }: GivenPlan): Entry[] =>
  Object.entries(colours ?? (order ? { '': order } : {})).flatMap(([colour, counts]) =>
    Object.entries(counts).map(([name, count]): Entry => [colour, name, count]),
  );

/** Each style is read once, with one garment of each size, and each other row with a quantity of 1. */
export function readOnce(sources: Source[], given: GivenPlan, isGarment: (file: InputFile) => boolean): PlanSource[] {
  const styleOf = ({ file, order }: Source, i: number): string | number =>
    order?.sizes ? JSON.stringify([file.name, order.rotations, order.mirror, order.part]) : i;
  const listed = sources.find(({ order }) => order);
  if (listed && entriesOf(given).length > 0)
    throw new InputError(`${printable(listed.list ?? '')}: it is an order, and the flags give one too: keep one`);
  return [...groupedBy(sources, styleOf).values()].map((rows): PlanSource => {
    const [{ file, order, list }] = rows;
    if (order && !order.sizes) return { file, list, order: { ...order, quantity: 1 }, times: order.quantity };
    if (!order && !isGarment(file)) return rows[0];
    const sizes = order
      ? rows.flatMap((row) => entriesOf({ colours: { [row.order?.material ?? '']: row.order?.sizes ?? {} } }))
      : entriesOf(given).filter(([, , count]) => count > 0);
    if (sizes.length === 0)
      throw new InputError(`${printable(file.name)}: say how many of each size to cut, as in --order S:200,M:400`);
    const once = [...groupedBy(sizes, ([, size]) => foldedSize(size)).values()].map(([[, size]]) => [size, 1]);
    const {
      material: _,
      plainMaterial: __,
      details,
      ...row
    } = order ?? { place: '', part: { entry: file.name, path: file.name } };
    const isShared = rows.every((each) => JSON.stringify(each.order?.details) === JSON.stringify(details));
    return {
      file,
      list,
      sizes,
      order: { ...row, ...(isShared && { details }), quantity: 1, sizes: Object.fromEntries(once) },
    };
  });
}

/** A piece that serves every size is copied for each. */
function garmentSets(
  parts: Part[],
  { sizes, times = 1 }: PlanSource,
  prefix: string,
): { parts: Part[]; entries: Entry[] } {
  const sized = groupedBy(
    parts.filter(({ garment }) => garment?.size),
    ({ garment }) => foldedSize(garment?.size ?? ''),
  );
  const nameOf = (size: string): string => prefix + (sized.get(foldedSize(size))?.[0].garment?.size ?? size);
  const asRead = (sized.size > 0 ? [...sized.values()] : [parts]).map((own): Entry => {
    const garments = (turned?: boolean): number[] =>
      own.flatMap(({ garment, quantity }) =>
        garment && garment.turned === turned ? Math.floor(quantity / garment.each) : [],
      );
    const count = [garments(), garments(true)].reduce(
      (sum, each) => sum + (each.length > 0 ? Math.min(...each) : 0),
      0,
    );
    return ['', own[0].garment?.size ?? own[0].garment?.style ?? '', count * times];
  });
  const entries = sizes ?? asRead;
  const names = [...new Set(entries.map(([, size]) => nameOf(size)))];
  const turnedOf = (set: string): boolean | undefined =>
    [...sized.values()].flat().find(({ garment }) => nameOf(garment?.size ?? '') === set)?.garment?.turned;
  const once = parts.flatMap((part): Part[] => {
    const { garment, id } = part;
    if (!garment) return [];
    const quantity = Math.ceil(garment.each);
    // A size that was read both ways round keeps to the first.
    if (garment.size)
      return garment.turned === turnedOf(nameOf(garment.size))
        ? [{ ...part, quantity, set: nameOf(garment.size) }]
        : [];
    return names
      .filter((set) => turnedOf(set) === garment.turned)
      .map((set) => ({ ...part, quantity, set, id: names.length > 1 ? `${id} ${set}` : id }));
  });
  return { parts: once, entries: entries.map(([colour, size, count]) => [colour, nameOf(size), count]) };
}

function totalsOf(entries: Entry[]): Counts {
  const totals: Counts = Object.create(null);
  for (const [, name, count] of entries) totals[name] = countIn(totals, name) + count;
  return { ...totals };
}

function orderOf(entries: Entry[]): Pick<PlanRules, 'order' | 'colours'> {
  const colours = [...groupedBy(entries, ([colour]) => colour)].map(([colour, own]) => [colour, totalsOf(own)]);
  return {
    order: totalsOf(entries),
    colours: entries.some(([colour]) => colour) ? Object.fromEntries(colours) : undefined,
  };
}

function limitsOf(
  job: Job,
  { order: _, colours: __, ...given }: GivenPlan,
  onWarning?: (message: string) => void,
): Partial<PlanRules> {
  const limits = Object.entries(given).filter(([, value]) => value !== undefined);
  const isLength = (key: string): key is Length => Object.hasOwn(LENGTHS, key) && (key !== 'setup' || !job.sheets);
  const lengths = limits.flatMap(([key]): [string, GivenLength[]][] =>
    isLength(key) ? [[LENGTHS[key], [given[key] ?? 0]]] : [],
  );
  warnOfBareLengths(lengths, job.units, job.displayUnits, onWarning);
  return Object.fromEntries(
    limits.map(([key, value]) => {
      if (typeof value !== 'string') return [key, value];
      const number = isLength(key) ? lengthIn(value, millimetresPer(job.units)) : Number(value);
      if (!Number.isNaN(number)) return [key, number];
      throw new InputError(
        `"${key}" must be ${isLength(key) ? 'a length' : 'a number of sheets'}, not ${quoted(value)}`,
      );
    }),
  );
}

/** Where neither the job nor `given` has an order, the quantities are the order. `job` must be parsed afterwards. */
export function withPlan(
  job: Job,
  sourceOf: (id: string) => PlanSource,
  options: { plan?: GivenPlan; spread?: string; onWarning?: (message: string) => void },
): Job {
  const { plan: given = {}, spread, onWarning } = options;
  const asked = entriesOf(given);
  const rules = {
    ...job.plan,
    ...limitsOf(job, given, onWarning),
    ...(spread === 'face-to-face' && { faceToFace: true }),
  };
  if (job.plan && asked.length === 0) return { ...job, plan: { ...job.plan, ...rules } };
  const isGarment = (part: Part): boolean => Boolean(part.garment && !part.set && !job.plan);
  const numbered = job.parts.find((part) => isGarment(part) && part.garment?.number);
  if (numbered)
    throw new InputError(
      `part ${quoted(numbered.id)} is of one garment alone: plan from the garment file, with --match`,
    );
  const styles = [
    ...groupedBy(job.parts.filter(isGarment), ({ id }) => sourceOf(id).order ?? sourceOf(id).file).values(),
  ];
  const garments = styles.map((parts) => {
    const source = sourceOf(parts[0].id);
    const sizes = source.sizes ?? (asked.length > 0 ? asked : undefined);
    return garmentSets(parts, { ...source, sizes }, styles.length > 1 ? `${parts[0].garment?.style} ` : '');
  });
  const entries = garments.flatMap((each) => each.entries);
  const parts = garments.flatMap((each) => each.parts);
  for (const part of job.parts.filter((each) => !isGarment(each))) {
    const { times = 1 } = sourceOf(part.id);
    const isCounted = asked.length === 0 && !part.set;
    parts.push(isCounted ? { ...part, quantity: Math.min(part.quantity, 1) } : part);
    if (isCounted) entries.push(['', part.id, part.quantity * times]);
    else if (asked.length === 0 && !entries.some(([, name]) => name === part.set))
      entries.push(['', part.set ?? '', times]);
  }
  return { ...job, parts, plan: { ...rules, ...orderOf(garments.length === 0 && asked.length > 0 ? asked : entries) } };
}
