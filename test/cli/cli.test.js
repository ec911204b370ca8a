import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseXml } from '../../src/formats/text/xml.ts';
import { islenest, scratch } from '../support/cli.js';
import { MIXED_JOB, rectangle } from '../support/jobs.js';

const QUICK = ['--algorithm', 'pcga', '--generations', '3', '--population', '6', '--threads', '1'];
const withJob = (job = MIXED_JOB) => ({ cwd: scratch({ 'job.json': job }) });
const textsIn = ({ text, children }) => [text, ...children.flatMap(textsIn)];

test('solve writes each output, and verify accepts the result until it is spoilt', async () => {
  const options = withJob();
  const solved = await islenest(
    ['solve', 'job.json', ...QUICK, '-o', 'r.json', '-o', 'r.svg', '-o', 'r.chart.svg'],
    options,
  );
  expect(solved).toMatchObject({ status: 0, stdout: '' });
  expect(solved.stderr).not.toContain('\r');
  expect(readdirSync(options.cwd).sort()).toEqual(['job.json', 'r.chart.svg', 'r.json', 'r.svg']);
  expect(readFileSync(join(options.cwd, 'r.chart.svg'), 'utf8')).toMatch(/island A.*island B/s);
  expect(await islenest(['verify', 'job.json', 'r.json'], options)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^valid/),
  });
  const stricter = await islenest(['verify', 'job.json', 'r.json', '--spacing', '2'], options);
  expect(stricter).toMatchObject({ status: 1, stdout: expect.stringContaining('closer than the spacing') });
});

test('without --out the result goes to standard output, and unplaced parts give status 3', async () => {
  const { status, stdout, stderr } = await islenest(['solve', 'job.json', '--width', '12', ...QUICK], withJob());
  expect(status).toBe(3);
  expect(JSON.parse(stdout).unplaced.map(({ part }) => part)).toEqual(['ell', 'wedge']);
  expect(stderr).toContain('not placed: 5 × "ell"');
});

test("a part's name stays text in the pictures", async () => {
  const id = '<script>&"\u0000';
  const options = withJob({ name: id, strip: { width: 9 }, parts: [{ id, outline: rectangle(5, 5) }] });
  await islenest(['solve', 'job.json', ...QUICK, '-o', 'r.svg', '-o', 'r.chart.svg'], options);
  for (const name of ['r.svg', 'r.chart.svg']) {
    expect(textsIn(parseXml(readFileSync(join(options.cwd, name)))).join()).toContain('<script>&"');
  }
});

test('inspect needs no stock, and its JSON is a job that reads the same', async () => {
  const options = withJob({ parts: MIXED_JOB.parts });
  expect((await islenest(['inspect', 'job.json'], options)).stdout).toMatch(/ell +5 +30 × 25/);
  const { stdout } = await islenest(
    ['inspect', 'job.json', '--json', '--sheet', '90x50:2', '--rotations', 'any'],
    options,
  );
  expect(JSON.parse(stdout)).toMatchObject({
    sheets: [{ length: 90, width: 50, quantity: 2 }],
    parts: Array(3).fill({ rotations: 'any' }),
  });
  expect((await islenest(['inspect', 'job.json', '--json'], withJob(stdout))).stdout).toBe(stdout);
});

test('Ctrl-C writes the best so far', async () => {
  const options = withJob();
  const running = islenest(['solve', 'job.json', '--time', '600', '--threads', '1', '-o', 'r.json'], options);
  running.child.stderr.once('data', () => running.child.kill('SIGINT'));
  expect((await running).status).toBe(0);
  expect(JSON.parse(readFileSync(join(options.cwd, 'r.json'))).stats.stoppedBy).toBe('interrupted');
});

test.each([
  ['solve absent.json', /absent\.json: cannot read it/],
  ['solve job.json --time 600 -o nowhere/r.json', /nowhere\/r\.json: cannot write it/],
  ['solve job.json --time 600 -o r.doc', /r\.doc: unknown output format/],
  ['solve job.json -o job.json', /would be overwritten/],
  ['solve job.json --time soon', /--time.*must be a number/],
  ['solve job.json --population 1', /population must be at least 2/],
  ['solve job.json --sheet 30', /LxW/],
  ['solve job.json --spacing -1', /spacing must be at least 0/],
  ['verify job.json job.json', /job\.json: .*density/],
  ['nest', /unknown command/],
])('`%s` is refused plainly', async (line, message) => {
  const { status, stderr } = await islenest(line.split(' '), withJob());
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a file over the limit is refused unread', async () => {
  const options = withJob();
  truncateSync(join(options.cwd, 'job.json'), 101 * 2 ** 20);
  expect(await islenest(['inspect', 'job.json'], options)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('limit of 100 MB'),
  });
});
