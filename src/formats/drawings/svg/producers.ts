// What is known of an SVG from the program that wrote it.
import type { XmlElement } from '../../text/xml.js';
import type { Role } from '../choices.js';

export interface Producer {
  pixelsPerInch: number;
  /** Whose pixels those are, if the file shows it. */
  name?: string;
  /** Its top-level groups are layers, whatever they are called. */
  hasLayers?: boolean;
  /** What its colours mean. */
  colours?: Record<string, Role>;
  holeColour?: string;
}

const BOXES_PY: Record<string, Role> = {
  '#000000': 'cut',
  '#0000ff': 'cut',
  '#00ff00': 'mark',
  '#00ffff': 'mark',
  '#ff0000': 'ignore',
};

export function producerOf({ attributes }: XmlElement, bytes: Uint8Array): Producer {
  const head = Buffer.from(bytes.subarray(0, 8000)).toString('latin1').replaceAll('\0', '');
  if (head.includes('Created with Boxes.py')) return { pixelsPerInch: 96, colours: BOXES_PY, holeColour: '#0000ff' };
  // Inkscape keeps the comments of the program before it.
  const inkscape = Number.parseFloat(attributes['inkscape:version']);
  if (inkscape > 0)
    return inkscape < 0.92 ? { pixelsPerInch: 90, name: 'Inkscape before 0.92' } : { pixelsPerInch: 96 };
  if (/Generator: Adobe Illustrator|ns\.adobe\.com\/AdobeIllustrator/.test(head) || 'data-name' in attributes) {
    return { pixelsPerInch: 72, name: 'Illustrator', hasLayers: true };
  }
  return { pixelsPerInch: 96, hasLayers: head.includes('Creator: CorelDRAW') };
}

/** Corel and Illustrator write what an id cannot hold as `_x0020_` or `_x31_`. */
export const unescapedId = (id?: string): string | undefined =>
  id?.replace(/_x([\da-f]{4}|[\da-f]{2})_/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
