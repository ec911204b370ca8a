import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Dispatcher } from '../../dist/services/island/dispatcher.js';
import { Metrics } from '../../dist/services/lifecycle/metrics.js';
import { Affinity } from '../../dist/src/evolution/affinity.js';

const score = { unplacedArea: 0, stockCost: 0, length: 0 };
const layout = { score, sheets: [], poses: new Float64Array(0) };
const turnOf = (subproblem) => ({
  kind: 'refine',
  subproblem: { types: [subproblem], binTypes: [] },
  layout,
  memory: new Float64Array(0),
});
const customerOf = (jobId) => ({ jobId, problem: { pieces: [0] }, pace: {}, affinity: new Affinity() });

/** An evaluator of one thread that answers when told, with the subproblem's number as the length. */
function evaluator(instance) {
  const calls = [];
  return {
    instance,
    up: true,
    threads: 1,
    batches: 0,
    latencySeconds: 0,
    get load() {
      return this.batches;
    },
    get hasRoom() {
      return this.batches < 2;
    },
    get subproblems() {
      return calls.flatMap(({ subproblems }) => subproblems);
    },
    evaluate: (_customer, tasks) =>
      new Promise((resolve) =>
        calls.push({ resolve, subproblems: tasks.map(({ refine }) => refine.portion.kinds[0]) }),
      ),
    async answer() {
      const { resolve, subproblems } = calls.shift();
      resolve({ seconds: 1, outcomes: subproblems.map((length) => ({ score: { ...score, length }, sheets: [] })) });
      await setImmediate();
    },
  };
}

function fleetOfTwo() {
  const [a, b] = [evaluator('a'), evaluator('b')];
  const dispatcher = new Dispatcher({ up: [a, b], threads: 2 }, new Metrics('island'));
  const order = async (customer, subproblems) => {
    const outcomes = await dispatcher.evaluate(
      customer,
      subproblems.map(turnOf),
      () => {},
      new AbortController().signal,
    );
    return outcomes.map((outcome) => outcome.score.length);
  };
  return { a, b, order };
}

test("a generation's last task waits for the first free thread, and not behind a busy one", async () => {
  const { a, b, order } = fleetOfTwo();
  const done = order(customerOf('job'), [1, 2, 3]);
  expect([a.subproblems, b.subproblems]).toEqual([[1], [2]]);
  await b.answer();
  expect([a.subproblems, b.subproblems]).toEqual([[1], [3]]);
  await Promise.all([a.answer(), b.answer()]);
  expect(await done).toEqual([1, 2, 3]);
});

test('a subproblem goes back to the evaluator that has its tables, and the outcomes keep the order of the tasks', async () => {
  const { a, b, order } = fleetOfTwo();
  const customer = customerOf('job');
  const first = order(customer, [1, 2]);
  await Promise.all([a.answer(), b.answer(), first]);
  const second = order(customer, [2, 1]);
  expect([a.subproblems, b.subproblems]).toEqual([[1], [2]]);
  await Promise.all([a.answer(), b.answer()]);
  expect(await second).toEqual([2, 1]);
});

test('a job of one task is not kept back while a large one fills every evaluator', async () => {
  const { a, order } = fleetOfTwo();
  order(customerOf('large'), [1, 2, 3, 4, 5, 6, 7, 8]);
  order(customerOf('small'), [99]);
  await a.answer();
  expect(a.subproblems).toContain(99);
});

test("a worker with no subproblem of its own takes a new one before another worker's, and never idles", () => {
  const affinity = new Affinity();
  affinity.note('a', turnOf(1));
  expect(affinity.choose('b', [turnOf(1), turnOf(2)])).toBe(1);
  expect(affinity.choose('b', [turnOf(1)])).toBe(0);
  expect(affinity.choose('a', [{ kind: 'build' }, turnOf(1)])).toBe(0);
});
