// The evaluator, called directly.
import { promisify } from 'node:util';
import { Client, credentials, loadPackageDefinition, status } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { protoPath } from 'grpc-health-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { v1 } from '../../dist/services/wire/proto.js';
import { hashOf, jsonBytes, taskToWire } from '../../dist/services/wire/wire.js';
import { newIsland, nextStep } from '../../dist/src/evolution/island.js';
import { prepareSearch } from '../../dist/src/evolution/search.js';
import { parseJob } from '../../dist/src/job/parse-job.js';
import { newRig, throttle, until } from '../support/cluster.js';
import { MIXED_JOB } from '../support/jobs.js';

const search = prepareSearch(parseJob(MIXED_JOB), { algorithm: 'pcga', population: 2 });
const [task] = nextStep(search, newIsland(search, 0), undefined, 0).tasks;
const plain = credentials.createInsecure();

let rig, evaluator, stub;

beforeAll(async () => {
  rig = await newRig();
  evaluator = await rig.evaluator(1, ['--cache', '2']);
  await rig.ready();
  stub = new v1.EvaluatorService(evaluator.address, plain);
});
afterAll(() => {
  stub.close();
  return rig.close();
});

const call = (method, request, options = {}) => promisify(stub[method].bind(stub))(request, options);
const put = async (name) => (await call('PutProblem', { jobJson: jsonBytes({ ...MIXED_JOB, name }) })).problemKey;
const evaluate = (problemKey, options, each = task) =>
  call('Evaluate', { problemKey, tasks: [taskToWire(each)] }, options);

test('it says when it lacks a problem, and keeps only the latest', async () => {
  const key = hashOf(jsonBytes({ ...MIXED_JOB, name: 'first' }));
  expect((await evaluate(key)).problemMissing).toBe(true);
  expect(await put('first')).toBe(key);
  expect((await evaluate(key)).outcomes).toHaveLength(1);
  await Promise.all([put('second'), put('third')]);
  expect((await evaluate(key)).problemMissing).toBe(true);
});

test('it refuses jobs and tasks that are not sound', async () => {
  const refused = { code: status.INVALID_ARGUMENT };
  const key = await put('sound');
  await expect(call('PutProblem', { jobJson: jsonBytes({ ...MIXED_JOB, spacing: -1 }) })).rejects.toMatchObject(
    refused,
  );
  const layout = { score: { unplacedArea: 0, stockCost: 0, length: 1 }, sheets: [0], poses: new Float64Array(5) };
  for (const bad of [
    { ...task, genes: task.genes.slice(3) },
    { ...task, genes: task.genes.map(() => 0) },
    { kind: 'refine', layout, memory: new Float64Array(0), seed: 1, work: 1, progress: 0 },
  ]) {
    await expect(evaluate(key, {}, bad)).rejects.toMatchObject(refused);
  }
});

test('it pushes back when full, and drops batches whose deadline has passed', async () => {
  const key = await put('endless');
  const calls = Array.from({ length: 12 }, () =>
    evaluate(key, { deadline: Date.now() + 3000 }).catch(({ code }) => code),
  );
  const codes = await Promise.all(calls);
  expect(codes.filter((code) => code === status.RESOURCE_EXHAUSTED)).toHaveLength(3);
  expect(codes.filter((code) => code === status.DEADLINE_EXCEEDED)).toHaveLength(9);
  await until('an idle evaluator', async () => (await call('GetLoad', {})).batches === 0);
});

test('it offers standard health and reflection', async () => {
  const health = new (loadPackageDefinition(loadSync(protoPath, { enums: String })).grpc.health.v1.Health)(
    evaluator.address,
    plain,
  );
  const service = 'islenest.v1.EvaluatorService';
  expect(await promisify(health.check.bind(health))({ service })).toEqual({ status: 'SERVING' });
  health.close();
  const raw = new Client(evaluator.address, plain);
  const same = (bytes) => bytes;
  const stream = raw.makeBidiStreamRequest('/grpc.reflection.v1.ServerReflection/ServerReflectionInfo', same, same);
  const listServices = Buffer.from([0x3a, 1, 0x2a]);
  expect(String(await stream.end(listServices).toArray())).toContain(service);
  raw.close();
});

test('on SIGTERM it finishes the batches that it has accepted', async () => {
  const key = await put('draining');
  throttle(rig, true);
  const batches = Promise.all(Array.from({ length: 8 }, () => evaluate(key)));
  expect((await call('GetLoad', {})).batches).toBeGreaterThan(0);
  expect(await evaluator.child.stop()).toBe(0);
  for (const { outcomes } of await batches) expect(outcomes).toHaveLength(1);
});
