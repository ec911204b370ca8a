import { describe, expect, test } from 'vitest';
import { v1 } from '../../services/wire/proto.ts';
import { outcomeFromWire, outcomeToWire, taskFromWire, taskToWire } from '../../services/wire/wire.ts';
import { Random } from '../../src/basics/random.ts';
import { Evaluator } from '../../src/evolution/evaluator.ts';
import { boxOf, loadsOf } from '../../src/problem/items.ts';
import { layoutOfLoads } from '../../src/problem/layout.ts';
import { StripCrossover } from '../../src/refine/strip-crossover.ts';
import { crossedSheets } from '../../src/scheduler/sheet-crossover.ts';
import { faultsOf, problemOf, solveHere } from '../support/engine.js';
import { MIXED_JOB, rectangle } from '../support/jobs.js';

const bars = (...lengths) =>
  lengths.map((length, i) => ({ id: `bar${i}`, quantity: 2, rotations: [0], outline: rectangle(length, 10) }));

/** Bars of these types, end to end. */
function row(problem, types) {
  let end = 0;
  const items = types.map((type) => {
    const pose = { type, x: 0, y: 0, rotation: 0, mirrored: false };
    const { minX, minY, maxX } = boxOf(problem, pose);
    end += maxX - minX;
    return { ...pose, x: end - maxX, y: -minY };
  });
  return { stock: 0, items };
}

const refining = (layout, more) => ({
  kind: 'refine',
  layout,
  memory: new Float64Array(0),
  seed: 1,
  progress: 0,
  ...more,
});

describe('on sheets', () => {
  const problem = problemOf({ sheets: [{ id: 'sheet', length: 100, width: 10 }], parts: bars(60, 40) });
  const layout = layoutOfLoads(
    problem,
    [[0], [0], [1, 1]].map((types) => row(problem, types)),
  );

  test('a full sheet that was found once is cut twice, and the last sheet goes', () => {
    const { memory } = crossedSheets(problem, layout, [row(problem, [0, 1])], new Random(1));
    const outcome = new Evaluator(problem).run(refining(layout, { memory, work: 1e4 }));
    expect([outcome.layout.sheets.length, outcome.isByCrossover]).toEqual([2, true]);
    expect(faultsOf(problem, outcome.layout)).toEqual([]);
  });

  test('there is no child where no choice leaves less for the last sheet', () => {
    expect(crossedSheets(problem, layout, [row(problem, [1])], new Random(1)).memory).toBeUndefined();
  });

  test("the sheets that B's tasks come upon reach A's pool", () => {
    const { strip, ...rest } = MIXED_JOB;
    const parts = rest.parts.map((part, i) => ({ ...part, quantity: 4 + i }));
    const job = { ...rest, parts, sheets: [{ id: 'sheet', length: strip.width, width: strip.width }] };
    const pools = [[], []];
    const carry = (state) => {
      pools[state.island].push(state.scheduling.materials[0].stage.subproblems[0].pool ?? []);
      return state;
    };
    solveHere(job, { generations: 4, lanes: 1, population: 4 }, { carry, work: 2e5 });
    const [ofA, ofB] = [pools[0].at(-1), pools[1].flat()];
    expect(ofA.filter((sheet) => ofB.includes(sheet)).length).toBeGreaterThan(0);
  });
});

describe('on a strip', () => {
  const problem = problemOf({ strip: { width: 10 }, parts: bars(10, 20, 30) });
  const [own, mate] = [
    [0, 1, 2, 0, 1, 2],
    [2, 1, 0, 2, 1, 0],
  ].map((types) => layoutOfLoads(problem, [row(problem, types)]));
  const orderOf = (poses) =>
    loadsOf(problem, { sheets: [0], poses: poses.map((value, at) => (at % 5 === 0 ? Math.max(value, -1) : value)) })[0]
      .items.sort((a, b) => a.x - b.x)
      .map(({ type }) => type)
      .join('');

  test("children have one parent's order at one end, and the other's at the other", () => {
    const [crossover, random] = [new StripCrossover(problem, mate), new Random(1)];
    const children = Array.from({ length: 20 }, () => crossover.children(own.poses, own.score.length, random));
    expect(children.flat().map(orderOf)).toEqual(expect.arrayContaining(['210012', '012210']));
  });

  test("A is given B's layout as its mate, unless the method is switched off", () => {
    const matesWith = (without) => {
      const mates = [];
      solveHere(
        MIXED_JOB,
        { generations: 4, lanes: 1, population: 4 },
        { without, onTask: ({ mate }) => mates.push(mate) },
      );
      return mates.filter(Boolean).length;
    };
    expect([matesWith([]) > 0, matesWith(['crossover'])]).toEqual([true, 0]);
  });

  test('a mate and the reported sheets travel whole', () => {
    const task = refining(own, { mate, reportsSheets: true, work: 1 });
    const received = taskFromWire(v1.Task.deserialize(v1.Task.serialize(taskToWire(task))));
    expect([received.mate.poses, received.reportsSheets]).toEqual([mate.poses, true]);
    const found = { sheets: [row(problem, [2, 0])], isByCrossover: true };
    const wire = v1.Outcome.serialize(outcomeToWire({ score: own.score, ...found }));
    expect(outcomeFromWire(v1.Outcome.deserialize(wire))).toMatchObject(found);
  });
});
