// What a row of an order list asks for, and the drawings that it may name.
import type { Part } from '../../job/job.js';
import type { Units } from '../drawings/units.js';
import type { Unit } from '../text/lengths.js';
import type { Size } from './sizes.js';

/** The files that a list's entries may stand for. */
export interface Drawings {
  /** The path of the file, if there is one. */
  find(entry: string): string | undefined;
  /** Says that there is none. */
  lacks(entry: string): string;
  /** The sizes of the garment in a file. Undefined for any other drawing. */
  sizesOf?(path: string): string[] | undefined;
  /** The path of the drawing that came with the list, if only one did. */
  lone?: string;
}

export interface SizedPart {
  name: string;
  size: Size;
  /** The list's. The size is in millimetres all the same. */
  unit?: Unit;
}

export interface OrderRow
  extends Partial<
    Pick<Part, 'rotations' | 'mirror' | 'material' | 'priority' | 'fillHoles' | 'details' | 'banding' | 'finishedSize'>
  > {
  /** The material without its grade, colour or finish. */
  plainMaterial?: string;
  place: string;
  quantity: number;
  /** Of a garment: how many are ordered of each size, in the colour `material`. `quantity` is then 1. */
  sizes?: Record<string, number>;
  part: { entry: string; path: string; units?: Units } | SizedPart;
}
