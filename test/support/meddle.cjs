// Loaded into services under test, to cause what no input can: slow batches, a crashing job, and a name that moves.
const dns = require('node:dns/promises');
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { parentPort } = require('node:worker_threads');

const inFolder = (name) => join(process.env.MEDDLE_FOLDER, name);

if (parentPort) {
  const on = parentPort.on.bind(parentPort);
  const meddle = (listener) => (request) => {
    if (request.job?.name === 'poison') throw new Error('poisoned');
    if (existsSync(inFolder('slow'))) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120);
    while (request.job?.name === 'endless') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    listener(request);
  };
  parentPort.on = (event, listener) => on(event, event === 'message' ? meddle(listener) : listener);
} else {
  const { lookup } = dns;
  dns.lookup = async (host, options) =>
    host === 'evaluators.test' ? JSON.parse(readFileSync(inFolder('addresses.json'), 'utf8')) : lookup(host, options);
}
