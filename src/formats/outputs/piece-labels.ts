// What the label of each piece says, in the order of cutting, and the same as a table for a label printer.
import { type Box, boundsOf, heightOf, lengthOf } from '../../geometry/ring.js';
import { labelName } from '../../job/directions.js';
import type { Job, Part } from '../../job/job.js';
import type { Size } from '../../job/offcuts.js';
import { partFinder } from '../../job/parts.js';
import type { Result } from '../../job/result.js';
import { blankOf } from '../../job/saw-rules.js';
import { hasGrain } from '../jobs/stock-grain.js';
import { ShownLengths } from '../text/lengths.js';
import { EDGE_NAMES, EDGES } from './bands.js';
import { formatCsv } from './csv.js';
import { inCuttingOrder } from './cutting-order.js';
import { byMaterial } from './figures.js';
import { isMarker, Marker } from './marker.js';
import type { RenderOptions } from './options.js';
import { Cutter } from './toolpath/cutter.js';

export interface PieceLabel {
  part: Part;
  /** Each from 1. `copy` counts the pieces of the part. */
  sheet: number;
  pattern: number;
  cut?: number;
  copy: number;
  /** Of a garment's piece: its size and bundle letter, as on the marker. */
  bundle?: string;
  /** The part's own side that lies along the grain. */
  grain?: 'length' | 'width';
}

/** As it is cut, and once it is banded or ground, where that differs. */
export function sizesOf(job: Job, { outline, finishedSize }: Part): Size & Pick<Part, 'finishedSize'> {
  const sizeOf = (box: Box): Size => ({ length: lengthOf(box), width: heightOf(box) });
  const box = boundsOf(outline);
  return { ...sizeOf(blankOf(job, box)), finishedSize: finishedSize ?? (job.allowance ? sizeOf(box) : undefined) };
}

/** Sheet by sheet, as the plan's pages follow one another. */
export function pieceLabels(job: Job, result: Result, options: RenderOptions): PieceLabel[] {
  const [partOf, cutter] = [partFinder(job), new Cutter(job, options)];
  const marker = new Marker(job);
  const copies = new Map<Part, number>();
  return byMaterial(job, result)
    .flatMap(({ patterns }) => patterns)
    .flatMap(({ number, sheet, sheets }) => {
      const pieces = inCuttingOrder(job, sheet, cutter);
      const tags = new Map(marker.piecesOf(sheet).map(({ tag }, i) => [sheet.placements[i], tag]));
      return sheets.flatMap((index) =>
        pieces.map(({ placement, cut }): PieceLabel => {
          const part = partOf(placement);
          const copy = (copies.get(part) ?? 0) + 1;
          copies.set(part, copy);
          const grain = hasGrain(job, part) ? (placement.rotation % 180 === 0 ? 'length' : 'width') : undefined;
          return { part, sheet: index + 1, pattern: number, cut, copy, grain, bundle: tags.get(placement) };
        }),
      );
    });
}

// biome-ignore format: a table's head
const COLUMNS = [
  'label', 'sheet', 'pattern', 'cut', 'part', 'copy', 'ordered', 'material', 'length', 'width', 'finished length',
  'finished width', 'units', 'size', 'grain', ...EDGES.map((edge) => `band ${EDGE_NAMES[edge]}`),
];

export function labelsCsv(job: Job, result: Result, options: RenderOptions): string {
  const shown = new ShownLengths(job);
  const headings = [...new Set(job.parts.flatMap(({ details = {} }) => Object.keys(details)))];
  const last = isMarker(job) ? ['bundle'] : [];
  const rows = pieceLabels(job, result, options).map(({ part, sheet, pattern, cut, copy, grain, bundle }, i) => {
    const { quantity, material, banding, details = {} } = part;
    const { length, width, finishedSize } = sizesOf(job, part);
    const sides = [length, width, finishedSize?.length ?? length, finishedSize?.width ?? width];
    return [
      ...[i + 1, sheet, pattern, cut, labelName(part), copy, quantity, material],
      ...sides.map((side) => shown.value(side)),
      ...[shown.unit, shown.fenceSize(length, width), grain],
      ...EDGES.map((edge) => banding?.[edge]),
      ...headings.map((heading) => (Object.hasOwn(details, heading) ? details[heading] : undefined)),
      ...last.map(() => bundle),
    ];
  });
  const isTaken = (heading: string): boolean => [...COLUMNS, ...last].includes(heading.toLowerCase());
  return formatCsv([
    [...COLUMNS, ...headings.map((each) => (isTaken(each) ? `${each} (listed)` : each)), ...last],
    ...rows,
  ]);
}
