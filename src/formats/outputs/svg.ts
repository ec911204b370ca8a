// A sheet as an SVG at true scale. Only what is to be cut or marked has a stroke.
import { type Matrix, mappedCurve, scaling } from '../../geometry/curves.js';
import { heightOf, lengthOf } from '../../geometry/ring.js';
import type { Stroke, Text } from '../../job/drawing.js';
import { groupedBy } from '../drawings/chain.js';
import { CAPITAL, LABEL_LAYER, MARKING, ROLE_ATTRIBUTE, STOCK_LAYER } from '../drawings/own-files.js';
import { mappedText } from '../drawings/sketch.js';
import { escapeXml } from '../text/xml.js';
import { decimal, pathData } from './path-data.js';
import { LETTER, type Plot, strokeOfRing } from './plot.js';

/** In millimetres. */
const TOLERANCE = 0.002;
/** Renderers lay out text badly at tiny sizes, so it is set at this size and scaled. */
const FONT_SIZE = 10;

function layerOf(name: string | undefined, elements: string[]): string {
  const attributes = name === undefined ? '' : ` inkscape:groupmode="layer" inkscape:label="${escapeXml(name)}"`;
  return [`<g${attributes}>`, elements.join('\n'), '</g>'].join('\n');
}

/** `frame` leads from the plot to the page. */
export function textElement(frame: Matrix, given: Text): string {
  const { text, at, along, up, anchor, colour = '#000000' } = mappedText(frame, given);
  const axes = [...along, -up[0], -up[1]].map((value) => value / CAPITAL / FONT_SIZE);
  const transform = `matrix(${[...axes, ...at].map(decimal).join(' ')})`;
  return `<text transform="${transform}" font-size="${FONT_SIZE}" text-anchor="${anchor}" fill="${colour}" stroke="none">${escapeXml(text)}</text>`;
}

export function sheetSvg({ scale, box, stock, pieces, captions }: Plot): string {
  const frame: Matrix = [scale, 0, 0, -scale, -box.minX * scale, box.maxY * scale];
  const size = scale * Math.max(lengthOf(box), heightOf(box)) || 100;
  const width = scale * lengthOf(box) || size;
  const dataOf = ({ curves }: Stroke): string =>
    pathData(
      curves.map((curve) => mappedCurve(frame, curve)),
      TOLERANCE,
    );
  const path = (stroke: Stroke, role: string): { layer?: string; element: string } => ({
    layer: stroke.layer,
    element: `<path ${ROLE_ATTRIBUTE}="${role}" stroke="${stroke.colour ?? '#000000'}" d="${dataOf(stroke)}"/>`,
  });
  const drawn = pieces.flatMap(({ cuts, marks, texts }, piece) => [
    ...texts.map((text) => ({ layer: text.layer, element: textElement(frame, text) })),
    ...marks.map((stroke) => path(stroke, MARKING)),
    ...cuts.flatMap((loop, k) => loop.map((stroke) => path(stroke, `cut-${piece}-${k}`))),
  ]);
  const layers = [...groupedBy(drawn, ({ layer }) => layer)].map(([name, members]) =>
    layerOf(
      name,
      members.map(({ element }) => element),
    ),
  );
  const longest = captions.reduce((most, { length }) => Math.max(most, length), 0);
  const font = Math.min(size / 50, width / (LETTER * longest + 1));
  const baseline = (row: number): number => scale * heightOf(box) + 1.4 * font * (row + 1);
  const notes = captions.map((text, row) => {
    const capital = CAPITAL * font;
    return textElement(scaling(1), {
      text,
      at: [font / 2, baseline(row)],
      along: [capital, 0],
      up: [0, -capital],
      anchor: 'start',
    });
  });
  const [across, down] = [width, baseline(captions.length - 0.5)].map(decimal);
  const ground = stock.map(
    (ring, i) => `<path fill="${i ? '#e6b0aa' : '#f4f4f1'}" d="${dataOf(strokeOfRing(ring))}"/>`,
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="${across}mm" height="${down}mm" viewBox="0 0 ${across} ${down}" fill="none" stroke-width="${+(size / 1500).toPrecision(2)}" stroke-linecap="round" font-family="sans-serif">`,
    layerOf(STOCK_LAYER, ground),
    ...layers,
    layerOf(LABEL_LAYER, pieces.map(({ label }) => textElement(frame, { ...label, colour: '#555555' })).concat(notes)),
    '</svg>\n',
  ].join('\n');
}
