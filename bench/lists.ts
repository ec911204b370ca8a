// How the time to read an order list grows with its rows.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { readJob } from '../index.js';
import { inTurn, printTable } from './harness.js';

const COUNTS = [200, 2000];
const REPEATS = 5;

const rows = (count: number, row: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => row(i)).join('\n');
const drawing = (i: number): string =>
  `<svg width="900mm" height="900mm" viewBox="0 0 900 900"><rect x="5" y="5" width="${20 + i / 10}" height="30"/></svg>`;

function withDrawings(count: number): Record<string, string> {
  const drawings = Array.from({ length: count }, (_, i) => [`part-${i}.svg`, drawing(i)]);
  return { 'order.csv': `file,qty\n${rows(count, (i) => `C:\\cad\\PART-${i},2`)}`, ...Object.fromEntries(drawings) };
}

/** The files of each kind of order. The first is the one that is given. */
const ORDERS: Record<string, (count: number) => Record<string, string | Uint8Array>> = {
  'a drawing for each row': withDrawings,
  'the same, in a zip': (count) => ({
    'order.zip': zipSync(
      Object.fromEntries(Object.entries(withDrawings(count)).map(([name, text]) => [name, Buffer.from(text)])),
    ),
  }),
  'one drawing in every row': (count) => ({
    'order.csv': `file,qty\n${rows(count, () => 'a.svg,2')}`,
    'a.svg': drawing(0),
  }),
  'a cut list': (count) => ({ 'order.csv': `name,length,width,qty\n${rows(count, (i) => `side,${100 + i},50,2`)}` }),
};

async function cpuMilliseconds(files: Record<string, string | Uint8Array>, count: number): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'islenest-'));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const times = await inTurn(Array.from({ length: REPEATS }), async () => {
      const before = process.cpuUsage();
      const { parts } = await readJob(join(folder, Object.keys(files)[0]));
      if (parts.length !== count) throw new Error(`${parts.length} parts were read of ${count}`);
      const { user, system } = process.cpuUsage(before);
      return (user + system) / 1000;
    });
    return Math.min(...times);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function run(): Promise<void> {
  const table = await inTurn(Object.entries(ORDERS), async ([kind, filesOf]) => {
    // The long list goes first, so that the short one is not slowed by warming up.
    const [long, short] = await inTurn(COUNTS.toReversed(), (count) => cpuMilliseconds(filesOf(count), count));
    return [kind, short.toFixed(0), long.toFixed(0), (long / short).toFixed(1)];
  });
  printTable(`Reading order lists (CPU ms, best of ${REPEATS})`, [
    ['order', ...COUNTS.map((count) => `${count} rows`), 'ratio'],
    ...table,
  ]);
}
