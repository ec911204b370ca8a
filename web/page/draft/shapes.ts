// The rectangles and discs that are added by their size.
import { discPart, rectanglePart } from '../../../src/formats/lists/plain-shapes.js';
import type { Job, Part } from '../../../src/job/job.js';
import { converted } from '../../scaling.js';
import type { AddedShape } from './draft.js';

const TOLERANCE_MM = 0.05;
const NO_FILES: Job = { format: 'islenest-job/1', units: 'mm', spacing: 0, margin: 0, parts: [] };

function partOf({ id, length, width }: AddedShape, jobMm: number): Part {
  const inJob = (mm: number): number => converted(mm, 1, jobMm);
  const shape = width ? rectanglePart(inJob(length), inJob(width)) : discPart(inJob(length), inJob(TOLERANCE_MM));
  return { id, quantity: 1, mirror: false, rotations: width ? [0, 90] : [0], ...shape };
}

export function withShapes(read: Job | undefined, shapes: AddedShape[], jobMm: number): Job | undefined {
  if (shapes.length === 0) return read;
  const job = read ?? NO_FILES;
  return { ...job, parts: [...job.parts, ...shapes.map((shape) => partOf(shape, jobMm))] };
}
