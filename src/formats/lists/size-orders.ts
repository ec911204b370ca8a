// An order of garments as cutting rooms keep it: a row for each size and colour, or a grid of colours by sizes.
import { InputError, quoted, within } from '../../job/errors.js';
import { LIMITS } from '../../job/limits.js';
import { refuseBeyond } from '../../job/parse-job.js';
import { groupedBy } from '../drawings/chain.js';
import { foldedSize } from '../drawings/garments/piece.js';
import { quantityOf } from './cells.js';
import { type ColumnChoices, choicesFor, isHeadedBy, isNumber, MOST_TITLE_ROWS, tableOf } from './columns.js';
import type { Row } from './csv.js';
import { filled } from './heading-row.js';
import { keyOf, meaningOf, namesATotal, type Role, vocabulary } from './headings.js';
import { List } from './list.js';
import type { Drawings, OrderRow } from './order-row.js';

const SIZE_HEADINGS = vocabulary(`garmentsize sizename sizecode größe groesse größen gr konfektionsgröße taille talla
  taglia tamanho maat rozmiar velikost storlek koko beden 尺码 尺碼 码数 サイズ 사이즈`);
const STYLE_HEADINGS = vocabulary(`style stylename styleno stylenumber stylecode model modell modèle modelo modello
  pattern schnitt модель 款号 款式`);
/** Such as XL, 2XS, 38, 32/34, W32 and 3-4Y: a size that the style lacks must be refused, and not passed over. */
const LIKE_A_SIZE = /^(\d?X*[SL]|M|W?\d{1,3}([.,]5)?([-/x ]?L?\d{1,3})?\s?[a-z]{0,2})$/i;
const NONE = /^([-–—x/]|0+([.,]0*)?)?$/i;

/** One number of an order: so many garments of one size. */
interface Entry {
  size: string;
  count: string;
  /** Of a grid whose columns are colours. */
  colour?: string;
}

const withoutWord = (heading: string): string =>
  heading.replace(/^(size|gr\.?|größe|taille|talla|taglia)\s+(?=\w{1,5}$)(?!name|code)/i, '');

class SizeOrder {
  private readonly all: Row[];
  private readonly choices: ColumnChoices;
  private heading: string[] = [];
  private rows: Row[] = [];
  private styleColumn = -1;

  constructor(
    private readonly list: List,
    private readonly drawings: Drawings,
  ) {
    const { above, heading } = list.table;
    // The list passes over a row whose known columns are all merged with those above, but its counts may be in others.
    const read = new Map(list.rows.map((row) => [row.line, row]));
    const rows = list.table.rows.flatMap(
      (row) => read.get(row.line) ?? (row.merged?.length !== filled(row) && row.merged ? row : []),
    );
    this.all = [...above, ...(heading ? [heading] : []), ...rows];
    this.choices = list.options.columns ?? {};
  }

  private has(role: Role, at: number): boolean {
    const [heading, chosen] = [this.heading[at], choicesFor(role, this.choices, this.heading)];
    if (chosen.length > 0) return chosen.some((choice) => Number(choice) === at + 1 || isHeadedBy(choice, heading));
    return meaningOf(heading)?.role === role || (role === 'size' && SIZE_HEADINGS.has(keyOf(heading)));
  }

  private columns(test: (heading: string, at: number) => boolean): number[] {
    return [...this.heading.keys()].filter((at) => at !== this.styleColumn && test(this.heading[at], at));
  }

  private holdsCounts(at: number): boolean {
    return this.rows.some(({ cells }) => /^\d/.test(cells[at] ?? ''));
  }

  /** Whether it is worth opening the drawings to ask for their sizes. */
  private mayBeOne(): boolean {
    const [{ list }, rows] = [this, this.all.slice(0, MOST_TITLE_ROWS)];
    const headings = list.table.heading?.cells ?? rows.flatMap(({ cells }) => cells);
    return (
      list.has('size') ||
      !list.has('quantity') ||
      headings.some((cell) => SIZE_HEADINGS.has(keyOf(cell))) ||
      headings.filter((cell) => LIKE_A_SIZE.test(withoutWord(cell))).length > 1
    );
  }

  /** The column that names styles. Without one, the order is for the one drawing that came with it. */
  private findStyles(): string[] {
    const found = (at: number): string[] =>
      this.all.flatMap(({ cells }) => (cells[at] && this.drawings.find(cells[at])) || []);
    const headings = this.list.table.heading?.cells ?? this.all[0].cells;
    const named = [...headings.keys()].filter(
      (at) =>
        STYLE_HEADINGS.has(keyOf(headings[at])) ||
        (['file', 'name'] as const).some((role) =>
          this.list.table.candidates.get(role)?.some((each) => each.at === at),
        ),
    );
    const [best] = named.map((at) => ({ at, paths: found(at) })).sort((a, b) => b.paths.length - a.paths.length);
    this.styleColumn = best?.paths.length ? best.at : -1;
    if (this.styleColumn >= 0) return [...new Set(best.paths)];
    return this.drawings.lone && !this.list.has('file') ? [this.drawings.lone] : [];
  }

  /** A row of sizes such as 38, 40 and 42 does not look like headings. */
  private findHeading(isSize: (cell: string) => boolean): Row | undefined {
    const stated = this.list.table.heading;
    const isOfSizes = ({ cells }: Row): boolean =>
      cells.filter(isSize).length > 1 || cells.some((cell) => SIZE_HEADINGS.has(keyOf(cell)));
    const namesAFile = ({ cells }: Row): boolean =>
      Boolean(cells[this.styleColumn] && this.drawings.find(cells[this.styleColumn]));
    const first = this.all.slice(0, MOST_TITLE_ROWS).find((row) => row === stated || isOfSizes(row) || namesAFile(row));
    return first && (first === stated || !namesAFile(first)) ? first : undefined;
  }

  /** The columns that hold the sizes and the counts, and how to read a row's. */
  private formOf(isSize: (cell: string) => boolean): { used: number[]; entriesOf: (row: Row) => Entry[] } | undefined {
    const [size] = this.columns((heading, at) => this.has('size', at) && withoutWord(heading) === heading);
    const totals = this.columns((heading, at) => namesATotal(heading) || this.has('quantity', at));
    const sizes = this.columns((heading) => isSize(heading) || LIKE_A_SIZE.test(withoutWord(heading)));
    const grid = (columns: number[], entryOf: (row: Row, at: number) => Entry) => (row: Row) => {
      const entries = columns.map((at) => entryOf(row, at)).filter(({ count }) => !NONE.test(count));
      const sum = entries.reduce((all, { count }) => all + quantityOf(count), 0);
      const total = totals.map((at) => row.cells[at]).find((cell) => /^\d+$/.test(cell));
      if (total && Number(total) !== sum)
        this.list.warn(
          `${this.list.placeOf(row)}: its sizes add up to ${sum}, which are cut, and its total is ${total}`,
        );
      return entries;
    };
    const isGrid = size === undefined || this.rows.every(({ cells }) => !cells[size]);
    if (isGrid && sizes.some((at) => isSize(this.heading[at]) || totals.length === 0)) {
      const entryOf = ({ cells }: Row, at: number): Entry => ({
        size: withoutWord(this.heading[at]),
        count: cells[at] ?? '',
      });
      return { used: [...sizes, ...totals, ...(size === undefined ? [] : [size])], entriesOf: grid(sizes, entryOf) };
    }
    if (size === undefined) return undefined;
    const isUnknown = (heading: string, at: number): boolean =>
      heading !== '' &&
      !meaningOf(heading) &&
      !totals.includes(at) &&
      at !== size &&
      !STYLE_HEADINGS.has(keyOf(heading));
    const colours = this.columns((heading, at) => isUnknown(heading, at) && this.holdsCounts(at));
    const hasOwnColumns = this.columns((_, at) => this.has('quantity', at) || this.has('material', at)).length > 0;
    if (colours.length === 0 || hasOwnColumns)
      return { used: [size], entriesOf: ({ cells }) => [{ size: cells[size] ?? '', count: '' }] };
    this.list.warn(`its columns ${colours.map((at) => quoted(this.heading[at])).join(', ')} are taken for colours`);
    const entryOf = ({ cells }: Row, at: number): Entry => ({
      size: cells[size] ?? '',
      count: cells[at] ?? '',
      colour: this.heading[at],
    });
    return { used: [size, ...colours, ...totals], entriesOf: grid(colours, entryOf) };
  }

  /** One drawing cannot be all the styles that a column names. */
  private checkLone(lone: string): void {
    const [column] = this.columns((heading) => STYLE_HEADINGS.has(keyOf(heading)));
    const names = [
      ...new Set(this.rows.map(({ cells }) => cells[column]).filter((cell) => cell && !namesATotal(cell))),
    ];
    if (names.length > 1) throw new InputError(`it orders several styles, and ${this.drawings.lacks(names[0])}`);
    if (names.length > 0) this.list.warn(`the style ${quoted(names[0])} is taken to be ${quoted(lone)}`);
    this.styleColumn = column ?? -1;
  }

  rewritten(): List | undefined {
    const { list, drawings } = this;
    const styles = this.mayBeOne() ? this.findStyles().filter((path) => drawings.sizesOf?.(path)) : [];
    const known = new Set(styles.flatMap((path) => drawings.sizesOf?.(path) ?? []).map(foldedSize));
    const isSize = (cell: string): boolean => known.has(foldedSize(withoutWord(cell)));
    const heading = styles.length > 0 ? this.findHeading(isSize) : undefined;
    if (!heading) return undefined;
    [this.heading, this.rows] = [heading.cells, this.all.slice(this.all.indexOf(heading) + 1)];
    const lone = this.styleColumn < 0 ? styles[0] : undefined;
    const form = this.formOf(isSize);
    if (!form) return undefined;
    if (lone) this.checkLone(lone);
    const isGrid = form.used.length > 1 || !this.has('size', form.used[0]);
    const isStyle = ({ cells }: Row): boolean =>
      Boolean(lone) || styles.includes((cells[this.styleColumn] && drawings.find(cells[this.styleColumn])) ?? '');
    // Other rows may be rectangles, with their own use for the column of sizes.
    const isMixed = !isGrid && this.rows.some((row) => !isStyle(row) && row.cells[form.used[0]]);
    const kept = this.columns((_, at) => isMixed || !form.used.includes(at));
    const rows = this.rows.flatMap((row) =>
      within(list.placeOf(row), (): Row[] => {
        const words = row.cells.filter(Boolean);
        if (words.some(namesATotal) && (lone || !isStyle(row))) return list.leaveOut(row, 'is a total');
        if (row.cells.slice(this.heading.length).some(Boolean))
          throw new InputError('it has more cells than there are headings');
        const entries = form.entriesOf(row);
        if (lone && words.length === 1 && !isGrid && !isSize(words[0])) return list.leaveOut(row, 'is a remark');
        if (entries.length === 0 && words.length > 0) list.leaveOut(row, 'orders nothing');
        return entries.map(({ size, count, colour = '' }) => {
          const garmentSize = isGrid || isStyle(row) ? size : undefined;
          if (
            garmentSize === '' &&
            (drawings.sizesOf?.(lone ?? drawings.find(row.cells[this.styleColumn]) ?? '') ?? []).length > 1
          )
            throw new InputError('it names no size');
          const others = kept.map((at) => (garmentSize && form.used.includes(at) ? '' : (row.cells[at] ?? '')));
          const cells = [lone ?? row.cells[this.styleColumn] ?? '', ...others, ...(isGrid ? [count, colour] : [])];
          return { line: row.line, hidden: row.hidden, cells, garmentSize };
        });
      }),
    );
    refuseBeyond(rows.length, LIMITS.pieces - 1, 'rows');
    // A grid's corner is often left empty over the colours.
    const names = kept.map((at) => this.heading[at] || (isGrid && at < form.used[0] ? 'Colour' : ''));
    const hasColours = isGrid && rows.some(({ cells }) => cells.at(-1));
    const cells = ['File', ...names, ...(isGrid ? ['Quantity', hasColours ? 'Colour' : ''] : [])];
    const byHeading = (choice: string): string =>
      isNumber(choice) ? this.heading[Number(choice) - 1] || choice : choice;
    const columns = Object.fromEntries(
      Object.entries(this.choices)
        .filter(([role]) => !['file', 'size', ...(isGrid ? ['quantity'] : [])].includes(role))
        .map(([role, choice]) => [role, choice.split('+').map(byHeading).join('+')]),
    );
    const table = tableOf([{ line: heading.line, cells }, ...rows], columns);
    return new List(list.file, table, { ...list.options, columns }, list.tab);
  }
}

/** With a row for each style, colour and size, if the list orders garments. */
export const withRowsBySize = (list: List, drawings: Drawings): List =>
  new SizeOrder(list, drawings).rewritten() ?? list;

/** The rows of one style in one colour are one order, whose garments lie in one marker. */
export function withSizesTogether(orders: (OrderRow & { garmentSize?: string })[]): OrderRow[] {
  const keyOfRow = ({ place, quantity, garmentSize, ...rest }: (typeof orders)[number], i: number): string | number =>
    garmentSize ? JSON.stringify(rest) : i;
  return [...groupedBy(orders, keyOfRow).values()].flatMap((rows) => {
    const [{ garmentSize, ...order }] = rows;
    if (!garmentSize) return [order];
    const bySize = groupedBy(
      rows.filter(({ quantity }) => quantity > 0),
      (row) => foldedSize(row.garmentSize ?? ''),
    );
    const sizes = [...bySize.values()].map((each) => [
      each[0].garmentSize,
      each.reduce((sum, { quantity }) => sum + quantity, 0),
    ]);
    return sizes.length > 0 ? [{ ...order, quantity: 1, sizes: Object.fromEntries(sizes) }] : [];
  });
}
