import { expect, test } from 'vitest';
import { verify } from '../../index.ts';
import { parseJob } from '../../src/job/parse-job.ts';
import { parseResult } from '../../src/job/result.ts';
import { verifyLayout } from '../../src/job/verify.ts';
import { rectangle } from '../support/jobs.js';

const square = (side, more) => ({ outline: rectangle(side, side), ...more });
const PARTS = {
  plain: square(10),
  steel: square(10, { material: 'steel' }),
  alloy: square(10, { material: 'alloy' }),
  open: square(30, { holes: [rectangle(20, 20, 5, 5)] }),
  closed: square(30, { holes: [rectangle(20, 20, 5, 5)], fillHoles: false }),
  big: square(40),
  rush: square(30, { priority: 1 }),
};
const STRIP = { strip: { width: 40 } };
const plate = (more) => ({ sheets: [{ id: 'plate', length: 40, width: 40, ...more }] });
const at = (part, x = 0, y = 0, more = {}) => ({ part, x, y, rotation: 0, ...more });
const pin = (part, x, y) => at(part, x, y, { pinned: true });

/** Each sheet is its placements, or an object with them. Counts and density are made to agree. */
function layout(stock, sheets, leftOut = []) {
  const used = sheets.map((sheet) => ({
    stock: stock.strip ? 'strip' : 'plate',
    length: 40,
    width: 40,
    ...(Array.isArray(sheet) ? { placements: sheet } : sheet),
  }));
  const ids = [...used.flatMap(({ placements }) => placements.map(({ part }) => part)), ...leftOut];
  const parts = Object.entries(PARTS).map(([id, part]) => ({
    id,
    ...part,
    quantity: ids.filter((each) => each === id).length,
  }));
  const job = { ...stock, parts };
  const result = { density: 0, sheets: used, unplaced: leftOut.map((part) => ({ part, quantity: 1 })) };
  return [job, { ...result, density: verify(job, result).density }];
}

const faultsOf = (...args) => verify(...layout(...args)).faults.join('\n');

test('a sheet holds one material, which is that of its stock and of its entry', () => {
  expect(faultsOf(plate(), [[at('steel')], [at('alloy')], [at('plain')]])).toBe('');
  expect(faultsOf(plate({ material: 'steel' }), [{ material: 'steel', placements: [at('steel')] }])).toBe('');
  expect(faultsOf(plate(), [[at('steel'), at('alloy', 10)]])).toMatch(/mixes materials.*"steel".*"alloy"/);
  expect(faultsOf(plate(), [[at('steel'), at('plain', 10)]])).toMatch(/mixes materials/);
  expect(faultsOf(plate({ material: 'steel' }), [[at('alloy')]])).toMatch(/its stock of "steel"/);
  expect(faultsOf({ strip: { width: 40, material: 'steel' } }, [[at('plain')]])).toMatch(/its stock of "steel"/);
  expect(faultsOf(plate(), [{ material: 'steel', placements: [at('alloy')] }])).toMatch(/says "steel"/);
});

test('each material has one strip, of its own length', () => {
  const short = { length: 10, placements: [at('alloy')] };
  const [job, result] = layout(STRIP, [[at('steel', 30)], short]);
  expect(verify(job, result)).toEqual({ valid: true, faults: [], density: 0.1 });
  expect(faultsOf(STRIP, [[at('steel')], { ...short, placements: [at('alloy', 30)] }])).toMatch(/sheet 2.*leaves/);
  expect(faultsOf(STRIP, [[at('steel')], [at('steel')]])).toMatch(/one strip for each material/);
  expect(faultsOf(STRIP, [[at('plain')], [at('plain')]])).toMatch(/one strip for each material/);
});

test('closed holes stay empty, and are still no part of the area', () => {
  expect(faultsOf(plate(), [[at('open'), at('plain', 10, 10)]])).toBe('');
  expect(faultsOf(plate(), [[at('closed'), at('plain', 10, 10)]])).toMatch(/hole that must stay empty/);
  expect(faultsOf(plate(), [[at('closed'), at('plain', 2, 2)]])).toMatch(/overlap/);
  expect(layout(plate(), [[at('closed')]])[1].density).toBe(500 / 1600);
});

test('sheets of one pattern are alike, in any order of their placements', () => {
  const placements = [at('plain'), at('plain', 10)];
  const first = { pattern: 1, placements };
  expect(faultsOf(plate(), [first, { pattern: 1, placements: placements.toReversed() }])).toBe('');
  expect(faultsOf(plate(), [first, { pattern: 1, placements: [at('plain'), at('plain', 11)] }])).toMatch(
    /1 and 2.*differ/,
  );
});

test('what is remembered of sound sheets hides no fault', () => {
  const [input, data] = layout(plate(), [[at('plain'), at('plain', 10)]]);
  const [job, result] = [parseJob(input), parseResult(data)];
  const validAt = (x) => {
    result.sheets[0].placements[1].x = x;
    return verifyLayout(job, result).valid;
  };
  expect([10, 10, 9, 9, 10].map(validAt)).toEqual([true, true, false, false, true]);
});

test('a piece is not left out for one of lower priority, unless that is pinned or its place is of no use', () => {
  const one = plate({ quantity: 1 });
  expect(faultsOf(one, [[at('big')]], ['rush'])).toMatch(/"rush" is left out, but fits in place of "big"/);
  expect(faultsOf(one, [[at('plain'), at('plain', 15, 15)]], ['rush'])).toMatch(/is left out/);
  expect(faultsOf(one, [[at('rush')]], ['big'])).toBe('');
  expect(faultsOf(one, [[pin('big')]], ['rush'])).toBe('');
  expect(faultsOf(one, [[at('rush'), at('plain', 30, 30)]], ['rush'])).toBe('');
  expect(faultsOf(plate({ quantity: 1, material: 'steel' }), [[at('steel')]], ['rush'])).toBe('');
});

test('pins stay in place and together, though their sheets may change order', () => {
  const [, start] = layout(plate(), [
    [pin('plain', 0, 0)],
    [pin('plain', 0, 0), pin('plain', 20, 0), at('plain', 0, 20)],
  ]);
  const faults = (sheets) => verify(...layout(plate(), sheets), { start }).faults.join('\n');
  expect(
    faults([
      [at('plain'), at('plain', 20)],
      [at('plain'), at('plain', 30, 30)],
    ]),
  ).toBe('');
  expect(faults([[at('plain')], [at('plain'), at('plain', 21)]])).toMatch(/pinned at \(20, 0\) on sheet 2/);
  expect(faults([[at('plain')], [at('plain')], [at('plain', 20)]])).toMatch(/has moved/);
  expect(faults([[at('plain'), at('plain', 20)]])).toMatch(/has moved/);
});
