import { expect, test } from 'vitest';
import { verify } from '../../index.ts';
import { areaWithHoles } from '../../src/geometry/ring.ts';
import { rectangle } from '../support/jobs.js';

const PARTS = {
  square: { outline: rectangle(10, 10) },
  bar: { outline: rectangle(30, 2), rotations: [0, 90] },
  slab: { outline: rectangle(40, 40) },
  frame: { outline: rectangle(20, 20), holes: [rectangle(10, 10, 5, 5)] },
};

/** Judges pieces given as [part, x, y, more] on a strip, or a sheet, of 100 × 100. */
function faultsOf(pieces, jobFields = {}, change = () => {}) {
  const placements = pieces.map(([part, x, y, more]) => ({ part, x, y, rotation: 0, ...more }));
  const parts = Object.entries(PARTS).map(([id, part]) => ({
    id,
    ...part,
    quantity: pieces.filter(([name]) => name === id).length,
  }));
  const area = parts.reduce(
    (sum, { outline, holes = [], quantity }) => sum + quantity * areaWithHoles(outline, holes),
    0,
  );
  const stock = jobFields.sheets?.[0].id ?? 'strip';
  const result = { density: area / 1e4, sheets: [{ stock, width: 100, length: 100, placements }] };
  change(result);
  return verify({ ...(stock === 'strip' && { strip: { width: 100 } }), parts, ...jobFields }, result).faults.join('\n');
}

test.each([
  [
    'pieces that touch',
    [
      ['square', 0, 0],
      ['square', 10, 0],
      ['square', 10, 10],
    ],
  ],
  [
    'an overlap within a millionth of the width',
    [
      ['square', 0, 0],
      ['square', 10 - 9e-5, 3],
    ],
  ],
  [
    'a plug that fills a hole',
    [
      ['frame', 0, 0],
      ['square', 5, 5],
    ],
  ],
  ['a full turn more than allowed', [['bar', 50, 0, { rotation: 450 }]]],
  [
    'exactly the spacing and margin',
    [
      ['square', 2, 2],
      ['square', 15, 2],
    ],
    { spacing: 3, margin: 2 },
  ],
])('accepts %s', (_, pieces, fields) => {
  expect(faultsOf(pieces, fields)).toBe('');
});

test.each([
  [
    'an overlap just past the tolerance',
    [
      ['square', 0, 0],
      ['square', 10 - 1.2e-4, 3],
    ],
    /overlap/,
  ],
  [
    'an overlap between aligned edges',
    [
      ['square', 0, 0],
      ['square', 9, 0],
    ],
    /overlap/,
  ],
  [
    'two pieces in one place',
    [
      ['frame', 7, 7],
      ['frame', 7, 7],
    ],
    /overlap/,
  ],
  [
    'one piece inside another',
    [
      ['slab', 0, 0],
      ['square', 3, 4],
    ],
    /overlap/,
  ],
  [
    'a cross with no vertex inside',
    [
      ['bar', 0, 24],
      ['bar', 5, 0, { rotation: 90 }],
    ],
    /overlap/,
  ],
  ['a piece over the end', [['square', 90.001, 0]], /leaves the stock/],
  ['a piece far away', [['square', 0, -500]], /leaves the stock/],
  ['a forbidden angle', [['square', 50, 50, { rotation: 90 }]], /turned by 90/],
  ['a forbidden mirroring', [['square', 50, 50, { mirrored: true }]], /mirrored/],
  [
    'corners closer than the spacing',
    [
      ['square', 0, 0],
      ['square', 12, 12],
    ],
    /spacing/,
    { spacing: 3 },
  ],
  [
    'a plug too tight for the spacing',
    [
      ['frame', 0, 0],
      ['square', 5, 5],
    ],
    /spacing/,
    { spacing: 0.1 },
  ],
  ['a piece in the margin at the far end', [['square', 89, 50]], /margin/, { margin: 2 }],
])('rejects %s', (_, pieces, fault, fields) => {
  expect(faultsOf(pieces, fields)).toMatch(fault);
});

test('rejects wrong counts, names and figures', () => {
  const changed = (change) => faultsOf([['square', 0, 0]], {}, change);
  expect(changed((result) => result.sheets[0].placements.pop())).toMatch(/0 accounted for, 1 ordered/);
  expect(changed((result) => Object.assign(result.sheets[0].placements[0], { part: 'ghost' }))).toMatch(
    /no part "ghost"/,
  );
  expect(changed((result) => Object.assign(result, { density: 0.5 }))).toMatch(/density/);
  expect(changed((result) => Object.assign(result, { length: 10 }))).toMatch(/length/);
  expect(changed((result) => Object.assign(result.sheets[0], { width: 120 }))).toMatch(/120/);
});

test('keeps pieces off defects, inside remnants and within the store', () => {
  const plate = { id: 'plate', length: 100, width: 100, defects: [rectangle(1, 1, 20, 20)] };
  expect(faultsOf([['square', 15, 15]], { sheets: [plate] })).toMatch(/covers a defect/);
  expect(faultsOf([['square', 22, 15]], { sheets: [plate], margin: 2 })).toMatch(/margin of a defect/);
  expect(faultsOf([['square', 0, 0]], { sheets: [{ ...plate, quantity: 0 }] })).toMatch(/1 used, 0 in store/);
  expect(
    faultsOf([['square', 45, 45]], {
      sheets: [
        {
          id: 'offcut',
          outline: [
            [0, 0],
            [100, 0],
            [0, 100],
          ],
        },
      ],
    }),
  ).toMatch(/leaves the stock/);
});
