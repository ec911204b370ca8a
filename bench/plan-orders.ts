// Seeded orders of the example shirt, graded, and the plan that a person would make of one.
import { readFileSync } from 'node:fs';
import { Random } from '../src/basics/random.js';
import type { Ring } from '../src/geometry/ring.js';
import type { Job } from '../src/job/job.js';
import { parseJob } from '../src/job/parse-job.js';
import { sum } from '../src/plans/model.js';
import { rulesOf } from '../src/plans/plan.js';

/** In millimetres. */
const ROOM = { mostLayers: 100, mostLength: 8000, endLoss: 40, setup: 15_000, overrun: 0.03 };

const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));

/** Sizes run from 90 % to 110 % of the example, and the middle ones sell best. */
export function shirtOrder(seed: number, garments: number, sizes: number, colours = 1): Job {
  const { parts: both, ...shirt } = parseJob(JSON.parse(readFileSync('examples/shirt-marker.json', 'utf8')));
  const parts = both.filter(({ id }) => id.endsWith(' M'));
  const [random, drawn] = [new Random(seed), parts.map(({ quantity }) => quantity).reduce(divisor)];
  const names = Array.from({ length: sizes }, (_, i) => `size ${i + 1}`);
  const graded = names.flatMap((set, i) => {
    const scaled = (ring: Ring): Ring =>
      ring.map(([x, y]) => [x, y].map((value) => value * (0.9 + (0.2 * (i + 0.5)) / sizes)) as [number, number]);
    return parts.map(({ id, quantity, rotations, outline }) => ({
      id: `${id.slice(0, -1)}${set}`,
      set,
      quantity: quantity / drawn,
      rotations,
      outline: scaled(outline),
    }));
  });
  const shares = Array.from({ length: colours }, () => {
    const liking = 0.3 + random.next();
    return names.map((_, i) => liking * Math.sin((Math.PI * (i + 0.7)) / (sizes + 0.4)) * (0.7 + 0.6 * random.next()));
  });
  const counts = shares.map((row) => row.map((share) => Math.round((garments * share) / sum(shares.flat()))));
  counts[0][sizes >> 1] += garments - sum(counts.flat());
  const named = (row: number[]) => Object.fromEntries(names.map((name, i) => [name, row[i]]));
  const order = named(names.map((_, i) => sum(counts.map((row) => row[i]))));
  const byColour = colours > 1 && {
    colours: Object.fromEntries(counts.map((row, i) => [`colour ${i + 1}`, named(row)])),
  };
  return parseJob({ ...shirt, parts: graded, plan: { ...ROOM, order, ...byColour } });
}

/** The ratio of so many garments that follows the order best. */
function ratioOf(left: number[], garments: number): number[] {
  const ratio = left.map(() => 0);
  for (let i = 0; i < Math.min(garments, sum(left)); i++) {
    const claims = left.map((count, size) => (count > ratio[size] ? count / (ratio[size] + 0.5) : 0));
    ratio[claims.indexOf(Math.max(...claims))]++;
  }
  return ratio;
}

/** A marker, and all the layers that it is cut through. */
interface Cut {
  ratio: number[];
  layers: number;
}

/**
 * One ratio that fills the table is repeated until a size is complete. The rest is cut in the same way, from what is left, with
 * the overrun used wherever it saves a lay.
 */
export function cutsByHand(job: Job, lengthOf: (ratio: number[]) => number): Cut[] {
  const { order, mostLength = Infinity, overrun = 0 } = rulesOf(job);
  let left = Object.values(order);
  const spare = left.map((count) => Math.floor(count * (1 + overrun)) - count);
  const cuts: Cut[] = [];
  while (sum(left) > 0) {
    let garments = 1;
    while (garments < sum(left) && lengthOf(ratioOf(left, garments + 1)) <= mostLength) garments++;
    const ratio = ratioOf(left, garments);
    const limits = (room: (size: number) => number): number[] =>
      ratio.flatMap((count, size) => (count > 0 ? room(size) / count : []));
    const [needed, permitted] = [limits((size) => left[size]), limits((size) => left[size] + spare[size])];
    const whole = Math.ceil(Math.max(...needed));
    const layers =
      whole <= Math.min(...permitted)
        ? whole
        : Math.min(Math.ceil(Math.min(...needed)), Math.floor(Math.min(...permitted)));
    left = left.map((count, size) => Math.max(count - layers * ratio[size], 0));
    cuts.push({ ratio, layers });
  }
  return cuts;
}
