import { expect, test } from 'vitest';
import { finishResult } from '../../src/job/finish-result.ts';
import { patternsOf } from '../../src/job/patterns.ts';
import { verifyLayout } from '../../src/job/verify.ts';
import { boxLayout } from '../support/layouts.js';

// biome-ignore format: x, y, length, width
const LOOSE = [[0, 0, 20, 20], [25, 1, 20, 20], [47, 1, 20, 20], [1, 26, 20, 20], [27, 24, 20, 20]];
const places = ({ placements }) => placements.map(({ x, y }) => [x, y]);
const gap = (sheet, a, b, axis) => places(sheet)[b][axis] - places(sheet)[a][axis] - 20;

test('without common cuts nothing moves', () => {
  const { job, result } = boxLayout(LOOSE, { spacing: 2 });
  expect(finishResult(job, result)).toBe(result);
});

test('with common cuts, pieces close up to one kerf and stay valid', () => {
  const { job, result } = boxLayout(LOOSE, { spacing: 2, commonCut: true });
  const finished = finishResult(job, result);
  const [sheet] = finished.sheets;
  expect([gap(sheet, 0, 1, 0), gap(sheet, 1, 2, 0), gap(sheet, 0, 3, 1), gap(sheet, 3, 4, 0)]).toEqual([2, 2, 2, 2]);
  expect(verifyLayout(job, finished).faults).toEqual([]);
});

test('a pin on one sheet holds that piece on all sheets of its pattern', () => {
  const { job, result } = boxLayout(LOOSE, { spacing: 2, commonCut: true }, 3);
  result.sheets[1].placements[4].pinned = true;
  result.sheets[2].placements.reverse();
  const finished = finishResult(job, result);
  expect(finished.sheets[1].placements[4]).toEqual(result.sheets[1].placements[4]);
  expect(places(finished.sheets[0])).not.toEqual(places(result.sheets[0]));
  expect(patternsOf(finished).map(({ sheets }) => sheets)).toEqual([[0, 1, 2]]);
});

test('sheets that differ are never one pattern, whatever they state', () => {
  const { result } = boxLayout(LOOSE, {}, 3);
  for (const sheet of result.sheets) sheet.pattern = 7;
  expect(patternsOf(result).map(({ number }) => number)).toEqual([7]);
  result.sheets[1].placements[4].x++;
  expect(patternsOf(result).map(({ number, sheets }) => [number, sheets])).toEqual([
    [1, [0, 2]],
    [2, [1]],
  ]);
});
