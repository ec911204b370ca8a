// A picture of a layout, with labels and its figures. Its patterns stand one below the other, by material.

import { posed } from '../../geometry/pose.js';
import { boundsOf, type Ring } from '../../geometry/ring.js';
import { labelName } from '../../job/directions.js';
import { InputError, quoted } from '../../job/errors.js';
import type { Job, Part } from '../../job/job.js';
import type { Result, UsedSheet } from '../../job/result.js';
import { stockOf } from '../../job/stock.js';
import { escapeXml } from '../text/xml.js';
import { FABRIC_INK, fabricLinesOf } from './fabric-lines.js';
import { alertsOf, byMaterial, materialLine, namesMaterials, patternCaption, summaryOf } from './figures.js';
import { labelSpot, widthInEms } from './label-spot.js';
import { pathData } from './path-data.js';
import { registrationMarks } from './print/registration.js';

const PIXELS = 1200;
const PADDING = 20;
const LINE = 22;
const TALLEST_SHEET = 800;

const short = (value: number): number => +value.toPrecision(10);
const pathOf = (rings: Ring[]): string =>
  rings.map((ring) => `M${ring.map(([x, y]) => `${short(x)} ${short(y)}`).join('L')}Z`).join('');

/** Hues a golden angle apart stay distinct however many parts there are. */
export function partColour(index: number): string {
  const hue = (200 + index * 137.508) % 360;
  const channel = (phase: number): string =>
    Math.round(205 + 42 * Math.cos(((hue - phase) * Math.PI) / 180)).toString(16);
  return `#${channel(0)}${channel(120)}${channel(240)}`;
}

interface Drawn {
  part: Part;
  index: number;
  spot: ReturnType<typeof labelSpot>;
}

function drawSheet(
  job: Job,
  used: UsedSheet,
  parts: Map<string, Drawn>,
  scale: number,
  top: number,
  artwork: string[],
): string[] {
  const [outline, ...defects] = stockOf(job, used);
  const box = boundsOf(outline);
  const [left, bottom] = [PADDING - box.minX * scale, top + box.maxY * scale];
  const shapes = [`<path d="${pathOf([outline])}" fill="#f4f4f1" stroke="#8a8a85"/>`];
  for (const defect of defects) shapes.push(`<path d="${pathOf([defect])}" fill="#c0392b" stroke="none"/>`);
  for (const mark of registrationMarks(job, box))
    shapes.push(`<path d="${pathData([mark], 1e-6)}" fill="#000" stroke="none"/>`);
  shapes.push(...artwork);
  const labels: string[] = [];
  for (const placement of used.placements) {
    const drawn = parts.get(placement.part);
    if (!drawn) throw new InputError(`the job has no part ${quoted(placement.part)}`);
    const { x, y, rotation, mirrored } = placement;
    const name = escapeXml(labelName(drawn.part));
    const transform = `translate(${x} ${y}) rotate(${rotation})${mirrored ? ' scale(-1 1)' : ''}`;
    shapes.push(`<use href="#part-${drawn.index}" transform="${transform}"><title>${name}</title></use>`);
    if (drawn.part.drawing?.artwork) continue;
    const [[labelX, labelY]] = posed([drawn.spot.centre], placement);
    const size = Math.min((2 * drawn.spot.radius * scale) / Math.hypot(widthInEms(labelName(drawn.part)), 1), 14);
    const at = `x="${(left + labelX * scale).toFixed(1)}" y="${(bottom - labelY * scale + 0.35 * size).toFixed(1)}"`;
    labels.push(`<text ${at} font-size="${size.toPrecision(3)}">${name}</text>`);
  }
  const { stripes, folds } = fabricLinesOf(job, used);
  const open = (lines: Ring[]): string => pathOf(lines).replaceAll('Z', '');
  if (stripes.length > 0) shapes.push(`<path d="${open(stripes)}" stroke="${FABRIC_INK.stripe}" opacity="0.4"/>`);
  const dashes = `stroke-width="${short(3 / scale)}" stroke-dasharray="${short(9 / scale)}"`;
  if (folds.length > 0) shapes.push(`<path d="${open(folds)}" stroke="${FABRIC_INK.fold}" ${dashes}/>`);
  for (const placement of used.placements) {
    const match = parts.get(placement.part)?.part.match;
    for (const [x, y] of match ? posed([match.at], placement) : [])
      shapes.push(
        `<circle cx="${short(x)}" cy="${short(y)}" r="${short(3 / scale)}" fill="${FABRIC_INK.match}" stroke="none"/>`,
      );
  }
  const frame = `matrix(${short(scale)} 0 0 ${short(-scale)} ${short(left)} ${short(bottom)})`;
  return [
    `<g transform="${frame}" stroke="#2b3440" stroke-width="${short(0.7 / scale)}" stroke-linejoin="round">`,
    shapes.join('\n'),
    '</g>\n<g text-anchor="middle">',
    labels.join('\n'),
    '</g>',
  ];
}

export function layoutSvg(job: Job, result: Result, artworkOn: (used: UsedSheet) => string[] = () => []): string {
  const parts = new Map(job.parts.map((part, index) => [part.id, { part, index, spot: labelSpot(part) }]));
  const longest = result.sheets.reduce((most, { length }) => Math.max(most, length), 0);
  const widest = result.sheets.reduce((most, { width }) => Math.max(most, width), 0);
  const scale = Math.min((PIXELS - 2 * PADDING) / longest, TALLEST_SHEET / (widest || 1));
  const body: string[] = [];
  let top = PADDING;
  let longestLine = 0;
  const write = (text: string, style = ''): void => {
    body.push(`<text x="${PADDING}" y="${(top + 14).toFixed(1)}"${style}>${escapeXml(text)}</text>`);
    top += LINE;
    longestLine = Math.max(longestLine, Math.min(14 * widthInEms(text), PIXELS - 2 * PADDING));
  };
  if (job.name) write(job.name, ' font-size="18" font-weight="bold"');
  write(summaryOf(job, result));
  for (const text of alertsOf(result)) write(text, ' fill="#c0392b"');
  const uses = byMaterial(job, result);
  for (const use of uses) {
    if (namesMaterials(uses)) {
      top += LINE / 2;
      write(materialLine(job, use), ' font-weight="bold"');
    }
    for (const pattern of use.patterns) {
      top += LINE / 3;
      if (!job.strip) write(patternCaption(job, pattern));
      body.push(...drawSheet(job, pattern.sheet, parts, scale, top, artworkOn(pattern.sheet)));
      top += pattern.sheet.width * scale;
    }
  }
  const height = Math.ceil(top + PADDING);
  const definitions = [...parts.values()].map(
    ({ part, index }) =>
      `<path id="part-${index}" d="${pathOf([part.outline, ...part.holes])}" fill="${part.drawing?.artwork ? 'none' : partColour(index)}" fill-rule="evenodd"/>`,
  );
  const width = Math.ceil(Math.max(Math.max(longest * scale, longestLine) + 2 * PADDING, PIXELS / 2));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="14" fill="#1d242c">`,
    `<defs>\n${definitions.join('\n')}\n</defs>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...body,
    '</svg>\n',
  ].join('\n');
}
