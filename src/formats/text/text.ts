// Bytes to text, for every reader.
import { InputError, quoted } from '../../job/errors.js';

/** What a byte-order mark, the zero bytes of UTF-16, or an XML declaration says. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(
    String.fromCharCode(...bytes.subarray(0, 200)),
  )?.[1];
  // The declaration was just read as single bytes, so a claim of UTF-16 is stale.
  return declared && !/^utf-?16/i.test(declared) ? declared : undefined;
}

/** As a stream, since Node 20 otherwise takes Windows-1252 for Latin-1. */
export function decodeAs(encoding: string, bytes: Uint8Array, fatal = false): string {
  const decoder = new TextDecoder(encoding, { fatal });
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

export function decodeText(bytes: Uint8Array): string {
  const encoding = markedEncoding(bytes) ?? 'utf-8';
  try {
    return decodeAs(encoding, bytes, true);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`unknown text encoding ${quoted(encoding)}`);
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf('\ufffd')).split('\n').length;
    throw new InputError(`line ${line} is not ${encoding.toUpperCase()} text: save the file as UTF-8`);
  }
}
