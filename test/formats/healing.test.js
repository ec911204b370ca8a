import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flattenAll } from '../../src/geometry/flatten.ts';
import { boundsOf } from '../../src/geometry/ring.ts';
import { circle, dxf, line, polygon, read, readDxf, readSvg, rectangle } from './files.js';

const CORNERS = [
  [0, 0],
  [120, 0],
  [150, 60],
  [70, 90],
  [0, 70],
];
const AREA = 10_700;
const HOLE = circle(60, 40, 5);

/** The sides of the pentagon, each made longer or shorter at its two ends. */
function sides(extras) {
  return CORNERS.map(([x, y], i) => {
    const [toX, toY] = CORNERS[(i + 1) % 5];
    const at = (along) => [x + (toX - x) * along, y + (toY - y) * along];
    const length = Math.hypot(toX - x, toY - y);
    return line(...at(-extras[2 * i] / length), ...at(1 + extras[2 * i + 1] / length));
  });
}

const cutBox = ({ drawing }) =>
  boundsOf(
    flattenAll(
      drawing.cuts.flat(2).flatMap(({ curves }) => curves),
      0.01,
    ),
  );

test('lines that overshoot or fall short of their corners meet there', () => {
  const extras = fc.array(fc.constantFrom(0, 0.3, 1, -0.3, -0.8), { minLength: 10, maxLength: 10 });
  const property = fc.property(extras, (lengths) => {
    const { found, parts } = readDxf(sides(lengths).join('') + HOLE);
    expect(found).toMatchObject([{ size: '150x90', holes: 1 }]);
    expect(Math.abs(found[0].area + 25 * Math.PI - AREA)).toBeLessThan(2);
    expect(cutBox(parts[0]).maxX).toBeCloseTo(150, 1);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
  expect(readDxf(sides(Array(10).fill(6)).join('') + HOLE).found).toMatchObject([{ size: '150x90', holes: 1 }]);
});

test.each([
  [
    'an arc and a line',
    '<path d="M-1 0H101M99.98 -1.5A50 50 0 1 1 0.02 -1.5" />',
    '<path d="M0 0A50 50 0 0 0 100 0z"/>',
  ],
  ['a path that passes its start', '<path d="M-2 0H80V50H0V-2"/>', '<path d="M0 0H80V50H0z"/>'],
  ['a curve that crosses its start', '<path d="M-1 0H80C80 60 0 60 0 -1"/>', '<path d="M0 0H80C80 60 0 60 0 -1z"/>'],
  [
    'a circle with tabs',
    '<path d="M1 30A30 30 0 0 0 1 -30M-1 -30A30 30 0 0 0 -1 30"/>',
    '<path d="M1 30A30 30 0 0 0 1 -30H-1A30 30 0 0 0 -1 30z"/>',
  ],
  ['a spur', '<path d="M0 0H85H80V50H0z"/>', '<path d="M0 0H80V50H0z"/>'],
  ['a hair', '<path d="M0 0H40L40.01 -9L40.02 0H80V50H0z"/>', '<path d="M0 0H80V50H0z"/>'],
  ['a knot', '<path d="M0 0H82L80 -2V50H0z"/>', '<path d="M0 0H80V50H0z"/>'],
])('%s is mended, in the outline and in what is cut', (_, drawn, meant) => {
  const [{ found, parts, kinds }, right] = [readSvg(drawn), readSvg(meant)];
  expect(Math.abs(found[0].area / right.found[0].area - 1)).toBeLessThan(0.005);
  expect(Math.abs(cutBox(parts[0]).maxX - cutBox(parts[0]).minX - cutBox(right.parts[0]).maxX)).toBeLessThan(0.1);
  expect([found.length, kinds]).toEqual([1, ['healed']]);
});

test('a gap is closed in a large part and refused in a small one', () => {
  const open = (size) => readSvg(`<path d="M1.5 0H${size}V${size}H0V1.5"/>`);
  expect(open(400).warnings).toMatch(/a gap in an outline, 2.121 mm at \(0, 0\): it is closed/);
  expect(() => open(20)).toThrow(/not closed/);
});

test('a hinge of parallel slits and a stitched line stay open', () => {
  const slits = [50, 51, 52, 53].flatMap((x) => [line(x, 5, x, 45), line(x, 47, x, 95)]).join('');
  const stitches = [10, 13, 16, 19].flatMap((u) => [
    line(u, 9, u + 2, 9),
    line(u, 22, u + 2, 22),
    line(9, u, 9, u + 2),
    line(22, u, 22, u + 2),
  ]);
  expect(readDxf(rectangle(0, 0, 100, 100) + slits + stitches.join('')).found).toMatchObject([{ holes: 0 }]);
});

const LOWER = line(0, 0, 30, -40) + line(30, -40, 150, -50) + line(150, -50, 200, 0);
const UPPER = line(150, 50, 30, 40) + line(30, 40, 0, 0);

test.each([
  ['a wide gap', sides([-15, ...Array(9).fill(0)]).join('') + HOLE],
  ['a wide gap at every corner', sides(Array(10).fill(-5)).join('') + HOLE],
  ['long overshoots', sides(Array(10).fill(40)).join('') + HOLE],
  ['a missing side', line(0, 0, 120, 0) + line(120, 0, 120, 90) + line(120, 90, 0, 90) + HOLE],
  ['a centre line in its own pen', LOWER + UPPER + line(-15, 0, 215, 0)],
  ['a centre line from tip to tip', LOWER + UPPER + line(0, 0, 200, 0)],
  ['a centre line in another colour', `${LOWER + UPPER + line(-15, 0, 215, 0)} 62 3 `],
  ['a dashed centre line', `${LOWER + UPPER + line(-15, 0, 215, 0)} 6 CENTER `],
  ['a crossing', polygon([0, 0, 150, 90, 150, 0, 0, 70]) + circle(20, 35, 5)],
])('an outline with %s leaves neither holes nor a half as parts', (_, entities) => {
  const whole = rectangle(500, 0, 40, 30);
  expect(() => readDxf(entities + whole)).toThrow(/(not closed|crosses itself).*\(-?\d/);
  const { sizes, doubts } = readDxf(entities + whole, {}, { skipBroken: true });
  expect([sizes, doubts.find(({ kind }) => kind === 'broken').lines.length > 0]).toEqual([['40x30'], true]);
});

test('with --skip-broken, a file with no whole part does not stop the others', () => {
  const files = { 'a.dxf': dxf(LOWER + UPPER), 'b.dxf': dxf(rectangle(0, 0, 9, 9)) };
  expect(read(files, { skipBroken: true })).toMatchObject({
    sizes: ['9x9'],
    warnings: expect.stringMatching(/a.dxf.*left out/),
  });
});

test('dimensions and centre lines on the same layer do not break a part', () => {
  const dimensions = [
    [0, -1, 0, -12],
    [120, -1, 120, -12],
    [0, -10, 120, -10],
    [151, 0, 165, 0],
    [151, 90, 165, 90],
    [163, 0, 163, 90],
    [-9, 40, 159, 40],
  ];
  const entities = sides(Array(10).fill(0)).join('') + HOLE + dimensions.map((ends) => line(...ends)).join('');
  expect(readDxf(entities).found).toMatchObject([{ size: '150x90', holes: 1 }]);
});

test('a hole that does not close is told of, with the gap that closes it', () => {
  const body = '<rect width="90" height="90"/><path d="M25 20H50V50H20V25"/>';
  const [doubt] = readSvg(body).doubts;
  expect(doubt.message).toMatch(/a hole is not closed.*\(25, 20\)/);
  expect(readSvg(body, doubt.changes[0].options).found[0].holes).toBe(1);
});

test.each([
  ['front', ([u, v]) => [u, 7, v], [0, -1, 0], [40, 30, -7]],
  ['side', ([u, v]) => [7, u, v], [1, 0, 0], [40, 30, 7]],
  ['slanted', ([u, v]) => [u, 0.6 * v, 0.8 * v], [0, -0.8, 0.6], [40, 30, 0]],
])('a sketch in the %s plane is turned flat', (_, inSpace, normal, centre) => {
  const tags = (code, vector) => vector.map((value, axis) => `${code + 10 * axis} ${value}`).join(' ');
  const outline = CORNERS.map(
    (corner, i) => `0 LINE ${tags(10, inSpace(corner))} ${tags(11, inSpace(CORNERS[(i + 1) % 5]))}`,
  ).join(' ');
  const { found, parts, kinds } = readDxf(`${outline} 0 CIRCLE ${tags(10, centre)} 40 5 ${tags(210, normal)}`);
  expect([found, kinds]).toMatchObject([[{ size: '150x90', holes: 1 }], ['plane']]);
  expect(parts[0].drawing.cuts[0][0].curves[0].centre.map(Math.round)).toEqual([40, 30]);
  expect(() => readDxf(`${outline} ${circle(40, 30, 5)}`)).toThrow(/not flat/);
});

test('any scribble gives sound parts or is refused in the words of the drawing', () => {
  const at = fc.tuple(fc.nat(6), fc.constantFrom(0, 0, 0, 0.05, 0.4, -1)).map(([step, slip]) => 20 * step + slip);
  const numbers = (count) => fc.array(at, { minLength: count, maxLength: count });
  const shape = fc.oneof(
    numbers(4).map((ends) => line(...ends)),
    numbers(8).map((corners) => polygon(corners).replace('70 1', '70 0')),
    numbers(6).map(polygon),
    numbers(4).map((box) => rectangle(...box)),
    numbers(3).map(([x, y, r]) => circle(x, y, r / 3)),
    numbers(4).map(([x, y, r, end]) => `0 ARC 10 ${x} 20 ${y} 40 ${r} 50 0 51 ${3 * end} `),
  );
  const styled = fc.tuple(shape, fc.constantFrom('', '', '', '62 1 ', '6 DASHED ')).map((words) => words.join(''));
  const property = fc.property(
    fc.array(styled, { minLength: 1, maxLength: 12 }),
    fc.boolean(),
    (entities, skipBroken) => {
      let outcome;
      try {
        outcome = `${readDxf(entities.join(''), {}, { skipBroken, onOverview() {} }).parts.length} parts`;
      } catch (error) {
        outcome = `${error.name} ${error.message}`;
      }
      expect(outcome).toMatch(/^[1-9]\d* parts|^InputError a.dxf: (an outline|it has no|a dashed seam)/);
    },
  );
  fc.assert(property, { seed: 4, numRuns: Number(process.env.ISLENEST_FUZZ_RUNS ?? 150) });
});
