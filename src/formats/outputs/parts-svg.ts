// A picture of each part as it was read, with its markings, size and quantity.
import { mappedCurve, product, scaling, translation } from '../../geometry/curves.js';
import { boundsOf, heightOf, lengthOf } from '../../geometry/ring.js';
import type { Stroke } from '../../job/drawing.js';
import type { Job, Part } from '../../job/job.js';
import { curvesOf } from '../drawings/sketch.js';
import { escapeXml } from '../text/xml.js';
import { counted, sizeOf } from './figures.js';
import { partColour } from './layout-svg.js';
import { pathData } from './path-data.js';
import { drawingOf } from './plot.js';
import { textElement } from './svg.js';

const [CELL, PADDING, CAPTION, COLUMNS] = [300, 14, 40, 4];
const ROOM = CELL - 2 * PADDING;
const LONGEST_NAME = 34;

function cell(part: Part, index: number, units = ''): string {
  const box = boundsOf(part.outline);
  const zoom = ROOM / Math.max(lengthOf(box), heightOf(box));
  const frame = product(translation(0, ROOM), scaling(zoom, -zoom), translation(-box.minX, -box.minY));
  const dataOf = (strokes: Stroke[]): string =>
    pathData(
      curvesOf(strokes).map((curve) => mappedCurve(frame, curve)),
      0.1,
    );
  const { cuts, marks, texts } = drawingOf(part);
  const name = part.id.length > LONGEST_NAME ? `…${part.id.slice(-LONGEST_NAME)}` : part.id;
  const facts = `${part.quantity} of ${sizeOf(part.outline)} ${units}, ${counted(part.holes.length, 'hole')}`;
  return [
    `<g transform="translate(${(index % COLUMNS) * CELL + PADDING} ${Math.floor(index / COLUMNS) * (CELL + CAPTION) + PADDING})">`,
    `<path d="${cuts.map(dataOf).join('')}" fill="${partColour(index)}" fill-rule="evenodd" stroke="#2b3440"/>`,
    ...marks.map(
      (mark) => `<path d="${dataOf([mark])}" fill="none" stroke="#1f5fbf" stroke-width="1.5" stroke-dasharray="4 3"/>`,
    ),
    ...texts.map((text) => textElement(frame, text)),
    `<text y="${ROOM + 20}" font-weight="bold">${escapeXml(name)}</text>`,
    `<text y="${ROOM + 37}">${escapeXml(facts.replace(' ,', ','))}</text>`,
    '</g>',
  ].join('\n');
}

/** Each part fills its own cell, so they are not to one scale. */
export function partsSvg({ parts, units }: Job): string {
  const [width, height] = [
    Math.min(parts.length, COLUMNS) * CELL,
    Math.ceil(parts.length / COLUMNS) * (CELL + CAPTION),
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="13" stroke-linecap="round" fill="#1d242c">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...parts.map((part, index) => cell(part, index, units)),
    '</svg>\n',
  ].join('\n');
}
