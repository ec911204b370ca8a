// A revised order that goes on from an earlier result, in which a pinned part has another shape.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseJob } from '../../dist/src/job/parse-job.js';
import { redrawnPins } from '../../dist/src/job/part-measures.js';
import { islenest, scratch } from '../support/cli.js';

const box = (id, length) => ({
  id,
  outline: [
    [0, 0],
    [length, 0],
    [length, 40],
    [0, 40],
  ],
});
const jobOf = (length) => ({ strip: { width: 100 }, parts: [box('front', length), box('back', length)] });
const QUICK = ['--generations', '0', '--threads', '1', '--quiet'];

test('a pinned part that has shrunk is named, with both sizes', async () => {
  const cwd = scratch({ 'first.json': jobOf(80), 'revised.json': jobOf(75) });
  await islenest(['solve', 'first.json', '--out', 'start.json', ...QUICK], { cwd });
  const start = JSON.parse(readFileSync(join(cwd, 'start.json')));
  start.sheets[0].placements.find(({ part }) => part === 'front').pinned = true;
  writeFileSync(join(cwd, 'start.json'), JSON.stringify(start));
  const { status, stdout, stderr } = await islenest(['solve', 'revised.json', '--start', 'start.json', ...QUICK], {
    cwd,
  });
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/warning: pinned pieces are drawn differently.*: "front" \(80 × 40 then, 75 × 40 now\)\n/);
  expect(JSON.parse(stdout).warnings[0]).toMatch(/"front"/);
  expect(redrawnPins(parseJob(jobOf(80)), start)).toEqual([]);
});
