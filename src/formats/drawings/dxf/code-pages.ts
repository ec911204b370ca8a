// The encoding of a DXF's text: as its header says, or else the one in which its words are words.
import { isAscii, isUtf8 } from 'node:buffer';
import { decodeAs } from '../../text/text.js';

const WESTERN = 'windows-1252';
const CODE_PAGES: Record<string, string> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5', 866: 'ibm866' };
const MOST_LINES = 500;

const lengthOfAll = (words: string[] | null): number => (words ?? []).join('').length;
const highBytes = (text: string): number => lengthOfAll(text.match(/[\x80-\xff]/g));

/** A run of pairs counts only if no byte is left over. */
function inPairs(pair: RegExp): (line: string) => number {
  return (line) => (highBytes(line.replace(pair, '')) === 0 ? highBytes(line) : 0);
}

/** How many of a line's bytes above 127 are usual in each encoding. The first wins a tie. */
const USUAL: Record<string, (line: string) => number> = {
  // Accents come singly, or in twos within a word of plain letters.
  [WESTERN]: (line) =>
    lengthOfAll(
      line.match(
        /(?<![\x80-\xff])([\x80\x91-\x97\xa0-\xff]|(?<=[a-z])[\xc0-\xff]{2}|[\xdf-\xff]{2}(?=[a-z]))(?![\x80-\xff])/gi,
      ),
    ),
  // Words are in capitals, or small after their first letter.
  'windows-1251': (line) =>
    lengthOfAll(
      line.match(
        /(?<![a-zA-Z\x80-\xff])([\xc0-\xdf\xa8]?[\xe0-\xff\xb8]+|[\xc0-\xdf\xa8]+|\xb9)(?![a-zA-Z\x80-\xff])/g,
      ),
    ),
  // Signs, kana and the common kanji.
  shift_jis: inPairs(/[\x81-\x9f][\x40-\x7e\x80-\xfc]/g),
  // Signs and the hanzi of GB 2312.
  gbk: inPairs(/[\xa1-\xa9\xb0-\xf7][\xa1-\xfe]/g),
};

/** A few hanzi in GBK are often valid UTF-8 too, of letters that hardly any language uses. */
function readsAsUtf8(bytes: Uint8Array): boolean {
  if (isAscii(bytes)) return true;
  if (!isUtf8(bytes)) return false;
  const foreign = decodeAs('utf-8', bytes).replace(/\p{ASCII}+/gu, '');
  return (
    2 *
      lengthOfAll(foreign.match(/[\u0180-\u019f\u01a2-\u01ae\u01b1-\u0217\u021c-\u02af\u0460-\u048f\u0500-\u052f]/g)) <
    foreign.length
  );
}

function guessed(lines: string[]): string {
  const scores = Object.values(USUAL).map((count) => lines.reduce((sum, line) => sum + count(line), 0));
  return Object.keys(USUAL)[scores.indexOf(Math.max(...scores))];
}

/** The values with bytes above 127, one character to a byte. */
function foreignValues(data: Buffer, binary: boolean): string[] {
  const text = data.toString('latin1');
  // In a binary file only a layer, a block's name or a text is taken, by its code, since numbers have such bytes too.
  const values = binary ? /[\cA\cB\cH]\0([ -\xff]{2,255})\0/g : /^(.*[\x80-\xff].*)$/gm;
  const found = new Set<string>();
  for (const [, value] of text.matchAll(values)) if (found.add(value.slice(0, 2000)).size >= MOST_LINES) break;
  return [...found];
}

export interface Decoder {
  decode: (bytes: Uint8Array) => string;
  /** The encoding, if the file does not state it. */
  guess?: string;
}

/** From R2007 on a DXF is UTF-8, and many programs write that whatever they declare. Many declare Western for any. */
export function decoderFor(data: Buffer, binary: boolean): Decoder {
  if (!binary && readsAsUtf8(data)) return { decode: (bytes) => decodeAs('utf-8', bytes) };
  const at = data.indexOf('$DWGCODEPAGE');
  const [, page = ''] = /(?:ansi_|dos)(\d+)/i.exec(at < 0 ? '' : data.toString('latin1', at, at + 40)) ?? [];
  const stated = CODE_PAGES[page] ?? (/^(125[013-8]|874)$/.test(page) ? `windows-${page}` : undefined);
  const encoding =
    stated ?? guessed(foreignValues(data, binary).filter((value) => !readsAsUtf8(Buffer.from(value, 'latin1'))));
  return {
    decode: (bytes) => decodeAs(readsAsUtf8(bytes) ? 'utf-8' : encoding, bytes),
    guess: stated || encoding === WESTERN ? undefined : encoding,
  };
}

/** By the digit of a `\M+` escape. */
const ESCAPED_PAGES: Record<string, string> = { 1: 'shift_jis', 2: 'big5', 3: 'euc-kr', 5: 'gbk' };

export function withCharacters(text: string): string {
  return text
    .replace(/\\U\+([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/\\M\+([1235])([\da-f]{4})/gi, (_, page, hex) => decodeAs(ESCAPED_PAGES[page], Buffer.from(hex, 'hex')));
}
