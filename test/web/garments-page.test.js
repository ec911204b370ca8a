// A style, its grade rules and an order go from the page to the cutter, in real Chromium.

import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { line } from '../formats/files.js';
import { GRAIN, leg, piece, style, textAt } from '../formats/styles.js';
import { button, choose, download, field, fill, ownServer, savedNest, start, stop, useBrowser } from './support.js';

const openPage = useBrowser();
const POINTS = textAt(0, 0, '# 0') + textAt(0, 200, '# 0') + textAt(400, 0, '# 1') + textAt(400, 100, '# 1');

test('an order by size and colour is graded, spread face to face, grown for shrinkage and cut', async (context) => {
  const page = await openPage(context, (await ownServer()).url);
  const settled = () => page.locator('.file-panel[aria-busy=false]').waitFor();
  await choose(page, {
    'shorts.dxf': style(piece('Leg', 'M', leg() + POINTS + GRAIN, 'Quantity: 2')),
    'shorts.rul': 'SIZE LIST: M L\nSAMPLE SIZE: M\nRULE: DELTA 1 0,0 50,0',
    'order.csv': 'Colour,M,L\nNavy,1,0\nRed,0,1',
  });
  await page.getByText('Leg L mirrored').first().waitFor();
  await field(page, 'Spread face to face').check();
  await settled();
  await field(page, 'Shrinkage along of Red').fill('10');
  await page.keyboard.press('Enter');
  await settled();
  await button(page, 'Stock').click();
  await page.getByRole('radio', { name: 'Roll or strip', exact: true }).check();
  await fill(page, { 'Strip width': 300 });
  await start(page);
  await stop(page);
  const files = Object.values(unzipSync((await download(page, 'Download Cut file')).bytes)).map(
    (bytes) => `${Buffer.from(bytes)}`,
  );
  expect(files.map((file) => file.match(/\*N\d+/g).length)).toEqual([1, 1]);
  expect(files.map((file) => Math.round(25.4 * /L=([\d.]+)/.exec(file)[1])).sort()).toEqual([400, 500]);
});

test('a half is matched to stripes on a tube, and the knife leaves its fold out', async (context) => {
  const page = await openPage(context, (await ownServer()).url);
  const settled = () => page.locator('.file-panel[aria-busy=false]').waitFor();
  const enter = async (label, typed) => {
    await field(page, label).fill(typed);
    await page.keyboard.press('Enter');
    await settled();
  };
  await choose(page, { 'top.dxf': style(piece('Back', 'M', leg() + GRAIN + line(0, 0, 400, 0, 6), 'Quantity: 2')) });
  await page.getByRole('radio', { name: 'Tubular', exact: true }).check();
  await enter('Repeat along', '150');
  await button(page, 'Show Back').click();
  await page.getByRole('radio', { name: 'Set one', exact: true }).check();
  await enter('Match point along', '20');
  await button(page, 'Stock').click();
  await page.getByRole('radio', { name: 'Roll or strip', exact: true }).check();
  await fill(page, { 'Strip width': 420 });
  await start(page);
  await stop(page);
  const file = `${Buffer.from((await download(page, 'Download Cut file')).bytes)}`;
  const cuts = [...file.matchAll(/(X\d+Y\d+)\*M14\*(.*?)\*M15/g)].map(([, first, rest]) => [
    first,
    ...rest.match(/X\d+Y\d+/g),
  ]);
  expect(cuts.map((moves) => moves[0] === moves.at(-1))).toEqual([false, false]);
  // A point 80 mm from one end lies on a stripe, which takes more than the 400 mm of the piece.
  expect(25.4 * /L=([\d.]+)/.exec(file)[1]).toBeGreaterThan(469);
});

test('each fabric has its own folds and stripes, and a click sets a match point', async (context) => {
  const page = await openPage(context, (await ownServer()).url);
  const settled = () => page.locator('.file-panel[aria-busy=false]').waitFor();
  const body = piece('Body', 'M', leg() + GRAIN, 'Quantity: 1,1', 'Material: Jersey');
  const band = piece('Band', 'M', leg(100) + GRAIN + line(0, 0, 100, 0, 6), 'Material: Rib');
  await choose(page, { 'top.dxf': style(body + band) });
  await field(page, 'Fabric to set').selectOption('Rib');
  await page.getByRole('radio', { name: 'Tubular', exact: true }).check();
  await settled();
  await field(page, 'Fabric to set').selectOption('Jersey');
  await field(page, 'Repeat along').fill('150');
  await page.keyboard.press('Enter');
  await settled();
  await button(page, 'Show Body mirrored').click();
  await page.getByRole('radio', { name: 'Set one', exact: true }).check();
  await settled();
  const drawing = page.locator('.viewport.picking');
  const { width, height } = await drawing.boundingBox();
  await drawing.click({ position: { x: width / 2 - 40, y: height / 2 - 20 } });
  await expect.poll(async () => Number(await field(page, 'Match point along').inputValue())).toBeLessThan(50);
  await settled();
  await button(page, 'Stock').click();
  await page.getByRole('radio', { name: 'Roll or strip', exact: true }).check();
  await fill(page, { 'Strip width': 420 });
  await start(page);
  await stop(page);
  const { strip, parts } = (await savedNest(page)).job;
  expect(strip.fabrics).toEqual([
    { material: 'Jersey', repeat: { x: 150 } },
    { material: 'Rib', folds: 2 },
  ]);
  const [right, left] = parts.map(({ match }) => match?.at);
  expect(left[1]).toBeGreaterThan(100);
  expect(right).toEqual([left[0], expect.closeTo(200 - left[1])]);
});
