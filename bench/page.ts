// The web page under load: its frames on 5,000 pieces, its table at 500 parts, and the server's answers while it works.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { chromium, type Page } from 'playwright-core';
import { areaWithHoles, type Ring } from '../src/geometry/ring.js';
import { isWanted, printTable } from './harness.js';

const STEPS = 60;
const PITCH = 24;

const star = (radius: number, points: number): Ring =>
  Array.from({ length: 2 * points }, (_, i) => {
    const [reach, angle] = [i % 2 ? 0.8 * radius : radius, (Math.PI * i) / points];
    return [reach * Math.cos(angle), reach * Math.sin(angle)];
  });

/** Stars of 24 vertices with a hole of 8, in rows on one sheet. */
function starField(types: number, columns: number, rows: number): object {
  const [count, length, width] = [columns * rows, PITCH * columns, PITCH * rows];
  const shape = { outline: star(11, 12), holes: [star(4, 4)] };
  const parts = Array.from({ length: types }, (_, i) => ({ id: `star ${i}`, quantity: count / types, ...shape }));
  const placements = Array.from({ length: count }, (_, i) => {
    const [x, y] = [i % columns, Math.floor(i / columns)].map((place) => PITCH * (place + 0.5));
    return { part: `star ${i % types}`, x, y, rotation: 0 };
  });
  const density = (count * areaWithHoles(shape.outline, shape.holes)) / (length * width);
  const job = { units: 'mm', sheets: [{ id: 'sheet', length, width }], parts };
  return { job, result: { density, sheets: [{ stock: 'sheet', length, width, placements }] } };
}

/** A thousand parts in loose segments: about 11 MB. */
function largeDrawing(): string {
  const entities = Array.from({ length: 1000 }, (_, i) => {
    const ring = star(40 + i / 100, 55).map(([x, y]) => [x + 120 * (i % 40), y + 120 * Math.floor(i / 40)]);
    return ring.map(([x, y], k) => [0, 'LINE', 8, 0, 10, x, 20, y, 11, ring.at(k - 1)?.[0], 21, ring.at(k - 1)?.[1]]);
  });
  return [0, 'SECTION', 2, 'ENTITIES', ...entities.flat(2), 0, 'ENDSEC', 0, 'EOF'].join('\n');
}

function spread(times: number[]): string[] {
  const sorted = times.toSorted((a, b) => a - b);
  return [0.5, 0.95, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1].toFixed(0));
}

async function post(url: string, body: object | FormData): Promise<{ id: string }> {
  const response = await fetch(url, { method: 'POST', body: body instanceof FormData ? body : JSON.stringify(body) });
  if (!response.ok) throw new Error(await response.text());
  // A large answer is not parsed: that would count as the server's delay.
  return body instanceof FormData
    ? response.arrayBuffer().then(() => ({ id: '' }))
    : (response.json() as Promise<{ id: string }>);
}

async function answers(url: string): Promise<void> {
  const during = async (name: string, work: () => Promise<unknown>): Promise<string[]> => {
    const [started, times] = [performance.now(), [] as number[]];
    let done = false;
    const working = work().finally(() => {
      done = true;
    });
    for (; !done; await setTimeout(20)) {
      const asked = performance.now();
      await (await fetch(`${url}/api/jobs`)).text();
      times.push(performance.now() - asked);
    }
    await working;
    return [name, ((performance.now() - started) / 1000).toFixed(1), ...spread(times)];
  };
  const [form, drawing, field] = [new FormData(), largeDrawing(), starField(20, 200, 100)];
  form.append('file', new Blob([drawing]), 'large.dxf');
  const rows = [
    await during('nothing', () => setTimeout(2000)),
    await during(`a DXF of ${(drawing.length / 1e6).toFixed(0)} MB is read`, () => post(`${url}/api/read`, form)),
    await during('20,000 pieces are checked and written as DXF', async () => {
      const { id } = await post(`${url}/api/jobs`, field);
      for await (const _ of (await fetch(`${url}/api/jobs/${id}/result?format=dxf`)).body ?? []);
    }),
  ];
  printTable("The server's answers (ms)", [['while', 'which takes, s', 'median', '95 %', 'longest'], ...rows]);
}

/** The time between frames while `step` is done again and again, and the CPU time of the page's thread for each. */
async function frames(page: Page, name: string, step: (index: number) => Promise<unknown>): Promise<string[]> {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busy = async (): Promise<number> =>
    1000 *
    ((await session.send('Performance.getMetrics')).metrics.find((metric) => metric.name === 'TaskDuration')?.value ??
      0);
  await setTimeout(3000);
  const before = await busy();
  await page.evaluate(
    '{ const seen = (self.seen = []); const note = (at) => self.seen === seen && (seen.push(at), requestAnimationFrame(note)); requestAnimationFrame(note); }',
  );
  for (let index = 0; index < STEPS; index++) await step(index);
  const seen = await page.evaluate<number[]>('{ const { seen } = self; self.seen = null; seen }');
  const cpu = ((await busy()) - before) / STEPS;
  await session.detach();
  return [name, ...spread(seen.slice(1).map((at, i) => at - seen[i])), cpu.toFixed(1)];
}

async function gestures(url: string): Promise<void> {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: ['--disable-gpu'],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    page.setDefaultTimeout(120_000);
    await page.goto(`${url}/#job=${(await post(`${url}/api/jobs`, starField(500, 100, 50))).id}`);
    const press = (name: string): Promise<void> => page.getByRole('button', { name, exact: true }).click();
    const { mouse, keyboard } = page;
    const drag = async (name: string): Promise<string[]> => {
      await mouse.down();
      const row = await frames(page, name, (index) => mouse.move(500 + 4 * index, 400 + index));
      await mouse.up();
      return row;
    };
    await page.getByText(/no offcut/).waitFor();
    await mouse.move(500, 400);
    const rows = [await frames(page, 'nothing', () => setTimeout(17)), await drag('pan')];
    rows.push(await frames(page, 'zoom', (index) => mouse.wheel(0, index % 20 < 10 ? -40 : 40)));
    await press('Fit');
    await press('Edit by hand');
    for (let x = 500; !(await page.getByRole('button', { name: 'Take off' }).isVisible()); x += 2)
      await mouse.click(x, 400 + x - 500);
    rows.push(await drag('drag a piece over others'));
    rows.push(await frames(page, 'move it by the arrows', () => keyboard.press('ArrowLeft')));
    await press('Parts');
    await page.getByLabel('Material of star 3', { exact: true }).focus();
    rows.push(await frames(page, 'type in a table of 500 parts', () => keyboard.press('a')));
    printTable('Time between frames (ms), with 5,000 pieces on one sheet', [
      ['doing', 'median', '95 %', 'longest', 'CPU for each step'],
      ...rows,
    ]);
  } finally {
    await browser.close();
  }
}

export async function run(): Promise<void> {
  const data = mkdtempSync(join(tmpdir(), 'islenest-'));
  const server = spawn(process.execPath, ['dist/cli/main.js', 'serve', '--port', '0', '--data', data], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const url = /http\S+/.exec(String((await once(server.stdout, 'data'))[0]))?.[0] ?? '';
    if (isWanted('answers')) await answers(url);
    if (isWanted('frames')) await gestures(url);
  } finally {
    server.kill();
    await once(server, 'exit');
    rmSync(data, { recursive: true });
  }
}
