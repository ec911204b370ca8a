// Lengths as typed and as shown, in millimetres or in inches, whatever the unit of the job.
import { createContext } from 'preact';
import { isKnownUnit, MILLIMETRES, millimetresPer } from '../../src/formats/drawings/units.js';
import { converted } from '../scaling.js';

export type ShownUnit = 'mm' | 'in';

/** It keeps the unit that it was typed in, so that a look in the other one changes no length by rounding. */
export interface Length {
  typed: string;
  /** In one of its units. */
  mm: number;
}

/** A decimal comma is taken, but not where it may be marking thousands. So is a fraction, as in "48 1/2". */
export function numberOf(typed: string): number {
  const fraction = /^(?:(\d+)[ -])?(\d+)\/([1-9]\d*)$/.exec(typed.trim());
  if (fraction) return Number(fraction[1] ?? 0) + Number(fraction[2]) / Number(fraction[3]);
  const plain = /[1-9]\d*,\d{3}$/.test(typed.trim()) ? '' : typed.trim().replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
}

export class Ruler {
  /** What is shown. A job in no known unit is shown in its own. */
  readonly unit?: string;
  readonly known: boolean;
  readonly jobMm: number;
  private readonly shownMm: number;

  constructor(shown: ShownUnit, jobUnits?: string) {
    this.known = jobUnits !== undefined && isKnownUnit(jobUnits);
    this.unit = this.known ? shown : jobUnits;
    this.jobMm = millimetresPer(jobUnits);
    this.shownMm = this.known ? MILLIMETRES[shown] : 1;
  }

  /** Of a length in the job's units, or else in units of `mm` millimetres. */
  figure(value: number, mm = this.jobMm): string {
    return String(+(+converted(value, mm, this.shownMm).toFixed(6)).toPrecision(5));
  }

  size(length: number, width: number, mm = this.jobMm): string {
    const decimals = !this.known ? 6 : this.unit === 'mm' ? 1 : 3;
    const sides = [length, width].map((side) => +Number(this.figure(side, mm)).toFixed(decimals));
    return `${sides.join(' × ')} ${this.unit ?? ''}`.trim();
  }

  typed(typed: string): Length {
    return { typed, mm: this.shownMm };
  }

  text({ typed, mm }: Length): string {
    return mm === this.shownMm || Number.isNaN(numberOf(typed)) ? typed : this.figure(numberOf(typed), mm);
  }

  /** In the job's units; NaN if it is no number. */
  value({ typed, mm }: Length): number {
    return converted(numberOf(typed), mm, this.jobMm);
  }
}

export const RulerContext = createContext(new Ruler('mm', 'mm'));
