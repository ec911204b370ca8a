// An element's own properties, by the cascade of attributes, style sheets and `style`. Nothing is imported.
import { createRequire } from 'node:module';
import colourNames from 'color-name';
import type { XmlElement } from '../../text/xml.js';
import { hexColour } from '../sketch.js';
import { numbersOf } from './lengths.js';

const PROPERTIES = [
  'display',
  'visibility',
  'opacity',
  'fill',
  'stroke',
  'color',
  'transform',
  'transform-origin',
  'transform-box',
  'clip-path',
  'font-size',
  'text-anchor',
] as const;

export type Style = Partial<Record<(typeof PROPERTIES)[number], string>>;

interface Declaration {
  property: string;
  value: string;
  rank: number;
}

const [INLINE, IMPORTANT] = [1e9, 1e10];

/** Few drawings have a style sheet, and the libraries for one are slow to load. */
const load = createRequire(import.meta.url);

function specificity(selector: string): number {
  const count = (pattern: RegExp): number => selector.match(pattern)?.length ?? 0;
  return 1e6 * count(/#/g) + 1e3 * count(/[.[]|:(?!not\()/g) + count(/(^|[\s>+~(])[a-z]/gi);
}

function declarationsIn(block: string, rank: number): Declaration[] {
  return block
    .replace(/\/\*[^*]*\*\//g, '')
    .split(';')
    .map((entry) => {
      const [text, important] = entry.slice(entry.indexOf(':') + 1).split('!');
      const property = entry.slice(0, entry.indexOf(':')).trim().toLowerCase();
      return { property, value: text.trim(), rank: rank + (important ? IMPORTANT : 0) };
    });
}

type Rule = { matches: (element: XmlElement) => boolean; declarations: Declaration[] };

function rulesOf(sheet: string, parents: Map<XmlElement, XmlElement>, skip: (rule: string) => void): Rule[] {
  const css = load('css-tree') as typeof import('css-tree');
  const { compile } = load('css-select') as typeof import('css-select');
  const below = (elements: XmlElement[]): XmlElement[] => elements.flatMap((e) => [e, ...below(e.children)]);
  const adapter = {
    isTag: (_: XmlElement): _ is XmlElement => true,
    getName: ({ name }: XmlElement) => name,
    getText: ({ text }: XmlElement) => text,
    getChildren: ({ children }: XmlElement) => children,
    getParent: (element: XmlElement) => parents.get(element) ?? null,
    getSiblings: (element: XmlElement) => parents.get(element)?.children ?? [element],
    getAttributeValue: ({ attributes }: XmlElement, name: string) => attributes[name],
    hasAttrib: ({ attributes }: XmlElement, name: string) => name in attributes,
    removeSubsets: (elements: XmlElement[]) => elements,
    existsOne: (test: Rule['matches'], elements: XmlElement[]) => below(elements).some(test),
    findAll: (test: Rule['matches'], elements: XmlElement[]) => below(elements).filter(test),
    findOne: (test: Rule['matches'], elements: XmlElement[]) => below(elements).find(test) ?? null,
  };
  const rules: Rule[] = [];
  css.walk(css.parse(sheet, { parseValue: false, parseAtrulePrelude: false }), {
    visit: 'Rule',
    enter({ prelude, block }) {
      const media = this.atrule?.prelude ? css.generate(this.atrule.prelude).trim() : '';
      if (prelude.type !== 'SelectorList' || (this.atrule && !/^(all|screen)$/i.test(media))) return;
      for (const selector of prelude.children.toArray().map((node) => css.generate(node))) {
        const declarations = declarationsIn(css.generate(block).slice(1, -1), specificity(selector));
        try {
          rules.push({ matches: compile<XmlElement, XmlElement>(selector, { adapter, xmlMode: true }), declarations });
        } catch {
          skip(selector);
        }
      }
    },
  });
  return rules;
}

/** `parents` holds every element but the root. `skip` is told of selectors that cannot be applied. */
export function styler(parents: Map<XmlElement, XmlElement>, skip: (rule: string) => void): (e: XmlElement) => Style {
  const sheets = [...parents.keys()].filter(({ name }) => name === 'style').map(({ text }) => text);
  const rules = sheets.length > 0 ? rulesOf(sheets.join('\n'), parents, skip) : [];
  const known = new Map<XmlElement, Style>();
  return (element) => {
    const cached = known.get(element);
    if (cached) return cached;
    const declared = rules
      .filter(({ matches }) => matches(element))
      .flatMap(({ declarations }) => declarations)
      .concat(element.attributes.style ? declarationsIn(element.attributes.style, INLINE) : [])
      .sort((a, b) => a.rank - b.rank);
    const style: Style = {};
    for (const property of PROPERTIES) {
      const value = declared.findLast((entry) => entry.property === property)?.value ?? element.attributes[property];
      if (value !== undefined && value.trim() !== 'inherit') style[property] = value.trim();
    }
    known.set(element, style);
    return style;
  };
}

/** As "#rrggbb", if the paint is a plain colour. */
export function colourOf(paint = ''): string | undefined {
  const text = paint.toLowerCase();
  if (/^#[\da-f]{6}/.test(text)) return text.slice(0, 7);
  if (/^#[\da-f]{3}/.test(text)) return text.slice(0, 4).replace(/\w/g, '$&$&');
  if (Object.hasOwn(colourNames, text)) return hexColour(colourNames[text as keyof typeof colourNames]);
  const channels = text.startsWith('rgb') ? numbersOf(text).slice(0, 3) : [];
  return channels.length === 3
    ? hexColour(channels.map((value) => (text.includes('%') ? 2.55 * value : value)))
    : undefined;
}
