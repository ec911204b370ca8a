// The project as a new user gets it: a fresh clone, a packed file, a git URL.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, run, scratch } from '../support/cli.js';

const SLOW = { timeout: 600_000 };
const QUICK = ['--generations', '1', '--population', '2', '--lanes', '1', '--threads', '1'];
const PROGRAM = `import { readJob, solve, verify } from 'islenest';
const job = await readJob('node_modules/islenest/examples/brackets.json');
console.log(verify(job, await solve(job, { generations: 0, population: 2 })).valid);`;

/** Without what the surrounding `npm test` has put in the environment. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local_prefix)|^NODE_ENV$/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
  npm_config_prefer_offline: 'true',
};

async function succeed(cwd, command, ...args) {
  const { status, stdout, stderr } = await run(command, args, { cwd, env });
  expect(status, stderr).toBe(0);
  return stdout;
}

async function expectInstallToWork(source) {
  const cwd = scratch({ 'package.json': { private: true }, 'program.mjs': PROGRAM });
  await succeed(cwd, 'npm', 'install', source);
  const job = 'node_modules/islenest/examples/shirt-marker.json';
  await succeed(cwd, 'node_modules/.bin/islenest', 'solve', job, ...QUICK, '--out', 'r.json');
  expect(await succeed(cwd, 'node_modules/.bin/islenest', 'verify', job, 'r.json')).toMatch(/^valid/);
  expect(await succeed(cwd, process.execPath, 'program.mjs')).toBe('true\n');
}

function needsGit(context) {
  context.skip(
    !process.env.CI || !existsSync(join(ROOT, '.git')),
    'installs the last commit anew: set CI=true in a git checkout',
  );
}

test(
  '`npm start` nests the example on a fresh clone, whose packed file then installs and runs',
  SLOW,
  async (context) => {
    needsGit(context);
    const clone = scratch();
    await succeed(clone, 'git', 'clone', '--quiet', ROOT, '.');
    await succeed(clone, 'npm', 'start', '--', ...QUICK);
    expect(JSON.parse(readFileSync(join(clone, 'out/shirt-marker.json'), 'utf8')).unplaced).toEqual([]);
    await expectInstallToWork(join(clone, (await succeed(clone, 'npm', 'pack', '--silent')).trim()));
  },
);

test('it installs from a git URL and runs', SLOW, async (context) => {
  needsGit(context);
  await expectInstallToWork(`git+${pathToFileURL(ROOT)}`);
});
