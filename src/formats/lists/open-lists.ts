// The lists in a file: a CSV as its likeliest separator splits it, or the tabs of a workbook.
import { optionsOfFile } from '../drawings/file-options.js';
import type { InputFile } from '../drawings/sketch.js';
import { type Table, tableOf } from './columns.js';
import { type Row, splittingsOf, textOf } from './csv.js';
import { meaningOf } from './headings.js';
import { List, type ListOptions } from './list.js';
import { chooseTabs } from './tabs.js';
import type { Tab } from './workbook.js';

export const LIST_EXTENSIONS = ['.csv', '.tsv', '.txt', '.xlsx', '.xlsm'];

export interface ListFile extends InputFile {
  /** Of a workbook, once `openFiles` has read it. */
  tabs?: Tab[];
}

/** One for a CSV, and one for each tab that is read of a workbook. `isFile` helps to tell a code page. */
export function openLists(
  file: ListFile,
  given: ListOptions,
  ofStock: boolean,
  isFile: (cell: string) => boolean,
): List[] {
  const options = optionsOfFile(file.name, given);
  const open = (rows: Row[]): Table => tableOf(rows, options.columns, ofStock);
  if (file.tabs) {
    const { tabs, areMaterials } = chooseTabs(file.name, file.tabs, options, ofStock);
    return tabs.map(({ name, rows }) => new List(file.name, open(rows), options, { name, isMaterial: areMaterials }));
  }
  const text = textOf(file.bytes, (cell) => meaningOf(cell) !== undefined || isFile(cell), options);
  const [table] = splittingsOf(text)
    .map(open)
    .sort((a, b) => b.score - a.score);
  return [new List(file.name, table, options)];
}
