import { expect, test } from 'vitest';
import { compareWithGeos, pythonWithShapely } from '../../bench/against-geos.ts';
import { verify } from '../../index.ts';
import { parseJob } from '../../src/job/parse-job.ts';
import { parseResult } from '../../src/job/result.ts';
import { verifyLayout } from '../../src/job/verify.ts';
import { rectangle } from '../support/jobs.js';

const ringOf = (...xy) => xy.flatMap((x, i) => (i % 2 ? [] : [[x, xy[i + 1]]]));

/** The outline goes to the check as it is, with no tidying. */
function faultsOf(outline, places) {
  const job = parseJob({
    strip: { width: 900 },
    parts: [{ id: 'p', quantity: places.length, outline: rectangle(1, 1) }],
  });
  job.parts[0].outline = outline;
  const placements = places.map(([x, y]) => ({ part: 'p', x, y, rotation: 0 }));
  const result = parseResult({ density: 0, sheets: [{ width: 900, length: 900, placements }] });
  return verifyLayout(job, { ...result, density: verifyLayout(job, result).density }).faults.join('\n');
}

test('tiles with twin vertices may touch, though the twins round to one point on the stock', () => {
  const grid = [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => [600 + 12 * i, 700 + 7 * j]));
  const tile = ringOf(0, 0, 3e-15, 0, 12, 0, 12, 2e-15, 12, 7, 0, 7);
  expect(faultsOf(tile, grid)).toBe('');
  expect(faultsOf(tile, [...grid, [588.01, 700]])).toMatch(/overlap/);
});

test('two pieces in one place overlap, though most of their height is a needle', () => {
  const pin = ringOf(0, 0, 5, 0, 5, 5, 1e-7, 5, 0, 90);
  expect(faultsOf(pin, ringOf(3, 3, 3, 3))).toMatch(/overlap/);
});

test.each([
  ['steps back', ringOf(0, 0, 30, 0, 30 - 1e-14, 0, 30, 20, 0, 20)],
  ['makes a knot', ringOf(0, 0, 30 + 1e-14, 0, 30, -1e-14, 30, 20, 0, 20)],
  ['closes the ring', ringOf(0, 0, 30, 0, 30, 20, 0, 20, 1e-15, -1e-15)],
])('an outline is taken where a twin vertex %s', (_, outline) => {
  const placements = [{ part: 'p', x: 0, y: 0, rotation: 0 }];
  const job = { strip: { width: 20 }, parts: [{ id: 'p', outline }] };
  expect(verify(job, { density: 1, sheets: [{ width: 20, length: 30, placements }] }).faults).toEqual([]);
});

test('the check agrees with GEOS both ways on degenerate layouts', (context) => {
  const python = pythonWithShapely();
  context.skip(!python, 'needs python3-shapely');
  const { valid, invalid } = compareWithGeos(python, 1500);
  expect([valid.rejected, invalid.accepted]).toEqual([[], []]);
  expect(Math.min(valid.accepted.length, invalid.rejected.length)).toBeGreaterThan(400);
});
