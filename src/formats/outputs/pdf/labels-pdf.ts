// A label for each piece, on sheets of labels or a page each for a roll.
import { boundsOf, heightOf, lengthOf, type Point } from '../../../geometry/ring.js';
import { quoted } from '../../../job/errors.js';
import type { Job, Part } from '../../../job/job.js';
import type { Result } from '../../../job/result.js';
import { DETAIL_KINDS, kindOfDetail } from '../../lists/details.js';
import { keyOf, meaningOf } from '../../lists/headings.js';
import { isImperial, millimetresPer, ShownLengths } from '../../text/lengths.js';
import { bandedEdges, bandsOf, EDGE_NAMES } from '../bands.js';
import { type LabelSheet, labelSheetOf } from '../label-sheets.js';
import { Lettering } from '../lettering.js';
import type { RenderOptions } from '../options.js';
import { type PieceLabel, pieceLabels, sizesOf } from '../piece-labels.js';
import { Pages } from './pages.js';
import { drawBandWithin, drawGrainArrow } from './panel-marks.js';
import { ASCENT } from './type-setter.js';

const POINTS = 1 / millimetresPer('pt');
/** In millimetres: printers do not reach a page's edge, and feed a little askew. */
const [PADDING, PAGE_EDGE] = [2.5, 5];
const [LEADING, LEAST_FONT] = [1.2, 5];
const SEPARATOR = ' · ';

function bandLines(part: Part): string[] {
  const edges = bandedEdges(part);
  return [...new Set(edges.map(({ band }) => band))].map((band) => {
    const names = edges.filter((each) => each.band === band).map(({ edge }) => EDGE_NAMES[edge]);
    return `${names.join(' ')}: ${band}`;
  });
}

/** A price is not for a label that goes to the customer, so other columns come only if they are asked for. */
function detailsOf({ details = {} }: Part, wanted?: string[]): string[] {
  const entries = Object.entries(details);
  const chosen = wanted?.flatMap((name) => entries.filter(([heading]) => keyOf(heading) === keyOf(name))) ?? [
    ...entries.filter(([heading]) => meaningOf(heading)?.role === 'name'),
    ...DETAIL_KINDS.flatMap((kind) => entries.filter(([heading]) => kindOfDetail(heading) === kind)),
  ];
  return chosen.map(([heading, text]) => `${heading}: ${text}`);
}

class LabelWriter {
  private readonly shown: ShownLengths;
  private readonly bands: string[];

  constructor(
    private readonly job: Job,
    private readonly pages: Pages,
    private readonly wanted?: string[],
  ) {
    [this.shown, this.bands] = [new ShownLengths(job), bandsOf(job)];
  }

  /** In points. The last line says where the piece is cut. */
  draw(label: PieceLabel, [left, top]: Point, [width, height]: Point, mark: string): void {
    const { part, sheet, cut, copy, grain, bundle } = label;
    const { shown, pages } = this;
    const { id, material } = part;
    const large = 1.4 * Math.min(Math.max(height / 12, 6), 11, width / 20);
    const side = part.banding || grain ? 2 * LEADING * large : 0;
    const { finishedSize: finished, ...size } = sizesOf(this.job, part);
    pages.pdf.fillColor('#000000');
    for (const [i, text] of [
      pages.lettering.nameOf(id),
      `${shown.fenceSize(size.length, size.width)} ${shown.unit ?? ''}`,
    ].entries())
      this.write(text, large, left, top + i * LEADING * large, width - 1.1 * side);
    const facts = [
      finished && `finished ${shown.fenceSize(finished.length, finished.width)}`,
      material,
      bundle && `bundle ${bundle}`,
    ];
    const groups = [facts.flatMap((fact) => fact ?? []), bandLines(part), detailsOf(part, this.wanted)];
    const start = 2 * LEADING * large + 1;
    const { lines, font } = this.fitted(groups, large / 1.4, width, height - start);
    for (const [i, line] of lines.entries()) this.write(line, font, left, top + start + i * LEADING * font, width);
    const place = [mark, `sheet ${sheet}`, cut && `cut ${cut}`, `piece ${copy} of ${part.quantity}`];
    this.write(place.filter(Boolean).join(SEPARATOR), font, left, top + height - font, width);
    if (side > 0) this.sketch(label, [left + width - side / 2, top + side / 2], side - 2);
  }

  /** Each group starts a line. The type shrinks until all fit above one more line; failing that, the last are cut off. */
  private fitted(groups: string[][], font: number, width: number, height: number): { lines: string[]; font: number } {
    const isLeast = 0.9 * font < LEAST_FONT;
    const lines = (isLeast ? [groups.flat()] : groups).flatMap((texts) => this.packed(texts, font, width));
    const room = Math.floor((height - font) / LEADING / font);
    if (lines.length <= room) return { lines, font };
    if (!isLeast) return this.fitted(groups, 0.9 * font, width, height);
    return { lines: lines.slice(0, room).map((line, i) => (i === room - 1 ? `${line} …` : line)), font };
  }

  private packed(texts: string[], font: number, width: number): string[] {
    const lines: string[] = [];
    for (const text of texts) {
      const fits = lines.length > 0 && this.pages.type.widthOf(lines.at(-1) + SEPARATOR + text, font) <= width;
      lines.push(fits ? lines.pop() + SEPARATOR + text : text);
    }
    return lines;
  }

  /** A long text is set smaller before it is cut off. */
  private write(text: string, size: number, left: number, top: number, width: number): void {
    const { type } = this.pages;
    const fitting = Math.max(Math.min(size, (0.99 * size * width) / type.widthOf(text, size)), 0.7 * size, LEAST_FONT);
    type.write(type.wrapped(text, fitting, width, 1)[0], fitting, left, top + ASCENT * size);
  }

  /** With its length across the label. A thin strip is drawn wider than it is. */
  private sketch({ part, grain }: PieceLabel, centre: Point, side: number): void {
    const { pdf } = this.pages;
    const box = boundsOf(part.outline);
    const sides = [lengthOf(box), heightOf(box)];
    const [width, height] = sides.map((each) => side * Math.max(each / Math.max(...sides), 0.5));
    const onLabel = ([x, y]: Point): Point => [
      centre[0] + width * ((x - box.minX) / sides[0] - 0.5),
      centre[1] - height * ((y - box.minY) / sides[1] - 0.5),
    ];
    pdf
      .lineWidth(0.4)
      .rect(centre[0] - width / 2, centre[1] - height / 2, width, height)
      .stroke('#000000');
    for (const { band, ends } of bandedEdges(part))
      drawBandWithin(pdf, this.bands.indexOf(band), ends.map(onLabel), centre);
    if (grain) drawGrainArrow(pdf, centre, 0.5 * (grain === 'length' ? width : height), grain === 'width');
  }
}

export function labelsPdf(job: Job, result: Result, options: RenderOptions): Uint8Array {
  const usual = isImperial(new ShownLengths(job).unit) ? '5163' : 'L7160';
  const { page, label, across, down, gap } = labelSheetOf(options.labelSheet ?? usual) as LabelSheet;
  const lettering = new Lettering(job, options.font);
  const pages = new Pages(`${job.name ?? 'Layout'}: labels`, lettering);
  const writer = new LabelWriter(job, pages, options.labelColumns);
  const origin = [(page[0] - across * (label[0] + gap) + gap) / 2, (page[1] - down * label[1]) / 2];
  const padding = origin.map((edge) => (across * down > 1 ? Math.max(PADDING, PAGE_EDGE - edge) : PADDING));
  const size = label.map((side, i) => POINTS * (side - 2 * padding[i])) as Point;
  const turn = (): void => void pages.pdf.addPage({ size: page.map((side) => POINTS * side), margin: 0 });
  for (const name of options.labelColumns ?? []) {
    if (!job.parts.some(({ details = {} }) => Object.keys(details).some((each) => keyOf(each) === keyOf(name))))
      options.onWarning?.(`no part has the column ${quoted(name)} for its label`);
  }
  // Of a warning such as "OUTDATED: …", a label has room for the first word.
  const mark = result.warnings?.flatMap((warning) => /^[A-Z]+(?=:)/.exec(warning)?.[0] ?? []).join(' ') ?? '';
  turn();
  for (const [i, each] of pieceLabels(job, result, options).entries()) {
    const place = i % (across * down);
    if (i > 0 && place === 0) turn();
    const corner = [(place % across) * (label[0] + gap), Math.floor(place / across) * label[1]];
    writer.draw(each, corner.map((at, axis) => POINTS * (origin[axis] + at + padding[axis])) as Point, size, mark);
  }
  lettering.warn(options.onWarning);
  return pages.finish();
}
