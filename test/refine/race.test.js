import { expect, test } from 'vitest';
import { islandFromWire, islandToWire } from '../../services/island/checkpoint.ts';
import { v1 } from '../../services/wire/proto.ts';
import { resized } from '../../src/refine/lanes.ts';
import { entrantsFor, fieldAt } from '../../src/refine/race.ts';
import { problemOf, solveHere } from '../support/engine.js';
import { MIXED_JOB } from '../support/jobs.js';

test('a short search has no race, a long one more entrants, and a wide one a lane for each thread', () => {
  const problem = problemOf(MIXED_JOB);
  expect(entrantsFor(problem, 2, 2e7)).toBe(0);
  expect(entrantsFor(problem, 2, 4e8)).toBe(10);
  expect(entrantsFor(problem, 2, 1e12)).toBe(16);
  expect(entrantsFor(problem, 64, 1e12)).toBe(64);
});

test('the worse half drops out at each stage, and the others keep their turns', () => {
  const lanes = [5, 2, 8, 1, 7, 3, 6, 4].map((length) => ({
    layout: { score: { unplacedArea: 0, stockCost: 0, length } },
  }));
  const left = (progress) =>
    resized(lanes, undefined, fieldAt(8, progress) || 1).map(({ layout }) => layout.score.length);
  expect([0.1, 0.3, 0.4, 0.9].map(left)).toEqual([[5, 2, 8, 1, 7, 3, 6, 4], [2, 1, 3, 4], [2, 1], [1]]);
});

test('a counted race runs no more tasks than it has lanes, and ends the same from checkpoints on new evaluators', () => {
  const options = { generations: 90, lanes: 1, population: 4 };
  const lanes = [];
  let refined = 0;
  const carry = (state) => {
    lanes.push(state.scheduling.materials[0].stage.subproblems[0].lanes.length);
    return islandFromWire(v1.IslandCheckpoint.deserialize(v1.IslandCheckpoint.serialize(islandToWire(state))));
  };
  const onTask = ({ kind }) => {
    refined += Number(kind === 'refine');
  };
  const result = solveHere(MIXED_JOB, options, { work: 1e4, carry, onTask, isCold: true });
  expect([Math.max(...lanes), lanes.at(-1)]).toEqual([2, 1]);
  expect(refined).toBeLessThanOrEqual(2 * 90);
  expect(result).toEqual(solveHere(MIXED_JOB, options, { work: 1e4 }));
});
