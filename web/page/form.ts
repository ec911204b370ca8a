// The settings as typed, and how they become a job to submit or faults to show beside their fields.
import { quoted } from '../../src/job/errors.js';
import type { Job, Part, Sheet } from '../../src/job/job.js';
import { LIMITS } from '../../src/job/limits.js';
import type { Submission } from '../api.js';

export interface PartForm {
  quantity: string;
  angles: string;
  mirror: boolean;
}

export interface SheetForm {
  length: string;
  width: string;
  quantity: string;
  cost: string;
  /** As a file gave it, with its outline and defects. */
  given?: Sheet;
}

export interface Form {
  stock: 'strip' | 'sheets';
  width: string;
  sheets: SheetForm[];
  spacing: string;
  margin: string;
  time: string;
  /** Only the parts that have been edited, by id. */
  parts: ReadonlyMap<string, PartForm>;
}

/** By field: `width`, `time`, `part:ID:quantity`, `sheet:0:length`, or `part:ID` and `job` for the whole. */
export type Faults = Map<string, string>;

export const BLANK_SHEET: SheetForm = { length: '', width: '', quantity: '', cost: '' };

const text = (value?: number): string => String(value ?? '');

export function formOf(job?: Job): Form {
  const sheets = job?.sheets?.map((given) => {
    const { length, width, quantity, cost } = given;
    return { length: text(length), width: text(width), quantity: text(quantity), cost: text(cost), given };
  });
  return {
    stock: sheets ? 'sheets' : 'strip',
    width: text(job?.strip?.width),
    sheets: sheets ?? [BLANK_SHEET],
    spacing: text(job?.spacing ?? 0),
    margin: text(job?.margin ?? 0),
    time: '30',
    parts: new Map(),
  };
}

export function partFormOf({ quantity, rotations, mirror }: Part): PartForm {
  return { quantity: text(quantity), angles: rotations === 'any' ? 'any' : rotations.join(', '), mirror };
}

const RULES = {
  size: { holds: (value: number) => value > 0, fault: 'Enter a number above 0.' },
  gap: { holds: (value: number) => value >= 0, fault: 'Enter 0 or more.' },
  count: {
    holds: (value: number) => Number.isInteger(value) && value >= 0 && value <= LIMITS.pieces,
    fault: `Enter a whole number, 0 to ${LIMITS.pieces}.`,
  },
};

/** A decimal comma is taken, but not where it may be marking thousands. */
function numberOf(typed: string): number {
  const plain = /[1-9]\d*,\d{3}$/.test(typed.trim()) ? '' : typed.trim().replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
}

/** Reads fields, and collects what is wrong with them. */
export class FormReader {
  readonly faults: Faults = new Map();

  number(key: string, typed: string, rule: keyof typeof RULES): number {
    const value = numberOf(typed);
    if (!RULES[rule].holds(value)) this.faults.set(key, RULES[rule].fault);
    return value;
  }

  submission(job: Job, form: Form): Submission {
    const parts = job.parts.map((part) => this.part(part, form.parts.get(part.id)));
    if (parts.every(({ quantity }) => quantity === 0)) this.faults.set('job', 'Every quantity is 0.');
    const onStrip = form.stock === 'strip';
    const strip = onStrip ? { width: this.number('width', form.width, 'size') } : undefined;
    const sheets = onStrip ? undefined : this.sheets(form.sheets);
    const spacing = this.number('spacing', form.spacing || '0', 'gap');
    const margin = this.number('margin', form.margin || '0', 'gap');
    const options = { time: this.number('time', form.time, 'size') };
    return { job: { ...job, parts, strip, sheets, spacing, margin }, options };
  }

  private part(part: Part, form?: PartForm): Part {
    if (!form) return part;
    const quantity = this.number(`part:${part.id}:quantity`, form.quantity, 'count');
    const words = form.angles.split(/[\s,;°]+/).filter(Boolean);
    const rotations = words.join().toLowerCase() === 'any' ? 'any' : words.map(numberOf);
    if (rotations !== 'any' && (rotations.length === 0 || rotations.some(Number.isNaN)))
      this.faults.set(`part:${part.id}:angles`, 'Enter angles such as 0, 180, or "any".');
    return { ...part, quantity, rotations, mirror: form.mirror };
  }

  private sheets(forms: SheetForm[]): Sheet[] {
    const taken = new Set(forms.map(({ given }) => given?.id));
    const priced = forms.some(({ cost }) => cost.trim() !== '');
    return forms.map(({ given, ...typed }, row) => {
      const read = (field: keyof typeof typed, rule: keyof typeof RULES): number =>
        this.number(`sheet:${row}:${field}`, typed[field], rule);
      const size = given?.outline ? undefined : { length: read('length', 'size'), width: read('width', 'size') };
      const quantity = typed.quantity.trim() === '' ? undefined : read('quantity', 'count');
      let id = `${size?.length}x${size?.width}`;
      while (taken.has(id)) id += `-${row + 1}`;
      taken.add(id);
      return { id, ...given, ...size, quantity, cost: priced ? read('cost', 'gap') : undefined };
    });
  }
}

/** The field that a refusal by the server is about. Its sentences begin with the place. */
export function placeOf(refusal: string, { parts }: Job): string {
  const part = parts.find(({ id }) => refusal.startsWith(`part ${quoted(id)}`));
  if (part) return `part:${part.id}`;
  if (refusal.startsWith('sheet')) return 'sheets';
  return /^(?:strip\.)?(width|spacing|margin|time) /.exec(refusal)?.[1] ?? 'job';
}
