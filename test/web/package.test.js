// The page from the packed package, with only the dependencies that an install would bring.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run, scratch } from '../support/cli.js';
import { button, figure, ownServer, PATIENCE, useBrowser } from './support.js';

const openPage = useBrowser();

test('the packed package serves the page, its examples and a layout', async (context) => {
  const cwd = scratch();
  const packed = await run('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', cwd], { cwd: ROOT });
  expect((await run('tar', ['-xzf', packed.stdout.trim()], { cwd })).status).toBe(0);
  const { bin, dependencies } = JSON.parse(readFileSync(join(cwd, 'package/package.json')));
  for (const name of Object.keys(dependencies)) {
    mkdirSync(dirname(join(cwd, 'node_modules', name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
  }
  const server = await ownServer([], { cli: join(cwd, 'package', bin.islenest), cwd });
  const page = await openPage(context, server.url);
  await button(page, 'shirt-marker.json').click();
  await button(page, 'Start').click();
  await expect.poll(() => figure(page, 'Yield'), PATIENCE).toBeGreaterThan(0);
});
