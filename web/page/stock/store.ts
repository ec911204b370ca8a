// Between the job's stock and the shop's store, which the server keeps in millimetres.
import { counted } from '../../../src/formats/outputs/figures.js';
import type { Job, Sheet } from '../../../src/job/job.js';
import type { StockItem } from '../../api.js';
import { converted, scaledSheet } from '../../scaling.js';
import { api } from '../client.js';
import { preference } from '../draft/browser-store.js';
import type { Form } from '../draft/draft.js';
import { isUnused, lengthOf, sheetFormOf } from '../draft/form.js';
import type { OpenJob } from '../jobs/use-jobs.js';
import type { Length, Ruler } from '../lengths.js';
import type { LeastOffcut } from '../nest/pattern-list.js';

export const isOffcut = ({ cost, outline }: StockItem): boolean => cost === 0 || outline !== undefined;
export const isRoll = ({ length, outline }: StockItem): boolean => length === undefined && !outline;

/** Sheets, in millimetres, join the job's stock. One of the same id is replaced. */
export function withSheets({ sheets }: Form, added: StockItem[]): Partial<Form> {
  const kept = sheets.filter((row) => !isUnused(row) && !added.some(({ id }) => id === row.given?.sheet.id));
  return { stock: 'sheets', sheets: [...kept, ...added.map((sheet) => sheetFormOf(sheet))] };
}

export const withRoll = ({ width, material = '' }: StockItem): Partial<Form> => ({
  stock: 'strip',
  width: lengthOf(width, 1),
  stripMaterial: material,
});

export function itemsOf({ strip, sheets = [] }: Pick<Job, 'strip' | 'sheets'>, ruler: Ruler): StockItem[] {
  if (!strip) return sheets.map((sheet) => scaledSheet(sheet, ruler.jobMm, 1));
  const { material, width } = strip;
  const id = ['roll', material, ruler.figure(width), ruler.unit].filter(Boolean).join(' ');
  return [{ id, material, width: converted(width, ruler.jobMm, 1) }];
}

/** Sizes that the store does not know yet. Remnants come into it only when the user says so, since they get used up. */
export async function rememberNewStock(job: Job, { sheets }: Form, ruler: Ruler): Promise<void> {
  const offcuts = new Set(sheets.flatMap(({ given }) => (given && isOffcut(given.sheet) ? given.sheet.id : [])));
  const known = await api.stock();
  const isNew = ({ id, length, width, material }: StockItem): boolean =>
    !known.some(
      (item) => item.id === id || (item.length === length && item.width === width && item.material === material),
    );
  const put = itemsOf(job, ruler).filter((item) => !offcuts.has(item.id) && isNew(item));
  if (put.length > 0) await api.changeStock({ put });
}

export function leastOffcutOf(ruler: Ruler): LeastOffcut {
  const [length, width] = preference<Length[]>('leastOffcut')?.map((side) => ruler.value(side)) ?? [];
  return length > 0 && width > 0 ? { length, width } : undefined;
}

/** Takes a layout's sheets out of the store, puts its offcuts in, and says what it did. */
export async function bookAsCut({ status, result }: OpenJob, least: LeastOffcut, ruler: Ruler): Promise<string> {
  const query = { format: 'offcuts.json', ...(least && { minOffcut: `${least.length}x${least.width}` }) };
  const { sheets }: { sheets: Sheet[] } = JSON.parse(await (await api.download(status.id, query)).file.text());
  const from = `${status.name.slice(0, 100)} (${status.id.slice(0, 4)})`;
  const offcuts = sheets.map((sheet, i) => ({
    ...scaledSheet(sheet, ruler.jobMm, 1),
    id: `offcut ${i + 1} of ${from}`,
    cost: 0,
  }));
  const used = (await api.stock()).flatMap((item) => {
    const count = result?.sheets.filter(({ stock }) => stock === item.id).length;
    return count && item.quantity !== undefined ? [{ ...item, quantity: Math.max(item.quantity - count, 0) }] : [];
  });
  const remove = used.filter((item) => item.quantity === 0 && isOffcut(item)).map(({ id }) => id);
  await api.changeStock({ put: [...used, ...offcuts], remove });
  const kept = offcuts.reduce((sum, { quantity = 1 }) => sum + quantity, 0);
  return `Booked: ${counted(kept, 'offcut')} went into the store${used.length > 0 ? ', and its counts went down' : ''}.`;
}
