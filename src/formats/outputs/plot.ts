// A sheet as every output draws it: the original curves where the result puts them, in the order of cutting.
import { matrixOf } from '../../geometry/curves.js';
import { posed } from '../../geometry/pose.js';
import { type Box, boundsOf, heightOf, lengthOf, type Ring, signedArea } from '../../geometry/ring.js';
import type { Drawing, Stroke, Text } from '../../job/drawing.js';
import { InputError, quoted } from '../../job/errors.js';
import type { Job, Part } from '../../job/job.js';
import type { Result, UsedSheet } from '../../job/result.js';
import { sheetOutline } from '../../job/stock.js';
import { CAPITAL, LABEL_LAYER } from '../drawings/own-files.js';
import { mappedDrawing } from '../drawings/sketch.js';
import { millimetresPer } from '../drawings/units.js';
import { counted, measure, summaryOf } from './figures.js';
import { labelSpot } from './label-spot.js';

export interface PlottedPiece extends Drawing {
  /** Of its part in the job. */
  index: number;
  label: Text;
}

/** In the job's units. */
export interface Plot {
  /** The millimetres in a unit. */
  scale: number;
  box: Box;
  /** The stock's outline, then its defects. */
  stock: Ring[];
  pieces: PlottedPiece[];
  /** The job's name, the layout's figures and what was not placed. */
  captions: string[];
}

/** A letter's width as a share of its font's size. */
export const LETTER = 0.6;

export const strokeOfRing = (ring: Ring): Stroke => ({ curves: [{ kind: 'lines', points: [...ring, ring[0]] }] });

export function drawingOf({ drawing, outline, holes }: Part): Drawing {
  return drawing ?? { cuts: [...holes, outline].map((ring) => [strokeOfRing(ring)]), marks: [], texts: [] };
}

export function stockOf(job: Job, { stock, length, width }: UsedSheet): Ring[] {
  const sheet = job.sheets?.find(({ id }) => id === stock);
  return [sheetOutline(sheet ?? { length, width }), ...(sheet?.defects ?? [])];
}

export function sheetCaption({ stock, length, width, placements }: UsedSheet, number: number): string {
  return `Sheet ${number}: ${stock}, ${measure(length)} × ${measure(width)}, ${counted(placements.length, 'piece')}`;
}

export const unplacedCaptions = ({ unplaced }: Result): string[] =>
  unplaced.map(({ part, quantity, reason }) => `not placed: ${quantity} × ${part}: ${reason}`);

/** One for each sheet, or an empty one if nothing was placed. */
export function plotsOf(job: Job, result: Result): Plot[] {
  const parts = new Map(
    job.parts.map((part, index) => [
      part.id,
      { index, drawing: drawingOf(part), spot: labelSpot(part), area: Math.abs(signedArea(part.outline)) },
    ]),
  );
  const empty = { stock: '', length: 0, width: job.strip?.width ?? 0, placements: [] };
  return (result.sheets.length > 0 ? result.sheets : [empty]).map((used: UsedSheet, number) => {
    const stock = stockOf(job, used);
    const box = boundsOf(stock[0]);
    const pieces = used.placements.map((placement) => {
      const part = parts.get(placement.part);
      if (!part) throw new InputError(`the job has no part ${quoted(placement.part)}`);
      const [[x, y]] = posed([part.spot.centre], placement);
      const fitting = (1.8 * part.spot.radius) / Math.hypot(LETTER * placement.part.length, 1);
      const height = CAPITAL * Math.min(fitting, Math.max(lengthOf(box), heightOf(box)) / 60);
      const label: Text = {
        layer: LABEL_LAYER,
        text: placement.part,
        at: [x, y - height / 2],
        along: [height, 0],
        up: [0, height],
        anchor: 'middle',
      };
      return { ...mappedDrawing(matrixOf(placement), part.drawing), index: part.index, label, area: part.area };
    });
    // A part that lies in another's hole must be cut before the hole falls out.
    pieces.sort((a, b) => a.area - b.area);
    const captions = [
      `${job.name ? `${job.name}: ` : ''}${summaryOf(job, result)}`,
      ...(job.strip || used === empty ? [] : [sheetCaption(used, number + 1)]),
      ...unplacedCaptions(result),
    ];
    return { scale: millimetresPer(job.units), box, stock, pieces, captions };
  });
}
