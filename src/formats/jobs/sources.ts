// What there is to read: each row of the order lists with its file, and the files that no list names.
import { normalize } from 'node:path';
import { InputError, printable, quoted, within } from '../../job/errors.js';
import { isRuleTable, RuleTables } from '../drawings/garments/find-table.js';
import { sizeReader } from '../drawings/garments/size-reader.js';
import { extensionOf, stemOf } from '../drawings/read-drawing.js';
import type { InputFile } from '../drawings/sketch.js';
import { type DiskSearch, DrawingFinder, NameIndex } from '../lists/find-files.js';
import { type ListOptions, listed } from '../lists/list.js';
import { readOrderList } from '../lists/order-list.js';
import type { OrderRow } from '../lists/order-row.js';
import { designsAmong, isDrawing, isList, type OpenFile } from './open-files.js';

/** A file to read, and the row of an order list that asks for it. For a rectangle or a disc, the file is the list. */
export interface Source {
  file: InputFile;
  order?: OrderRow;
  /** The name of the list that has the row. */
  list?: string;
}

/** Lets lists name files that were not given. Uploads and archives never reach it. */
export interface Disk {
  search: DiskSearch;
  load(path: string): InputFile;
  /** Whatever the letter case of its name. */
  loadIfThere?: (path: string) => InputFile | undefined;
}

export const warningOf = <Options extends ListOptions>({ name }: InputFile, options: Options): Options => ({
  ...options,
  onWarning: (message: string) => options.onWarning?.(`${printable(name)}: ${message}`),
});

/** Files that were found by their names alone must not stand for two different paths. */
function checkMoved(orders: OrderRow[], finder: DrawingFinder, { onWarning }: ListOptions): void {
  const drawn = orders.flatMap(({ place, part }) =>
    'path' in part && part.entry !== part.path ? [{ place, ...part }] : [],
  );
  const moved = drawn.filter(({ entry, path }) => finder.isElsewhere(entry, path));
  const folderOf = (entry: string): string =>
    finder
      .pathOf(entry)
      .toLowerCase()
      .replace(/[^\\/]*$/, '');
  const entries = new Map(moved.map(({ entry, path }) => [path, entry]));
  for (const { place, entry, path } of moved) {
    const other = entries.get(path) ?? entry;
    if (folderOf(other) === folderOf(entry)) continue;
    throw new InputError(
      `${place}: ${quoted(entry)} and ${quoted(other)} would both be ${quoted(path)}: give the files with their folders`,
    );
  }
  if (moved.length === 0) return;
  const more = moved.length > 1 ? `, and likewise for ${moved.length - 1} more` : '';
  onWarning?.(`${moved[0].place}: ${quoted(moved[0].entry)} is taken to be ${quoted(moved[0].path)}${more}`);
}

/** An order that was saved in two formats would be cut twice. */
function checkListsOfArchives(lists: OpenFile[], { onWarning }: ListOptions): void {
  for (const archive of new Set(lists.flatMap((list) => list.archive ?? []))) {
    const names = lists
      .filter((list) => list.archive === archive)
      .map(({ name }) => name.slice(normalize(archive).length + 1));
    if (new Set(names.map((name) => name.replace(/\.\w+$/, ''))).size < names.length) {
      throw new InputError(`${printable(archive)}: it holds one list in two formats, among ${listed(names)}: keep one`);
    }
    if (names.length > 1) onWarning?.(`${printable(archive)}: its lists are all read, and add up: ${listed(names)}`);
  }
}

/** One order that was saved in two formats is read once. Two lists that are only alike may both be meant. */
function withoutCopies(lists: OpenFile[], sources: Source[][], options: ListOptions): Source[] {
  // A workbook and its CSV write a date differently.
  const contentOf = ({ order }: Source): string => JSON.stringify({ ...order, place: undefined, details: undefined });
  const contents = sources.map((rows) => rows.map(contentOf).sort().join());
  const stems = lists.map(({ name }) =>
    normalize(name)
      .replace(/\.\w+$/, '')
      .toLowerCase(),
  );
  return lists.flatMap((list, i) => {
    const { onWarning } = warningOf(list, options);
    const isOtherFormat = (at: number): boolean => extensionOf(lists[at].name) !== extensionOf(list.name);
    const twin = contents.indexOf(contents[i]);
    const namesake = stems.indexOf(stems[i]);
    if (twin < i && isOtherFormat(twin)) {
      onWarning?.(`it holds the same order as ${quoted(lists[twin].name)}, which is read once`);
      return [];
    }
    if (isOtherFormat(namesake)) {
      throw new InputError(
        `${printable(list.name)}: it may be ${quoted(lists[namesake].name)} in another format, but their rows differ: give one, or rename one if both are to be cut`,
      );
    }
    if (twin < i) onWarning?.(`it holds the same order as ${quoted(lists[twin].name)}: both are read, and add up`);
    return sources[i];
  });
}

/** A file that an order list names is read as often as the list says, and not once more for itself. */
export function sourcesOf(files: OpenFile[], options: ListOptions, disk?: Disk): { sources: Source[]; name?: string } {
  const lists = files.filter(({ name }) => isList(name));
  const others = files.filter(({ name }) => !isList(name) && !isRuleTable(name));
  checkListsOfArchives(lists, options);
  const byPath = new Map<string, InputFile>(others.map((file) => [normalize(file.name), file]));
  const index = new NameIndex(byPath.keys());
  const fileAt = (path: string): InputFile => {
    const file = byPath.get(path) ?? (disk as Disk).load(path);
    byPath.set(path, file);
    return file;
  };
  const drawn = [...byPath.keys()].filter(isDrawing);
  const lone = drawn.length === 1 ? drawn[0] : undefined;
  const tables = files.filter(({ name }) => isRuleTable(name));
  const garmentSizes = sizeReader({ ...options, ruleTables: new RuleTables(tables, Boolean(lone), disk?.loadIfThere) });
  const ofLists = lists.map((list) =>
    within(list.name, () => {
      const finder = new DrawingFinder(list.name, index, list.archive ? undefined : disk?.search);
      const drawings = {
        find: (entry: string) => (entry === lone ? lone : finder.find(entry)),
        lacks: (entry: string) => finder.lacks(entry),
        sizesOf: (path: string) => garmentSizes(fileAt(path)),
        lone,
      };
      const orders = readOrderList(list, drawings, warningOf(list, options));
      checkMoved(orders, finder, warningOf(list, options));
      return orders.map((order) => ({
        order,
        list: list.name,
        file: 'path' in order.part ? fileAt(order.part.path) : list,
      }));
    }),
  );
  const ordered = withoutCopies(lists, ofLists, options);
  const named = new Set(ordered.map(({ file }) => normalize(file.name)));
  const designs = new Set(designsAmong(others.flatMap(({ name, archive }) => (archive ? name : []))));
  const unnamed = others.filter((file) => {
    if (named.has(normalize(file.name))) return false;
    const { onWarning } = warningOf(file, options);
    const hasList = lists.some(({ archive }) => archive === file.archive);
    // Nobody picked the files of an archive one by one: it may hold old revisions.
    const isLeftOut = file.archive !== undefined && (hasList || !designs.has(file.name));
    if (isLeftOut) onWarning?.(`no order list names it${hasList ? '' : ' and it is no DXF or SVG'}, so it is left out`);
    else if (lists.length > 0) onWarning?.('no order list names it, so it is read once, as it is');
    return !isLeftOut;
  });
  const namesake = lists[0]?.name ?? unnamed[0]?.archive;
  return { sources: [...ordered, ...unnamed.map((file) => ({ file }))], name: namesake && stemOf(namesake) };
}
