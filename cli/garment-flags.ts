// The flags for garments and their fabric.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { SPREADS } from '../src/formats/drawings/garments/piece.js';
import { MATCHINGS } from '../src/formats/jobs/fabric-options.js';
import type { GivenFabric } from '../src/formats/jobs/fabric-stock.js';
import { parseShrinkage, type Shrinkage } from '../src/formats/jobs/facing.js';
import { type GivenLength, parseSides } from '../src/formats/text/lengths.js';

function addShrinkage(text: string, known: Shrinkage[] = []): Shrinkage[] {
  const shrinkage = parseShrinkage(text);
  if (!shrinkage) throw new InvalidArgumentError('It must be per cent along and across, such as 3x1.5 or Rib=5x2.');
  return [...known, shrinkage];
}

function parsePair(text: string): GivenLength[] {
  const sides = parseSides(text);
  if (sides?.length === 2) return sides;
  throw new InvalidArgumentError('It must be two lengths, along the roll and across it, such as 100x80 or 4inx0.');
}

const FOLDS = ['open', 'folded', 'tubular'];

function parseFolds(text: string): number {
  if (FOLDS.includes(text)) return FOLDS.indexOf(text);
  throw new InvalidArgumentError('It must be open, folded or tubular, such as Rib=tubular.');
}

/** Each by the fabric's name, which is empty for all fabrics. */
export type FabricFlags = { [Key in keyof GivenFabric]?: Map<string, GivenFabric[Key]> } & {
  folded?: boolean;
  tubular?: boolean;
};

const ofFabric =
  <Value>(parse: (text: string) => Value) =>
  (text: string, known?: Map<string, Value>): Map<string, Value> => {
    const at = text.lastIndexOf('=');
    return new Map(known).set(text.slice(0, Math.max(at, 0)), parse(text.slice(at + 1)));
  };

export function withFabricOptions<Flags extends FabricFlags>(flags: Flags) {
  const { repeat, repeatOrigin, matchTolerance, folds, folded, tubular, ...others } = flags;
  const fabricOf = (name: string): GivenFabric => ({
    repeat: repeat?.get(name),
    repeatOrigin: repeatOrigin?.get(name),
    matchTolerance: matchTolerance?.get(name),
    folds: folds?.get(name),
  });
  const names = [repeat, repeatOrigin, matchTolerance, folds].flatMap((given) => [...(given?.keys() ?? [])]);
  return {
    ...others,
    ...fabricOf(''),
    folds: tubular ? 2 : folded ? 1 : folds?.get(''),
    fabrics: Object.fromEntries(names.filter(Boolean).map((name) => [name, fabricOf(name)])),
  };
}

function addOfPiece(text: string, known: Record<string, string> = {}): Record<string, string> {
  const at = text.lastIndexOf('=');
  return { ...known, [at < 0 ? '*' : text.slice(0, at)]: text.slice(at + 1) };
}

export function withGarmentFlags(
  command: Command,
  parseNumber: (text: string) => number,
  addNames: (text: string, names?: string[]) => string[],
): Command {
  return command
    .optionsGroup('Garments:')
    .option('--sizes <S:1,L:3>', 'garments of each size, from a garment DXF (default: one of each)', addNames)
    .option('--one-way', 'fabric with a nap: turn no piece end for end')
    .option('--same-way', 'all pieces of one garment face the same way')
    .option('--tilt <degrees>', 'how far a piece may lie off the grain', parseNumber)
    .addOption(new Option('--spread <way>', 'face to face, the marker holds one piece of each pair').choices(SPREADS))
    .option(
      '--shrinkage <[FABRIC=]ALONGxACROSS>',
      'per cent by which the fabric will shrink; repeat it for several fabrics',
      addShrinkage,
    )
    .option(
      '--repeat <[FABRIC=]ALONGxACROSS>',
      'of checks, or of stripes with 0 for one of the two',
      ofFabric(parsePair),
    )
    .option(
      '--repeat-origin <[FABRIC=]ALONGxACROSS>',
      "a point of the pattern, from the marker's lower left corner",
      ofFabric(parsePair),
    )
    .addOption(
      new Option('--match <what>', 'to the fabric, as by default, or only within each garment').choices(MATCHINGS),
    )
    .option(
      '--match-point <[PIECE=]WHERE>',
      '"centre", "none", or such as 120x50% from the lower left of its box',
      addOfPiece,
    )
    .option('--match-tolerance <[FABRIC=]D>', 'how far a match point may be off', ofFabric(String))
    .option('--folded', 'the lower edge is a fold, and halves lie on it')
    .addOption(new Option('--tubular', 'both edges are folds').conflicts('folded'))
    .option(
      '--folds <FABRIC=KIND>',
      'one fabric is open, folded or tubular; repeat it for several',
      ofFabric(parseFolds),
    )
    .option('--piece-spacing <PIECE=D>', 'a wider spacing round this piece', addOfPiece);
}
