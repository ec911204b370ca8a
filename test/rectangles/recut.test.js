import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/basics/random.ts';
import { compareTotals } from '../../src/problem/layout.ts';
import { recut } from '../../src/rectangles/recut.ts';
import { boxes } from '../../src/starts/boxes.ts';
import { faultsOf, problemOf } from '../support/engine.js';
import { rectangle, seeded, sheetJob, stripJob } from '../support/jobs.js';

function searched(problem, tasks, work) {
  let state = { layout: boxes(problem), memory: new Float64Array(0) };
  for (let seed = 0; seed < tasks; seed++)
    state = recut(problem, { ...state, seed, work, progress: (seed + 1) / tasks });
  return state.layout;
}

/** Cuts each piece in two, `depth` times over. */
function sawn(length, width, depth, random) {
  if (depth === 0) return [[length, width]];
  const [long, short] = [Math.max(length, width), Math.min(length, width)];
  const cut = Math.round(long * (0.3 + 0.4 * random.next()));
  return [...sawn(cut, short, depth - 1, random), ...sawn(long - cut, short, depth - 1, random)];
}

test.each([
  ['strips', stripJob],
  ['remnants with defects', sheetJob],
])('on %s, every layout can be cut in the stages allowed, and is no worse than the boxes', (_, jobs) => {
  const property = fc.property(jobs, fc.constantFrom(2, 3, undefined), (job, stages) => {
    const parts = job.parts.map((part) => ({ ...part, quantity: 3 * part.quantity }));
    const problem = problemOf({ ...job, parts, cuts: 'guillotine', stages });
    fc.pre(problem.pieces.length > 0);
    const layout = searched(problem, 4, 5e3);
    expect(faultsOf(problem, layout)).toEqual([]);
    expect(compareTotals(layout.score, boxes(problem).score)).toBeLessThanOrEqual(0);
  });
  fc.assert(property, seeded(40));
});

test('sheets that were sawn into pieces are put together again', () => {
  const random = new Random(5);
  const sizes = [1, 2, 3].flatMap(() => sawn(240, 120, 3, random));
  const parts = sizes.map(([length, width], i) => ({
    id: `p${i}`,
    rotations: [0, 90],
    outline: rectangle(length, width),
  }));
  const problem = problemOf({ cuts: 'guillotine', sheets: [{ id: 's', length: 246, width: 123 }], parts });
  expect(boxes(problem).sheets).toHaveLength(4);
  expect(searched(problem, 10, 5e5).sheets).toHaveLength(3);
});

test('a memory of another search is dropped', () => {
  const problem = problemOf({
    strip: { width: 30 },
    parts: [{ id: 'a', quantity: 9, rotations: [0, 90], outline: rectangle(17, 7) }],
  });
  const from = (memory) => recut(problem, { layout: boxes(problem), memory, seed: 1, work: 1e4, progress: 0 });
  expect(from(Float64Array.of(1, 0.02))).toEqual(from(new Float64Array(0)));
});
