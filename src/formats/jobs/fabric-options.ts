// Puts the options for stripes, checks, folds and a piece's own spacing into a job.
import { InputError, quoted } from '../../job/errors.js';
import { AXES, fabricOf, type Match, periodFor } from '../../job/fabric.js';
import { repeatsFor } from '../../job/fabric-check.js';
import type { Job, Part } from '../../job/job.js';
import { piecesNamed } from '../drawings/garments/remarks.js';
import { listed } from '../lists/list.js';
import type { GivenLength } from '../text/lengths.js';
import {
  type FabricStockOptions,
  fabricLength,
  givenFabric,
  hasFolds,
  ownFabric,
  withFabricStock,
} from './fabric-stock.js';
import { garmentCopies } from './garment-groups.js';
import { warnOfBareLengths } from './given-lengths.js';
import { matchOfMarks } from './match-points.js';
import { matchOfText } from './match-text.js';

export const MATCHINGS = ['fabric', 'garment'] as const;

export interface FabricOptions extends FabricStockOptions {
  /** Match points lie on the fabric's pattern, as by default, or only alike within each garment. */
  match?: (typeof MATCHINGS)[number];
  /** By a piece's name, a part's id or "*": "centre", "none", or such as "120x50%" from the corner of its box. */
  matchPoint?: Record<string, string>;
  /** By a piece's name, a part's id or "*". */
  pieceSpacing?: Record<string, GivenLength>;
  onWarning?: (message: string) => void;
}

const nameOf = ({ garment, id }: Part): string => garment?.piece ?? id;
const folded = (name: string): string => name.trim().toLowerCase();

/** What is given for a part's id goes before what is given for its piece. */
function finderOf<Value>(given: Record<string, Value>, what: string, parts: Part[]) {
  const values = new Map(Object.entries(given).map(([name, value]) => [folded(name), value]));
  const keysOf = (part: Part): string[] => [part.id, nameOf(part), '*'].map(folded);
  const known = new Set(parts.flatMap(keysOf));
  const unknown = Object.keys(given).find((name) => !known.has(folded(name)));
  if (unknown !== undefined)
    throw new InputError(
      `${what} is given for ${quoted(unknown)}, but the pieces are ${listed([...new Set(parts.map(nameOf))])}`,
    );
  return (part: Part): { value: Value; rank: number } | undefined => {
    const rank = keysOf(part).findIndex((key) => values.has(key));
    return rank < 0 ? undefined : { value: values.get(keysOf(part)[rank]) as Value, rank };
  };
}

function withSpacings({ parts, units }: Job, { pieceSpacing }: FabricOptions): Part[] {
  if (!pieceSpacing) return parts;
  const givenFor = finderOf(pieceSpacing, 'a spacing', parts);
  return parts.map((part) => {
    const given = givenFor(part);
    return given ? { ...part, spacing: fabricLength(given.value, "piece's spacing", units) } : part;
  });
}

const isOnGrain = ({ rotations }: Part): boolean =>
  rotations !== 'any' && rotations.every((angle) => angle % 180 === 0);

function withMatchPoints(job: Job, options: FabricOptions): Part[] {
  const { parts, units } = job;
  const givenFor = finderOf(options.matchPoint ?? {}, 'a match point', parts);
  const notes = new Map<string, Set<string>>();
  const note = (part: Part, text: string): void => {
    if (part.quantity > 0) notes.set(text, (notes.get(text) ?? new Set()).add(nameOf(part)));
  };
  const matchOf = (part: Part): Match | undefined => {
    const repeats = repeatsFor(job, part);
    if (repeats.length === 0) return part.match;
    const [given, own] = [givenFor(part), part.match ?? matchOfMarks(part)];
    const isGiven = given && !(own && given.rank === 2);
    const found = isGiven ? matchOfText(given.value, part, given.rank > 0, units) : own;
    if (!found && !isGiven) note(part, 'there is no match point, so it is not matched (--match-point sets one)');
    if (!found) return undefined;
    const group = options.match === 'fabric' ? undefined : part.match?.group;
    const match = { at: found.at, ...(found.along && { along: found.along }), ...(group && { group }) };
    const keeps = (each: Match, axis: number): boolean => repeats.some((repeat) => periodFor(each, repeat, axis) > 0);
    for (const axis of own === part.match ? [] : AXES.keys()) {
      if (keeps({ at: match.at }, axis) && !keeps(match, axis) && !(part.onFold && axis === 1))
        note(part, `no reference line says where it meets the repeat ${axis ? 'across' : 'along'} the roll`);
    }
    if (!isOnGrain(part)) note(part, 'it may lie off the grain, and then only its match point meets the pattern');
    if (!part.onFold || !keeps(match, 1)) return match;
    note(part, 'it lies on the fold, so across the roll it is matched only by where the fabric is folded');
    return match.along === 'y' ? undefined : { ...match, along: 'x' };
  };
  const matched = parts.map((part) => {
    const [{ match: _, ...plain }, match] = [part, matchOf(part)];
    return match ? { ...plain, match } : plain;
  });
  for (const [text, names] of notes) options.onWarning?.(`${piecesNamed([...names])}: ${text}`);
  return matched;
}

function warnOfPlainSheets({ sheets = [], parts }: Job, onWarning: FabricOptions['onWarning']): void {
  const serves = (material?: string): boolean =>
    parts.some((part) => part.match && (material ?? part.material) === part.material);
  const plain = sheets.filter(({ repeat, material }) => !repeat && serves(material));
  if (plain.length > 0 && sheets.some(({ repeat }) => repeat))
    onWarning?.(`nothing is matched on ${listed(plain.map(({ id }) => id))}, which has no repeat`);
}

/** The pieces of a job file were counted for the spread that they were first read with. */
function warnOfRecounting({ parts, strip }: Job, options: FabricOptions & { spread?: string }): void {
  const counted = parts.filter(({ garment, onFold, quantity }) => garment && !onFold && quantity > 0);
  const warn = (found: Part[], text: string): void => {
    const names = [...new Set(found.map(nameOf))];
    if (names.length > 0) options.onWarning?.(`${piecesNamed(names)}: ${text}. Start again from the garment DXF`);
  };
  const isDoubled = ({ material }: Part): boolean | undefined => {
    const { folds } = givenFabric(options, material);
    if (options.spread === 'face-to-face' || (folds ?? fabricOf(strip, material).folds)) return true;
    return folds === 0 || options.spread ? false : undefined;
  };
  warn(
    counted.filter((part) => !part.garment?.faceToFace && isDoubled(part)),
    'the job counts it for single plies, so two plies give twice as many',
  );
  warn(
    counted.filter((part) => part.garment?.faceToFace && isDoubled(part) === false),
    'the job counts it for two plies that lie face to face, so plies that lie face up lack pieces',
  );
}

/** A misspelt name would leave its fabric plain and open. */
export function checkFabricsNamed({ fabrics = {} }: FabricOptions, parts: Part[]): void {
  const materials = [...new Set(parts.flatMap(({ material }) => material ?? []))];
  for (const [name, fabric] of Object.entries(fabrics)) {
    if (materials.some((material) => ownFabric({ fabrics: { [name]: fabric } }, material))) continue;
    const known = materials.length > 0 ? `the fabrics are ${listed(materials)}` : 'no part names a fabric';
    throw new InputError(`a repeat or folds are given for ${quoted(name)}, but ${known}`);
  }
}

/** `replaces` is the strip of the files. `onCopy` is told of each part that takes another's place. The same job if nothing changes. */
export function withFabric(
  given: Job,
  options: FabricOptions & { plan?: unknown; spread?: string },
  replaces: Job['strip'],
  onCopy: (id: string, of: string) => void,
): Job {
  const { match, matchPoint, pieceSpacing = {}, onWarning } = options;
  const fabrics = [options, ...Object.values(options.fabrics ?? {})];
  if (match && !MATCHINGS.includes(match))
    throw new InputError(`pieces are matched by ${MATCHINGS.join(' or ')}, not ${quoted(String(match))}`);
  if (hasFolds(options) && given.sheets)
    throw new InputError('folded or tubular fabric is a roll: give its --width, and no sheets');
  let job = withFabricStock(given, options, replaces);
  warnOfBareLengths(
    [
      ...fabrics.flatMap(
        ({ repeat = [], repeatOrigin = [], matchTolerance }): [string, (GivenLength | undefined)[]][] => [
          ['--repeat', repeat],
          ['--repeat-origin', repeatOrigin],
          ['--match-tolerance', [matchTolerance]],
        ],
      ),
      ['--piece-spacing', Object.values(pieceSpacing)],
    ],
    job.units,
    job.displayUnits,
    onWarning,
  );
  if (options.pieceSpacing) job = { ...job, parts: withSpacings(job, options) };
  // A job that still lacks its stock gets its match points too.
  const stocked = job.strip || job.sheets ? job : withFabricStock({ ...job, strip: { width: 1 } }, options);
  const isPlain = ![stocked.strip, ...(stocked.strip?.fabrics ?? stocked.sheets ?? [])].some((stock) => stock?.repeat);
  const isPlaced = fabrics.some(({ repeatOrigin, matchTolerance }) => repeatOrigin || matchTolerance !== undefined);
  if (isPlain && (match || matchPoint || isPlaced))
    throw new InputError("pieces can only be matched to a repeat: give the fabric's, as in --repeat 100x80");
  if (fabrics.some(({ repeat }) => repeat) || match || matchPoint) {
    const parts = withMatchPoints(stocked, options);
    const copies = match === 'garment' ? garmentCopies(parts, Boolean(options.plan)) : undefined;
    for (const [part, own] of copies ?? []) for (const { id } of own) onCopy(id, part.id);
    job = { ...job, parts: parts.flatMap((part) => copies?.get(part) ?? part) };
  }
  warnOfPlainSheets(job, onWarning);
  warnOfRecounting(job, options);
  return job;
}
