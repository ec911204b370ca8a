// Small jobs for tests: fixed shapes, and generators for property tests.
import fc from 'fast-check';
import { convexHull, withoutRepeats } from '../../src/geometry/ring.ts';
import { checkOutline } from '../../src/job/outline-check.ts';

export const rectangle = (length, width, x = 0, y = 0) => [
  [x, y],
  [x + length, y],
  [x + length, y + width],
  [x, y + width],
];

export const circle = (radius, count) =>
  Array.from({ length: count }, (_, i) => [Math.cos, Math.sin].map((axis) => radius * axis((2 * Math.PI * i) / count)));

export const ELL = [
  [0, 0],
  [30, 0],
  [30, 10],
  [10, 10],
  [10, 25],
  [0, 25],
];

export const MIXED_JOB = {
  strip: { width: 60 },
  parts: [
    { id: 'ell', quantity: 5, rotations: [0, 90, 180, 270], outline: ELL },
    {
      id: 'wedge',
      quantity: 5,
      rotations: [0, 180],
      outline: [
        [0, 0],
        [23, 0],
        [6, 17],
      ],
    },
    { id: 'tile', quantity: 4, outline: rectangle(13, 9) },
  ],
};

function isSound(ring) {
  try {
    checkOutline(ring);
    return true;
  } catch {
    return false;
  }
}

/** A star with dents, on whole numbers, so that exact fits and ties are common. */
const concaveOutline = fc
  .array(fc.integer({ min: 2, max: 9 }), { minLength: 5, maxLength: 7 })
  .map((radii) =>
    withoutRepeats(
      circle(1, radii.length).map(([x, y], i) => [Math.round(x * radii[i]) + 0, Math.round(y * radii[i]) + 0]),
    ),
  )
  .filter((ring) => isSound(ring) && convexHull(ring).length < ring.length);

const frame = fc
  .integer({ min: 6, max: 16 })
  .map((side) => ({ outline: rectangle(side + 4, side + 4), holes: [rectangle(side, side, 2, 2)] }));

export const plainShape = fc.oneof(
  { weight: 4, arbitrary: concaveOutline.map((outline) => ({ outline })) },
  { weight: 1, arbitrary: frame },
);

export function partsOf(rotations, mostOfEach = 4) {
  const part = fc.record({
    shape: plainShape,
    quantity: fc.integer({ min: 1, max: mostOfEach }),
    rotations,
    mirror: fc.boolean(),
  });
  return fc
    .array(part, { minLength: 2, maxLength: 3 })
    .map((parts) => parts.map(({ shape, ...rest }, i) => ({ id: `p${i}`, ...shape, ...rest })));
}

const anyRotations = fc.constantFrom([0], [0, 180], [0, 90, 180, 270], [17.5, 197.5, -40], 'any');
const clearances = { spacing: fc.constantFrom(0, 0.3, 2), margin: fc.constantFrom(0, 0.1, 1.5) };

export const stripJob = fc.record({
  strip: fc.record({ width: fc.integer({ min: 20, max: 45 }) }),
  ...clearances,
  parts: partsOf(anyRotations),
});

const moved = (ring, factor, [dx, dy]) => ring.map(([x, y]) => [x * factor + dx, y * factor + dy]);
const spot = fc.tuple(fc.integer({ min: -5, max: 30 }), fc.integer({ min: -5, max: 30 }));
const defects = fc.array(
  fc.tuple(concaveOutline, spot).map(([ring, at]) => moved(ring, 0.4, at)),
  { maxLength: 2 },
);
const remnant = fc.tuple(concaveOutline, spot).map(([ring, at]) => moved(ring, 4, at));

export const sheetJob = fc.record({
  sheets: fc.tuple(
    fc.record({ id: fc.constant('remnant'), quantity: fc.integer({ min: 1, max: 2 }), outline: remnant, defects }),
    fc.record({
      id: fc.constant('plate'),
      quantity: fc.constantFrom(0, 1, undefined),
      length: fc.constant(35),
      width: fc.constant(28),
      defects,
    }),
  ),
  ...clearances,
  parts: partsOf(anyRotations),
});

export const seeded = (numRuns) => ({ seed: 20_240, numRuns, endOnFailure: true });
