// A `text` element as lines of text. A span with a position of its own starts a new one.
import type { Point } from '../../../geometry/ring.js';
import type { Text } from '../../../job/drawing.js';
import type { XmlElement } from '../../text/xml.js';
import { CAPITAL } from '../own-files.js';
import { mappedText } from '../sketch.js';
import type { Context } from './frames.js';
import { isLength, lengthOf } from './lengths.js';
import { penIn } from './paint.js';
import type { Style } from './styles.js';

export function textsOf(root: XmlElement, context: Context, styleOf: (element: XmlElement) => Style): Text[] {
  const runs: { text: string; at: Point; style: Style }[] = [];
  const sizeIn = ({ 'font-size': size = '' }: Style): number => (isLength(size) && lengthOf(size, 16)) || 16;
  const walk = (element: XmlElement, style: Style): void => {
    const first = (name: string, whole: number): number | undefined => {
      const [length] = element.attributes[name]?.trim().split(/[\s,]+/) ?? [];
      return /\dem$/.test(length) ? Number.parseFloat(length) * sizeIn(style) : lengthOf(length, whole);
    };
    const [x, y] = ['x', 'y'].map((name, axis) => first(name, context.viewport[axis]));
    const [lastX, lastY] = runs.at(-1)?.at ?? [0, 0];
    if (runs.length === 0 || x !== undefined || y !== undefined) {
      runs.push({ text: '', at: [x ?? lastX, (y ?? lastY) + (first('dy', context.viewport[1]) ?? 0)], style });
    }
    let from = 0;
    for (const span of element.children.filter(({ name }) => ['tspan', 'textPath', 'a'].includes(name))) {
      runs[runs.length - 1].text += element.text.slice(from, span.offset);
      from = span.offset;
      const own = styleOf(span);
      if (own.display !== 'none') walk(span, { ...style, ...own });
    }
    runs[runs.length - 1].text += element.text.slice(from);
  };
  walk(root, context.style);
  return runs
    .filter(({ text }) => text.trim())
    .map(({ text, at, style }) => {
      const [height, anchor] = [CAPITAL * sizeIn(style), style['text-anchor']];
      return mappedText(context.matrix, {
        ...penIn({ ...context, style }),
        text: text.trim().replace(/\s+/g, ' '),
        at,
        along: [height, 0],
        up: [0, -height],
        anchor: anchor === 'middle' || anchor === 'end' ? anchor : 'start',
      });
    });
}
