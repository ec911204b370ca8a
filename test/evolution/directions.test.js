import { describe, expect, test } from 'vitest';
import { searchHere } from '../../bench/stepper.ts';
import { Marker } from '../../src/formats/outputs/marker.ts';
import { renderOutput } from '../../src/formats/outputs/outputs.ts';
import { facesForward, garmentsOf } from '../../src/job/directions.ts';
import { parseJob } from '../../src/job/parse-job.ts';
import { byPriority, priorityFaults } from '../../src/job/priorities.ts';
import { verifyLayout } from '../../src/job/verify.ts';
import { verifyOrder } from '../../src/job/verify-order.ts';
import { Markers } from '../../src/plans/markers.ts';
import { prepareProblem } from '../../src/problem/problem.ts';
import { mendDirections } from '../../src/refine/turning.ts';
import { carriedOver } from '../../web/page/nest/carry-over.ts';
import { flipped, nextAngle, withUnplaced } from '../../web/page/nest/hand-edit.ts';

const wedge = (length) => [
  [0, 0],
  [length, 0],
  [0, 10],
];
const piece = (name, size, quantity, length = 20, more = {}) => ({
  id: [name, size].filter(Boolean).join(' '),
  outline: wedge(length),
  quantity,
  rotations: [0, 180],
  faces: 'garment',
  garment: { style: 'coat', piece: name, size, each: 1 },
  ...more,
});
const marker = (...parts) => parseJob({ strip: { width: 10 }, parts });
const twoCoats = marker(piece('Front', 'M', 2), piece('Back', 'M', 2, 30));

/** Lays the pieces far apart. A name that ends with "<" faces backward. */
function laid(job, ...names) {
  const placements = names.map((name, i) => {
    const [part, isBack] = [name.replace('<', ''), name.endsWith('<')];
    return { part, x: 50 + 100 * i, y: 10 * isBack, rotation: 180 * isBack, mirrored: false };
  });
  const unplaced = job.parts
    .map(({ id, quantity }) => ({ part: id, quantity: quantity - placements.filter(({ part }) => part === id).length }))
    .filter(({ quantity }) => quantity > 0);
  const sheets = [{ stock: 'strip', width: 10, length: 100 * names.length, placements }];
  const result = { format: 'islenest-result/1', density: 0, sheets, unplaced, history: [] };
  return { ...result, density: verifyLayout(job, result).density };
}
const faultsOf = (job, ...names) => verifyLayout(job, laid(job, ...names)).faults.join();
const backward = ({ sheets }) => sheets[0].placements.filter((each) => !facesForward(each)).map(({ part }) => part);

describe('the check', () => {
  test('wants as many fronts turned as backs, of those that are placed', () => {
    expect(faultsOf(twoCoats, 'Front M', 'Front M<', 'Back M<', 'Back M')).toBe('');
    expect(faultsOf(twoCoats, 'Front M<', 'Back M')).toBe('');
    expect(faultsOf(twoCoats, 'Front M', 'Front M<', 'Back M', 'Back M')).toMatch(/face opposite ways/);
    expect(faultsOf(twoCoats, 'Front M<', 'Front M<', 'Back M')).toMatch(/face opposite ways/);
  });

  test('lets a piece of no size serve any garment that faces its way', () => {
    const job = marker(piece('Front', 'S', 1), piece('Front', 'L', 1), piece('Pocket', undefined, 2));
    expect(faultsOf(job, 'Front S', 'Front L<', 'Pocket<', 'Pocket')).toBe('');
    expect(faultsOf(job, 'Front L<', 'Pocket<', 'Pocket')).toBe('');
    expect(faultsOf(job, 'Front S', 'Front L<', 'Pocket', 'Pocket')).toMatch(/"Pocket"/);
  });

  test('keeps to the numbers of garments, and turns as one those that cannot be told apart', () => {
    const own = (name, number) =>
      piece(name, 'M', 1, 20, {
        id: name + number,
        garment: { style: 'coat', piece: name, size: 'M', each: 1, number },
      });
    const job = marker(own('Front', 1), own('Front', 2), own('Back', 1), own('Back', 2));
    expect(faultsOf(job, 'Front1<', 'Back1<', 'Front2', 'Back2')).toBe('');
    expect(faultsOf(job, 'Front1<', 'Back1', 'Front2', 'Back2<')).toMatch(/face opposite ways/);
    expect(garmentsOf(twoCoats)).toHaveLength(2);
    expect(garmentsOf(marker(piece('Front', 'M', 2), piece('Collar', 'M', 3)))).toHaveLength(1);
  });

  test('holds a one-way piece to its way, and refuses angles that face no way', () => {
    expect(faultsOf(marker(piece('Front', 'M', 1, 20, { faces: 'forward' })), 'Front M<')).toMatch(/must face forward/);
    expect(() => marker(piece('Front', 'M', 1, 20, { rotations: [0, 90] }))).toThrow(/"Front M".*near 0 or 180/);
    expect(() => marker(piece('Front', 'M', 1, 20, { rotations: [180] }))).toThrow(/"Front M".*at 0°/);
  });
});

describe('the search', () => {
  const solved = (job, generations, start) => {
    const result = searchHere(job, { seed: 1, generations, lanes: 1, population: 4 }, { work: 1e5, start });
    expect([verifyOrder(job, result, start).faults, result.stats.rejected ?? 0]).toEqual([[], 0]);
    return result;
  };

  test('turns one of two garments, whose wedges then fill the strip', () => {
    const result = solved(twoCoats, 3);
    expect(backward(result).sort()).toEqual(['Back M', 'Front M']);
    expect(result.density).toBeGreaterThan(0.95);
  });

  test('turns a garment back where taking turns nests badly', () => {
    const other = (name, length) => piece(name, 'L', 1, 0, { outline: wedge(length).map(([x, y]) => [-x, -y]) });
    const job = marker(piece('Front', 'M', 1), piece('Back', 'M', 1, 30), other('Front', 21), other('Back', 31));
    expect(solved(job, 0).density).toBeLessThan(0.7);
    const result = solved(job, 20);
    expect([0, 4]).toContain(backward(result).length);
    expect(result.density).toBeGreaterThan(0.9);
  });

  test('keeps garments whole through the subproblems and windows of a long marker', () => {
    const sizes = [...Array(12).keys()];
    const job = marker(...sizes.flatMap((i) => [piece('Front', `${i}`, 3, 20 + i), piece('Back', `${i}`, 3, 60 + i)]));
    const result = solved(job, 12);
    expect(result.history.map(({ by }) => by)).toContain('windows');
    // Wedges that all face one way fill half of the strip.
    expect(result.density).toBeGreaterThan(0.6);
  });

  test('gives the rest of a garment the way of its pinned piece', () => {
    const start = laid(twoCoats, 'Front M<');
    start.sheets[0].placements[0].pinned = true;
    expect(backward(solved(twoCoats, 2, start)).sort()).toEqual(['Back M', 'Front M']);
    expect(() => solved(twoCoats, 0, laid(twoCoats, 'Front M<', 'Front M<', 'Back M'))).toThrow(/opposite ways/);
  });

  test('keeps pins when a revised order counts other garments as turned, on the page too', () => {
    const coats = (plain, turned) =>
      marker(
        ...['Front', 'Back']
          .flatMap((name) => [
            piece(name, 'M', plain),
            piece(name, 'M', turned, 20, {
              id: `${name} M turned`,
              garment: { ...piece(name, 'M').garment, turned: true },
            }),
          ])
          .filter(({ quantity }) => quantity > 0),
      );
    const earlier = coats(1, 2);
    const start = laid(earlier, 'Front M turned<', 'Back M turned', 'Front M turned', 'Back M turned<', 'Front M<');
    for (const each of start.sheets[0].placements) each.pinned = true;
    for (const job of [coats(2, 1), coats(3, 0), coats(0, 3)]) {
      expect(solved(job, 0, start).sheets[0].placements.filter(({ pinned }) => pinned)).toHaveLength(5);
      expect(carriedOver(job, earlier, start.sheets, 'pins').lost).toEqual([]);
    }
    expect(() => solved(coats(1, 1), 0, start)).toThrow(/more often|opposite ways/);
  });

  test('chooses the hand of a one-way piece', () => {
    const outline = [...wedge(30).slice(0, 2), [20, 10], [10, 10]];
    const job = marker(piece('Front', 'M', 4, 20, { outline, faces: 'forward', mirror: true }));
    const { sheets } = solved(job, 3);
    expect(new Set(sheets[0].placements.map(({ mirrored }) => mirrored)).size).toBe(2);
  });

  test('mends poses that hold half a turned garment, and leaves a whole one', () => {
    const poses = (...angles) => Float64Array.from(angles.flatMap((angle) => [0, 0, 0, angle, 0]));
    const [half, whole] = [poses(180, 0, 0, 0), poses(180, 0, 0, 180)];
    for (const each of [half, whole]) mendDirections(prepareProblem(twoCoats), each, poses(0, 0, 0, 0));
    expect([half, whole]).toEqual([poses(0, 0, 0, 0), poses(180, 0, 0, 180)]);
  });
});

test('pieces with one bundle letter face one way', () => {
  const [sheet] = laid(twoCoats, 'Front M<', 'Front M', 'Back M', 'Back M<').sheets;
  expect(new Marker(twoCoats).piecesOf(sheet).map(({ tag }) => tag)).toEqual(['M B', 'M A', 'M A', 'M B']);
});

test('no label calls a piece turned, and stickers have the bundle letters of the marker', async () => {
  const garment = { style: 'coat', piece: 'Cuff turned up', size: 'M', each: 1, turned: true };
  const job = marker(piece('Cuff', 'M', 2, 20, { id: 'Cuff turned up M turned', garment }));
  const result = laid(job, 'Cuff turned up M turned', 'Cuff turned up M turned<');
  const written = async (name) => `${Buffer.from((await renderOutput(job, result, name))[0].content)}`;
  for (const name of ['a.svg', 'a.dxf', 'a.plt', 'a.blocks.dxf', 'a.cut', 'a.labels.csv'])
    expect(await written(name), name).not.toMatch(/M.turned/);
  expect(await written('a.blocks.dxf')).toContain('Piece Name: Cuff turned up M');
  const rows = (await written('a.labels.csv')).trim().split(/\r?\n/);
  expect(rows.map((row) => row.split(',').at(-1))).toEqual(['bundle', 'M B', 'M A']);
});

test('an urgent piece claims the place of another, facing the way of its garment', () => {
  const block = { id: 'Rag', outline: [...wedge(20).slice(0, 2), [20, 10], [0, 10]], rotations: [0] };
  const job = marker(piece('Front', 'M', 1, 20, { priority: 1 }), piece('Back', 'M', 1, 30, { priority: 1 }), block);
  for (const [back, turned] of [
    ['Back M', []],
    ['Back M<', ['Back M', 'Front M']],
  ]) {
    const result = laid(job, back, 'Rag');
    expect([...priorityFaults(job, result)].join()).toMatch(/"Front M" is left out/);
    expect(backward(byPriority(job, result))).toEqual(turned);
  }
});

test('a plan keeps sizes of the same shapes apart only if their garments must face one way', () => {
  const firstsOf = (faces) => {
    const job = marker(...['S', 'M'].map((set) => piece('Front', set, 1, 20, { set, faces })));
    return new Markers(job, undefined, ['S', 'M'], {}).firsts;
  };
  expect(firstsOf(undefined)).toEqual([0, 0]);
  expect(firstsOf('garment')).toEqual([0, 1]);
});

test('by hand a piece keeps its way, and one that is put back takes the way of its garment', () => {
  const [front, back] = twoCoats.parts;
  expect(nextAngle(front, 0, 1)).toBeUndefined();
  expect(nextAngle({ ...front, rotations: [0, 180, 3, 183] }, 183, 1)).toBe(180);
  expect(flipped({ ...front, mirror: true }, { rotation: 0, mirrored: false })).toEqual({
    rotation: 180,
    mirrored: true,
  });
  const { sheets } = laid(twoCoats, 'Front M<', 'Front M', 'Back M');
  expect(backward(withUnplaced(twoCoats, { sheets, sheet: 0 }, back))).toEqual(['Front M', 'Back M']);
  const parted = laid(twoCoats, 'Front M', 'Front M', 'Back M<').sheets;
  expect(carriedOver(twoCoats, twoCoats, parted, 'all').lost).toEqual(['Back M would not face the way of its garment']);
});
