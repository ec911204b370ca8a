// A report to print: an A4 page for each sheet, then the list of parts and what was not placed.
import { createRequire } from 'node:module';
import { type Matrix, mapped, product, scaling, translation } from '../../geometry/curves.js';
import { flattenAll } from '../../geometry/flatten.js';
import { areaWithHoles, heightOf, lengthOf, type Point } from '../../geometry/ring.js';
import type { Stroke, Text } from '../../job/drawing.js';
import { printable } from '../../job/errors.js';
import type { Job } from '../../job/job.js';
import type { Result } from '../../job/result.js';
import { CAPITAL } from '../drawings/own-files.js';
import { curvesOf, mappedText } from '../drawings/sketch.js';
import { MILLIMETRES } from '../drawings/units.js';
import { measure, sizeOf } from './figures.js';
import { partColour } from './layout-svg.js';
import { type Plot, plotsOf, strokeOfRing, unplacedCaptions } from './plot.js';

type Pdf = PDFKit.PDFDocument;

/** In points. */
const [WIDTH, HEIGHT, MARGIN, LINE] = [842, 595, 36, 15];
const INNER = WIDTH - 2 * MARGIN;
const [INK, ALERT] = ['#1d242c', '#c0392b'];
const COLUMNS: [heading: string, left: number, width: number][] = [
  ['part', 16, 330],
  ['ordered', 350, 60],
  ['placed', 415, 60],
  ['size', 480, 160],
  ['area', 645, 120],
];

function writeLine(pdf: Pdf, text: string, left: number, top: number, width: number, colour = INK): void {
  pdf
    .fontSize(10)
    .fillColor(colour)
    .text(printable(text), MARGIN + left, top, { width, height: LINE, ellipsis: true });
}

function writeText(pdf: Pdf, frame: Matrix, given: Text): void {
  const { text, at, along, up, anchor, colour = INK } = mappedText(frame, given);
  const [a, b, c, d] = [...along, -up[0], -up[1]].map((value) => value / CAPITAL / 10);
  if (Math.abs(a * d - b * c) < 1e-4) return;
  const back = { start: 0, middle: 0.5, end: 1 }[anchor] * pdf.fontSize(10).widthOfString(printable(text));
  pdf
    .save()
    .transform(a, b, c, d, ...at)
    .fillColor(colour);
  pdf.text(printable(text), -back, 0, { lineBreak: false, baseline: 'alphabetic' }).restore();
}

/** Returns how far down the page it reaches. */
function drawPlot(pdf: Pdf, { scale, box, stock, pieces }: Plot, top: number): number {
  if (!(lengthOf(box) > 0 && heightOf(box) > 0)) return top;
  const zoom = Math.min(INNER / lengthOf(box), (HEIGHT - MARGIN - LINE - top) / heightOf(box));
  const frame = product(translation(MARGIN, top), scaling(zoom, -zoom), translation(-box.minX, -box.maxY));
  const trace = (strokes: Stroke[]): Pdf => {
    const points = flattenAll(curvesOf(strokes), 0.03 / zoom).map((point): Point => mapped(frame, point));
    pdf.moveTo(...points[0]);
    for (const point of points) pdf.lineTo(...point);
    return pdf;
  };
  pdf.lineWidth(0.4).lineJoin('round').lineCap('round');
  for (const [i, ring] of stock.entries()) trace([strokeOfRing(ring)]).fillAndStroke(i ? ALERT : '#f4f4f1', '#8a8a85');
  for (const { cuts, marks, texts, index } of pieces) {
    cuts.forEach(trace);
    pdf.fillAndStroke(partColour(index), INK, 'even-odd');
    for (const mark of marks) trace([mark]).stroke(mark.colour ?? INK);
    for (const text of texts) writeText(pdf, frame, text);
  }
  for (const { label } of pieces) writeText(pdf, frame, label);
  const bottom = top + zoom * heightOf(box);
  writeLine(pdf, `scale 1 : ${+(scale / zoom / MILLIMETRES.pt).toPrecision(3)}`, 0, bottom + 3, INNER);
  return bottom + LINE;
}

/** Below the last sheet if it all fits there, and else on pages of its own. */
function listParts(pdf: Pdf, job: Job, result: Result, from: number): void {
  const placed = new Map<string, number>();
  for (const { part } of result.sheets.flatMap(({ placements }) => placements))
    placed.set(part, (placed.get(part) ?? 0) + 1);
  const unplaced = unplacedCaptions(result);
  let top = from + (job.parts.length + unplaced.length + 2) * LINE > HEIGHT - MARGIN ? HEIGHT : from;
  const nextLine = (): number => {
    top += LINE;
    if (top + LINE <= HEIGHT - MARGIN) return top;
    pdf.addPage();
    top = MARGIN;
    return top;
  };
  const writeRow = (cells: string[]): void => {
    nextLine();
    for (const [i, [, left, width]] of COLUMNS.entries()) writeLine(pdf, cells[i], left, top, width);
  };
  writeRow(
    COLUMNS.map(([heading], i) => (job.units && i > 2 ? `${heading}, ${job.units}${i > 3 ? '²' : ''}` : heading)),
  );
  pdf
    .moveTo(MARGIN, top + LINE - 2)
    .lineTo(WIDTH - MARGIN, top + LINE - 2)
    .stroke(INK);
  for (const [index, { id, quantity, outline, holes }] of job.parts.entries()) {
    writeRow([
      id,
      String(quantity),
      String(placed.get(id) ?? 0),
      sizeOf(outline),
      measure(areaWithHoles(outline, holes)),
    ]);
    pdf.rect(MARGIN, top + 1, 10, 10).fillAndStroke(partColour(index), INK);
  }
  for (const text of unplaced) writeLine(pdf, text, 0, nextLine(), INNER, ALERT);
}

export function reportPdf(job: Job, result: Result): Uint8Array {
  // pdfkit is slow to load, and few runs need it.
  const load = createRequire(import.meta.url);
  const Document = load('pdfkit') as typeof import('pdfkit');
  const font = load.resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
  const info = { Title: job.name ?? 'Layout', Creator: 'islenest' };
  const pdf = new Document({ size: [WIDTH, HEIGHT], margin: 0, autoFirstPage: false, font, info });
  let bottom = 0;
  for (const plot of plotsOf(job, result)) {
    pdf.addPage();
    const headings = plot.captions.slice(0, plot.captions.length - result.unplaced.length);
    for (const [row, text] of headings.entries()) writeLine(pdf, text, 0, MARGIN + row * LINE, INNER);
    bottom = drawPlot(pdf, plot, MARGIN + (headings.length + 0.5) * LINE);
  }
  listParts(pdf, job, result, bottom);
  pdf.end();
  const chunks: Uint8Array[] = [];
  for (let chunk = pdf.read(); chunk; chunk = pdf.read()) chunks.push(chunk as Buffer);
  return Buffer.concat(chunks);
}
