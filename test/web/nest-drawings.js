// A user's whole way through the page, from two drawings to a verified download. It runs on threads and on a cluster.
import { expect } from 'vitest';
import { islenest, scratch } from '../support/cli.js';
import {
  button,
  choose,
  circle,
  download,
  dxf,
  figure,
  fill,
  PATIENCE,
  picture,
  polyline,
  reaches,
} from './support.js';

const HOOK = [
  [0, 0],
  [120, 0],
  [120, 25],
  [30, 25],
  [30, 80],
  [0, 80],
];
const DXF = dxf(polyline(HOOK), circle(15, 15, 6), [0, 'LINE', 8, 0, 10, 200, 20, 0, 11, 260, 21, 40]);
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="90mm" height="55mm" viewBox="0 0 90 55" onload="window.ran=1">
  <script>window.ran=1</script><path d="M0 0H90L60 55L35 20L10 45Z"/></svg>`;

export async function nestDrawings(page) {
  await choose(page, { 'hook.dxf': DXF, 'fin.svg': SVG });
  await page.getByText('120 × 80 mm · 1 hole').waitFor();
  await page.getByText('90 × 55 mm').first().waitFor();
  expect(await page.getByRole('list', { name: 'Files' }).textContent()).toMatch(/hook\.dxf.*(doubt|open|clos)/);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  await fill(page, { 'Quantity of hook': 17, 'Quantity of fin': 23, 'Angles of all parts': '0, 180' });
  await button(page, 'Stock').click();
  await page.getByRole('radio', { name: 'Roll or strip' }).check();
  await fill(page, { 'Strip width': 310, Spacing: 2, Time: 600 });
  await button(page, 'Start').click();

  const density = () => figure(page, 'Yield');
  await expect.poll(density, PATIENCE).toBeGreaterThan(0);
  const [first, firstPicture] = [await density(), await picture(page)];
  await expect.poll(density, PATIENCE).toBeGreaterThan(first);
  await expect.poll(async () => (await picture(page)) === firstPicture, PATIENCE).toBe(false);
  await page.getByText('Convergence').click();
  for (const island of ['Island A', 'Island B']) await page.getByText(island).waitFor();
  const seen = await density();
  await button(page, 'Stop').click();
  await reaches(page, 'Stopped');
  const stopped = await density();
  expect(stopped).toBeGreaterThanOrEqual(seen);

  const [job, result] = [await download(page, 'Save the job'), await download(page, 'Download JSON')];
  const cwd = scratch({ 'job.json': job.bytes, 'result.json': result.bytes });
  expect((await islenest(['verify', 'job.json', 'result.json'], { cwd })).status).toBe(0);
  const layout = JSON.parse(result.bytes);
  expect(100 * layout.density).toBeCloseTo(stopped, 1);
  expect(layout.sheets[0].placements.filter(({ part }) => part === 'hook')).toHaveLength(17);
  // The DXF still has each hook's hole as a true circle.
  expect(String((await download(page, 'Download DXF')).bytes).match(/^CIRCLE\r?$/gm)).toHaveLength(17);
  expect(String((await download(page, 'Download PDF')).bytes)).toMatch(/^%PDF/);

  await button(page, 'Keep improving').click();
  await reaches(page, 'Running');
  await button(page, 'Stop').click();
  await reaches(page, 'Stopped');
  expect(await density()).toBeGreaterThanOrEqual(stopped);
}
