// The threads that the coordinator and the page's server borrow.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { ThreadLender } from '../../src/embedded/thread-lender.ts';
import { InputError } from '../../src/job/errors.ts';
import { ROOT, scratch } from '../support/cli.js';

const built = (path) => JSON.stringify(pathToFileURL(join(ROOT, 'dist/src', path)));
const SOURCE = `
  import { threadId } from 'node:worker_threads';
  import { answerCalls } from ${built('embedded/thread.js')};
  import { InputError } from ${built('job/errors.js')};
  answerCalls({
    id: () => threadId,
    echo: (value, milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds, value)),
    refuse() { throw new InputError('no such part'); },
    exit: () => process.exit(),
    spin() { for (;;); },
  });`;

function oneAtATime() {
  const file = pathToFileURL(join(scratch({ 'calls.mjs': SOURCE }), 'calls.mjs'));
  const lender = new ThreadLender(file, { errands: 1, spare: 0 });
  onTestFinished(() => lender.close());
  return { lender, ask: (call, signal) => lender.errand(signal, (thread) => thread.ask(call)) };
}

test('each call gets its own answer, and a refusal keeps its kind and its thread', async () => {
  const { lender, ask } = oneAtATime();
  const both = (thread) => Promise.all([thread.ask('echo', 'slow', 30), thread.ask('echo', 'quick', 0)]);
  expect(await lender.lend(undefined, both)).toEqual(['slow', 'quick']);
  const [first, refused, last] = await Promise.allSettled(['id', 'refuse', 'id'].map((call) => ask(call)));
  expect(refused.reason).toEqual(new InputError('no such part'));
  expect(last).toEqual({ status: 'fulfilled', value: first.value });
});

test('a thread that exits or is abandoned fails its own call, and those that wait get their turn', async () => {
  const { ask } = oneAtATime();
  await expect(ask('exit')).rejects.toThrow('a worker thread failed: it exited');
  const calls = [ask('spin', AbortSignal.timeout(100)), ask('spin', AbortSignal.abort()), ask('id')];
  const [running, waiting, last] = await Promise.allSettled(calls);
  expect([running.reason.name, waiting.reason.name, last.status]).toEqual(['TimeoutError', 'AbortError', 'fulfilled']);
});
