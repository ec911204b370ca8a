// Layouts that are made without a search.
import { parseJob } from '../../src/job/parse-job.ts';
import { parseResult } from '../../src/job/result.ts';
import { verifyLayout } from '../../src/job/verify.ts';
import { rectangle } from './jobs.js';

/** A job that orders just what the sheets hold, and its result. Each sheet is a list of placements. */
export function layoutOf(fields, ...sheets) {
  const quantityOf = (id) => sheets.flat().filter(({ part }) => part === id).length;
  const parts = fields.parts.map((part) => ({
    rotations: 'any',
    mirror: true,
    ...part,
    quantity: quantityOf(part.id),
  }));
  const job = parseJob({ units: 'mm', sheets: [{ id: 'board', length: 100, width: 100 }], ...fields, parts });
  const { id: stock, length, width } = job.sheets[0];
  const used = sheets.map((list) => ({ stock, length, width, placements: list.map((at) => ({ rotation: 0, ...at })) }));
  const result = parseResult({ density: 0, sheets: used });
  return { job, result: { ...result, density: verifyLayout(job, result).density } };
}

/** Of rectangles, each as x, y, length and width. */
export function boxLayout(boxes, fields = {}, copies = 1) {
  const parts = boxes.map(([, , length, width], i) => ({ id: `p${i}`, outline: rectangle(length, width) }));
  const placements = boxes.map(([x, y], i) => ({ part: `p${i}`, x, y }));
  return layoutOf({ parts, ...fields }, ...Array(copies).fill(placements));
}
