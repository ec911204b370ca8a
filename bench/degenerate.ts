// Seeded layouts that are hard to judge: degenerate outlines, in exact contact or a hair away from it.
import { Random, seedOf } from '../src/basics/random.js';
import { boundsOf, cornersOf, grownBox, type Point, type Ring, withoutRepeats } from '../src/geometry/ring.js';
import type { Job, Part, Sheet } from '../src/job/job.js';
import type { Placement, Result } from '../src/job/result.js';

const SIDE = 200;
const SLACK = 1e-6 * SIDE;
/** In slacks. */
const NUDGES = [0, 0, 0, 1e-9, -1e-9, 0.2, -0.2, 6, -6, -1000];
const ORIGINS = [0, 0, 1e3 / 7, 1e6 / 3, -1e8 / 3];

const ringOf = (...xy: number[]): Ring => xy.flatMap((x, i): Ring => (i % 2 ? [] : [[x, xy[i + 1]]]));
const square = (from: number, to: number): Ring => cornersOf({ minX: from, minY: from, maxX: to, maxY: to });

/** Each is an outline, counter-clockwise, and its holes. The last is two blocks on a neck thinner than the slack. */
const SHAPES: Ring[][] = [
  [square(0, 10)],
  [square(0, 20), square(5, 15).toReversed()],
  [ringOf(0, 0, 20, 0, 0, 10)],
  [ringOf(0, 0, 20, 0, 20, 10, 10, 10, 10, 20, 0, 20)],
  [ringOf(0, 0, 30, 0, 30, 20, 20, 20, 20, 10, 10, 10, 10, 20, 0, 20)],
  [ringOf(0, 0, 30, 0, 30, 10, 20, 10, 20, SLACK / 9, 10, SLACK / 9, 10, 10, 0, 10)],
];

/** Adds twins, points along the edges, and needles that point outward. */
function degraded(ring: Ring, random: Random): Ring {
  return ring.flatMap((a, i): Ring => {
    const b = ring[(i + 1) % ring.length];
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const at = (share: number, out = 0): Point => [a[0] + share * dx + out * dy, a[1] + share * dy - out * dx];
    const share = random.pick([0.5, 0.1 + 0.8 * random.next()]);
    const tiny = 10 ** -(9 + 8 * random.next());
    const kinds = [
      [at(tiny)],
      [at(1 - tiny)],
      [at(tiny, tiny / 2), at(2 * tiny)],
      [at(share)],
      [at(share), at(share + tiny, tiny)],
      [at(share), at(share, 0.1), at(share + random.pick([1e-7, 1e-5, 1e-3]))],
    ];
    return [a, ...(kinds[random.below(kinds.length + 3)] ?? [])];
  });
}

function placedRing(ring: Ring, { x, y, rotation, mirrored }: Placement): Ring {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((rotation * Math.PI) / 180));
  const flip = mirrored ? -1 : 1;
  return ring.map(([u, v]) => [flip * u * cos - v * sin + x, flip * u * sin + v * cos + y]);
}

const shifted = (at: Placement, [dx, dy]: Point): Placement => ({ ...at, x: at.x + dx, y: at.y + dy });

interface Drawn {
  part: Part;
  at: Placement;
  /** The outline and holes before they were degraded. */
  plain: Ring[];
}

function drawn(id: string, shape: Ring[], rotation: number, mirrored: boolean, random: Random): Drawn {
  const [x, y] = [random.pick(ORIGINS), random.pick(ORIGINS)];
  const moved = (ring: Ring): Ring => withoutRepeats(ring.map(([u, v]) => [u + x, v + y]));
  const [outline, ...holes] = shape.map((ring) => moved(degraded(ring, random)));
  const part: Part = {
    id,
    quantity: 1,
    rotations: 'any',
    mirror: true,
    outline,
    holes,
    fillHoles: random.below(5) > 0,
  };
  return { part, at: { part: id, x: 0, y: 0, rotation, mirrored }, plain: shape.map(moved) };
}

/** The move that brings `b` against `a`: vertex to vertex, into the same place, or box to box. */
function contact(a: Drawn, b: Drawn, spacing: number, random: Random): Point {
  const [from, to] = [b, a].map(({ plain, at }) => placedRing(plain.flat(), at));
  const kind = random.below(5);
  if (kind < 3) {
    const [p, q] = kind === 0 ? [from[0], to[0]] : [random.pick(from), random.pick(to)];
    return [q[0] - p[0] + (kind === 0 ? 0 : spacing), q[1] - p[1]];
  }
  const [moving, still] = [b, a].map(({ part, at }) => boundsOf(placedRing(part.outline, at)));
  return [still.maxX + spacing - moving.minX, still.minY - moving.minY + random.pick([0, 0, 5])];
}

export function degenerateLayout(seed: number): { job: Job; result: Result } {
  const random = new Random(seedOf(seed));
  const nudge = (): number => SLACK * random.pick(NUDGES);
  const [spacing, margin] = [random.pick([0, 0, 0, 2]), random.pick([0, 0, 1.5])];
  const turn = random.pick([0, 0, 90, 180, 45, 360 * random.next()]);
  const shape = random.pick(SHAPES);
  const a = drawn('a', shape, turn, false, random);
  const b = random.below(4)
    ? drawn('b', random.pick(SHAPES), turn + 90 * random.below(4), random.below(3) === 0, random)
    : drawn('b', shape, turn, false, random);
  b.at = shifted(shifted(b.at, contact(a, b, spacing, random)), [nudge(), random.below(2) * nudge()]);

  const asDefect = random.below(6) === 0;
  const pieces = asDefect ? [a] : [a, b];
  const box = grownBox(boundsOf(pieces.flatMap(({ part, at }) => placedRing(part.outline, at))), margin);
  const corner: Point = [-box.minX + (random.below(3) ? 0 : nudge()), -box.minY];
  const sheet: Sheet = {
    id: 'sheet',
    outline: withoutRepeats(degraded(square(0, SIDE), random).filter((p) => p.every((v) => v > -1 && v < SIDE + 1))),
    defects: asDefect ? [withoutRepeats(placedRing(b.part.outline, shifted(b.at, corner)))] : [],
  };
  const placements = pieces.map(({ at }) => shifted(at, corner));
  return {
    job: { format: 'islenest-job/1', sheets: [sheet], spacing, margin, parts: pieces.map(({ part }) => part) },
    result: {
      format: 'islenest-result/1',
      density: 0,
      sheets: [{ stock: sheet.id, length: SIDE, width: SIDE, placements }],
      unplaced: [],
      history: [],
    },
  };
}
