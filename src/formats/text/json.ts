// JSON in and out.
import { InputError, printable } from '../../job/errors.js';
import { decodeText } from './text.js';

export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  if (text.trim() === '') throw new InputError('the file is empty');
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = (error as Error).message.replace(/(?: in JSON)? at position (\d+).*/, (_, position) => {
      return ` on line ${text.slice(0, Number(position)).split('\n').length}`;
    });
    throw new InputError(`not valid JSON: ${printable(cause)}`);
  }
}

const holdsObjects = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && (!Array.isArray(value) || value.some(holdsObjects));

function format(value: unknown, indent: string): string {
  const members = holdsObjects(value)
    ? Object.entries(value as object).filter(([, member]) => member !== undefined)
    : [];
  if (!members.some(([, member]) => typeof member === 'object')) return JSON.stringify(value);
  const list = Array.isArray(value);
  const lines = members.map(
    ([key, member]) => `${indent}  ${list ? '' : `${JSON.stringify(key)}: `}${format(member, `${indent}  `)}`,
  );
  return `${list ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${list ? ']' : '}'}`;
}

/** Indented, but with each ring and each placement on one line. */
export function formatJson(value: unknown): string {
  return `${format(value, '')}\n`;
}
