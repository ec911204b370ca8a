// The page in real Chromium, on a real cluster.
import { expect, test } from 'vitest';
import { freePort, testRig } from '../support/cluster.js';
import { nestDrawings } from './nest-drawings.js';
import { button, choose, ownServer, reaches, smallJob, useBrowser } from './support.js';

const openPage = useBrowser();

test('drawings are nested, improved, stopped, downloaded and taken further on a cluster', async (context) => {
  const rig = await testRig();
  rig.env.ISLENEST_TOKEN = 'sesame';
  await rig.startNats();
  const coordinator = await rig.coordinator();
  await rig.island([await rig.evaluator()]);
  await rig.ready();
  const server = await ownServer(['--server', coordinator.address, '--token', 'sesame']);
  await nestDrawings(await openPage(context, server.url));
  const jobs = await rig.client(coordinator, { token: 'sesame' }).list();
  expect(jobs).toMatchObject([
    { state: 'cancelled', pieces: 40 },
    { state: 'cancelled', pieces: 40 },
  ]);
});

test('a cluster that is not there is named on the page', async (context) => {
  const address = `127.0.0.1:${await freePort()}`;
  const page = await openPage(context, (await ownServer(['--server', address])).url);
  await choose(page, { 'small.json': smallJob() });
  await button(page, 'Start').click();
  await reaches(page, 'Failed');
  expect(await page.getByRole('alert').textContent()).toContain(`cannot reach the cluster at ${address}`);
});
