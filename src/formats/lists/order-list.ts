// An order list: a CSV of files with their quantities, read as spreadsheets save it.
import { isUtf8 } from 'node:buffer';
import { dirname, isAbsolute, join, normalize } from 'node:path';
import { CsvError, parse } from 'csv-parse/sync';
import { InputError, printable, quoted, within } from '../../job/errors.js';
import type { Part } from '../../job/job.js';
import { LIMITS } from '../../job/limits.js';
import { refuseBeyond } from '../../job/parse-job.js';
import { decodeAs, decodeText, markedEncoding } from '../text/text.js';

export const ORDER_LIST_EXTENSIONS = ['.csv', '.tsv', '.txt'];

export interface OrderRow {
  line: number;
  /** With forward slashes. */
  file: string;
  quantity: number;
  rotations?: Part['rotations'];
  mirror?: boolean;
}

interface Row {
  cells: string[];
  line: number;
}

const HEADINGS = {
  file: /^(files?|filename|filepath|path|drawing|drawingfile|dxf|svg|datei|dateiname|fichier|archivo)$/,
  quantity: /^(quantity|quantities|qty|count|copies|amount|pcs|pieces|anzahl|menge|stück|quantité|qté|cantidad)$/,
  rotations: /^(rotations?|allowedrotations|rotate|angles?|drehung(en)?)$/,
  mirror: /^(mirror|mirrored|mirroring|flip|spiegeln|miroir)$/,
};
type Columns = Record<keyof typeof HEADINGS, number>;

const NAMES_A_FILE = /\.(dxf|svg|dwg|json|xml)$/i;
const SEPARATORS = [',', ';', '\t', '|'];
const YES = /^(y|yes|true|1|x|ja|wahr|oui|vrai|si|sí|on)$/i;
const NO = /^(n|no|false|0|-|nein|falsch|non|faux|off)$/i;

/** "any", or angles between spaces, commas, semicolons or bars. Undefined if it is neither. */
export function parseRotations(text: string): Part['rotations'] | undefined {
  if (/^(any|free|all)$/i.test(text.trim())) return 'any';
  const angles = text
    .replaceAll('°', ' ')
    .trim()
    .split(/[\s,;|/]+/);
  return angles.every((angle) => /^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(angle)) ? angles.map(Number) : undefined;
}

function columnsOf({ cells }: Row): Columns {
  const words = cells.map((cell) => cell.toLowerCase().replace(/\([^()]*\)|[^\p{L}]/gu, ''));
  const [file, quantity, rotations, mirror] = Object.values(HEADINGS).map((heading) =>
    words.findIndex((word) => heading.test(word)),
  );
  // A column headed "part" or "name" holds the files if no other does.
  const named = quantity < 0 ? -1 : words.findIndex((word) => /^(part|partname|name|item)$/.test(word));
  return { file: file < 0 ? named : file, quantity, rotations, mirror };
}

function rowsOf(text: string, delimiter: string): Row[] | CsvError {
  const rows: Row[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      skip_empty_lines: true,
      on_record: (cells: string[], { lines }) => {
        if (cells.some((cell) => cell.trim())) rows.push({ cells: cells.map((cell) => cell.trim()), line: lines });
        refuseBeyond(rows.length, LIMITS.pieces, 'rows');
        return null;
      },
    });
    return rows;
  } catch (error) {
    if (error instanceof CsvError) return error;
    throw error;
  }
}

/** The separator is the one that reveals the most headings, or else the most names of files. */
function tableOf(text: string): { columns: Columns; heading?: Row; rows: Row[] } {
  const parsed = SEPARATORS.map((separator) => rowsOf(text, separator));
  const tables = parsed.flatMap((all) => {
    if (all instanceof CsvError) return [];
    const scores = all.map((row) =>
      columnsOf(row).file < 0 ? 0 : Object.values(columnsOf(row)).filter((at) => at >= 0).length,
    );
    const best = scores.reduce((most, score) => Math.max(most, score), 0);
    const top = scores.indexOf(best);
    if (best > 0) return [{ score: best, columns: columnsOf(all[top]), heading: all[top], rows: all.slice(top + 1) }];
    const first = all.findIndex(({ cells }) => NAMES_A_FILE.test(cells[0]));
    const score = first < 0 ? 0 : 1 - 1 / (all[first].cells.length + 1);
    return [{ score, columns: { file: 0, quantity: 1, rotations: 2, mirror: 3 }, rows: all.slice(first) }];
  });
  const [table] = tables.sort((a, b) => b.score - a.score);
  if (table?.score > 0) return table;
  const fault = parsed.find((rows) => rows instanceof CsvError);
  if (fault) throw new InputError(`not valid CSV: ${printable(fault.message.slice(0, 200))}`);
  throw new InputError('not an order list: it needs a row of headings such as file, quantity, rotations, mirror');
}

function quantityOf(text: string): number {
  const scientific = /^\d([.,]\d+)?e\+?\d+$/i.test(text);
  const plain = scientific ? String(Number(text.replace(',', '.'))) : text.normalize('NFKC');
  // 1.000 and 1,000 are a thousand in one country and one in another.
  const [, digits] = /^\+?(\d+)(?:[.,]0{1,2})?\s*(?:x|pcs?\.?)?$/i.exec(plain) ?? [];
  if (!digits) throw new InputError(`the quantity must be a whole number in plain digits, not ${quoted(text)}`);
  return Number(digits);
}

function orderOf({ cells, line }: Row, columns: Columns, hasHeading: boolean): OrderRow {
  const [file = '', quantity = '', angles = '', mirror = ''] = Object.values(columns).map((at) => cells[at]);
  if (!quantity && hasHeading && columns.quantity >= 0) throw new InputError(`${quoted(file)} has no quantity`);
  const rotations = angles ? parseRotations(angles) : undefined;
  if (angles && !rotations)
    throw new InputError(`rotations must be "any" or angles such as 0 180, not ${quoted(angles)}`);
  if (mirror && !YES.test(mirror) && !NO.test(mirror))
    throw new InputError(`mirror must be yes or no, not ${quoted(mirror)}`);
  const order = { line, file: file.replaceAll('\\', '/'), quantity: quantityOf(quantity || '1'), rotations };
  return { ...order, mirror: mirror ? YES.test(mirror) : undefined };
}

export function readOrderList(bytes: Uint8Array, onWarning?: (message: string) => void): OrderRow[] {
  const unicode = markedEncoding(bytes) || isUtf8(bytes);
  const text = unicode ? decodeText(bytes) : decodeAs('windows-1252', bytes);
  const { columns, heading, rows } = tableOf(text.replace(/^"?sep=.*/i, ''));
  const unknown = heading?.cells.filter((cell, at) => cell && !Object.values(columns).includes(at)) ?? [];
  if (unknown.length > 0) {
    const names = unknown.slice(0, 10).map(quoted).join(', ');
    if (columns.quantity < 0)
      throw new InputError(`no column is headed "quantity", and it cannot be told among ${names}`);
    onWarning?.(`these columns are not used: ${names}`);
  }
  const orders = rows.flatMap((row) => {
    const file = row.cells[columns.file] ?? '';
    if (file === heading?.cells[columns.file]) return [];
    const remark =
      !NAMES_A_FILE.test(file) &&
      (/^(#|(grand )?total\b|sum(me)?\b)/i.test(file) || row.cells.filter(Boolean).length === 1);
    if (!file || remark) {
      onWarning?.(`line ${row.line} names no file, and is left out: ${quoted(row.cells.join(' ').trim())}`);
      return [];
    }
    return within(`line ${row.line}`, () => {
      if (heading && row.cells.slice(heading.cells.length).some(Boolean)) {
        throw new InputError(
          'it has more cells than there are headings: put spaces between angles, or quotes around them',
        );
      }
      return [orderOf(row, columns, heading !== undefined)];
    });
  });
  if (orders.length === 0) throw new InputError('the order list names no files');
  return orders;
}

/** Where the entry of a list points, if paths are as the list's own. */
export function pathFromList(list: string, entry: string): string {
  return isAbsolute(entry) ? normalize(entry) : join(dirname(list), entry);
}

/** The one of `names` that is `wanted`, whatever the letter case, and with or without its extension. */
export function matchName(wanted: string, names: string[]): string | undefined {
  const fold = (name: string): string => name.normalize().toLowerCase();
  if (names.includes(wanted)) return wanted;
  const matches = names.filter((name) => [fold(name), fold(name).replace(NAMES_A_FILE, '')].includes(fold(wanted)));
  if (matches.length > 1)
    throw new InputError(`${quoted(wanted)} could be ${matches.slice(0, 5).map(quoted).join(' or ')}`);
  return matches[0];
}
