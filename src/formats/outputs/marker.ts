// What a cutting room writes on a marker: a header, and on each piece its name, its size and the letter of its bundle.
import { mapped, mappedVector, matrixOf } from '../../geometry/curves.js';
import { areaWithHoles, boundsOf, type Point } from '../../geometry/ring.js';
import { allotted } from '../../job/directions.js';
import type { Text } from '../../job/drawing.js';
import { type Fabric, fabricOf } from '../../job/fabric.js';
import type { Job, Part } from '../../job/job.js';
import { preparedParts } from '../../job/parts.js';
import type { Placement, UsedSheet } from '../../job/result.js';
import { Solid } from '../../job/solid.js';
import { usableArea } from '../../job/stock.js';
import { groupedBy } from '../drawings/chain.js';
import { millimetresPer, ShownLengths } from '../text/lengths.js';
import { fabricInWords } from './fabric-lines.js';
import { counted, materialOf, percent } from './figures.js';
import { labelSpot, widthInEms } from './label-spot.js';

type Garment = NonNullable<Part['garment']>;

/** In millimetres: the height of a capital, at most and at least. */
const [TALLEST, LEGIBLE] = [15, 3];
/** In heights of a capital: a plotter's letter with its gap, and a row with its gap. */
export const [LETTER_PITCH, ROW_PITCH] = [0.83, 1.6];
const AXES: Point[] = [
  [1, 0],
  [0, 1],
];

export interface MarkerPiece {
  /** Such as "L B": the size, and the bundle of the garment. */
  tag?: string;
  /** Of its label, as large as they fit. Undefined for a piece that is of no garment. */
  rows?: Text[];
}

/** A to Z, then AA. */
const letterOf = (index: number): string =>
  (index >= 26 ? letterOf(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
const keyOf = ({ style, size, turned }: Garment): string => JSON.stringify([style, size, Boolean(turned)]);

export const isMarker = ({ parts }: Job): boolean => parts.some(({ garment }) => garment);

/** The tallest letters with which these rows fit in the part, written along `along` round `centre`. */
function heightFor(
  { rows, centre, along }: { rows: string[]; centre: Point; along: Point },
  solid: Solid,
  most: number,
): number {
  const half = [
    (LETTER_PITCH * (Math.max(...rows.map((row) => widthInEms(row) / widthInEms('A'))) + 1)) / 2,
    (ROW_PITCH * rows.length) / 2,
  ];
  const rim = [-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1].flatMap((x) =>
    [-1, 0, 1].map((y) => [x * half[0], y * half[1]]),
  );
  const fits = (height: number): boolean =>
    rim.every(([x, y]) =>
      solid.contains([
        centre[0] + height * (x * along[0] - y * along[1]),
        centre[1] + height * (x * along[1] + y * along[0]),
      ]),
    );
  let height = most;
  while (height > most / 50 && !fits(height)) height *= 0.9;
  return height;
}

export class Marker {
  /** The first bundle of the garments of each style, size and direction. It is the same on each fabric's marker. */
  private readonly firsts = new Map<string, number>();
  /** How many of those garments are ordered, where a piece that serves only one garment tells. */
  private readonly counts = new Map<string, number>();
  private readonly partOf: (placement: Placement) => { part: Part; solid: Solid; centres: Point[] };

  /** `nameOf` gives the label for a part's id. */
  constructor(
    private readonly job: Job,
    private readonly nameOf = (id: string) => id,
  ) {
    this.partOf = preparedParts(job, (part) => {
      const { minX, minY, maxX, maxY } = boundsOf(part.outline);
      // The widest spot of a long band may be at its end.
      const centres: Point[] = [labelSpot(part).centre, [(minX + maxX) / 2, (minY + maxY) / 2]];
      return { part, solid: new Solid([part.outline, ...part.holes]), centres };
    });
    const sized = job.parts.flatMap(({ garment, quantity }) =>
      garment?.size
        ? [
            {
              key: keyOf(garment),
              isShared: garment.each % 1 > 0,
              count: (garment.number ?? 1) - 1 + Math.floor(quantity / garment.each),
            },
          ]
        : [],
    );
    let next = 0;
    for (const [key, pieces] of groupedBy(sized, (each) => each.key)) {
      this.firsts.set(key, next);
      for (const { count, isShared } of pieces)
        if (!isShared) this.counts.set(key, Math.max(count, this.counts.get(key) ?? 0));
      next += pieces.reduce((most, { count }) => Math.max(most, count), 1);
    }
  }

  /** For each placement. Copies of a part that is spread over several sheets cannot be told apart. */
  private bundlesOf({ placements }: UsedSheet): number[][] {
    const copies = groupedBy(placements, ({ part }) => part);
    const bundles = new Map<Placement, number[]>();
    const { garmentOf } = allotted(this.job, { sheets: [{ placements }] });
    const inOrder = (a: Placement, b: Placement): number =>
      (garmentOf.get(a) ?? 0) - (garmentOf.get(b) ?? 0) || a.x - b.x;
    for (const all of copies.values()) {
      const { garment, quantity } = this.partOf(all[0]).part;
      const first = garment && this.firsts.get(keyOf(garment));
      if (!garment || first === undefined || (!this.job.strip && all.length < quantity)) continue;
      // A garment's pieces face one way if they must, and lie near each other, which keeps their shade alike.
      for (const [copy, placement] of all.toSorted(inOrder).entries()) {
        const served = [Math.floor(copy / garment.each), Math.ceil((copy + 1) / garment.each) - 1];
        const [own, other] = served.map((index) => (garment.number ?? 1) - 1 + index);
        // What two plies leave over is no garment.
        const isShared = other > own && other < (this.counts.get(keyOf(garment)) ?? Infinity);
        bundles.set(placement, isShared ? [first + own, first + other] : [first + own]);
      }
    }
    return placements.map((placement) => bundles.get(placement) ?? []);
  }

  private labelOf(placement: Placement, letters: string, tag: string): Text[] {
    const { part, solid, centres } = this.partOf(placement);
    const perMillimetre = 1 / millimetresPer(this.job.units);
    const best = (choices: string[][]) =>
      choices
        .flatMap((rows) => centres.flatMap((centre) => AXES.map((along) => ({ rows, centre, along }))))
        .map((each) => ({ ...each, height: heightFor(each, solid, TALLEST * perMillimetre) }))
        .reduce((a, b) => (b.height > 1.15 * a.height ? b : a));
    const name = this.nameOf(part.id);
    const whole = best([[name, tag].filter(Boolean), [`${name} ${letters}`.trim()]]);
    const { rows, centre, along: axis, height } = whole.height < LEGIBLE * perMillimetre && tag ? best([[tag]]) : whole;
    const matrix = matrixOf(placement);
    const [[x, y], turned] = [mapped(matrix, centre), mappedVector(matrix, axis)];
    // It reads from the near edge of the table, or from the marker's end.
    const [dx, dy] = turned.map((value) => value * height * (Math.sign(turned[0] + turned[1]) || 1));
    return rows.map((text, row) => {
      const rise = ROW_PITCH * ((rows.length - 1) / 2 - row) - 0.5;
      return { text, at: [x - rise * dy, y + rise * dx], along: [dx, dy], up: [-dy, dx], anchor: 'middle' };
    });
  }

  piecesOf(sheet: UsedSheet): MarkerPiece[] {
    if (!isMarker(this.job)) return [];
    return this.bundlesOf(sheet).map((bundles, i) => {
      const { garment } = this.partOf(sheet.placements[i]).part;
      const letters = bundles.map(letterOf).join('/');
      const tag = [garment?.size, letters].filter(Boolean).join(' ');
      return garment ? { tag, rows: this.labelOf(sheet.placements[i], letters, tag) } : {};
    });
  }

  private sizesOf(sheet: UsedSheet): string[] {
    const pieces = this.bundlesOf(sheet).map((bundles, i) => ({
      bundles,
      ...this.partOf(sheet.placements[i]).part.garment,
    }));
    const styles = new Set(pieces.map(({ style }) => style));
    const sized = pieces.filter(({ size }) => size).sort((a, b) => (a.bundles[0] ?? 0) - (b.bundles[0] ?? 0));
    return [...groupedBy(sized, ({ style, size }) => (styles.size > 1 ? `${style} ${size}` : size))].map(
      ([name, all]) => {
        const letters = [...new Set(all.flatMap(({ bundles }) => bundles))].sort((a, b) => a - b).map(letterOf);
        const range = letters.length > 6 ? `${letters[0]} ... ${letters.at(-1)}` : letters.join(' ');
        return letters.length > 0 ? `${name}:${letters.length} (${range})` : `${name}`;
      },
    );
  }

  /** In ASCII signs, which every plotter has. */
  headerOf(sheet: UsedSheet): string[] {
    const { job } = this;
    const parts = sheet.placements.map((placement) => this.partOf(placement).part);
    const styles = [...new Set(parts.flatMap(({ garment }) => garment?.style ?? []))].join(', ') || job.name;
    const [material, sizes, shown] = [materialOf(job, sheet), this.sizesOf(sheet), new ShownLengths(job)];
    const area = parts.reduce((sum, { outline, holes }) => sum + areaWithHoles(outline, holes), 0);
    const stock = usableArea(job.sheets?.find(({ id }) => id === sheet.stock) ?? sheet);
    const figures = [
      `Width ${shown.withUnit(sheet.width)}`,
      `length ${shown.withUnit(sheet.length)}`,
      `efficiency ${percent(stock > 0 ? area / stock : 0)}`,
      counted(parts.length, 'piece'),
    ];
    const fabric: Fabric = job.sheets?.find(({ id }) => id === sheet.stock) ?? fabricOf(job.strip, parts[0]?.material);
    const spread = [
      ...(!fabric.folds && parts.some(({ garment }) => garment?.faceToFace) ? ['face to face'] : []),
      ...fabricInWords(job, fabric),
    ];
    return [
      [styles && `Style ${styles}`, material && `fabric ${material}`].filter(Boolean).join(', '),
      sizes.length > 0 ? `Sizes ${sizes.join(', ')}` : '',
      figures.join(', '),
      spread.length > 0 ? `Spread ${spread.join(', ')}` : '',
    ].filter(Boolean);
  }
}
