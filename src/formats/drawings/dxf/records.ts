// A DXF, text or binary, as records: each a type and its tagged values.
import type { Point } from '../../../geometry/ring.js';
import { InputError, printable, quoted } from '../../../job/errors.js';
import { LIMITS } from '../../../job/limits.js';
import { decodeText, markedEncoding } from '../../text/text.js';
import { type Decoder, decoderFor, withCharacters } from './code-pages.js';

type Value = string | number;
/** `key` is what the file's `valueOf` needs to find the value again. */
type Emit = (code: number, key: number, position: number) => void;

/** Every tag of a file, in six bytes each. The values stay in the file until they are asked for. */
class Tags {
  codes = new Int16Array(1024);
  count = 0;
  private keys = new Uint32Array(1024);

  constructor(
    readonly unit: 'line' | 'byte',
    readonly read: (key: number, code: number) => Value,
  ) {}

  add(code: number, key: number): void {
    if (this.count === this.codes.length) {
      const [codes, keys] = [new Int16Array(2 * this.count), new Uint32Array(2 * this.count)];
      codes.set(this.codes);
      keys.set(this.keys);
      [this.codes, this.keys] = [codes, keys];
    }
    this.codes[this.count] = code;
    this.keys[this.count++] = key;
  }

  value(index: number): Value {
    const value = this.read(this.keys[index], this.codes[index]);
    return typeof value === 'string' && value.includes('\\') ? withCharacters(value) : value;
  }
}

const NO_MEMBERS: DxfRecord[] = [];

export class DxfRecord {
  /** A polyline's vertices, or an insert's attributes. */
  members = NO_MEMBERS;

  /** Its tags are those from `start` to before `end`. */
  constructor(
    readonly type: string,
    private readonly tags: Tags,
    private readonly position: number,
    private readonly start: number,
    public end = start,
  ) {}

  get place(): string {
    return `${printable(this.type.slice(0, 40))} at ${this.tags.unit} ${this.position}`;
  }

  private indexOf(code: number, from = this.start): number {
    for (let index = from; index < this.end; index++) if (this.tags.codes[index] === code) return index;
    return -1;
  }

  private indicesOf(code: number): number[] {
    const indices: number[] = [];
    for (let index = this.indexOf(code); index >= 0; index = this.indexOf(code, index + 1)) indices.push(index);
    return indices;
  }

  private numberAt(index: number): number {
    const value = this.tags.value(index);
    // Some exporters write their locale's decimal comma.
    const number = typeof value === 'number' ? value : Number(value.replace(',', '.').trim() || Number.NaN);
    if (Number.isFinite(number)) return number;
    throw new InputError(`${this.place}: code ${this.tags.codes[index]} must be a number, not ${quoted(`${value}`)}`);
  }

  has(code: number): boolean {
    return this.indexOf(code) >= 0;
  }

  count(code: number): number {
    return this.indicesOf(code).length;
  }

  text(code: number): string {
    const index = this.indexOf(code);
    return index < 0 ? '' : String(this.tags.value(index)).trim();
  }

  all(code: number): Value[] {
    return this.indicesOf(code).map((index) => this.tags.value(index));
  }

  number(code: number, fallback = 0): number {
    const index = this.indexOf(code);
    return index < 0 ? fallback : this.numberAt(index);
  }

  numbers(code: number): number[] {
    return this.indicesOf(code).map((index) => this.numberAt(index));
  }

  /** A record for each stretch that starts with `code`. The last ends at the code `stop`, if that follows. */
  split(code: number, stop = 0): DxfRecord[] {
    return this.indicesOf(code).map((start, i, starts) => {
      const end = starts[i + 1] ?? this.indexOf(stop, start);
      return new DxfRecord(this.type, this.tags, this.position, start, end < 0 ? this.end : end);
    });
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
const LINE_END = /\r*\n|\r|$/g;

function lineAt(text: string, start: number): [line: string, next: number] {
  LINE_END.lastIndex = start;
  const end = LINE_END.exec(text)?.index ?? text.length;
  return [text.slice(start, end), Math.max(end, LINE_END.lastIndex)];
}

function scanText(text: string, emit: Emit): void {
  if (!/\S/.test(text)) throw new InputError('the file is empty');
  for (let [at, row] = [0, 1]; at < text.length; row++) {
    const [line, key] = lineAt(text, at);
    at = key;
    if (line.trim() === '') continue;
    if (at >= text.length) return;
    const code = Number(line);
    if (!Number.isInteger(code) || Math.abs(code) >= 2 ** 15) {
      throw new InputError(`not a valid DXF: line ${row} must be a group code, not ${quoted(line)}`);
    }
    const [value, next] = lineAt(text, key);
    emit(code, key, ++row);
    if (code === 0 && value.trim().toUpperCase() === 'EOF') return;
    at = next;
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

const formOf = (code: number) => FORMS.find(([last]) => code <= Number(last))?.[1];

function binaryValue(data: Buffer, { decode }: Decoder, at: number, code: number): Value {
  const form = formOf(code);
  if (form === 'text') return decode(data.subarray(at, data.indexOf(0, at)));
  if (form === 'double') return data.readDoubleLE(at);
  return !form || form === 'chunk' || form === 'int64' ? 0 : data.readIntLE(at, SIZES[form]);
}

function scanBinary(data: Buffer, emit: Emit): void {
  // R12 has codes of one byte. The first code is 0, and the text "SECTION" follows it.
  const wide = data[BINARY_MARK.length + 1] === 0;
  for (let at = BINARY_MARK.length; at + 3 < data.length; ) {
    const position = at;
    const escaped = !wide && data[at] === 255;
    const code = wide || escaped ? data.readUInt16LE(at + Number(escaped)) : data[at];
    at += wide ? 2 : escaped ? 3 : 1;
    const form = formOf(code);
    if (!form) throw new InputError(`not a valid DXF: there is no group code ${code}, at byte ${position}`);
    const end = form === 'text' ? data.indexOf(0, at) + 1 : at + (form === 'chunk' ? data[at] + 1 : SIZES[form]);
    if (!(end > at && end <= data.length)) return;
    emit(code, at, position);
    if (code === 0 && data.toString('latin1', at, end - 1) === 'EOF') return;
    at = end;
  }
}

export function refuseDwg(): never {
  throw new InputError('it is a DWG, which cannot be read: save it as DXF in your CAD program');
}

/** The records of each section, by the section's name. The header's variables are records too. */
export function readSections(bytes: Uint8Array): { sections: Map<string, DxfRecord[]>; guessedEncoding?: string } {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (/^AC\d[\d.]\d\d/.test(data.toString('latin1', 0, 6))) refuseDwg();
  const binary = data.toString('latin1', 0, BINARY_MARK.length) === BINARY_MARK;
  const wide = !binary && markedEncoding(bytes)?.startsWith('utf-16');
  const decoder: Decoder = wide ? { decode: decodeText } : decoderFor(data, binary);
  const text = binary ? '' : decoder.decode(bytes);
  const tags = binary
    ? new Tags('byte', (key, code) => binaryValue(data, decoder, key, code))
    : new Tags('line', (key) => lineAt(text, key)[0]);
  const sections = new Map<string, DxfRecord[]>();
  const words = new Map<Value, string>();
  const wordAt = (key: number, code: number): string => {
    const value = tags.read(key, code);
    if (!words.has(value)) words.set(value, String(value).trim().toUpperCase());
    return words.get(value) ?? '';
  };
  let records: DxfRecord[] | undefined;
  let record: DxfRecord | undefined;
  let entities = 0;
  const emit: Emit = (code, key, position) => {
    if (code === 0 || (code === 9 && records === sections.get('HEADER'))) {
      record = new DxfRecord(wordAt(key, code), tags, position, tags.count);
      const owner = record.type === 'VERTEX' || record.type === 'ATTRIB' ? records?.at(-1) : undefined;
      if (owner?.members === NO_MEMBERS) owner.members = [];
      if (record.type === 'ENDSEC' || record.type === 'EOF') records = undefined;
      else (owner?.members ?? records)?.push(record);
      if (records && records === sections.get('ENTITIES') && ++entities > LIMITS.drawingSegments) {
        throw new InputError(`it has more than the limit of ${LIMITS.drawingSegments} segments`);
      }
    } else if (code === 2 && record?.type === 'SECTION') {
      records = sections.get(wordAt(key, code)) ?? [];
      sections.set(wordAt(key, code), records);
    } else if (record) {
      tags.add(code, key);
      record.end = tags.count;
    }
  };
  if (binary) scanBinary(data, emit);
  else scanText(text, emit);
  if (sections.size === 0) throw new InputError('not a valid DXF: it has no sections');
  if (records && (records === sections.get('ENTITIES') || !sections.has('ENTITIES'))) {
    throw new InputError('the file is cut short: its last section has no end');
  }
  return { sections, guessedEncoding: decoder.guess };
}
