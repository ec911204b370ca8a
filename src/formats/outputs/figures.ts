// A result's figures in words, the same in every output.
import { boundsOf, heightOf, lengthOf, type Ring } from '../../geometry/ring.js';
import type { Job } from '../../job/job.js';
import type { Result } from '../../job/result.js';

export const percent = (share: number): string => `${(100 * share).toFixed(2)} %`;
export const measure = (value: number): string => String(+value.toPrecision(6));
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function sizeOf(ring: Ring): string {
  const box = boundsOf(ring);
  return `${measure(lengthOf(box))} × ${measure(heightOf(box))}`;
}

export function summaryOf(job: Job, result: Result): string {
  const placed = result.sheets.reduce((sum, { placements }) => sum + placements.length, 0);
  const unplaced = result.unplaced.reduce((sum, { quantity }) => sum + quantity, 0);
  const units = job.units ? ` ${job.units}` : '';
  const stock = job.strip
    ? `length ${measure(result.sheets[0]?.length ?? 0)}${units}, width ${measure(job.strip.width)}${units}`
    : counted(result.sheets.length, 'sheet');
  return `density ${percent(result.density)}, ${stock}, ${counted(placed, 'piece')}${unplaced > 0 ? `, ${unplaced} not placed` : ''}`;
}
