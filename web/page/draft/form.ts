// The settings as typed, and how they become a job to submit or faults to show beside their fields.

import { millimetresPer, sizeName } from '../../../src/formats/text/lengths.js';
import { quoted } from '../../../src/job/errors.js';
import type { Job, Part, Sheet } from '../../../src/job/job.js';
import { scaledSheet } from '../../scaling.js';
import { type Length, numberOf, type Ruler, valueIn } from '../lengths.js';
import type { Form, SheetForm } from './draft.js';
import { RULES, type Rule } from './number-rules.js';
import { FIELDS, type FieldReader, type PartValues } from './part-fields.js';
import { type PrintLength, printFormOf, printSettings } from './print-form.js';
import { type SawLength, sawFormOf, sawSettings } from './saw-form.js';
import { speller } from './spelling.js';

/** By field: `width`, `time`, `part:ID:quantity`, `sheet:0:length`, or `part:ID`, `sheets` and `job` for the whole. */
export type Faults = Map<string, string>;

const text = (value?: number | string): string => String(value ?? '');
export const lengthOf = (value: number | undefined, mm: number): Length => ({ typed: text(value), mm });

export function sheetFormOf(sheet?: Sheet, mm = 1): SheetForm {
  const { length, width, quantity, cost, material } = sheet ?? {};
  const typed = { quantity: text(quantity), cost: text(cost), material: text(material) };
  return { length: lengthOf(length, mm), width: lengthOf(width, mm), ...typed, given: sheet && { sheet, mm } };
}

export function formOf(job?: Job): Form {
  const mm = millimetresPer(job?.units);
  return {
    stock: job?.strip ? 'strip' : 'sheets',
    width: lengthOf(job?.strip?.width, mm),
    stripMaterial: text(job?.strip?.material),
    sheets: job?.sheets?.map((sheet) => sheetFormOf(sheet, mm)) ?? [sheetFormOf()],
    spacing: lengthOf(job?.spacing ?? 0, mm),
    margin: lengthOf(job?.margin ?? 0, mm),
    ...printFormOf(job, (value) => lengthOf(value, mm)),
    cuts: job?.cuts === 'guillotine' ? 'guillotine' : job?.commonCut ? 'common' : 'free',
    stages: text(job?.stages),
    ...sawFormOf(job, (value) => lengthOf(value, mm)),
    time: '30',
  };
}

export const isUnused = ({ length, width, given }: SheetForm): boolean => !given && !length.typed && !width.typed;

/** Reads fields, and collects what is wrong with them. */
export class FormReader {
  readonly faults: Faults = new Map();

  constructor(private readonly ruler: Ruler) {}

  number(key: string, typed: string | Length, rule: Rule): number {
    const value = typeof typed === 'string' ? numberOf(typed) : this.ruler.value(typed);
    if (!RULES[rule].holds(value)) this.faults.set(key, RULES[rule].fault);
    return value;
  }

  job(read: Job, form: Form, editsOf: (part: Part) => PartValues): Job {
    const spelt = speller(read.parts);
    const parts = read.parts.map((part) => spelt(this.part(part, editsOf(part))));
    if (parts.every(({ quantity }) => quantity === 0)) this.faults.set('job', 'Every quantity is 0.');
    const gap = (name: 'spacing' | 'margin'): number => (form[name].typed ? this.number(name, form[name], 'gap') : 0);
    const typed = (name: PrintLength | SawLength, rule: Rule) =>
      form[name].typed ? this.number(name, form[name], rule) : undefined;
    const sawn = form.cuts === 'guillotine';
    const { strip, sheets } = this.stock(form);
    return {
      ...read,
      // The draft has taken them over, and may have settled them.
      warnings: undefined,
      parts,
      strip: strip && spelt(strip),
      sheets: sheets?.map(spelt),
      spacing: gap('spacing'),
      margin: gap('margin'),
      ...printSettings(read, form, typed, this.ruler.jobMm),
      cuts: sawn ? 'guillotine' : undefined,
      stages: sawn ? this.optional('stages', form.stages, 'stages') : undefined,
      ...sawSettings(form, typed),
      commonCut: form.cuts === 'common' || (sawn && read.commonCut) || undefined,
    };
  }

  stock({ stock, width, stripMaterial, sheets }: Form): Pick<Job, 'strip' | 'sheets'> {
    if (stock === 'sheets') return { strip: undefined, sheets: this.sheets(sheets) };
    const material = stripMaterial.trim() || undefined;
    return { strip: { width: this.number('width', width, 'size'), material }, sheets: undefined };
  }

  /** Rows left blank do not count, unless all are. */
  private sheets(forms: SheetForm[]): Sheet[] {
    const rows = [...forms.entries()].filter(([row, form]) => !isUnused(form) || (row === 0 && forms.every(isUnused)));
    const costs = rows.map(([, { cost }]) => cost.trim());
    // Offcuts cost nothing, which asks for no price of the other sheets.
    const priced = costs.some((cost) => cost && numberOf(cost) !== 0);
    const taken = new Set<string>();
    return rows.map(([row, form]) => {
      const sheet = this.sheet(form, row, priced);
      while (taken.has(sheet.id)) sheet.id += `-${row + 1}`;
      taken.add(sheet.id);
      return sheet;
    });
  }

  private sheet({ given, ...typed }: SheetForm, row: number, priced: boolean): Sheet {
    const key = (field: string): string => `sheet:${row}:${field}`;
    const sheet = given && scaledSheet(given.sheet, given.mm, this.ruler.jobMm);
    const side = (name: 'length' | 'width') =>
      sheet?.outline ? undefined : this.number(key(name), typed[name], 'size');
    const [length, width, material] = [side('length'), side('width'), typed.material.trim() || undefined];
    // Stock of another size or material is not the stock that bore this id.
    const same =
      sheet && (sheet.outline || (sheet.length === length && sheet.width === width && sheet.material === material));
    const { unit } = this.ruler;
    const size = sizeName(
      [typed.length, typed.width].map((side) => valueIn(side, millimetresPer(unit))),
      unit,
    );
    const cost = priced ? this.optional(key('cost'), typed.cost, 'gap') : undefined;
    if (priced && cost === undefined) this.faults.set(key('cost'), 'Give a cost for all sheets, or for none.');
    const quantity = this.optional(key('quantity'), typed.quantity, 'count');
    const id = same ? sheet.id : material ? `${material} ${size}` : size;
    return { ...sheet, id, length, width, material, quantity, cost };
  }

  private optional(key: string, typed: string, rule: Rule): number | undefined {
    return typed.trim() === '' ? undefined : this.number(key, typed, rule);
  }

  private part(part: Part, values: PartValues): Part {
    const changes = FIELDS.flatMap(([name, field]) => {
      const [key, value] = [`part:${part.id}:${name}`, values[name]];
      if (value === undefined) return [];
      const read: FieldReader = {
        number: (typed, rule) => this.number(key, typed, rule),
        optional: (typed, rule) => this.optional(key, typed, rule),
        refuse: (fault) => void this.faults.set(key, fault),
      };
      return field.apply(value, read);
    });
    return changes.length > 0 ? Object.assign({}, part, ...changes) : part;
  }
}

/** The field that a refusal by the server is about. Its sentences begin with the place. */
export function placeOf(refusal: string, { parts }: Job): string {
  const part = parts.find(({ id }) => refusal.startsWith(`part ${quoted(id)}`));
  if (part) return `part:${part.id}`;
  if (refusal.startsWith('sheet')) return 'sheets';
  return /^(?:strip\.)?(width|spacing|margin|stages|minStrip|allowance|time) /.exec(refusal)?.[1] ?? 'job';
}

export const isAboutStock = (key: string): boolean =>
  /^(width|sheet|spacing|margin|left|bottom|right|top|bleed|mark|stages|minStrip|allowance)/.test(key);
