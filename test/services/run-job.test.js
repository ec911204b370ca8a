import { expect, test } from 'vitest';
import { failJob } from '../../dist/services/coordinator/run-job.js';
import { topics } from '../../dist/services/nats/topics.js';
import { v1 } from '../../dist/services/wire/proto.js';
import { statusToWire } from '../../dist/services/wire/status.js';

test('an expired job does not end again when a crash of NATS brings back its record and lists its spec', async () => {
  const status = statusToWire({ id: 'old', name: '', state: 'running', pieces: 1, submittedAt: new Date() });
  const value = v1.JobRecord.deserialize(v1.JobRecord.serialize({ status, digest: '' }));
  const done = [];
  const store = {
    read: async ({ key }) => (key === topics.record('old').key ? { value, revision: 7 } : undefined),
    holds: async () => false,
    keys: async (filter) => [filter],
    remove: async (key) => done.push(`remove ${key}`),
    replace: async ({ key }) => done.push(`write ${key}`),
  };
  await failJob({ store, jobId: 'old' }, 'the message has no job', {});
  expect(done).toContain(`remove ${topics.record('old').key}`);
  expect(done.filter((step) => step.startsWith('write'))).toEqual([]);
});
