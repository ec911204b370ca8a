// The search against the checks, on random orders with materials, priorities, closed holes and pins.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solve, verify } from '../../index.ts';
import { plainShape, seeded } from '../support/jobs.js';

const QUICK = { generations: 1, population: 6, threads: 1 };
const material = fc.constantFrom(undefined, 'oak', 'ash');

const part = fc.record({
  shape: plainShape,
  quantity: fc.integer({ min: 1, max: 4 }),
  rotations: fc.constantFrom([0], [0, 180], [0, 90, 180, 270], 'any'),
  material,
  priority: fc.constantFrom(undefined, -1, 1, 2),
  fillHoles: fc.boolean(),
});
const sheet = fc.record({
  length: fc.integer({ min: 22, max: 50 }),
  width: fc.integer({ min: 22, max: 35 }),
  quantity: fc.constantFrom(1, 1, 2, undefined),
  material: fc.oneof(fc.constant(undefined), material),
});
const numbered = (prefix) => (all) => all.map(({ shape, ...rest }, i) => ({ id: prefix + i, ...shape, ...rest }));
const sheets = fc.record({ sheets: fc.array(sheet, { minLength: 1, maxLength: 3 }).map(numbered('s')) });

const order = fc.record({
  stock: fc.oneof(sheets, sheets, fc.constant({ strip: { width: 30 } })),
  parts: fc.array(part, { minLength: 3, maxLength: 5 }).map(numbered('p')),
  spacing: fc.constantFrom(0, 0.5),
  margin: fc.constantFrom(0, 1),
  fates: fc.array(fc.constantFrom('pinned', 'loose', 'lacking'), { minLength: 20, maxLength: 20 }),
});

/** As a user would edit a result: some pieces are pinned, and some taken out. */
function edited(result, fates) {
  const left = [...fates];
  const kept = (placement) => {
    const fate = left.pop();
    return fate === 'lacking' ? [] : [{ ...placement, pinned: fate === 'pinned' }];
  };
  return { ...result, sheets: result.sheets.map((used) => ({ ...used, placements: used.placements.flatMap(kept) })) };
}

test('random orders are nested validly, and again round pins', async () => {
  const seen = { materials: 0, shortages: 0, pins: 0 };
  await fc.assert(
    fc.asyncProperty(order, async ({ stock, fates, ...rest }) => {
      const job = { ...stock, ...rest };
      const first = await solve(job, QUICK);
      expect(verify(job, first).faults).toEqual([]);
      const start = edited(first, fates);
      const second = await solve(job, { ...QUICK, start });
      expect(verify(job, second, { start }).faults).toEqual([]);
      expect([first.stats.rejected, second.stats.rejected]).toEqual([undefined, undefined]);
      seen.materials += new Set(first.sheets.map((used) => used.material)).size > 1;
      seen.shortages += first.unplaced.length > 0;
      seen.pins += start.sheets.some(({ placements }) => placements.some(({ pinned }) => pinned));
    }),
    seeded(Number(process.env.ISLENEST_TEST_RUNS ?? 12)),
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(1);
});
