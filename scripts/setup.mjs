// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const BUILD_INPUTS = [
  'index.ts',
  'cli',
  'src',
  'kernel',
  'services',
  'web',
  'proto',
  'bench',
  'scripts',
  'tsconfig.json',
  'package.json',
];

/** @param {string} path @returns {number} */
function lastChange(path) {
  if (!existsSync(path) || path === join('bench', 'out')) return 0;
  const stats = statSync(path);
  if (!stats.isDirectory()) return stats.mtimeMs;
  return Math.max(0, ...readdirSync(path).map((name) => lastChange(join(path, name))));
}

/** Output goes to standard error, since the command that follows may print data. @param {string} command */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (lastChange('node_modules/.package-lock.json') < lastChange('package-lock.json')) {
  // The overrides are for a global install from git, whose settings would otherwise reach this one.
  run('npm ci --include=dev --ignore-scripts --global=false --location=project --dry-run=false');
}
if (lastChange('dist/.built') < Math.max(...BUILD_INPUTS.map(lastChange))) run('npm run --silent build');
