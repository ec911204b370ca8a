// The repeat and the folds that the options give to the stock. It runs in a browser too.
import { InputError, quoted } from '../../job/errors.js';
import { type Fabric, fabricOf, type Repeat } from '../../job/fabric.js';
import type { Job, Sheet } from '../../job/job.js';
import { type GivenLength, lengthIn, millimetresPer } from '../text/lengths.js';
import { materialKey } from '../text/material-key.js';

export interface GivenFabric {
  /** How often the pattern repeats along the roll and across it. Stripes have 0 for one of the two. */
  repeat?: GivenLength[];
  /** A point of the pattern, from the marker's start and its lower edge. */
  repeatOrigin?: GivenLength[];
  /** How far a match point may be off. */
  matchTolerance?: GivenLength;
  /** 1 for fabric that is folded along its lower edge, and 2 for a tube. */
  folds?: number;
}

export interface FabricStockOptions extends GivenFabric {
  /** By a material's whole name: what differs for that fabric. A repeat of 0 both ways makes it plain. */
  fabrics?: Record<string, GivenFabric>;
}

/** All that is given for it, in any spelling of its name. */
export function ownFabric({ fabrics = {} }: FabricStockOptions, material?: string): GivenFabric | undefined {
  const own = Object.entries(fabrics).filter(([name]) => material && materialKey(name) === materialKey(material));
  const given = own.flatMap(([, fabric]) => Object.entries(fabric)).filter(([, value]) => value !== undefined);
  return own.length > 0 ? Object.fromEntries(given) : undefined;
}

export function givenFabric(options: FabricStockOptions, material?: string): GivenFabric {
  const own = ownFabric(options, material);
  return {
    repeat: own?.repeat ?? options.repeat,
    repeatOrigin: own?.repeatOrigin ?? options.repeatOrigin,
    matchTolerance: own?.matchTolerance ?? options.matchTolerance,
    folds: own?.folds ?? options.folds,
  };
}

export function fabricLength(given: GivenLength, what: string, units?: string): number {
  const length = typeof given === 'number' ? given : lengthIn(given, millimetresPer(units));
  if (length >= 0) return length;
  throw new InputError(`the ${what} must be a length, such as 3, 3mm or 1/8in, not ${quoted(String(given))}`);
}

function pairOf(given: GivenLength[], what: string, units?: string): [number, number] {
  if (given.length !== 2) throw new InputError(`the ${what} needs two lengths, along the roll and across it`);
  return [fabricLength(given[0], what, units), fabricLength(given[1], what, units)];
}

function repeatOf(
  own: Repeat | undefined,
  options: FabricStockOptions,
  units?: string,
  material?: string,
): Repeat | undefined {
  const { repeat, repeatOrigin, matchTolerance } = givenFabric(options, material);
  if (!repeat && !own) return undefined;
  const [x, y] = repeat ? pairOf(repeat, 'repeat', units) : [own?.x, own?.y];
  if (!x && !y && ownFabric(options, material)?.repeat) return undefined;
  if (!x && !y) throw new InputError('the repeat must be above 0 along the roll, across it, or both');
  const origin = repeatOrigin ? pairOf(repeatOrigin, "repeat's origin", units) : own?.origin;
  const tolerance = matchTolerance === undefined ? own?.tolerance : fabricLength(matchTolerance, 'tolerance', units);
  return { ...(x && { x }), ...(y && { y }), ...(origin && { origin }), ...(tolerance && { tolerance }) };
}

type Strip = NonNullable<Job['strip']>;

function stripOf({ parts, units }: Job, strip: Strip, options: FabricStockOptions, replaces?: Strip): Strip {
  const fabricFor = (material?: string): Fabric => {
    const [own, before] = [fabricOf(strip, material), fabricOf(replaces, material)];
    const repeat = repeatOf(own.repeat ?? before.repeat, options, units, material);
    const folds = givenFabric(options, material).folds ?? own.folds ?? before.folds;
    return { ...(repeat && { repeat }), ...(folds !== undefined && { folds }) };
  };
  const usual = fabricFor();
  const fabrics = [...new Set(parts.flatMap(({ material }) => material ?? []))]
    .filter((material) => JSON.stringify(fabricFor(material)) !== JSON.stringify(usual))
    .map((material) => ({ material, ...fabricFor(material) }));
  const { fabrics: stated, ...bare } = strip;
  const isSame = !stated && fabrics.length === 0 && !usual.repeat && usual.folds === strip.folds;
  return isSame ? strip : { ...bare, ...usual, ...(fabrics.length > 0 && { fabrics }) };
}

function sheetOf(sheet: Sheet, options: FabricStockOptions, units?: string): Sheet {
  const { repeat: own, ...plain } = sheet;
  if (!sheet.material && Object.keys(options.fabrics ?? {}).length > 0)
    throw new InputError(`the fabrics have repeats of their own, so sheet ${quoted(sheet.id)} must name its material`);
  const repeat = repeatOf(own, options, units, sheet.material);
  // An offcut knows where the pattern lies on it.
  if (repeat) return { ...plain, repeat: { ...repeat, ...(own?.origin && { origin: own.origin }) } };
  return own ? plain : sheet;
}

export const hasFolds = ({ folds, fabrics = {} }: FabricStockOptions): boolean =>
  Boolean(folds) || Object.values(fabrics).some((fabric) => fabric.folds);

/** Another width is still the same fabric, so a strip has the pattern and the folds of the one that it `replaces`. */
export function withFabricStock(job: Job, options: FabricStockOptions, replaces?: Strip): Job {
  const { strip, sheets, units } = job;
  if (strip) {
    const own = stripOf(job, strip, options, replaces);
    return own === strip ? job : { ...job, strip: own };
  }
  const own = sheets?.map((sheet) => sheetOf(sheet, options, units));
  return own?.some((sheet, i) => sheet !== sheets?.[i]) ? { ...job, sheets: own } : job;
}
