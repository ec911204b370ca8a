import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ANYWHERE, POSE_SIZE, SHEET, X } from '../../kernel/shared/pose-fields.ts';
import { Random } from '../../src/basics/random.ts';
import { Placer } from '../../src/placement/placer.ts';
import { compareScores, finishLayout, layoutOfLoads } from '../../src/problem/layout.ts';
import { Outlines } from '../../src/problem/outlines.ts';
import { resultOf } from '../../src/problem/results.ts';
import { Arrangement, CONFLICT_SIZE } from '../../src/refine/arrangement.ts';
import { exchanged, lifted } from '../../src/refine/disruption.ts';
import { unpackMemory } from '../../src/refine/memory.ts';
import { RefineKernel } from '../../src/refine/refine-kernel.ts';
import { Refiner } from '../../src/refine/refiner.ts';
import { shorten } from '../../src/refine/shrink-moves.ts';
import { faultsOf, problemOf, randomGenes } from '../support/engine.js';
import { ELL, MIXED_JOB, rectangle, seeded, sheetJob, stripJob } from '../support/jobs.js';

const NO_MEMORY = new Float64Array(0);
const firstLayout = (problem) => new Placer(problem).place(randomGenes(problem));
const nonEmpty = (jobs) => jobs.map(problemOf).filter(({ pieces }) => pieces.length > 0);

function refined(problem, tasks, work, refinerFor = () => new Refiner(problem)) {
  let state = { layout: firstLayout(problem), memory: NO_MEMORY };
  for (let task = 0; task < tasks; task++)
    state = refinerFor().refine({ ...state, seed: task, work, progress: task / tasks });
  return state;
}

function resultAfter(job, tasks = 10) {
  const problem = problemOf(job);
  const refiner = new Refiner(problem);
  const { layout } = refined(problem, tasks, 1e6, () => refiner);
  expect(faultsOf(problem, layout)).toEqual([]);
  return resultOf(problem, layout);
}

function lossesOf(arrangement) {
  const conflicts = arrangement.conflicts();
  const losses = {};
  for (let at = 0; at < conflicts.length; at += CONFLICT_SIZE) {
    const [a, b, , loss] = conflicts.subarray(at);
    if (loss > 0) losses[`${a} ${b}`] = loss;
  }
  return losses;
}

describe.each([
  ['strips', stripJob],
  ['remnants with defects', sheetJob],
])('on %s', (_, jobs) => {
  test('refined layouts are valid and never worse', () => {
    const property = fc.property(nonEmpty(jobs), (problem) => {
      const { layout } = refined(problem, 2, 1e5);
      expect(faultsOf(problem, layout)).toEqual([]);
      expect(compareScores(layout.score, firstLayout(problem).score)).toBeLessThanOrEqual(0);
    });
    fc.assert(property, seeded(50));
  });

  test('the incremental overlap state equals a rebuild from scratch, and the audit agrees with the final check', () => {
    const property = fc.property(nonEmpty(jobs), fc.boolean(), fc.nat(), (problem, wantsTables, seed) => {
      const layout = firstLayout(problem);
      const shrinkMove = layout.sheets.length > 0 && shorten(problem, layout, 0.2, new Random(seed));
      const outlines = new Outlines(problem, { exactUpTo: 40, freeGrowth: 0, atMost: 40 });
      const tables = wantsTables && !problem.types.some(({ turnsFreely }) => turnsFreely);
      const [running, rebuilt] = [0, 1].map(
        () => new Arrangement(problem, new RefineKernel(problem, outlines), tables),
      );
      const { call } = running.kernel;
      fc.pre(shrinkMove && running.load(shrinkMove.target, shrinkMove.poses));
      call.seed(seed);
      for (let round = 0; round < 8; round++) {
        call.moveOverlapping();
        call.reweigh(0.5);
        rebuilt.load(shrinkMove.target, running.poses(), running.conflicts());
        const expected = Object.entries(lossesOf(rebuilt)).map(([pair, loss]) => [pair, expect.closeTo(loss, 0)]);
        expect(lossesOf(running)).toEqual(Object.fromEntries(expected));
      }
      if (call.audit()) expect(faultsOf(problem, finishLayout(problem, running.uses(), running.poses()))).toEqual([]);
    });
    fc.assert(property, seeded(60));
  });
});

test.each([[[0, 90, 180, 270]], ['any']])(
  'a warm evaluator answers as a new one does, with rotations %j',
  (rotations) => {
    const problem = problemOf({ ...MIXED_JOB, parts: MIXED_JOB.parts.map((part) => ({ ...part, rotations })) });
    const warm = new Refiner(problem);
    refined(problem, 3, 7e4, () => warm);
    expect(refined(problem, 6, 1e5, () => warm)).toEqual(refined(problem, 6, 1e5));
  },
);

test('a memory that it cannot read is dropped, and the search goes on', () => {
  const problem = problemOf(MIXED_JOB);
  const { layout, memory } = refined(problem, 2, 1e5);
  const from = (each) => new Refiner(problem).refine({ layout, memory: each, seed: 1, work: 1e5, progress: 0.5 });
  expect(from(memory.with(0, 99))).toEqual(from(NO_MEMORY));
  expect(from(memory.slice(0, 9))).toEqual(from(NO_MEMORY));
});

test('a memory of an earlier version, which lacks the later fields, is read whole', () => {
  const problem = problemOf(MIXED_JOB);
  const { memory } = refined(problem, 2, 1e5);
  const whole = unpackMemory(problem, memory);
  expect(whole.attempt).toBeDefined();
  for (const version of [1, 2]) {
    const earlier = Float64Array.of(version, ...memory.slice(1, 8 + version), ...memory.slice(11));
    expect(unpackMemory(problem, earlier)).toEqual(whole);
  }
});

test('exact contacts close a jigsaw without padding', () => {
  const cuts = [
    [
      [0, 0],
      [17, 0],
      [11, 12],
      [0, 9],
    ],
    [
      [17, 0],
      [30, 0],
      [30, 7],
      [11, 12],
    ],
    [
      [0, 9],
      [11, 12],
      [14, 20],
      [0, 20],
    ],
    [
      [11, 12],
      [30, 7],
      [30, 20],
      [14, 20],
    ],
  ];
  const parts = cuts.map((outline, i) => ({ id: `p${i}`, rotations: [0, 90, 180, 270], outline }));
  expect(resultAfter({ strip: { width: 20 }, parts }).length).toBeCloseTo(30, 4);
});

test('"any" finds an angle between the sampled ones', () => {
  const { length, sheets } = resultAfter({
    strip: { width: 80 },
    parts: [{ id: 'bar', rotations: 'any', outline: rectangle(100, 2) }],
  });
  expect(length).toBeLessThan(65);
  expect(sheets[0].placements[0].rotation % 90).not.toBe(0);
});

describe('on sheets', () => {
  const ells = (quantity) => [{ id: 'ell', quantity, rotations: [0, 90, 180, 270], outline: ELL }];

  test('the least filled sheet is emptied', () => {
    const job = { sheets: [{ id: 's', length: 40, width: 25 }], parts: ells(6) };
    expect(firstLayout(problemOf(job)).sheets.length).toBeGreaterThan(3);
    expect(resultAfter(job).sheets).toHaveLength(3);
  });

  test('a large piece leaves the last sheet for a smaller one, though that sheet gets no shorter', () => {
    const parts = [6, 4, 3].map((height) => ({ id: `h${height}`, outline: rectangle(10, height) }));
    const problem = problemOf({ sheets: [{ id: 's', length: 10, width: 10 }], parts });
    const at = (type, y) => ({ type, x: 5 * problem.scale, y: y * problem.scale, rotation: 0, mirrored: false });
    const layout = layoutOfLoads(problem, [
      { stock: 0, items: [at(0, 3), at(2, 7.5)] },
      { stock: 0, items: [at(1, 2)] },
    ]);
    const after = new Refiner(problem).refine({ layout, memory: NO_MEMORY, seed: 1, work: 3e5, progress: 0 }).layout;
    expect(after.score).toEqual(layout.score);
    expect(resultOf(problem, after).sheets[1].placements).toMatchObject([{ part: 'h3' }]);
  });

  test('an unplaced piece is taken in', () => {
    const job = { sheets: [{ id: 's', length: 40, width: 25, quantity: 3 }], parts: ells(7) };
    expect(resultAfter(job).unplaced).toMatchObject([
      { part: 'ell', quantity: 1, reason: expect.stringMatching(/no room/) },
    ]);
  });
});

test.each([[[0, 90]], ['any']])(
  'a piece without a place finds the one gap in a long strip, with rotations %j',
  (rotations) => {
    const problem = problemOf({
      strip: { width: 10 },
      parts: [{ id: 'tile', quantity: 120, rotations, outline: rectangle(5, 5) }],
    });
    const { scale } = problem;
    const items = problem.pieces.map((type, i) => ({
      type,
      x: (2.5 + 5.1 * (i >> 1)) * scale,
      y: (2.5 + 5 * (i % 2)) * scale,
      rotation: 0,
      mirrored: false,
    }));
    const { poses } = layoutOfLoads(problem, [{ stock: 0, items }]);
    const outlines = new Outlines(problem, { exactUpTo: 40, freeGrowth: 0, atMost: 40 });
    const arrangement = new Arrangement(problem, new RefineKernel(problem, outlines), rotations !== 'any');
    for (const piece of [0, 37, 119]) {
      arrangement.load({ sheets: [0], limit: 306 * scale }, poses.with(piece * POSE_SIZE + SHEET, ANYWHERE));
      const [found, left] = [arrangement.poses(), poses].map((each) => each[piece * POSE_SIZE + X] / scale);
      expect(Math.abs(found - left)).toBeLessThan(0.5);
    }
  },
);

test('a cluster that is lifted is of neighbours', () => {
  const problem = problemOf({ strip: { width: 1 }, parts: [{ id: 'tile', quantity: 40, outline: rectangle(1, 1) }] });
  const { poses } = firstLayout(problem);
  const shaken = lifted(problem, poses, new Random(1));
  const gone = [...problem.pieces.keys()].filter((piece) => shaken[piece * POSE_SIZE + SHEET] === ANYWHERE);
  const places = gone.map((piece) => poses[piece * POSE_SIZE + X] / problem.scale);
  expect(gone.length).toBeGreaterThan(2);
  expect(Math.max(...places) - Math.min(...places)).toBeCloseTo(gone.length - 1);
});

test('a large piece that is exchanged sends what it lands on to its old place', () => {
  const problem = problemOf({
    strip: { width: 10 },
    parts: [
      { id: 'large', outline: rectangle(10, 10) },
      { id: 'small', outline: rectangle(1, 1), quantity: 2 },
    ],
  });
  const { poses } = firstLayout(problem);
  for (const [piece, x] of [5, 50, 51].entries())
    poses.set([x * problem.scale, 5 * problem.scale], piece * POSE_SIZE + X);
  const swapped = exchanged(problem, poses, new Random(1));
  const [large, ...small] = [0, 1, 2].map((piece) => swapped[piece * POSE_SIZE + X] / problem.scale);
  expect([50, 51]).toContain(large);
  expect(small).toEqual([55 - large, 56 - large]);
});
