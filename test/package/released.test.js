// What programs and files of the two releases called 0.1.0, commits caa11fd and e7256e8, rely on. Those builds wrote the
// JSON in released/: never write it anew.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { addInspect } from '../../cli/inspect.ts';
import { addJobs } from '../../cli/jobs.ts';
import { addServe } from '../../cli/serve.ts';
import { addServices } from '../../cli/services.ts';
import { addSolve } from '../../cli/solve.ts';
import { addVerify } from '../../cli/verify.ts';
import * as library from '../../index.ts';
import { ClusterClient } from '../../services/client/client.ts';
import { areaWithHoles } from '../../src/geometry/ring.ts';
import { parseResult } from '../../src/job/result.ts';
import { islenest, ROOT, scratch } from '../support/cli.js';
import { fieldsOf, lacking } from '../support/promises.js';

const fixture = (name) => join(ROOT, 'test/package/released', name);
const json = (name) => JSON.parse(readFileSync(fixture(name), 'utf8'));
const unzipped = (name) => JSON.parse(gunzipSync(readFileSync(fixture(name))));
const SURFACES = Object.fromEntries(['caa11fd', 'e7256e8'].map((commit) => [commit, json(`surface-${commit}.json`)]));
const ENDINGS = ['chart.svg', 'preview.svg', 'svg', 'dxf', 'hpgl', 'plt', 'pdf', 'json'];

describe.each(Object.entries(SURFACES))('since %s', (_, surface) => {
  test.each(Object.entries(surface.flags))('%s keeps its flags, variables and choices', (path, flags) => {
    const program = new Command();
    for (const add of [addSolve, addInspect, addVerify, addServe, addJobs, addServices]) add(program);
    const command = path
      .split(' ')
      .reduce((parent, name) => parent.commands.find((each) => each.name() === name), program);
    for (const words of flags.map((flag) => flag.split(' '))) {
      const option = command.options.find(({ long }) => words.includes(long)) ?? {};
      const choices = option.argChoices?.map((choice) => `=${choice}`) ?? words.filter((word) => word.startsWith('='));
      expect([option.short, option.long, 'VALUE', `$${option.envVar}`, ...choices]).toEqual(
        expect.arrayContaining(words),
      );
      expect(option.required, words.join(' ')).toBe(words.includes('VALUE'));
    }
  });

  test('the package keeps its exports, types, paths and client', () => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(surface.exports));
    for (const name of surface.client) expect(ClusterClient.prototype[name], name).toBeTypeOf('function');
    for (const path of surface.paths) expect(createRequire(import.meta.url)(path)).toBeTypeOf('object');
    const lists = readFileSync(join(ROOT, 'dist/index.d.ts'), 'utf8').match(/export (type )?\{[^}]*\}/g);
    expect(lists.join().match(/\w+/g)).toEqual(expect.arrayContaining(surface.types));
  });
});

test.each(Object.entries(unzipped('schemas-e7256e8.json.gz')))('%s keeps its fields and choices', (name, schema) => {
  const today = JSON.parse(readFileSync(join(ROOT, 'schemas', name), 'utf8'));
  const promised = fieldsOf(schema).filter((line) => !line.endsWith('!'));
  expect(promised.length).toBeGreaterThan(5);
  expect(lacking(promised, fieldsOf(today))).toEqual([]);
});

describe.each([
  ['strip', { width: 90, spacing: 2, margin: 1 }],
  [
    'sheets',
    {
      sheets: [{ id: '80x60', length: 80, width: 60, quantity: 2 }],
      remnants: [{ file: fixture('offcut.svg') }],
      spacing: 1,
    },
  ],
])('a released job on %s', (kind, options) => {
  const [job, result] = [json(`${kind}.job.json`), json(`${kind}.result.json`)];

  test('opens whole, and so does its result, which is still valid', async () => {
    expect(JSON.parse(JSON.stringify(await library.readJob(fixture(`${kind}.job.json`))))).toEqual(job);
    expect(parseResult(result)).toEqual(result);
    expect(library.verify(job, result)).toEqual({
      valid: true,
      faults: [],
      density: expect.closeTo(result.density, 6),
    });
  });

  test('is read again from its order list, and the result fits that too', async () => {
    const again = await library.readJob(fixture('order.csv'), options);
    const gist = ({ name, units, spacing, margin, parts }) => ({
      settings: [name, units, spacing, margin],
      parts: parts.map(({ id, quantity, rotations, mirror, outline, holes }) => [
        id,
        quantity,
        rotations,
        mirror,
        Math.round(areaWithHoles(outline, holes)),
      ]),
    });
    expect(gist(again)).toEqual(gist(job));
    expect(library.verify(again, result).faults).toEqual([]);
  });

  test('is written to files of the same names', () => {
    const names = ENDINGS.flatMap((ending) => library.render(job, result, `nest.${ending}`).map(({ name }) => name));
    expect(names.sort()).toEqual(SURFACES.caa11fd.outputs[kind]);
  });

  test('goes on from its result, and gives every field that the result had', async () => {
    const args = ['solve', fixture(`${kind}.job.json`), '--start', fixture(`${kind}.result.json`), '-q'];
    const { status, stdout } = await islenest([...args, '--generations', '1', '--population', '6', '--threads', '1'], {
      cwd: scratch(),
    });
    const next = JSON.parse(stdout);
    const leftOut = ({ unplaced }) => unplaced.reduce((sum, { quantity }) => sum + quantity, 0);
    expect(status).toBe(leftOut(next) > 0 ? 3 : 0);
    expect(leftOut(next)).toBeLessThanOrEqual(leftOut(result));
    expect(library.verify(job, next).faults).toEqual([]);
    for (const part of [
      (all) => all,
      (all) => all.stats,
      (all) => all.sheets[0],
      (all) => all.sheets[0].placements[0],
    ]) {
      expect(Object.keys(part(next))).toEqual(expect.arrayContaining(Object.keys(part(result))));
    }
  });
});

describe.each(Object.entries(unzipped('runs-e7256e8.json.gz')))('the %s example as e7256e8 ran it', (_, ran) => {
  const { job, result } = ran;
  const inspect = async (files, ...args) =>
    JSON.parse((await islenest(['inspect', ...args, '--json'], { cwd: scratch(files) })).stdout);

  test('opens whole, and its result is still valid', async () => {
    const file = join(scratch({ 'job.json': job }), 'job.json');
    expect(JSON.parse(JSON.stringify(await library.readJob(file)))).toEqual(job);
    expect(parseResult(result)).toEqual(result);
    expect(library.verify(job, result).faults).toEqual([]);
  });

  test('is read from the same files and flags as the same job', async () => {
    // A result names its parts by their ids, so their order is free.
    const byId = ({ parts, ...rest }) => ({ ...rest, parts: parts.toSorted((a, b) => a.id.localeCompare(b.id)) });
    expect(byId(await inspect(ran.files, ...ran.flags))).toMatchObject(byId(job));
  });

  test('is written to files of the same names, with the same columns and offcuts', () => {
    const endings = ['json', 'offcuts.json', 'csv', 'dxf', 'svg', 'plt', 'pdf', 'preview.svg'];
    const files = endings.flatMap((ending) => library.render(job, result, `nest.${ending}`, ran.options));
    expect(files.map(({ name }) => name).sort()).toEqual(ran.outputs);
    const content = (wanted) => files.find(({ name }) => name === wanted).content;
    const columns = (csv) => csv.split(/\r?\n/)[0].split(',');
    expect(columns(content('nest.csv')).slice(0, columns(ran.csv).length)).toEqual(columns(ran.csv));
    expect(JSON.parse(content('nest.offcuts.json'))).toMatchObject(ran.offcuts);
  });

  test('left offcuts that the next job takes as its stock', async () => {
    const files = { 'job.json': { units: job.units, parts: job.parts }, 'left.offcuts.json': ran.offcuts };
    const { sheets } = await inspect(files, 'job.json', '--remnant', 'left.offcuts.json');
    expect(sheets).toMatchObject(ran.offcuts.sheets);
  });
});
