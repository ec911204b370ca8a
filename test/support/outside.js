// Data that the repository does not hold. Tests that need it skip, and say so, where it is absent.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from './cli.js';

const OUTSIDE = resolve(ROOT, process.env.ISLENEST_TEST_DATA ?? '../shared');

/** The path of an outside file, or else the running test is skipped. */
export function outside(context, ...path) {
  const file = join(OUTSIDE, ...path);
  context.skip(!existsSync(file), `needs ${join(...path)} under ISLENEST_TEST_DATA`);
  return file;
}
