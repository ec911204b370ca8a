// package.json owns the release's number. Whatever else states it must agree.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { plan, solve } from '../../dist/index.js';
import { islenest, ROOT } from '../support/cli.js';

const text = (path) => readFileSync(join(ROOT, path), 'utf8');
const { version } = JSON.parse(text('package.json'));

test('the lock file, the chart, the changelog and the command state the version of the package', async () => {
  const [lock, chart] = [JSON.parse(text('package-lock.json')), parse(text('deploy/chart/Chart.yaml'))];
  const stated = [lock.version, lock.packages[''].version, chart.version, chart.appVersion];
  stated.push(text('CHANGELOG.md').match(/^## (.*)/m)[1], (await islenest(['--version'])).stdout.trim());
  expect(stated).toEqual(stated.map(() => version));
});

test("the manual's image tags are that version", () => {
  const pages = ['README.md', ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`)];
  const tags = pages
    .filter((name) => name.endsWith('.md'))
    .flatMap((name) => text(name).match(/(?<=\bislenest:)\d+\.\d+\.\d+/g) ?? []);
  expect(new Set(tags)).toEqual(new Set([version]));
});

test('a result, a fill and a plan say which release made them', async () => {
  const outline = [
    [0, 0],
    [10, 0],
    [0, 10],
  ];
  const job = { sheets: [{ id: 'board', length: 12, width: 12, quantity: 9 }], parts: [{ id: 'gusset', outline }] };
  const options = { generations: 0, threads: 1 };
  const made = [
    await solve(job, options),
    await solve(job, { ...options, fill: true }),
    await plan({ ...job, plan: { order: { gusset: 2 } } }, options),
  ];
  expect(made.map(({ stats }) => stats.version)).toEqual([version, version, version]);
});
