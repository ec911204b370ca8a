// Reads what an SVG shows, in millimetres and with y up.
import { type Curve, lines, product } from '../../../geometry/curves.js';
import { distance, type Point } from '../../../geometry/ring.js';
import type { Pen, Text } from '../../../job/drawing.js';
import { InputError, printable, quoted, within } from '../../../job/errors.js';
import { LIMITS } from '../../../job/limits.js';
import { parseXml, type XmlElement } from '../../text/xml.js';
import { endsOfChain } from '../chain.js';
import { checkExpansion } from '../expansion.js';
import { CAPITAL, isOwnLayer, MARKING, ROLE_ATTRIBUTE } from '../own-files.js';
import {
  type DrawingOptions,
  mappedStroke,
  mappedText,
  Omissions,
  penOf,
  type Sketch,
  type SketchStroke,
  shown,
} from '../sketch.js';
import { type Context, enterViewport, isPage, pageOf, transformIn } from './frames.js';
import { lengthOf, numbersOf } from './lengths.js';
import { curvesOfShape, SHAPES } from './shapes.js';
import { colourOf, type Style, styler } from './styles.js';

const CONTAINERS = new Set(['svg', 'g', 'a', 'switch']);
const isDrawn = ({ name }: XmlElement): boolean =>
  CONTAINERS.has(name) || SHAPES.has(name) || ['use', 'text', 'image', 'flowRoot'].includes(name);

const placeOf = ({ name, attributes, line }: XmlElement): string =>
  `<${printable(name)}>${attributes.id ? ` ${quoted(attributes.id)}` : ''} on line ${line}`;

const linkOf = ({ attributes }: XmlElement): string =>
  (attributes.href ?? Object.entries(attributes).find(([key]) => key.endsWith(':href'))?.[1] ?? '').trim();

class SvgReader {
  readonly strokes: SketchStroke[] = [];
  readonly texts: Text[] = [];
  readonly omissions = new Omissions();
  clipped?: XmlElement;
  private readonly byId = new Map<string, XmlElement>();
  private readonly parents = new Map<XmlElement, XmlElement>();
  private readonly styleOf: (element: XmlElement) => Style;

  constructor(private readonly root: XmlElement) {
    const index = (element: XmlElement, depth: number): void => {
      if (depth > LIMITS.drawingDepth)
        throw new InputError(`it is nested deeper than the limit of ${LIMITS.drawingDepth}`);
      if (!this.byId.has(`#${element.attributes.id}`)) this.byId.set(`#${element.attributes.id}`, element);
      for (const child of element.children) {
        this.parents.set(child, element);
        index(child, depth + 1);
      }
    };
    index(root, 0);
    this.styleOf = styler(this.parents, (selector) => this.omissions.add('a style rule', `for ${quoted(selector)}`));
    checkExpansion(
      root,
      (element) => {
        const { d = '', points = '' } = element.attributes;
        const segments = Math.ceil((numbersOf(d).length + numbersOf(points).length) / 4) + element.children.length;
        return { segments, children: this.childrenOf(element).map((child) => [child, 1]) };
      },
      placeOf,
    );
  }

  private childrenOf(element: XmlElement): XmlElement[] {
    if (element.name === 'use') return [this.byId.get(linkOf(element)) ?? []].flat();
    if (!CONTAINERS.has(element.name) && element.name !== 'symbol') return [];
    const drawn = element.children.filter(isDrawn);
    return element.name === 'switch'
      ? drawn.filter((child) => !child.attributes.requiredExtensions).slice(0, 1)
      : drawn;
  }

  private layerOf(element: XmlElement): string | undefined {
    const { attributes, name } = element;
    if (attributes['inkscape:groupmode'] === 'layer') return attributes['inkscape:label'] ?? attributes.id;
    return name === 'g' && this.parents.get(element) === this.root
      ? (attributes['data-name'] ?? attributes.id)
      : undefined;
  }

  /** `user` is the `use` that shows the element. */
  visit(element: XmlElement, outer: Context, user?: XmlElement): void {
    const own = this.styleOf(element);
    const layer = this.layerOf(element)?.slice(0, LIMITS.idLength) ?? outer.layer;
    if (isOwnLayer(layer)) return;
    const undisplayed = own.display?.toLowerCase() === 'none' && element.name !== 'symbol';
    if (undisplayed || Number.parseFloat(own.opacity ?? '') === 0) {
      this.omissions.add('what is hidden', placeOf(element));
      return;
    }
    if (own['clip-path'] && own['clip-path'] !== 'none') this.clipped ??= element;
    const context = { ...outer, layer, style: { ...outer.style, ...own } };
    within(placeOf(element), () => {
      context.matrix = product(outer.matrix, transformIn(own, outer.viewport));
      if (element !== this.root) enterViewport(element, context, user);
      this.draw(element, context);
    });
    for (const child of this.childrenOf(element))
      this.visit(child, context, element.name === 'use' ? element : undefined);
  }

  private draw(element: XmlElement, context: Context): void {
    const { name, attributes } = element;
    const { style, matrix } = context;
    if (name === 'use' && !this.byId.has(linkOf(element))) {
      this.omissions.add('a link to something that is not in the file', placeOf(element));
    } else if (name === 'image' || name === 'flowRoot') this.omissions.add(`an element <${name}>`, placeOf(element));
    else if (name !== 'text' && !SHAPES.has(name)) return;
    else if (/^(hidden|collapse)$/i.test(style.visibility ?? ''))
      this.omissions.add('what is hidden', placeOf(element));
    else if (name === 'text') this.write(element, context, [0, 0]);
    else if (!isPaint(style.stroke) && !isPaint(style.fill ?? 'black')) {
      this.omissions.add('a shape with neither stroke nor fill', placeOf(element));
    } else {
      const role: string | undefined = attributes[ROLE_ATTRIBUTE];
      const pen = { ...penIn(context), marking: role === MARKING, group: role };
      for (const curves of curvesOfShape(element, context.viewport)) {
        // What has only a fill looks closed, whether or not its path says so.
        const stroke = mappedStroke(matrix, {
          ...pen,
          curves: isPaint(style.stroke) || !style.fill ? curves : closed(curves),
        });
        this.strokes.push(stroke);
      }
    }
  }

  /** A span with a position of its own is a text of its own. */
  private write(element: XmlElement, context: Context, from: Point): void {
    const first = (name: string, axis: number): number =>
      lengthOf(element.attributes[name]?.trim().split(/[\s,]+/)[0], context.viewport[axis]) ?? from[axis];
    const at: Point = [first('x', 0), first('y', 1)];
    const isPlaced = ({ attributes }: XmlElement): boolean => 'x' in attributes || 'y' in attributes;
    const spans = element.children.filter(({ name }) => name === 'tspan' || name === 'textPath');
    const text = [element, ...spans.filter((span) => !isPlaced(span))].map((run) => run.text).join(' ');
    const { 'font-size': size = '', 'text-anchor': anchor } = context.style;
    const height = CAPITAL * ((/^[\d.]+(px|pt|mm|cm|in|em|%)?$/.test(size) && lengthOf(size, 16)) || 16);
    if (text.trim()) {
      this.texts.push(
        mappedText(context.matrix, {
          ...penIn(context),
          text: text.trim().replace(/\s+/g, ' '),
          at,
          along: [height, 0],
          up: [0, -height],
          anchor: anchor === 'middle' || anchor === 'end' ? anchor : 'start',
        }),
      );
    }
    for (const span of spans.filter(isPlaced)) {
      this.write(span, { ...context, style: { ...context.style, ...this.styleOf(span) } }, at);
    }
  }
}

const isPaint = (paint = 'none'): boolean => !/^(none|transparent)$/i.test(paint);

function closed(curves: Curve[]): Curve[] {
  const [from, to] = endsOfChain([{ curves }]);
  const single = curves.length === 1 && curves[0].kind === 'lines' && curves[0].points.length === 2;
  return single || distance(from, to) < 1e-9 ? curves : [...curves, lines(to, from)];
}

function penIn({ style, layer }: Context): Pen {
  const paint = isPaint(style.stroke) ? style.stroke : style.fill;
  return penOf({ layer, colour: colourOf(paint?.toLowerCase() === 'currentcolor' ? style.color : paint) });
}

export function readSvg(bytes: Uint8Array, options: DrawingOptions): Sketch {
  const root = parseXml(bytes, { plainEntities: true });
  if (root.name !== 'svg') throw new InputError(`not an SVG: its root is ${quoted(root.name)}`);
  const { page, ...context } = pageOf(root, options);
  const reader = new SvgReader(root);
  reader.visit(root, context);
  const [a, , , d, e, f] = context.matrix;
  const where = ([x, y]: Point): string => shown([(x - e) / a, (y - f) / d]);
  const pages = new Set(reader.strokes.filter((stroke) => page && !stroke.group && isPage(stroke, page)));
  // A drawing that is cropped to its one rectangular part has nothing else.
  if (pages.size === reader.strokes.length) pages.clear();
  if (pages.size > 0 && !options.keepPage) {
    reader.omissions.add('a rectangle that is the page', 'which --keep-page would make a part');
  }
  reader.omissions.report(options);
  if (reader.clipped) options.onWarning?.(`${placeOf(reader.clipped)} is clipped, but is read whole`);
  const strokes = reader.strokes.filter((stroke) => options.keepPage || !pages.has(stroke));
  return { strokes, texts: reader.texts, where };
}
