// What can be edited of a part. An entry here is all that a field needs: it is shown, marked, reset and stored.
import type { Part } from '../../../src/job/job.js';
import { numberOf } from '../lengths.js';
import type { Rule } from './number-rules.js';

/** Text as it is typed, or a tick. */
export type FieldValue = string | boolean;

/** Reads what was typed in one field, and tells what is wrong with it. */
export interface FieldReader {
  number(typed: string, rule: Rule): number;
  optional(typed: string, rule: Rule): number | undefined;
  refuse(fault: string): void;
}

export interface PartField<Value extends FieldValue = FieldValue> {
  name: string;
  of(part: Part): Value;
  apply(value: Value, read: FieldReader): Partial<Part>;
  /** The id of a list of suggestions. */
  list?: string;
  numeric?: boolean;
  /** It is about the piece, so the garments that lie end for end have it too. */
  ofPiece?: boolean;
  /** A field with this is no column of the table: it is in the inspector, for the parts that it suits. */
  suits?(part: Part): boolean;
}

const typed = (field: PartField<string>): PartField<string> => field;
const ticked = (field: PartField<boolean>): PartField<boolean> => field;

export const PART_FIELDS = {
  quantity: typed({
    name: 'Quantity',
    numeric: true,
    of: ({ quantity }) => String(quantity),
    apply: (text, read) => ({ quantity: read.number(text, 'count') }),
  }),
  material: typed({
    name: 'Material',
    ofPiece: true,
    list: 'part-materials',
    of: ({ material }) => material ?? '',
    apply: (text) => ({ material: text.trim() || undefined }),
  }),
  angles: typed({
    name: 'Angles',
    list: 'usual-angles',
    of: ({ rotations }) => (rotations === 'any' ? 'any' : rotations.join(', ')),
    apply: (text, read) => {
      const words = text.split(/[\s,;°]+/).filter(Boolean);
      const rotations = words.join().toLowerCase() === 'any' ? 'any' : words.map(numberOf);
      if (rotations !== 'any' && (rotations.length === 0 || rotations.some(Number.isNaN)))
        read.refuse('Enter angles such as 0, 180, or "any".');
      return { rotations };
    },
  }),
  priority: typed({
    name: 'Priority',
    ofPiece: true,
    of: ({ priority }) => String(priority ?? ''),
    apply: (text, read) => ({ priority: read.optional(text, 'any') }),
  }),
  mirror: ticked({ name: 'Mirror', of: ({ mirror }) => mirror, apply: (mirror) => ({ mirror }) }),
  fillHoles: ticked({
    name: 'Nest parts in its holes',
    ofPiece: true,
    suits: ({ holes }) => holes.length > 0,
    of: ({ fillHoles = true }) => fillHoles,
    apply: (fillHoles) => ({ fillHoles }),
  }),
};

export type FieldKey = keyof typeof PART_FIELDS;
export type PartValues = Partial<Record<FieldKey, FieldValue>>;

export const FIELDS = Object.entries(PART_FIELDS) as [FieldKey, PartField][];

export const valuesOf = (part: Part): PartValues =>
  Object.fromEntries(FIELDS.map(([key, field]) => [key, field.of(part)]));

export const valueInWords = (value: FieldValue): string =>
  typeof value === 'boolean' ? (value ? 'yes' : 'no') : value.trim() || 'none';
