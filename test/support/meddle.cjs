// Loaded into services under test, to cause what no input can: slow batches, a crashing job, a name that moves,
// and a job that takes as long to read and to check as a test likes.
const dns = require('node:dns/promises');
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { parentPort } = require('node:worker_threads');

const inFolder = (name) => join(process.env.MEDDLE_FOLDER, name);

/** Blocks the thread for as long as the file `step` exists. */
function linger(step) {
  if (existsSync(inFolder(step))) writeFileSync(inFolder(`${step}.begun`), '');
  while (existsSync(inFolder(step))) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
}

// Its threads inherit the variable.
if (process.argv[2] === 'coordinator') process.env.MEDDLE_COORDINATOR = 'true';

if (process.env.MEDDLE_COORDINATOR) {
  const { parse, stringify } = JSON;
  JSON.parse = (...args) => {
    const value = parse(...args);
    if (value?.name === 'ponderous') linger('reading');
    return value;
  };
  JSON.stringify = (...args) => {
    if (args[0]?.stats?.seed === 404) linger('checking');
    return stringify(...args);
  };
} else if (parentPort) {
  const on = parentPort.on.bind(parentPort);
  const meddle = (listener) => (request) => {
    const name = request.args[0].job?.name;
    if (name === 'poison') throw new Error('poisoned');
    if (existsSync(inFolder('slow'))) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120);
    while (name === 'endless') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    listener(request);
  };
  parentPort.on = (event, listener) => on(event, event === 'message' ? meddle(listener) : listener);
} else {
  const { lookup } = dns;
  dns.lookup = async (host, options) =>
    host === 'evaluators.test' ? JSON.parse(readFileSync(inFolder('addresses.json'), 'utf8')) : lookup(host, options);
}
