import { describe, expect, test } from 'vitest';
import { InputError, SolveError, solve, verify } from '../../index.ts';
import { ThreadPool } from '../../src/embedded/thread-pool.ts';
import { problemOf, randomGenes } from '../support/engine.js';
import { MIXED_JOB, rectangle } from '../support/jobs.js';

const QUICK = { algorithm: 'pcga', generations: 5, population: 10, threads: 1 };
const squares = (quantity, side = 50) => [{ id: 'square', quantity, outline: rectangle(side, side) }];

test.each([
  { algorithm: 'pcga', generations: 12 },
  { algorithm: 'pcga', stall: 3, islands: 2 },
  { algorithm: 'ga', layouts: 100 },
  { algorithm: 'auto', generations: 4 },
])('%o gives the same placements on one thread and on three', async (options) => {
  const [one, three] = await Promise.all(
    [1, 3].map((threads) => solve(MIXED_JOB, { ...options, population: 10, seed: 5, threads })),
  );
  expect(three.sheets).toEqual(one.sheets);
  expect(three.stats).toEqual({ ...one.stats, seconds: three.stats.seconds });
  expect(verify(MIXED_JOB, one)).toMatchObject({ valid: true, density: expect.closeTo(one.density, 9) });
});

test('another seed gives another layout', async () => {
  const [a, b] = await Promise.all([1, 2].map((seed) => solve(MIXED_JOB, { ...QUICK, seed })));
  expect(a.sheets).not.toEqual(b.sheets);
});

test('the history shows each island improving, up to the result', async () => {
  const { history, density } = await solve(MIXED_JOB, QUICK);
  for (const name of ['A', 'B']) {
    const densities = history.filter(({ island }) => island === name).map((row) => row.density);
    expect(densities.length).toBeGreaterThan(0);
    expect(densities).toEqual([...new Set(densities)].sort());
  }
  expect(Math.max(...history.map((row) => row.density))).toBe(density);
});

test('aborting resolves to the best layout so far', async () => {
  const controller = new AbortController();
  let seen;
  const onProgress = ({ generation }, best) => {
    if (generation < 2) return;
    seen = best();
    controller.abort();
  };
  const result = await solve(MIXED_JOB, { ...QUICK, generations: 1e6, signal: controller.signal, onProgress });
  expect(result.stats.stoppedBy).toBe('interrupted');
  expect(result.sheets).toEqual(seen.sheets);
});

test('there is a valid layout even with no time at all', async () => {
  for (const options of [{ signal: AbortSignal.abort() }, { time: 1e-6 }]) {
    expect(verify(MIXED_JOB, await solve(MIXED_JOB, options)).valid).toBe(true);
  }
});

test('a start is improved on, and one that does not fit the job is refused', async () => {
  const start = await solve(MIXED_JOB, { ...QUICK, generations: 0 });
  expect((await solve(MIXED_JOB, { start, generations: 1, threads: 1 })).density).toBeGreaterThan(start.density);
  await expect(solve({ ...MIXED_JOB, spacing: 3 }, { start })).rejects.toThrow(/not a valid layout/);
});

test('a job of which nothing fits gives an empty strip and the reasons', async () => {
  const result = await solve({ strip: { width: 10 }, parts: squares(2) });
  expect(result).toMatchObject({
    density: 0,
    length: 0,
    unplaced: [{ part: 'square', quantity: 2, reason: expect.stringMatching(/wider/) }],
  });
});

test('bad options are refused by name', async () => {
  await expect(solve(MIXED_JOB, { generation: 3 })).rejects.toThrow(new InputError('unknown key "generation"'));
  await expect(solve(MIXED_JOB, { threads: 0 })).rejects.toThrow(/threads must be at least 1/);
});

test('a task that crashes its thread fails alone', async () => {
  const problem = problemOf(MIXED_JOB);
  const [pool, job] = [new ThreadPool(1), { key: 'mixed', job: problem.job }];
  const [broken, sound] = await Promise.allSettled(
    [null, randomGenes(problem)].map((genes) => pool.run(job, [{ kind: 'place', genes }])),
  );
  await pool.close();
  expect(broken.reason).toBeInstanceOf(SolveError);
  expect(sound.value[0].score.length).toBeGreaterThan(0);
});

describe('choosing sheets', () => {
  const stocksFor = async (sheets, parts) => (await solve({ sheets, parts }, QUICK)).sheets.map(({ stock }) => stock);
  const [large, small] = [
    { id: 'large', length: 200, width: 100 },
    { id: 'small', length: 100, width: 50 },
  ];

  test('takes the least area', async () => {
    const stocks = await stocksFor([large, small], squares(10));
    expect(stocks.reduce((sum, stock) => sum + (stock === 'large' ? 8 : 2), 0)).toBe(10);
  });

  test('takes the least cost where costs are given', async () => {
    expect(
      await stocksFor(
        [
          { ...large, cost: 3 },
          { ...small, cost: 4 },
        ],
        squares(2),
      ),
    ).toEqual(['large']);
  });

  test('puts placing every piece before saving stock', async () => {
    const stocks = await stocksFor(
      [
        { ...large, quantity: 1, cost: 1 },
        { ...small, quantity: 1, cost: 99 },
      ],
      squares(9),
    );
    expect(stocks.sort()).toEqual(['large', 'small']);
  });

  test('leaves the remnant in one piece, on the last sheet', async () => {
    const { sheets } = await solve({ sheets: [large], parts: squares(10) }, QUICK);
    expect(sheets[1].placements.map(({ x }) => x)).toEqual([0, 0]);
  });
});
