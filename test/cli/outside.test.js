// The command on outside data, judged by outside checkers.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, islenest, ROOT, run, scratch } from '../support/cli.js';
import { outside } from '../support/outside.js';

test.for(['jobs', 'sheets'])('the outside cases for %s hold', async (folder, context) => {
  const { stdout } = await run(outside(context, 'tools/check-cases'), [
    outside(context, 'cases', folder),
    process.execPath,
    CLI,
  ]);
  expect(stdout).toMatch(/^(\d+) of \1 cases hold/);
});

test('GEOS accepts a refined result for every benchmark instance', { timeout: 400_000 }, async (context) => {
  const [data, checker, cwd] = [outside(context, 'data/esicup'), outside(context, 'tools/check-layout'), scratch()];
  const files = readdirSync(data, { recursive: true }).filter((name) => /\.(xml|json)$/.test(name));
  expect(files.length).toBeGreaterThan(0);
  for (const file of files.map((name) => join(data, name))) {
    await islenest(['solve', file, '--generations', '1', '--population', '2', '--lanes', '1', '-o', 'r.json'], {
      cwd,
    }).then(({ status }) => expect(status).toBe(0));
    expect((await run(checker, [file, 'r.json'], { cwd })).stdout, file).toMatch(/^valid/);
  }
});

test('GEOS accepts the layout that the manual gives as the best known', async (context) => {
  const [checker, job] = ['tools/check-layout', 'data/esicup/2d_irregular/marques/marques.xml'].map((path) =>
    outside(context, path),
  );
  const { stdout } = await run(checker, [job, join(ROOT, 'docs/records/marques.json')]);
  expect(Number(/^valid density=([\d.]+)/.exec(stdout)?.[1])).toBeGreaterThan(0.9247);
});
