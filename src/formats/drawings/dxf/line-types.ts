// The dashes of a DXF's line types.
import { LIMITS } from '../../../job/limits.js';
import type { DxfRecord } from './records.js';

/** In millimetres, for a type that the file uses but does not define. */
const USUAL: [RegExp, number[]][] = [
  [/cent|mitte|axis|phantom|dashdot|divide|border|strichp|iso(0[4-689]|1\d)/i, [12, 2, 2, 2]],
  [/dot|punkt|iso07/i, [0, 2]],
  [/dash|hidden|strich|verdeckt|cach|trazo|tratt|iso0[23]|虚线|破線|штрих/i, [6, 3]],
];

/** Dashes and gaps by turns, from a list in which gaps are negative. */
function alternating(elements: number[]): number[] {
  const dashes = [0];
  for (const element of elements) {
    if (element < 0 === (dashes.length % 2 === 0)) dashes[dashes.length - 1] += Math.abs(element);
    else dashes.push(Math.abs(element));
  }
  if (dashes.length % 2 === 1) dashes[0] += dashes.pop() ?? 0;
  return dashes.slice(0, LIMITS.dashes);
}

/** In the drawing's units, of which one is `scale` millimetres. Undefined for a solid line. */
export function dashesOf(name: string, definition: DxfRecord | undefined, scale: number): number[] | undefined {
  const elements = definition?.numbers(49) ?? [];
  if (elements.length > 0) return elements.some((element) => element < 0) ? alternating(elements) : undefined;
  return USUAL.find(([names]) => names.test(name))?.[1].map((length) => length / scale);
}
