import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distanceToSegment, flattenAll } from '../../src/geometry/flatten.ts';
import { segmentsNear } from '../../src/job/segments.ts';
import { Solid } from '../../src/job/solid.ts';
import { line, read, readDxf, readSvg, rectangle } from './files.js';

const sides = (x, y, w, h) => [
  line(x, y, x + w, y),
  line(x + w, y + h, x + w, y),
  line(x + w, y + h, x, y + h),
  line(x, y, x, y + h),
];
const loose = (...boxes) => boxes.flatMap((box) => sides(...box)).join('');

test('loose lines chain in any order, however often each is drawn', () => {
  const all = [...sides(0, 0, 100, 50), ...sides(20, 20, 10, 10), ...sides(200, 0, 30, 30)];
  const property = fc.property(fc.shuffledSubarray(all, { minLength: 12 }), fc.shuffledSubarray(all), (once, again) => {
    expect(readDxf([...again, ...once].join('')).found).toMatchObject([{ area: 4900 }, { area: 900, quantity: 1 }]);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('gaps and overshoots close up to --gap, and a wider one is refused with its place', () => {
  const frame = (short) => line(0, 0, 100 - short, 0) + sides(0, 0, 100, 50).slice(1).join('');
  for (const short of [0.08, -0.08]) expect(readDxf(frame(short)).sizes).toEqual(['100x50']);
  const holed = frame(8) + rectangle(10, 10, 5, 5);
  expect(() => readDxf(holed)).toThrow(/not closed.*\(92, 0\).*gap of 8 mm/);
  expect(readDxf(holed, {}, { gap: 9 }).found).toMatchObject([{ size: '100x50', holes: 1 }]);
  expect(() => readDxf(frame(1), {}, { gap: 0.5 })).toThrow(/not closed/);
  expect(() => readDxf(frame(8) + rectangle(200, 0, 5, 5))).toThrow(/not closed.*--skip-broken/);
});

test('strokes shorter than the gap keep their shape', () => {
  const at = (i) => [5 * Math.cos((i * Math.PI) / 500), 5 * Math.sin((i * Math.PI) / 500)];
  const { found } = readDxf(Array.from({ length: 1000 }, (_, i) => line(...at(i), ...at(i + 1))).join(''));
  expect(found[0].area).toBeCloseTo(25 * Math.PI, 2);
});

test('lines that overlap in part are one line', () => {
  const { parts, sizes } = readDxf(line(0, 0, 60, 0) + line(40, 0, 100, 0) + sides(0, 0, 100, 50).slice(1).join(''));
  expect([sizes, parts[0].drawing.marks]).toEqual([['100x50'], []]);
});

test.each([
  [
    'a whole edge',
    [
      [0, 0, 100, 50],
      [100, 0, 60, 50],
    ],
    ['100x50', '60x50'],
  ],
  [
    'a stretch of an edge',
    [
      [0, 0, 100, 50],
      [100, 0, 60, 30],
    ],
    ['100x50', '60x30'],
  ],
  [
    'a corner',
    [
      [0, 0, 100, 50],
      [100, 50, 60, 30],
    ],
    ['100x50', '60x30'],
  ],
  [
    'edges around waste',
    [
      [0, 0, 30, 10],
      [30, 0, 10, 30],
      [10, 30, 30, 10],
      [0, 10, 10, 30],
    ],
    ['4 of 30x10'],
  ],
])('parts that share %s stay apart', (_, boxes, sizes) => {
  expect(readDxf(boxes.map((box) => rectangle(...box)).join('')).sizes).toEqual(sizes);
  expect(readDxf(loose(...boxes), {}, { rotations: 'any' }).found.map(({ area, quantity }) => area * quantity)).toEqual(
    sizes.length > 1 ? boxes.map(([, , w, h]) => w * h) : [1200],
  );
});

test('a line from edge to edge is a marking, and one that may be a common cut is told of', () => {
  for (const bend of [line(40, 0, 40, 50), line(0, 0, 100, 50, 'BEND')]) {
    const { sizes, parts } = readDxf(loose([0, 0, 100, 50]) + bend);
    expect([sizes, parts[0].drawing.marks.length]).toEqual([['100x50'], 1]);
  }
  expect(readDxf(loose([0, 0, 100, 50]) + line(0, 0, 100, 50)).warnings).toMatch(/divides two outlines/);
});

test('nesting tells parts from holes, and each marking goes to the part under it', () => {
  const rings = [0, 10, 20, 30].map((inset) => rectangle(inset, inset, 100 - 2 * inset, 100 - 2 * inset));
  const { parts, found, warnings } = readDxf(rings.join('') + line(22, 22, 28, 22) + line(12, 12, 18, 12));
  expect(found).toMatchObject([{ area: 3600 }, { area: 2000 }]);
  expect(parts.map(({ drawing }) => drawing.marks.length)).toEqual([0, 1]);
  expect(warnings).toMatch(/within no part, from \(12, 12\) to \(18, 12\)/);
});

test('layers and colours can be cut, marked or ignored', () => {
  const entities =
    rectangle(-9, -9, 300, 300, 'Frame') + rectangle(0, 0, 50, 50, 'Cut') + rectangle(5, 5, 9, 9, 'Etch');
  for (const options of [{ cutLayers: ['cut'] }, { ignoreLayers: ['FRAME'], markLayers: ['etch'] }]) {
    const { found, parts } = readDxf(entities, {}, options);
    expect([found[0].area, parts[0].drawing.marks[0].layer]).toEqual([2500, 'Etch']);
  }
  expect(readDxf(entities, {}, { ignoreLayers: ['fram'] }).warnings).toMatch(
    /nothing is on the layer "fram".*"Frame".*left out/s,
  );
  const coloured = '<rect width="50" height="50"/><circle cx="9" cy="9" r="4" stroke="rgb(0,0,255)"/>';
  expect(readSvg(coloured, { markLayers: ['#0000FF'] }).found[0].holes).toBe(0);
});

test('a marking that hangs over the edge is trimmed to the part', () => {
  const { parts } = readDxf(rectangle(0, 0, 50, 50) + line(40, 10, 60, 10, 'M'), {}, { markLayers: ['M'] });
  expect(parts[0].drawing.marks[0].curves[0].points).toEqual([
    [40, 10],
    [50, 10],
  ]);
});

test('copies are one type, and turned ones only where turning makes no difference', () => {
  const copies = ['', 'translate(100)', 'translate(300) rotate(90)', 'translate(500) scale(-1 1)']
    .map((transform) => `<path transform="${transform}" d="M0 0h40a9 9 0 010 18H9v20H0z"/>`)
    .join('');
  expect(readSvg(copies).parts.map(({ quantity }) => quantity)).toEqual([3, 1]);
  expect(readSvg(copies, { rotations: [0, 180] }).parts.map(({ quantity }) => quantity)).toEqual([2, 1, 1]);
});

test('an outline that crosses itself is refused, and holes that cross count as material', () => {
  expect(() => readSvg('<path d="M0 0L50 40V0L0 30z"/>')).toThrow(/crosses itself/);
  const { found, parts, warnings } = readDxf(
    rectangle(0, 0, 99, 99) + rectangle(9, 9, 20, 20) + rectangle(19, 19, 20, 20),
  );
  expect([found[0].holes, parts[0].drawing.cuts.length]).toEqual([0, 3]);
  expect(warnings).toMatch(/holes cross/);
});

test('outlines cover the curves of a part, stay within those of a remnant, and keep to the tolerance', () => {
  const size = fc.integer({ min: -25, max: 25 });
  const property = fc.property(
    size,
    size,
    size,
    fc.constantFrom(0.01, 0.2),
    fc.boolean(),
    (a, b, c, tolerance, flip) => {
      const body = `<g transform="scale(${flip ? -1 : 1} 1)"><path d="M0 0C60 ${a} 90 ${b} 200 0q${c} 50 0 100a120 40 0 0 ${+flip} -200 0z"/><ellipse cx="99" cy="50" rx="20" ry="9"/></g>`;
      const file = `<svg viewBox="0 0 999 999" width="999mm">${body}</svg>`;
      const { parts, job } = read({ 'a.svg': file, 'b.svg': file }, { tolerance, remnants: [{ file: 'b.svg' }] });
      const points = parts[0].drawing.cuts.flatMap((loop) =>
        flattenAll(
          loop.flatMap(({ curves }) => curves),
          0.002,
        ),
      );
      for (const [rings, inside] of [
        [[parts[0].outline, ...parts[0].holes], true],
        [[job.sheets[0].outline, ...job.sheets[0].defects], false],
      ]) {
        const solid = new Solid(rings);
        const { from, to } = solid.segments;
        const faults = points.filter((point) => {
          const away = Math.min(
            ...segmentsNear(solid.segments, point, point, tolerance).map((i) =>
              distanceToSegment(point, from[i], to[i]),
            ),
          );
          return away > tolerance || (away > 1e-6 && solid.contains(point) !== inside);
        });
        expect(faults).toEqual([]);
      }
    },
  );
  fc.assert(property, { seed: 2, numRuns: 15 });
});
