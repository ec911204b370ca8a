// Whatever fails in the middle of a job, the seed and the generations give the placements of the local run.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { solve } from '../../dist/index.js';
import { finalUpdate, fixedPart, newRig, showLogsOnFailure, throttle, until } from '../support/cluster.js';
import { MIXED_JOB } from '../support/jobs.js';
import { currentNats, oldNats } from '../support/tools.js';

const ON_SHEETS = { parts: MIXED_JOB.parts, sheets: [{ id: 'board', length: 50, width: 45 }] };
const cases = [
  { job: MIXED_JOB, options: { algorithm: 'pcga', generations: 25, population: 6, seed: 5 } },
  { job: ON_SHEETS, options: { algorithm: 'auto', generations: 7, population: 4, lanes: 1, seed: 6 } },
];
const TWO_MATERIALS = MIXED_JOB.parts.map((part, i) => ({ ...part, material: i === 0 ? 'oak' : 'ash' }));
const split = { job: { ...ON_SHEETS, parts: TWO_MATERIALS }, options: { generations: 12, lanes: 1, seed: 7 } };

beforeAll(async () => {
  const start = await solve(ON_SHEETS, { algorithm: 'ga', generations: 0, population: 2, threads: 1 });
  cases[1].options.start = start;
  for (const each of [...cases, split]) each.local = await solve(each.job, { ...each.options, threads: 1 });
});

async function startCluster(natsProgram, nodes = 1) {
  const rig = await newRig(natsProgram);
  await rig.startNats(nodes);
  const evaluators = [await rig.evaluator(), await rig.evaluator()];
  const a = await rig.island(evaluators, ['--role', 'main']);
  const b = await rig.island(evaluators, ['--role', 'secondary']);
  const coordinator = await rig.coordinator();
  return { rig, evaluators, a, b, coordinator, client: rig.client(coordinator) };
}

/** Runs a genetic and a refining job side by side, and strikes while both are under way. */
async function survives({ rig, client, a, b }, fault, jobs = cases) {
  showLogsOnFailure(rig);
  await rig.ready();
  await until(
    'both evaluators',
    async () => (await a.metric('evaluators', 'up')) + (await b.metric('evaluators', 'up')) === 4,
  );
  throttle(rig, true);
  const ids = await Promise.all(jobs.map(async ({ job, options }) => (await client.submit(job, options)).id));
  const statuses = await until('some generations', async () => {
    const all = await Promise.all(ids.map(async (id) => (await client.get(id)).status));
    return all.every(({ progress }) => progress?.generation >= 2) && all;
  });
  expect(statuses.map(({ state }) => state)).toEqual(jobs.map(() => 'running'));
  const endings = Promise.all(ids.map((id) => finalUpdate(client, id)));
  await fault();
  throttle(rig, false);
  for (const [i, { status, result }] of (await endings).entries()) {
    expect(status).toMatchObject({ state: 'done' });
    expect(fixedPart(result)).toEqual(fixedPart(jobs[i].local));
  }
}

const killAll = (members) => Promise.all(members.map((member) => member.kill()));
const restartAll = (members) => Promise.all(members.map((member) => member.restart()));

const servers = [
  { name: 'a current nats-server', program: currentNats(), everyFault: true },
  { name: 'nats-server 2.9', program: oldNats() },
];

describe.each(servers)(
  'on $name, the placements are those of the local run',
  ({ name: server, program, everyFault }) => {
    let cluster;
    const check = (name, body) =>
      test(name, async (context) => {
        context.skip(!program, `needs ${server}`);
        cluster ??= await startCluster(program);
        await body(cluster);
      });
    afterAll(() => cluster?.rig.close());

    if (everyFault) {
      check('when an evaluator is killed', async ({ evaluators }) => {
        await survives(cluster, () => evaluators[0].kill()).finally(() => evaluators[0].restart());
      });

      check('when an evaluator is frozen', async ({ evaluators: [, { child }], a, b }) => {
        const stragglers = async () =>
          (await a.metric('batch_retries_total', 'straggler')) + (await b.metric('batch_retries_total', 'straggler'));
        const before = await stragglers();
        await survives(cluster, () => child.signal('SIGSTOP')).finally(() => child.signal('SIGCONT'));
        expect(await stragglers()).toBeGreaterThan(before);
      });

      check('when all evaluators go and come back', async ({ evaluators, a }) => {
        await survives(cluster, async () => {
          await killAll(evaluators);
          await until('the loss to be seen', async () => (await a.metric('evaluators', 'down')) === 2);
          await restartAll(evaluators);
        });
      });

      for (const island of ['a', 'b']) {
        check(`when island ${island.toUpperCase()} is killed`, async () => {
          await survives(cluster, () => cluster[island].restart());
          expect(await cluster[island].metric('takeovers_total')).toBeGreaterThan(0);
          const resumed = cluster[island].child.lines.filter((line) =>
            /"generation":[1-9].*hosting an island/.test(line),
          );
          expect(resumed).not.toEqual([]);
        });
      }

      check("when a split job's island and an evaluator are killed", async ({ a, evaluators }) => {
        await survives(cluster, () => restartAll([a, evaluators[0]]), [split]);
      });

      check('when a frozen island wakes after its replacement took over', async ({ rig, evaluators, a }) => {
        await survives(cluster, async () => {
          a.child.signal('SIGSTOP');
          const replacement = await rig.island(evaluators, ['--role', 'main']);
          await until('the takeover', async () => (await replacement.metric('generations_total')) > 0);
          a.child.signal('SIGCONT');
          await a.child.logged(/let go/);
        }).finally(() => rig.services.pop().child.stop());
      });

      check('when the coordinator is killed', async ({ coordinator }) => {
        await survives(cluster, () => coordinator.restart());
        expect(await coordinator.metric('takeovers_total')).toBeGreaterThan(0);
      });

      check('when a frozen coordinator wakes beside a second one', async ({ rig, coordinator }) => {
        const finished = (member) => member.metric('jobs_finished_total');
        const before = await finished(coordinator);
        let second;
        await survives(cluster, async () => {
          coordinator.child.signal('SIGSTOP');
          second = await rig.coordinator();
          await until('the takeover', async () => (await second.metric('takeovers_total')) === 2);
          coordinator.child.signal('SIGCONT');
        });
        expect((await finished(coordinator)) - before + (await finished(second))).toBe(2);
        await rig.services.pop().child.stop();
      });

      check('when every service is sent SIGTERM, and hands its work back', async ({ rig }) => {
        await survives(cluster, async () => {
          expect(await Promise.all(rig.services.map(({ child }) => child.stop()))).toEqual([0, 0, 0, 0, 0]);
          await restartAll(rig.services);
        });
        for (const member of rig.services) expect(await member.metric('takeovers_total')).toBe(0);
      });
    }

    check('when NATS is killed and restarted', async ({ rig, coordinator }) => {
      await survives(cluster, async () => {
        await killAll(rig.nats);
        await until('unreadiness', async () => (await coordinator.fetch('/readyz')).status === 503);
        expect((await coordinator.fetch('/healthz')).status).toBe(200);
        await restartAll(rig.nats);
      });
      expect(await coordinator.metric('nats_reconnects_total')).toBeGreaterThan(0);
    });

    check('when everything is killed and restarted, NATS last', async ({ rig, coordinator }) => {
      await survives(cluster, async () => {
        await killAll([...rig.services, ...rig.nats]);
        await restartAll(rig.services);
        await coordinator.child.logged(/cannot connect to NATS/);
        await restartAll(rig.nats);
      });
    });
  },
);

test('when the leading node of three is lost, the placements are those of the local run', async (context) => {
  context.skip(!currentNats(), 'needs a current nats-server');
  const cluster = await startCluster(currentNats(), 3);
  const { rig } = cluster;
  onTestFinished(() => rig.close());
  await rig.ready();
  await until('three copies', async () => (await rig.stream()).cluster.replicas?.every(({ current }) => current));
  await survives(cluster, async () => rig.nats[Number((await rig.stream()).cluster.leader.slice(1))].kill());
});
