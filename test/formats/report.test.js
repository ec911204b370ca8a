import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { summaryLines } from '../../cli/deliver.ts';
import { isSheetOf, renderOutput } from '../../src/formats/outputs/outputs.ts';
import { boundsOf, heightOf, lengthOf } from '../../src/geometry/ring.ts';
import { offcutsOf } from '../../src/job/offcuts.ts';
import { parseJob } from '../../src/job/parse-job.ts';
import { intrudes, PlacedSolid, Solid } from '../../src/job/solid.ts';
import { islenest, run, scratch } from '../support/cli.js';
import { plainShape, rectangle, seeded } from '../support/jobs.js';
import { boxLayout, layoutOf } from '../support/layouts.js';
import { read, tool } from './files.js';

const PARTS = [
  { id: '=1+1', material: 'S235 3', outline: rectangle(100, 60), holes: [rectangle(10, 10, 5, 5)] },
  { id: '007', material: 'S235 3', outline: rectangle(50, 20) },
  { id: 'Deckel, "groß"', material: 'Al/Mg 1.5', outline: rectangle(100, 100) },
];
const [steel, alloy] = [
  [
    { part: '=1+1', x: 0, y: 0 },
    { part: '007', x: 0, y: 60 },
  ],
  [{ part: PARTS[2].id, x: 0, y: 0 }],
];
const sheets = [{ id: 'board', length: 100, width: 100, cost: 69 }];
const { job, result } = layoutOf({ parts: PARTS, sheets }, steel, steel, alloy, steel);
result.warnings = ['boxes were packed'];
const written = (name, options) => renderOutput(job, result, name, options);

test('the CSV gives figures by material and pattern, and shares the cost out by area', () => {
  const rows = parse(written('r.csv')[0].content, { bom: true, columns: true });
  expect(rows.map(({ row }) => row).join()).toBe('total,material,material,pattern,pattern,part,part,part,warning');
  expect(rows[0]).toMatchObject({ sheets: '4', pieces: '7', cost: '276' });
  expect(rows[1]).toMatchObject({
    material: 'S235 3',
    'yield %': '69',
    'offcut area': '9000',
    'cut length': '1500',
    pierces: '9',
  });
  expect(rows[3]).toMatchObject({ pattern: '1', sheets: '3', 'sheet numbers': 'sheets 1–2, 4' });
  expect(rows.slice(5, 8).map((row) => [row.part, row['cost each'], row.cost])).toEqual([
    ["'=1+1", '59', '177'],
    ["'007", '10', '30'],
    [PARTS[2].id, '69', '69'],
  ]);
});

test('the summary and the preview show each pattern once, by material', () => {
  const stats = { seconds: 1, generations: 2, stoppedBy: 'time', rejected: 2 };
  expect(summaryLines(job, { ...result, stats }).slice(1)).toEqual([
    '  S235 3: density 69.00 %, 3 sheets, 6 pieces',
    '    Pattern 1 × 3 (sheets 1–2, 4): board, S235 3, 100 × 100, 2 pieces',
    '  Al/Mg 1.5: density 100.00 %, 1 sheet, 1 piece',
    'warning: boxes were packed',
    'warning: the search dropped 2 layouts that failed the check',
  ]);
  const [{ content }] = written('n.preview.svg');
  expect(content.match(/<use /g)).toHaveLength(3);
  expect(content).toMatch(/boxes were packed.*S235 3: density.*Pattern 1 × 3.*Al\/Mg 1.5: density/s);
});

test('files are numbered by sheet, or on request named by material, pattern and count', () => {
  const names = (options) => written('out/n.dxf', options).map(({ name }) => name);
  expect(names()).toEqual([1, 2, 3, 4].map((number) => `out/n-${number}.dxf`));
  expect(names({ perPattern: true })).toEqual(['out/n-S235_3-p1-x3.dxf', 'out/n-Al_Mg_1.5-p2-x1.dxf']);
  for (const name of [...names(), ...names({ perPattern: true })]) expect(isSheetOf('out/n.dxf', name)).toBe(true);
  expect(isSheetOf('out/n.dxf', 'out/n-old.dxf')).toBe(false);
  expect(() => written('n.dxf', { minOffcut: { length: 0, width: 1 } })).toThrow(
    'minOffcut.length must be more than 0',
  );
});

test('the PDF lists guillotine cuts with their measures, also where the result has none', async (context) => {
  const saw = boxLayout(
    [
      [0, 0, 37, 100],
      [40, 0, 60, 42],
    ],
    { cuts: 'guillotine', spacing: 3 },
  );
  const file = join(scratch({ 'n.pdf': renderOutput(saw.job, saw.result, 'n.pdf')[0].content }), 'n.pdf');
  const { stdout } = await run(tool(context, ['pdftotext'], ['-v']), ['-layout', file, '-']);
  expect(stdout).toMatch(/1a: 60 × 55.*1 +1 +↕ +37 +100 .*2 +– +↔ +42 +60.*saw cuts/s);
});

const sizesOf = ({ job, result }, least) =>
  offcutsOf(job, result.sheets[0], least).map(({ outline, area }) => [
    lengthOf(boundsOf(outline)),
    heightOf(boundsOf(outline)),
    area,
  ]);

test('an offcut keeps its distance, leaves out what is too narrow, and is whole unless a saw parts it', () => {
  const boxes = [[0, 0, 58, 48]];
  expect(sizesOf(boxLayout(boxes, { spacing: 2 }))).toEqual([[100, 100, 7000]]);
  expect(sizesOf(boxLayout(boxes, { spacing: 2 }), { length: 45, width: 45 })).toEqual([[100, 50, 5000]]);
  expect(sizesOf(boxLayout(boxes, { spacing: 2 }), { length: 40, width: 101 })).toEqual([]);
  expect(sizesOf(boxLayout(boxes, { spacing: 2, cuts: 'guillotine' }))).toEqual([
    [100, 50, 5000],
    [40, 48, 1920],
  ]);
});

test('offcuts are sound stock that holds no piece, with the defects that lie on them', () => {
  const piece = fc.record({
    shape: plainShape,
    x: fc.nat(80),
    y: fc.nat(80),
    rotation: fc.nat(359),
    mirrored: fc.boolean(),
  });
  const property = fc.property(
    fc.array(piece, { minLength: 1, maxLength: 12 }),
    fc.integer({ min: 2, max: 30 }),
    (drawn, side) => {
      const defects = [rectangle(3, 3, 95, 95)];
      const fields = {
        parts: drawn.map(({ shape }, i) => ({ id: `p${i}`, ...shape })),
        sheets: [{ ...sheets[0], defects }],
      };
      const { job, result } = layoutOf(
        fields,
        drawn.map(({ shape, ...pose }, i) => ({ part: `p${i}`, ...pose })),
      );
      const minOffcut = { length: side, width: side };
      const stock = JSON.parse(renderOutput(job, result, 'r.offcuts.json', { minOffcut })[0].content).sheets;
      if (stock.length > 0) parseJob({ ...job, sheets: stock });
      for (const { outline, defects: gaps } of offcutsOf(job, result.sheets[0], minOffcut)) {
        const rest = new PlacedSolid(new Solid([outline, ...gaps.filter((gap) => gap !== job.sheets[0].defects[0])]));
        for (const [i, placement] of result.sheets[0].placements.entries()) {
          const { outline, holes } = job.parts[i];
          expect(intrudes(new PlacedSolid(new Solid([outline, ...holes]), placement), rest, 1e-3)).toBe(false);
        }
        if (rest.solid.contains([96, 96])) expect(gaps).toContainEqual(defects[0]);
      }
    },
  );
  fc.assert(property, seeded(Number(process.env.ISLENEST_FUZZ_RUNS ?? 40)));
});

test('offcuts come back with their material and count, and only in their own units', () => {
  const files = { 'left.offcuts.json': written('a/left.offcuts.json')[0].content };
  const next = (units) =>
    read(
      { ...files, 'job.json': JSON.stringify({ units, parts: [PARTS[1]] }) },
      { remnants: [{ file: 'left.offcuts.json' }] },
    );
  expect(next('mm').job.sheets).toMatchObject([{ id: 'left-1a', quantity: 3, material: 'S235 3' }]);
  expect(() => next('in')).toThrow('left.offcuts.json: its offcuts are in "mm", but the job is in "in"');
});

test('the offcut of one run is filled by the next', async () => {
  const order = (id, length, width, quantity) =>
    JSON.stringify({ units: 'mm', parts: [{ id, quantity, outline: rectangle(length, width) }] });
  const folder = scratch({ 'first.json': order('door', 600, 300, 1), 'second.json': order('tile', 200, 200, 6) });
  const [first, second, rest] = ['first.json', 'second.json', 'rest.offcuts.json'].map((name) => join(folder, name));
  const quick = ['--generations', '1', '--algorithm', 'ga', '--population', '4', '--threads', '1'];
  await islenest(['solve', first, '--sheet', '800x500', '--min-offcut', '200', '--out', rest, ...quick]);
  const { stdout } = await islenest(['solve', second, '--remnant', rest, ...quick]);
  const filled = JSON.parse(stdout);
  expect(filled.sheets.map(({ stock, placements }) => [stock, placements.length])).toEqual([['rest-1a', 5]]);
  expect(filled.unplaced).toMatchObject([{ quantity: 1 }]);
});

test('a file at true scale warns when it takes the unit for millimetres', () => {
  const warningsOf = (units, name) => {
    const warnings = [];
    renderOutput({ ...job, units }, result, name, { onWarning: (message) => warnings.push(message) });
    return warnings.join();
  };
  expect(warningsOf('ell', 'n.dxf')).toMatch(/"ell" is not known.*millimetres/);
  expect(warningsOf(undefined, 'n.svg')).toMatch(/no "units"/);
  expect(warningsOf('in', 'n.dxf') + warningsOf(undefined, 'n.preview.svg')).toBe('');
});

test('a file of offcuts is stock however it is given, and an empty one says so', () => {
  const order = { 'job.json': JSON.stringify({ units: 'mm', parts: [PARTS[1]] }) };
  const files = { ...order, 'a.offcuts.json': written('a.offcuts.json')[0].content };
  for (const options of [{}, { stock: ['a.offcuts.json'] }])
    expect(read(files, options).job.sheets).toMatchObject([{ id: 'a-1a' }]);
  const [none] = written('b.offcuts.json', { minOffcut: { length: 90, width: 90 } });
  expect(() => read({ ...order, [none.name]: none.content })).toThrow('b.offcuts.json: it holds no offcuts');
});
