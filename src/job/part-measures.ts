// What a result's file remembers of its parts' shapes, so that a pin on a part that was redrawn since is noticed.
import { areaWithHoles, boundsOf } from '../geometry/ring.js';
import { quoted } from './errors.js';
import type { Job, Part } from './job.js';
import type { Result } from './result.js';
import { partsById } from './sheet-check.js';

type Measures = NonNullable<Result['parts']>[number];

/** As a share of the part's size. Another release may follow its curves a little differently. */
const ALIKE = 1e-4;
const MOST_NAMED = 5;

const rounded = (value: number): number => +value.toPrecision(9);

function measuresOf({ id, outline, holes }: Part): Measures {
  const { minX, minY, maxX, maxY } = boundsOf(outline);
  return { id, box: [minX, minY, maxX, maxY].map(rounded), area: rounded(areaWithHoles(outline, holes)) };
}

export function withPartMeasures<R extends Result>(job: Job, result: R): R {
  const placed = new Set(result.sheets.flatMap(({ placements }) => placements.map(({ part }) => part)));
  return { ...result, parts: job.parts.filter(({ id }) => placed.has(id)).map(measuresOf) };
}

const sidesOf = ({ box: [minX, minY, maxX, maxY] }: Measures): number[] => [maxX - minX, maxY - minY];

function changeOf(then: Measures, now: Measures): string | undefined {
  const size = Math.max(...sidesOf(then));
  const [before, after] = [then, now].map((each) =>
    sidesOf(each)
      .map((side) => +side.toPrecision(6))
      .join(' × '),
  );
  const isMoved = then.box.some((value, i) => Math.abs(value - now.box[i]) > ALIKE * size);
  if (!isMoved && Math.abs(then.area - now.area) <= ALIKE * then.area) return undefined;
  return `${quoted(now.id)}${before === after ? '' : ` (${before} then, ${after} now)`}`;
}

/** A pinned piece may have been cut already, in the shape that it had. */
export function redrawnPins(job: Job, start: Result): string[] {
  const pinned = new Set(
    start.sheets.flatMap(({ placements }) => placements.filter((each) => each.pinned).map(({ part }) => part)),
  );
  const changes = (start.parts ?? []).flatMap((then) => {
    const part = pinned.has(then.id) && partsById(job).get(then.id);
    return (part && changeOf(then, measuresOf(part))) || [];
  });
  if (changes.length === 0) return [];
  const more = changes.length > MOST_NAMED ? ` and ${changes.length - MOST_NAMED} more` : '';
  return [
    `pinned pieces are drawn differently now, and keep their places in their new shape, so any that were cut already do not fit the order: ${changes.slice(0, MOST_NAMED).join(', ')}${more}`,
  ];
}
