import { expect, test } from 'vitest';
import { faultsOfMixedJob } from '../../bench/mixed-jobs.ts';

test('jobs that mix the features pass the whole check, and leave out no piece that fits on unused stock', async () => {
  for (let seed = 1; seed <= 60; seed++) expect(await faultsOfMixedJob(seed)).toEqual([]);
});

test('garments that face one way stay whole in a fill, and among priorities', async () => {
  for (const seed of [145, 762]) expect(await faultsOfMixedJob(seed)).toEqual([]);
});
