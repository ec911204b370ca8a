// Stripes, checks, folds and a piece's own spacing, from the options and the garment file to the cutter's files.
import { describe, expect, test } from 'vitest';
import { jobFromFiles } from '../../dist/src/formats/jobs/read-job.js';
import { Marker } from '../../dist/src/formats/outputs/marker.js';
import { renderOutput } from '../../dist/src/formats/outputs/outputs.js';
import { inUnits } from '../../dist/web/server/threads/in-units.js';

const text = (words) => [0, 'TEXT', 8, 1, 10, 0, 20, 0, 40, 5, 1, words];
const line = (layer, x, y, toX, toY) => [0, 'LINE', 8, layer, 10, x, 20, y, 11, toX, 21, toY];
const outline = (...points) => [
  0,
  'LWPOLYLINE',
  8,
  1,
  90,
  points.length,
  70,
  1,
  ...points.flatMap(([x, y]) => [10, x, 20, y]),
];
const WEDGE = outline([0, 0], [400, 0], [400, 200], [0, 100]);
const piece = (name, quantity, ...more) => [
  ...[0, 'BLOCK', 8, 1, 2, name, 70, 0, 10, 0, 20, 0],
  ...[WEDGE, line(7, 50, 50, 300, 50), ...more].flat(),
  ...[`Piece Name: ${name}`, 'Size: M', `Quantity: ${quantity}`].flatMap(text),
  ...[0, 'ENDBLK'],
];
const FOLD = line(6, 0, 0, 400, 0);
const CROSS = [line(9, 10, 30, 390, 30), line(10, 120, 10, 120, 90)];

const fileOf = (name, content) => ({ name, bytes: new TextEncoder().encode(content) });
function read(pieces, options) {
  const header = ['Style Name: Top', 'Sample Size: M', 'Units: METRIC'].flatMap(text);
  const tags = [0, 'SECTION', 2, 'BLOCKS', ...pieces.flat(), 0, 'ENDSEC', 0, 'SECTION', 2, 'ENTITIES', ...header];
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const file = fileOf('top.dxf', [...tags, 0, 'ENDSEC', 0, 'EOF', ''].join('\n'));
  return { ...jobFromFiles([file], { width: 1000, ...options, onWarning }), said: warnings.join('\n') };
}
const readJson = (job, options) => jobFromFiles([fileOf('job.json', JSON.stringify(job))], options);
const sheetOf = (placements) => ({
  stock: 'strip',
  width: 1000,
  length: 2000,
  placements: placements.map(([part, x, y]) => ({ part, x, y, rotation: 0, mirrored: false })),
});
const resultOf = (sheet) => ({ format: 'islenest-result/1', density: 0.1, sheets: [sheet], unplaced: [], history: [] });
const BOX = {
  id: 'box',
  rotations: [0],
  outline: [
    [0, 0],
    [100, 0],
    [100, 50],
    [0, 50],
  ],
};

describe('match points', () => {
  test('come from the reference lines, and are mirrored with the other hand', () => {
    const { parts, said } = read([piece('Leg', '1,1', ...CROSS), piece('Belt', 1)], { repeat: [100, 80] });
    expect(parts.map(({ match }) => match)).toEqual([{ at: [120, 30] }, { at: [120, 170] }, undefined]);
    expect(said).toMatch(/piece "Belt": there is no match point/);
  });

  test('a point on a reference layer goes before the lines, and a lone line fixes one axis', () => {
    const point = [0, 'POINT', 8, 9, 10, 200, 20, 30];
    const { parts, said } = read([piece('A', 1, CROSS[0], point), piece('B', 1, CROSS[1])], { repeat: [100, 80] });
    expect(parts.map(({ match }) => match)).toEqual([{ at: [200, 30] }, { at: [120, 50], along: 'x' }]);
    expect(said).toMatch(/"B": no reference line says where it meets the repeat across/);
  });

  test('are set by the name of a piece, and an unknown name is refused', () => {
    const options = { repeat: ['4in', 0], matchPoint: { leg: '25%x10' } };
    const { parts, strip } = read([piece('Leg', '1,1')], options);
    expect(parts.map(({ match }) => match.at)).toEqual([
      [100, 10],
      [100, 190],
    ]);
    expect(strip.repeat).toEqual({ x: 101.6 });
    expect(() => read([piece('Arm', 1)], options)).toThrow(/"leg", but the pieces are "Arm"/);
  });

  test('within each garment, every garment has its own parts, group and bundle letter', () => {
    const job = read([piece('A', 1, ...CROSS), piece('B', 1)], { repeat: [100, 0], match: 'garment', sizes: ['M:2'] });
    expect(job.parts.map(({ id, quantity, match }) => [id, quantity, match?.group])).toEqual([
      ['A #1', 1, 'Top M #1'],
      ['A #2', 1, 'Top M #2'],
      ['B', 2, undefined],
    ]);
    const sheet = sheetOf([
      ['A #2', 0, 0],
      ['A #1', 500, 0],
      ['B', 0, 300],
      ['B', 500, 300],
    ]);
    expect(new Marker(job).piecesOf(sheet).map(({ tag }) => tag)).toEqual(['M B', 'M A', 'M A', 'M B']);
  });
});

describe('folded fabric', () => {
  const pieces = [piece('Back', 1, FOLD), piece('Sleeve', '1,1')];

  test('keeps halves, and holds one piece of each pair', () => {
    const { parts } = read(pieces, { folds: 1, tilt: 2 });
    expect(parts.map(({ id, quantity, onFold }) => [id, quantity, onFold])).toEqual([
      ['Back', 1, true],
      ['Sleeve', 1, undefined],
    ]);
    expect(parts[0].rotations).toEqual([0, 180]);
    expect(parts[0].drawing.marks.map(({ layer }) => layer)).toEqual(['7']);
    expect(parts[0].outline.filter(([, y]) => y === 0)).toHaveLength(2);
  });

  test('what keeps to one way may lie on either fold of a tube, and in either hand', () => {
    const { parts } = read([piece('Front', 1, FOLD), piece('Sleeve', '1,1')], { folds: 2, oneWay: true });
    expect(parts).toMatchObject(Array(2).fill({ rotations: [0, 180], mirror: true, faces: 'forward' }));
  });

  test('a half whose fold runs across the grain is cut whole', () => {
    const { parts, said } = read([piece('Yoke', 1, line(6, 0, 0, 0, 100))], { folds: 1 });
    expect(parts[0].onFold).toBeUndefined();
    expect(said).toMatch(/its fold does not run along the grain/);
  });

  test('the knife leaves the fold out, and outputs of whole outlines are refused', () => {
    const [job, result] = [read(pieces, { folds: 1 }), resultOf(sheetOf([['Back', 0, 0]]))];
    const [{ content }] = renderOutput(job, result, 'top.cut', { labels: false });
    const moves = content.match(/X\d+Y\d+/g);
    expect(moves).toHaveLength(4);
    expect([moves[0], moves[3]].sort()).toEqual(['X0Y0', 'X1575Y0']);
    for (const name of ['top.blocks.dxf', 'top.print.pdf'])
      expect(() => renderOutput(job, result, name)).toThrow(/"Back" lies on a fold/);
  });
});

describe("a job's own fields", () => {
  const strip = { width: 254, folds: 1, repeat: { x: 50.8, origin: [25.4, 0] } };
  const job = { units: 'mm', strip, parts: [{ ...BOX, spacing: 12.7, match: { at: [25.4, 0] } }] };

  test('outlast another width, and follow shrinkage', () => {
    const { strip: wider, parts } = readJson(job, { width: 900, shrinkage: [{ along: 50, across: 0 }] });
    expect(wider).toEqual({ ...strip, width: 900 });
    expect(parts[0].match.at).toEqual([50.8, 0]);
  });

  test('are converted with the job', () => {
    const { strip: inches, parts } = inUnits(readJson(job), resultOf(sheetOf([])), 'in').job;
    expect(inches.repeat).toEqual({ x: 2, origin: [1, 0] });
    expect(parts[0]).toMatchObject({ spacing: 0.5, match: { at: [1, 0] } });
  });

  test('an offcut keeps the pattern where it lies', () => {
    const sheets = [{ id: 'strip', length: 2000, width: 1000, repeat: { x: 70 } }];
    const tall = { ...BOX, outline: BOX.outline.map(([x, y]) => [x, 20 * y]) };
    const [{ content }] = renderOutput(
      readJson({ units: 'mm', sheets, parts: [tall] }),
      resultOf(sheetOf([['box', 0, 0]])),
      'a.offcuts.json',
    );
    expect(JSON.parse(content).sheets[0].repeat).toEqual({ x: 70, origin: [-100, 0] });
  });
});
