// Jobs with a known optimum: whole sheets cut into irregular pieces.

import { Random } from '../src/basics/random.js';
import { turned } from '../src/geometry/pose.js';
import { boundsOf, cornersOf, distance, type Point, type Ring, signedArea } from '../src/geometry/ring.js';
import type { Job } from '../src/job/job.js';
import { checkOutline } from '../src/job/outline-check.js';
import { parseJob } from '../src/job/parse-job.js';

const [LENGTH, WIDTH] = [1000, 700];
const RIGHT_ANGLES = [0, 90, 180, 270];
/** Neither side of a cut is less than this share of the piece. */
const LEAST_SHARE = 0.25;

function isSound(ring: Ring): boolean {
  try {
    checkOutline(ring);
    return true;
  } catch {
    return false;
  }
}

/** Cuts from one edge to another, with a bend on the way. */
function cut(ring: Ring, random: Random): Ring[] {
  const between = (a: Point, b: Point, t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
  const pointOn = (edge: number): Point =>
    between(ring[edge], ring[(edge + 1) % ring.length], 0.2 + 0.6 * random.next());
  for (;;) {
    const [i, j] = random
      .shuffle([...ring.keys()])
      .slice(0, 2)
      .sort((a, b) => a - b);
    const [from, to] = [pointOn(i), pointOn(j)];
    const [x, y] = between(from, to, 0.5);
    const bend: Point = [
      x + 0.3 * distance(from, to) * (random.next() - 0.5),
      y + 0.3 * distance(from, to) * (random.next() - 0.5),
    ];
    const halves = [
      [from, ...ring.slice(i + 1, j + 1), to, bend],
      [to, ...ring.slice(j + 1), ...ring.slice(0, i + 1), from, bend],
    ];
    if (halves.every((half) => signedArea(half) > LEAST_SHARE * signedArea(ring) && isSound(half))) return halves;
  }
}

export function jigsawJob(sheets: number, piecesPerSheet: number, seed: number): Job {
  const random = new Random(seed);
  const rings = Array.from({ length: sheets }).flatMap(() => {
    let pieces = [cornersOf({ minX: 0, minY: 0, maxX: LENGTH, maxY: WIDTH })];
    while (pieces.length < piecesPerSheet) {
      const [largest, ...others] = pieces.toSorted((a, b) => signedArea(b) - signedArea(a));
      pieces = [...others, ...cut(largest, random)];
    }
    return pieces;
  });
  // Shuffled, turned and moved, so that nothing tells where a piece came from.
  const parts = random.shuffle(rings).map((ring, i) => {
    const outline = turned(ring, random.pick(RIGHT_ANGLES));
    const { minX, minY } = boundsOf(outline);
    return { id: `p${i}`, rotations: RIGHT_ANGLES, outline: outline.map(([x, y]) => [x - minX, y - minY]) };
  });
  return parseJob({
    name: `jigsaw-${sheets}-${piecesPerSheet}-${seed}`,
    sheets: [{ id: 'sheet', length: LENGTH, width: WIDTH }],
    parts,
  });
}
