// The server's book-keeping, over an engine that the test drives.
import { expect, test, vi } from 'vitest';
import { JobList } from '../../dist/web/server/job-list.js';
import { smallJob } from './support.js';

function drivenList() {
  const runs = [];
  const solve = (_, options) => new Promise((resolve, reject) => runs.push({ ...options, resolve, reject }));
  return { runs, list: new JobList({ kind: 'threads', solve }, 2) };
}

const progress = (density) => ({ density, length: 1 / density, islands: [] });
const result = (density) => ({
  density,
  stats: { seed: 1, seconds: 10, generations: 5, layouts: 50, stoppedBy: 'time' },
  history: [{ seconds: 2, generation: 1, island: 'A', density }],
});

test('a layout is checked only when it is asked for and has changed', async () => {
  const { runs, list } = drivenList();
  const tracked = list.add(smallJob(), {}, 1);
  expect(await tracked.result()).toBeUndefined();
  const best = vi.fn(() => result(0.6));
  for (const density of [0.4, 0.5, 0.6]) runs[0].onProgress(progress(density), best);
  await tracked.result();
  runs[0].onProgress(progress(0.6), best);
  await tracked.result();
  expect(best).toHaveBeenCalledTimes(1);
  runs[0].onProgress(progress(0.7), () => result(0.7));
  expect((await tracked.result()).density).toBe(0.7);
});

test('going on starts from the result with a new seed, and its history follows the earlier one', async () => {
  const { runs, list } = drivenList();
  const tracked = list.add(smallJob(), { seed: 7, algorithm: 'ga' }, 1);
  runs[0].resolve(result(0.6));
  await tracked.ended;
  list.keepImproving(tracked.id, { time: 5 });
  expect(runs[1]).toMatchObject({ seed: 8, time: 5, start: { density: 0.6 } });
  expect(runs[1].algorithm).toBeUndefined();
  expect(tracked.status().endsAt).toBe(15);
  runs[1].resolve(result(0.7));
  await tracked.ended;
  expect(await tracked.result()).toMatchObject({
    stats: { seconds: 20, generations: 10, layouts: 100 },
    history: [{ seconds: 2 }, { seconds: 12, generation: 6 }],
  });
});

test('a run that fails keeps the last layout that was shown', async () => {
  const { runs, list } = drivenList();
  const tracked = list.add(smallJob(), {}, 1);
  runs[0].onProgress(progress(0.6), () => result(0.6));
  await tracked.result();
  runs[0].reject(new Error('a worker thread failed'));
  await tracked.ended;
  expect(tracked.status()).toMatchObject({ state: 'failed', error: 'a worker thread failed', density: 0.6 });
  expect((await tracked.result()).density).toBe(0.6);
});

test('the oldest jobs are forgotten, by count and by size, but never a running one', async () => {
  const { runs, list } = drivenList();
  const running = list.add(smallJob(), {}, 1);
  const finish = (bytes) => {
    const tracked = list.add(smallJob(), {}, bytes);
    runs.at(-1).resolve(result(0.5));
    return tracked.ended;
  };
  for (let count = 0; count < 120; count++) await finish(1);
  expect(list.all()).toHaveLength(101);
  await finish(128 * 2 ** 20);
  expect(list.all()).toHaveLength(2);
  expect(list.get(running.id)).toBe(running);
});
