// The store on three nodes.
import { expect, test } from 'vitest';
import { topics } from '../../dist/services/nats/topics.js';
import { createStream, freePort, storeOn, testRig } from '../support/cluster.js';
import { currentNats, oldNats } from '../support/tools.js';

test('every race for a key has one winner, and losing one is no trouble', async (context) => {
  context.skip(!currentNats(), 'needs a current nats-server');
  const rig = await testRig(currentNats());
  await rig.startNats(3);
  const coordinator = await rig.coordinator();
  await rig.ready();
  await coordinator.child.stop();
  const stores = await Promise.all(rig.natsUrls.map(storeOn));
  const topic = topics.assignment('raced', 0);
  for (let race = 0, revision = 0; race < 100; race++) {
    const revisions = await Promise.all(stores.map((store, i) => store.write(topic, { holder: `${i}` }, revision)));
    expect(revisions.filter(Boolean)).toHaveLength(1);
    revision = revisions.find(Boolean);
    expect((await stores[0].read(topic)).value.holder).toBe(`${revisions.indexOf(revision)}`);
  }
  expect(stores.flatMap(({ complaints }) => complaints)).not.toContainEqual(expect.stringContaining('wrong last'));
});

test('replicas on nats-server 2.9 are refused, by the flag or by the stream', async (context) => {
  context.skip(!oldNats(), 'needs nats-server 2.9');
  const rig = await testRig(oldNats());
  await rig.startNats(3);
  const refuses = async ({ child }) => {
    expect(await child.ended).toBe(1);
    expect(child.lines.at(-1)).toMatch(/nats-server 2\.9\.\d+ can give one lease to two processes.*use 2\.10/);
  };
  await refuses(await rig.coordinator());
  await createStream(rig, 3);
  await refuses(await rig.island([{ address: `127.0.0.1:${await freePort()}` }]));
});
