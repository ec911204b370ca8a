// A sheet for a fabric cutter, in Gerber's dialect of ISO 6983: blocks that end in "*", in hundredths of an inch.

import { flattenAll } from '../../geometry/flatten.js';
import { boundsOf, heightOf, lengthOf, type Point } from '../../geometry/ring.js';
import { labelName } from '../../job/directions.js';
import type { Stroke, Text } from '../../job/drawing.js';
import { InputError, quoted } from '../../job/errors.js';
import { groupedBy } from '../drawings/chain.js';
import { curvesOf } from '../drawings/sketch.js';
import { unaccented } from './lettering.js';
import type { CutPlot, PlottedPiece } from './plot.js';

const STEP_MM = 0.254;
const CODE = {
  file: 'H1',
  message: 'M20',
  knifeDown: 'M14',
  knifeUp: 'M15',
  noOvercut: 'M19',
  label: 'M31',
  drill: 'M43',
  secondDrill: 'M44',
  end: 'M0',
};
const LONGEST_TEXT = 36;
/** A cutter makes none of these. Marks are left out too, as a cutting room expects. */
const UNMADE = ['crease', 'kiss-cut', 'perforation'];

/** The blank keeps a text such as "XL" or "B" from being taken for a move or a command. */
const textBlock = (text: string): string =>
  ` ${unaccented(text)
    .replace(/[^ -~]/gu, '?')
    .replaceAll('*', '+')}`.slice(0, LONGEST_TEXT);

export function sheetCut({ scale, box, pieces, paths, title, labels, penOf, warn }: CutPlot): string {
  const kissed = pieces.find(({ cuts }) => cuts.flat().some(({ operation }) => operation === 'kiss-cut'));
  if (kissed) throw new InputError(`part ${quoted(kissed.part.id)} is kiss cut, and a .cut file can only cut through`);
  const pointsOf = (strokes: Stroke[]): Point[] => flattenAll(curvesOf(strokes), STEP_MM / 4 / scale);
  const steps = (length: number): number => Math.round((length * scale) / STEP_MM);
  const moveTo = ([x, y]: Point): string => `X${steps(x - box.minX)}Y${steps(y - box.minY)}`;
  const cut = (strokes: Stroke[], ...modes: string[]): string[] => {
    const [first, ...rest] = pointsOf(strokes)
      .map(moveTo)
      .filter((move, i, all) => move !== all[i - 1]);
    return rest.length > 0 ? [first, CODE.knifeDown, ...modes, ...rest, CODE.knifeUp] : [];
  };
  const marksOf = ({ marks }: PlottedPiece, operation: 'notch' | 'drill'): Stroke[] =>
    penOf(operation) > 0 ? marks.filter((mark) => mark.operation === operation) : [];
  const holeOf = (drill: Stroke): { centre: Point; diameter: number } => {
    const hole = boundsOf(flattenAll(drill.curves, 0.005 / scale));
    const centre: Point = [(hole.minX + hole.maxX) / 2, (hole.minY + hole.maxY) / 2];
    return { centre, diameter: Math.round(Math.max(lengthOf(hole), heightOf(hole)) * scale * 2) / 2 };
  };
  const diameters = [
    ...new Set(pieces.flatMap((piece) => marksOf(piece, 'drill').map((drill) => holeOf(drill).diameter))),
  ].sort((a, b) => a - b);
  if (diameters.length > 1) {
    const [least, ...others] = diameters.map((diameter) => (diameter > 0 ? `${diameter} mm` : 'no stated size'));
    warn(`holes of ${least} go to the cutter's first drill, and those of ${others.join(', ')} to its second`);
  }
  for (const operation of UNMADE.filter((name) => pieces.some(({ marks }) => marks.some((m) => m.operation === name))))
    warn(`a .cut file has no tool for ${quoted(operation)}, so those lines are left out`);
  // The second point gives the label's direction.
  const label = ({ tag, part, label: own, rows }: PlottedPiece): string[] => {
    const [{ at, along }]: Text[] = rows ?? [own];
    const reach = 10 / scale / (Math.hypot(...along) || 1);
    const name = own.text === labelName(part) ? (part.garment?.piece ?? own.text) : own.text;
    const text = textBlock([tag, name].filter(Boolean).join(' '));
    return [moveTo(at) + CODE.label, text, moveTo([at[0] + reach * along[0], at[1] + reach * along[1]]) + CODE.label];
  };
  // A piece is finished before the next is begun, and all that lies in it is made while the lay still holds it.
  const last = new Map(paths.map(({ piece }, i) => [piece, i]));
  const pathsOf = groupedBy(paths, ({ piece }) => piece);
  const inOrder = pieces.toSorted((a, b) => (last.get(a.place) ?? -1) - (last.get(b.place) ?? -1));
  const body = inOrder.flatMap((piece, i) => [
    `N${i + 1}`,
    ...(labels.length > 0 && penOf('label') > 0 ? label(piece) : []),
    ...marksOf(piece, 'drill')
      .map(holeOf)
      .flatMap(({ centre, diameter }) => [moveTo(centre), diameter === diameters[0] ? CODE.drill : CODE.secondDrill]),
    ...marksOf(piece, 'notch').flatMap((notch) => cut([notch], CODE.noOvercut)),
    ...(pathsOf.get(piece.place) ?? []).flatMap(({ strokes, closed }) =>
      closed ? cut(strokes) : cut(strokes, CODE.noOvercut),
    ),
  ]);
  const inches = (length: number): string => ((length * scale) / 25.4).toFixed(2);
  const size = `/L=${inches(lengthOf(box))}/W=${inches(heightOf(box))}`;
  const message = textBlock(title.replaceAll('/', '-')).slice(0, LONGEST_TEXT - size.length) + size;
  return `${[CODE.file, CODE.message, message, CODE.knifeUp, ...body, CODE.end].join('*')}*`;
}
