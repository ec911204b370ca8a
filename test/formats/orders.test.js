import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { islenest, ROOT, run, scratch } from '../support/cli.js';
import { outside } from '../support/outside.js';
import { dxf, EXAMPLES, python, read, rectangle, svg } from './files.js';

const FILES = { 'Größe.dxf': dxf(rectangle(0, 0, 40, 20)), 'b.svg': svg('<circle r="9"/><circle cx="30" r="9"/>') };
const LIST = 'file,quantity,rotations,mirror\nGröße.dxf,3,"0,180",yes\nb.svg,2,any,\n';
const QUICK = ['--generations', '1', '--population', '6', '--threads', '1', '--algorithm', 'ga', '-q'];

test.each([
  ['commas', LIST],
  ['numbers as exponents and in full width', LIST.replace(',3,', ',3.00E+00,').replace(',2,', ',２,')],
  [
    'a title, empty rows and semicolons',
    '\ufeffOrder 7, urgent;;\r\n;;\r\n QTY ;Mirror;File Name;Rotations\r\n3,00;TRUE;größe.DXF;0,180\r\n;;\r\n2;;b;ANY\r\n5;;Total;',
  ],
  ['tabs in UTF-16', Buffer.from(`\ufeff${LIST.replace('"0,180"', '0° 180°').replaceAll(',', '\t')}`, 'utf16le')],
  ['a legacy code page', Buffer.from(`sep=,\r${LIST.replaceAll('\n', '\r')}`, 'latin1')],
  ['no headings, and Windows paths', 'C:\\parts\\Größe.dxf|3|0 180|1\nb.svg|2|any'],
])('an order list with %s is read', (_, list) => {
  expect(read({ 'order.csv': list, ...FILES }).parts).toMatchObject([
    { id: 'Größe', quantity: 3, rotations: [0, 180], mirror: true },
    { id: 'b', quantity: 4, rotations: 'any', mirror: false },
  ]);
});

test.each([
  ['file,qty\nb.svg,1.000', /line 2: the quantity.*"1.000"/],
  ['file,qty\nb.svg,', /line 2: "b.svg" has no quantity/],
  ['file,how many\nb.svg,4', /no column is headed "quantity"/],
  ['file,qty,rotations\nb.svg,1,0,180', /line 2: it has more cells/],
  ['file,qty,mirror\nb.svg,1,maybe', /line 2: mirror/],
  ['file,qty\n../secret.json,1', /line 2: "..\/secret.json" is not among the files given/],
])('the order list %j is refused', (list, cause) => {
  expect(() => read({ 'order.csv': list, ...FILES })).toThrow(cause);
});

test('folders, lists and files make one job, and no output is written over any of them', async () => {
  const cwd = scratch({ 'order.csv': 'file,qty\nPARTS\\B.svg,2', 'n-2.dxf': FILES['Größe.dxf'] });
  mkdirSync(join(cwd, 'parts'));
  for (const [name, text] of Object.entries({ ...FILES, 'notes.md': '' }))
    writeFileSync(join(cwd, 'parts', name), text);
  const { stdout, stderr } = await islenest(['inspect', 'order.csv', 'parts', '-o', 'seen.svg'], { cwd });
  expect(stdout).toMatch(/2 part types, 5 pieces.*units: mm.*40 × 20/s);
  expect(stderr).toMatch(/warning: parts: .*notes.md/);
  expect(readdirSync(cwd)).toContain('seen.svg');
  for (const [input, out] of [
    ['order.csv', 'parts/b.svg'],
    ['n-2.dxf', 'n.dxf'],
  ]) {
    const refusal = await islenest(['solve', input, '--width', '99', '-o', out], { cwd });
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringMatching(/is an input/) });
  }
});

test('an order is nested on remnants from a drawing, with a file for each sheet', async () => {
  const cwd = scratch({ 'offcut.dxf': dxf(rectangle(50, 50, 420, 330) + rectangle(90, 90, 20, 20)), 'n.dxf': '' });
  const job = [join(EXAMPLES, 'order.csv'), '--remnant', 'offcut.dxf:3', '--spacing', '2'];
  const solved = await islenest(['solve', ...job, ...QUICK, '-o', 'n.dxf', '-o', 'n.json'], { cwd });
  expect(solved).toMatchObject({ status: 0, stderr: expect.stringMatching(/n.dxf was there before/) });
  expect(readdirSync(cwd)).toEqual(expect.arrayContaining(['n-1.dxf', 'n-2.dxf']));
  const { stdout } = await islenest(['inspect', ...job, '--json'], { cwd });
  expect(JSON.parse(stdout).sheets).toMatchObject([{ id: 'offcut', quantity: 3, defects: [expect.any(Array)] }]);
  writeFileSync(join(cwd, 'job.json'), stdout);
  expect((await islenest(['verify', 'job.json', 'n.json'], { cwd })).status).toBe(0);
});

test('a job keeps its drawings through JSON, and is refused if an outline is changed without its drawing', () => {
  const { job } = read(FILES);
  expect(read({ 'job.json': JSON.stringify(job) }).parts).toEqual(JSON.parse(JSON.stringify(job.parts)));
  job.parts[0].outline = job.parts[1].outline;
  expect(() => read({ 'job.json': JSON.stringify(job) })).toThrow(/"drawing" does not match/);
});

test('the outside drawing cases all hold', async (context) => {
  const args = [outside(context, 'tools/check-cases'), outside(context, 'cases/drawings')];
  const { stdout, status } = await run(python(context), [...args, process.execPath, join(ROOT, 'dist/cli/main.js')]);
  expect(status, stdout).toBe(0);
});
