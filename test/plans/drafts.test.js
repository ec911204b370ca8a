// What a draft starts from, and how it values a marker that has been nested briefly.
import { expect, test } from 'vitest';
import { parseJob } from '../../src/job/parse-job.ts';
import { onStrip } from '../../src/plans/estimates.ts';
import { repeating } from '../../src/plans/greedy.ts';
import { Markers } from '../../src/plans/markers.ts';
import { rectangle } from '../support/jobs.js';

test("a person's plan repeats one ratio, and uses the overrun to cut the rest in one lay", () => {
  const model = { least: [[150, 311]], most: [[154, 320]], sizes: [1, 1], capacity: 3, mostLayers: 100, mostLays: 9 };
  const lay = (ratio, layers) => ({ ratio, layers: [layers] });
  expect(repeating(model)).toEqual([lay([1, 2], 75), lay([1, 2], 75), lay([0, 3], 4)]);
  expect(repeating({ ...model, mostLays: 2 })).toBeUndefined();
});

test("a brief nest's luck does not choose between markers, and a real difference does", () => {
  const parts = ['S', 'M'].map((id) => ({ id, outline: rectangle(85, 100) }));
  const job = parseJob({ strip: { width: 100 }, parts, plan: { order: { S: 9, M: 9 } } });
  const nested = (length) => ({ ratio: [10, 0], sheet: { length }, isRough: false });
  const { foreseen } = onStrip(new Markers(job, undefined, ['S', 'M'], { '10,0': nested(1000) }), 100, 0, 0);
  for (const length of [990, 1010]) expect(foreseen(nested(length))).toBeCloseTo(1000);
  expect(foreseen(nested(1100))).toBeCloseTo(1085);
});
