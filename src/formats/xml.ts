// XML as a small tree. Entities that a document declares are never expanded, and nothing is fetched.
import { SaxesParser } from 'saxes';
import { InputError, printable } from '../job/errors.js';
import { decodeText } from './text.js';

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  text: string;
}

export function parseXml(bytes: Uint8Array): XmlElement {
  const document: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [document];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name: name.slice(name.indexOf(':') + 1), attributes, children: [], text: '' };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  for (const event of ['text', 'cdata'] as const) {
    parser.on(event, (text) => {
      open[open.length - 1].text += text;
    });
  }
  parser.on('error', ({ message }) => {
    const cause = message
      .replace(/^\d+:\d+: /, '')
      .replace('undefined entity.', 'it uses an entity, and entities are not expanded');
    throw new InputError(`not valid XML on line ${parser.line}: ${printable(cause)}`);
  });
  parser.write(decodeText(bytes).trimStart()).close();
  return document.children[0];
}

/** The elements reached from `parent` by these names, one level each. */
export function select(parent: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, name) => found.flatMap(({ children }) => children.filter((child) => child.name === name)),
    [parent],
  );
}

/** Users' text as XML or HTML text or attribute value. Characters that XML forbids become U+FFFD. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => (/\s/.test(character) ? ' ' : '\ufffd'));
}
