// The store, on a real server.
import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { topics } from '../../dist/services/nats/topics.js';
import { storeOn, testRig } from '../support/cluster.js';
import { oldNats } from '../support/tools.js';

test.for(['the server at hand', '2.9'])(
  'on %s, large values are replaced whole, and only by their owner',
  async (name, context) => {
    context.skip(name === '2.9' && !oldNats(), 'needs nats-server 2.9');
    const rig = await testRig(name === '2.9' ? oldNats() : undefined);
    await rig.startNats();
    const coordinator = await rig.coordinator();
    await rig.ready();
    await coordinator.child.stop();
    const store = await storeOn(rig.natsUrls);

    const topic = topics.result('large');
    const [first, second, third] = [1, 2, 3].map(() => ({ resultJson: randomBytes(1.3e6) }));
    const revision = await store.write(topic, first, 0);
    expect(await store.create(topic, second)).toBe(false);
    await store.replace(topic, second, revision);
    await expect(store.replace(topic, third, revision)).rejects.toThrow('another process');
    expect((await store.read(topic)).value.resultJson.equals(second.resultJson)).toBe(true);
    expect((await rig.stream()).state.bytes).toBeLessThan(1.4e6);

    const revisions = [];
    for (const generation of [0, 1, 2]) revisions.push(await store.write(topics.elite('job', 0, generation), {}, 0));
    await store.remove(topics.elite('job', 0, '>').key, revisions[1]);
    expect(await store.keys('work.>')).toEqual([topics.elite('job', 0, 2).key]);
    expect(await store.read(topic)).toBeDefined();
  },
);
