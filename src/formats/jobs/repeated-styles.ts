// Keeps the garments of two rows or files apart where they have the same style, size and fabric.
import type { Part } from '../../job/job.js';
import { LIMITS } from '../../job/limits.js';
import { materialKey } from '../text/material-key.js';

/**
 * Takes the parts of one row or file after another. Bundle letters and matched groups go by the style's name, so a style
 * that comes again is numbered, as "Chino (2)".
 */
export function styleSeparator(): (parts: Part[]) => Part[] {
  const taken = new Set<string>();
  const keysOf = (parts: Part[]): string[] =>
    parts.flatMap(({ garment, material = '', quantity }) =>
      garment && quantity > 0 ? JSON.stringify([garment.style, garment.size, materialKey(material)]) : [],
    );
  const numbered = (part: Part, suffix: string): Part => {
    const { garment } = part;
    const style = `${garment?.style.slice(0, LIMITS.idLength - suffix.length)}${suffix}`;
    return garment ? { ...part, garment: { ...garment, style } } : part;
  };
  return (given) => {
    let parts = given;
    for (let copy = 2; keysOf(parts).some((key) => taken.has(key)); copy++)
      parts = given.map((part) => numbered(part, ` (${copy})`));
    for (const key of keysOf(parts)) taken.add(key);
    return parts;
  };
}
