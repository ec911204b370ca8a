// A DXF, text or binary, as records: each a type and its tagged values.
import { isUtf8 } from 'node:buffer';
import type { Point } from '../../../geometry/ring.js';
import { InputError, printable, quoted } from '../../../job/errors.js';
import { decodeAs, decodeText, markedEncoding } from '../../text/text.js';

type Value = string | number;
type Emit = (code: number, value: Value, position: number) => void;

export class DxfRecord {
  readonly codes: number[] = [];
  readonly values: Value[] = [];
  /** A polyline's vertices, or an insert's attributes. */
  readonly members: DxfRecord[] = [];

  constructor(
    readonly type: string,
    private readonly unit: 'line' | 'byte',
    private readonly position: number,
  ) {}

  get place(): string {
    return `${printable(this.type.slice(0, 40))} at ${this.unit} ${this.position}`;
  }

  has(code: number): boolean {
    return this.codes.includes(code);
  }

  text(code: number): string {
    return String(this.values[this.codes.indexOf(code)] ?? '').trim();
  }

  all(code: number): Value[] {
    return this.values.filter((_, i) => this.codes[i] === code);
  }

  numberAt(index: number): number {
    const value = this.values[index];
    // Some exporters write their locale's decimal comma.
    const number = typeof value === 'number' ? value : Number(value.replace(',', '.').trim() || Number.NaN);
    if (Number.isFinite(number)) return number;
    throw new InputError(`${this.place}: code ${this.codes[index]} must be a number, not ${quoted(String(value))}`);
  }

  number(code: number, fallback = 0): number {
    const index = this.codes.indexOf(code);
    return index < 0 ? fallback : this.numberAt(index);
  }

  numbers(code: number): number[] {
    return this.codes.flatMap((other, i) => (other === code ? [this.numberAt(i)] : []));
  }

  point(code: number): Point {
    return [this.number(code), this.number(code + 10)];
  }

  points(code: number): Point[] {
    const ys = this.numbers(code + 10);
    return this.numbers(code).map((x, i) => [x, ys[i] ?? 0]);
  }
}

const BINARY_MARK = 'AutoCAD Binary DXF\r\n\x1a\0';
const CODE_PAGES: Record<string, string> = {
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  866: 'ibm866',
};

/** From R2007 on a DXF is UTF-8, and many programs write that whatever they declare. Else the code page holds. */
function decoderFor(data: Buffer): (bytes: Uint8Array) => string {
  const at = data.indexOf('$DWGCODEPAGE');
  const [, page = '1252'] = /(?:ansi_|dos)(\d+)/i.exec(at < 0 ? '' : data.toString('latin1', at, at + 40)) ?? [];
  const encoding = CODE_PAGES[page] ?? (/^(125[0-8]|874)$/.test(page) ? `windows-${page}` : 'windows-1252');
  return (bytes) => (isUtf8(bytes) ? decodeAs('utf-8', bytes) : decodeAs(encoding, bytes));
}

function scanText(text: string, emit: Emit): void {
  const rows = text.split(/\r*\n|\r/);
  let row = rows.findIndex((line) => line.trim() !== '');
  if (row < 0) throw new InputError('the file is empty');
  for (; row + 1 < rows.length; row += 2) {
    while (row + 2 < rows.length && rows[row].trim() === '') row++;
    const code = Number(rows[row].trim() || Number.NaN);
    if (rows[row].trim() === '') return;
    if (!Number.isInteger(code)) {
      throw new InputError(`not a valid DXF: line ${row + 1} must be a group code, not ${quoted(rows[row])}`);
    }
    emit(code, rows[row + 1], row + 2);
    if (code === 0 && rows[row + 1].trim().toUpperCase() === 'EOF') return;
  }
}

/** The last code of each run of codes that share a binary form. */
const FORMS = Object.entries({
  9: 'text',
  59: 'double',
  79: 'int16',
  99: 'int32',
  109: 'text',
  149: 'double',
  169: 'int64',
  179: 'int16',
  239: 'double',
  289: 'int16',
  299: 'byte',
  309: 'text',
  319: 'chunk',
  369: 'text',
  389: 'int16',
  399: 'text',
  409: 'int16',
  419: 'text',
  429: 'int32',
  439: 'text',
  459: 'int32',
  469: 'double',
  1003: 'text',
  1004: 'chunk',
  1009: 'text',
  1059: 'double',
  1070: 'int16',
  1071: 'int32',
} as const);
const SIZES = { double: 8, int64: 8, int32: 4, int16: 2, byte: 1 };

function scanBinary(data: Buffer, emit: Emit): void {
  const decode = decoderFor(data);
  // R12 has codes of one byte. The first code is 0, and the text "SECTION" follows it.
  const wide = data[BINARY_MARK.length + 1] === 0;
  for (let at = BINARY_MARK.length; at + 3 < data.length; ) {
    const position = at;
    const escaped = !wide && data[at] === 255;
    const code = wide || escaped ? data.readUInt16LE(at + Number(escaped)) : data[at];
    at += wide ? 2 : escaped ? 3 : 1;
    const form = FORMS.find(([last]) => code <= Number(last))?.[1];
    if (!form) throw new InputError(`not a valid DXF: there is no group code ${code}, at byte ${position}`);
    const end = form === 'text' ? data.indexOf(0, at) + 1 : at + (form === 'chunk' ? data[at] + 1 : SIZES[form]);
    if (!(end > at && end <= data.length)) return;
    if (form === 'text') {
      const text = decode(data.subarray(at, end - 1));
      emit(code, text, position);
      if (code === 0 && text === 'EOF') return;
    } else if (form === 'double') emit(code, data.readDoubleLE(at), position);
    else if (form !== 'chunk' && form !== 'int64') emit(code, data.readIntLE(at, SIZES[form]), position);
    at = end;
  }
}

const withCharacters = (text: string): string =>
  text.replace(/\\U\+([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

export function refuseDwg(): never {
  throw new InputError('it is a DWG, which cannot be read: save it as DXF in your CAD program');
}

/** The records of each section, by the section's name. The header's variables are records too. */
export function readSections(bytes: Uint8Array): Map<string, DxfRecord[]> {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (/^AC\d[\d.]\d\d/.test(data.toString('latin1', 0, 6))) refuseDwg();
  const binary = data.toString('latin1', 0, BINARY_MARK.length) === BINARY_MARK;
  const sections = new Map<string, DxfRecord[]>();
  let records: DxfRecord[] | undefined;
  let record: DxfRecord | undefined;
  const emit: Emit = (code, value, position) => {
    if (code === 0 || (code === 9 && records === sections.get('HEADER'))) {
      record = new DxfRecord(String(value).trim().toUpperCase(), binary ? 'byte' : 'line', position);
      const owner = /^(VERTEX|ATTRIB)$/.test(record.type) ? records?.at(-1) : undefined;
      if (record.type === 'ENDSEC' || record.type === 'EOF') records = undefined;
      else (owner?.members ?? records)?.push(record);
    } else if (code === 2 && record?.type === 'SECTION') {
      const name = String(value).trim().toUpperCase();
      records = sections.get(name) ?? [];
      sections.set(name, records);
    } else {
      record?.codes.push(code);
      record?.values.push(typeof value === 'string' && value.includes('\\') ? withCharacters(value) : value);
    }
  };
  if (binary) scanBinary(data, emit);
  else scanText(markedEncoding(bytes)?.startsWith('utf-16') ? decodeText(bytes) : decoderFor(data)(bytes), emit);
  if (sections.size === 0) throw new InputError('not a valid DXF: it has no sections');
  if (records && (records === sections.get('ENTITIES') || !sections.has('ENTITIES'))) {
    throw new InputError('the file is cut short: its last section has no end');
  }
  return sections;
}
