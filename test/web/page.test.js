// The page in real Chromium, on local threads.
import { unzipSync } from 'fflate';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { nestDrawings } from './nest-drawings.js';
import {
  button,
  choose,
  download,
  field,
  figure,
  fill,
  ownServer,
  PATIENCE,
  picture,
  reaches,
  rectangle,
  row,
  savedNest,
  serve,
  smallJob,
  start,
  stop,
  useBrowser,
} from './support.js';

const openPage = useBrowser();
let server;
beforeAll(async () => {
  server = await serve();
});
afterEach(async () => {
  for (const { id } of await (await fetch(`${server.url}/api/jobs`)).json())
    await fetch(`${server.url}/api/jobs/${id}`, { method: 'DELETE' });
});
afterAll(() => server.stop());

const part = (page, name) => row(page, 'Parts', name);

test('a DXF and an SVG are nested, improved, stopped, downloaded and taken further', async (context) => {
  await nestDrawings(await openPage(context, server.url));
});

test('a broken file and a bad value are told beside their cause, and the rest goes on', async (context) => {
  const page = await openPage(context, server.url);
  await choose(page, { 'broken "1".json': '{"parts": [', 'small.json': smallJob(), 'broken.dxf': 'not a drawing' });
  await part(page, 'wedge').waitFor();
  expect(await row(page, 'Files', "broken '1'.json").getByRole('alert').textContent()).toMatch(/^not valid JSON/);
  expect(await row(page, 'Files', 'broken.dxf').getByRole('alert').count()).toBe(1);
  expect(await row(page, 'Files', 'small.json').count()).toBe(0);

  await page.getByLabel('Quantity of wedge').fill('2.5');
  await button(page, 'Start').click();
  expect(await part(page, 'wedge').getByRole('alert').textContent()).toContain('whole number');
  await page.locator('[aria-label="Quantity of wedge"]:focus').fill('2');

  await button(page, 'Stock').click();
  await page.getByLabel('Spacing').fill('2e9');
  await button(page, 'Parts').click();
  await button(page, 'Start').click();
  expect(await page.locator('.field:has(:focus) [role=alert]').textContent()).toContain('spacing must be at most');

  await page.getByLabel('Spacing').fill('0');
  await page.getByLabel('Strip width').fill('30');
  await start(page);
  await page.getByText('Not placed: 2 × wedge: wider than the strip').waitFor();
  await page.getByText('INCOMPLETE: it lacks broken.dxf').waitFor();
  expect(String((await download(page, 'Download SVG')).bytes)).toContain('INCOMPLETE: it lacks broken.dxf');
});

test('a part named <script> stays text wherever it is shown', async (context) => {
  const name = '<script>window.ran=1</script><img src=x onerror="window.ran=1">';
  const page = await openPage(context, server.url);
  const parts = [
    { id: name, outline: rectangle(40, 90) },
    { id: '<script>', outline: rectangle(900, 900) },
  ];
  await choose(page, { '<b>.json': smallJob({ name, parts }) });
  expect(await part(page, name).locator('strong').textContent()).toBe(name);
  await start(page);
  await page.getByText('Not placed: 1 × <script>').waitFor();
  await expect
    .poll(async () => {
      await page.getByRole('application').hover();
      return (await page.getByRole('tooltip').allTextContents()).join();
    }, PATIENCE)
    .toContain(name);
  await button(page, 'Jobs').click();
  await page.getByRole('link', { name }).click();
  expect(await page.locator('body script, body b, img[src=x]').count()).toBe(0);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  expect(String((await download(page, 'Download Picture')).bytes)).not.toContain('<script');
});

test('drafts and running jobs outlive a reload, a lost connection and a look at another job', async (context) => {
  const page = await openPage(context, server.url);
  await choose(page, { 'small.json': smallJob() });
  await fill(page, { 'Quantity of plate': 5 });
  await start(page);
  await page.reload();
  await reaches(page, 'Running');
  await expect.poll(() => figure(page, 'Placed'), PATIENCE).toBe(9);
  await page.context().setOffline(true);
  await page.getByText('cannot be reached').waitFor();
  await page.context().setOffline(false);
  await page.getByText('cannot be reached').waitFor({ state: 'detached' });
  await stop(page);

  await button(page, 'New job').click();
  await choose(page, { 'other.json': smallJob({ name: 'other' }) });
  await fill(page, { 'Quantity of wedge': 77, 'Name of the job': 'Friday' });
  await button(page, 'Jobs').click();
  await page.getByRole('link', { name: 'small' }).click();
  await reaches(page, 'Stopped');
  await button(page, 'Parts').click();
  expect(await field(page, 'Quantity of plate').inputValue()).toBe('5');
  await button(page, 'Jobs').click();
  await page.getByRole('link', { name: /Friday.*Draft/ }).click();
  await part(page, 'wedge').waitFor();
  await page.goto(server.url);
  expect(await field(page, 'Quantity of wedge').inputValue()).toBe('77');
  await page.goto(`${server.url}/#job=gone`);
  await page.getByText('no longer has this job').waitFor();
});

test('a changed part makes the layout outdated, on the page and in its files, until it is changed back', async (context) => {
  const page = await openPage(context, server.url);
  await choose(page, { 'small.json': smallJob() });
  await start(page);
  await stop(page);
  const withQuantity = async (quantity) => {
    await button(page, 'Parts').click();
    await fill(page, { 'Quantity of plate': quantity });
    await button(page, 'Nest').click();
  };
  await withQuantity(99);
  await page.getByText('no longer matches the job: plate: 99 ordered now, 3 then').waitFor();
  const { name, bytes } = await download(page, 'Download DXF');
  expect([name, String(bytes)]).toEqual([expect.stringContaining('OUTDATED'), expect.stringContaining('OUTDATED')]);
  expect(JSON.parse((await download(page, 'Save the job')).bytes).parts[0].quantity).toBe(99);
  await withQuantity(3);
  await page.getByRole('radio', { name: 'in', exact: true }).check();
  expect((await download(page, 'Download DXF')).name).not.toContain('OUTDATED');
});

test('a project, and a job with its result, open again on another server in another browser', async (context) => {
  const page = await openPage(context, server.url);
  await choose(page, { 'small.json': smallJob() });
  await fill(page, { 'Quantity of plate': 6 });
  await start(page);
  await stop(page);
  const { job, result } = await savedNest(page);
  const project = await download(page, 'Save project');

  const other = await openPage(context, (await ownServer()).url);
  await choose(other, { 'torn.islenest': project.bytes.subarray(0, 300) });
  await other.getByText('torn.islenest: it is not a project').waitFor();
  for (const files of [{ [project.name]: project.bytes }, { 'result.json': result, 'job.json': job }]) {
    await choose(other, files);
    await reaches(other, 'Done');
    expect((await savedNest(other)).result.sheets).toEqual(result.sheets);
    await button(other, 'New job').click();
  }
});

test('an edit by hand becomes the layout once it is valid, and can be undone', async (context) => {
  const page = await openPage(context, server.url);
  const parts = [{ id: 'tile', quantity: 2, rotations: [0, 90], mirror: true, outline: rectangle(40, 20) }];
  const job = { units: 'mm', spacing: 3, sheets: [{ id: 'board', length: 200, width: 100 }], parts };
  const placements = [0, 150].map((x) => ({ part: 'tile', x, y: 0, rotation: 0 }));
  const sheets = [{ stock: 'board', length: 200, width: 100, placements }];
  await choose(page, { 'job.json': job, 'result.json': { format: 'islenest-result/1', density: 0.08, sheets } });
  await button(page, 'Edit by hand').click();
  await page.locator('.viewport:focus').waitFor();
  const after = async (...keys) => {
    await page.getByRole('application').focus();
    for (const key of keys) await page.keyboard.press(key);
    return (await savedNest(page)).result.sheets;
  };
  const [slid] = await after('Shift+n', 'Shift+ArrowLeft', 'p');
  expect(slid.placements[1]).toMatchObject({ x: expect.closeTo(43, 4), y: 0, pinned: true });
  await page.getByRole('application').press('ArrowLeft');
  await page.getByText('closer than the spacing').waitFor();
  expect(await button(page, 'Download DXF').isDisabled()).toBe(true);
  const [turned] = await after('Control+z', 'r', 'f');
  expect(turned.placements[1]).toMatchObject({ rotation: 90, mirrored: true });
  await field(page, 'Move to').selectOption('a new sheet, board');
  expect(await after()).toHaveLength(2);
  await page.reload();
  await expect.poll(() => figure(page, 'Sheets'), PATIENCE).toBe(2);
});

test('a job that must wait is shown as queued', async (context) => {
  const page = await openPage(context, (await ownServer(['--max-running', '1'])).url);
  await choose(page, { 'small.json': smallJob() });
  await start(page);
  await button(page, 'Start').click();
  await reaches(page, 'Queued');
  await page.getByText('it waits for another job to end').waitFor();
});

test('a dropped file is nested on sheets, and a format with a file for each sheet comes as a zip', async (context) => {
  const page = await openPage(context, server.url);
  await button(page, 'New job').waitFor();
  const dataTransfer = await page.evaluateHandle((text) => {
    const held = new DataTransfer();
    held.items.add(new File([text], 'small.json'));
    return held;
  }, JSON.stringify(smallJob()));
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await page.getByLabel('Angles of plate').fill('90');
  await page.getByLabel('Mirror wedge').check();
  await button(page, 'Stock').click();
  await page.getByRole('radio', { name: 'Sheets' }).check();
  await fill(page, { 'Length of sheet 1': 70, 'Width of sheet 1': 60, Margin: 2 });
  await start(page);
  await stop(page);
  const { job, result } = await savedNest(page);
  expect(job).toMatchObject({
    sheets: [{ length: 70, width: 60 }],
    margin: 2,
    parts: [{ rotations: [90] }, { mirror: true }],
  });
  expect(await figure(page, 'Sheets')).toBe(result.sheets.length);
  await field(page, 'One file for each pattern').uncheck();
  const zip = await download(page, 'Download DXF');
  expect(Object.keys(unzipSync(zip.bytes))).toHaveLength(result.sheets.length);
});

test('the keyboard alone gives the token, runs an example, zooms, stops and downloads', async (context) => {
  const page = await openPage(context, (await ownServer(['--web-token', 'sesame'])).url);
  const tabTo = async (target) => {
    await target.waitFor();
    for (let presses = 0; !(await target.evaluate((element) => element.matches(':focus'))); presses++) {
      expect(presses).toBeLessThan(80);
      await page.keyboard.press('Tab');
    }
  };
  const press = async (name) => {
    await tabTo(button(page, name));
    await page.keyboard.press('Enter');
  };
  await tabTo(page.getByLabel('token'));
  await page.keyboard.type('sesam\n');
  await page.getByText('That is not the token').waitFor();
  await page.keyboard.type('e\n');
  await press('brackets.json');
  await part(page, 'frame').waitFor();
  await tabTo(page.getByLabel('Time', { exact: true }));
  await page.keyboard.type('600\n');
  await reaches(page, 'Running');
  await expect.poll(() => figure(page, 'Yield'), PATIENCE).toBeGreaterThan(0);
  await press('Stop');
  await reaches(page, 'Stopped');

  await tabTo(page.getByRole('application'));
  const whole = await picture(page);
  for (const key of ['+', 'ArrowLeft']) {
    await page.keyboard.press(key);
    await expect.poll(async () => (await picture(page)) === whole, PATIENCE).toBe(false);
    await page.keyboard.press('0');
    await expect.poll(async () => (await picture(page)) === whole, PATIENCE).toBe(true);
  }
  await press('Edit by hand');
  await page.locator('.viewport:focus').waitFor();
  for (const key of ['n', 'Delete']) await page.keyboard.press(key);
  await page.getByText('taken off by hand').waitFor();
  await page.keyboard.press('Control+z');
  await page.getByText('taken off by hand').waitFor({ state: 'detached' });
  await button(page, 'Download SVG').and(page.locator(':enabled')).waitFor();
  const started = page.waitForEvent('download');
  await press('Download SVG');
  expect((await started).suggestedFilename()).toMatch(/^Brackets.*\.svg$/);
});

test('2,000 pieces add nothing to the document, and a drag does not paint them at each step', async (context) => {
  const page = await openPage(context, server.url);
  const parts = [{ id: 'tile', quantity: 2000, outline: rectangle(23, 17) }];
  await choose(page, { 'many.json': smallJob({ strip: { width: 700 }, parts }) });
  await part(page, 'tile').waitFor();
  await start(page);
  await stop(page);
  expect(await figure(page, 'Placed')).toBe(2000);
  expect(await page.locator('body *').count()).toBeLessThan(300);

  const before = await picture(page);
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  await page.mouse.move(800, 300);
  await page.mouse.down();
  await page.mouse.move(900, 320, { steps: 5 });
  await page.clock.runFor(50);
  expect(await page.locator('.viewport canvas').first().getAttribute('style')).toContain('translate(100px, 20px)');
  expect((await picture(page)) === before).toBe(true);
  await page.clock.runFor(500);
  expect((await picture(page)) === before).toBe(false);
});
