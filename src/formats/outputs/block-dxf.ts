// A sheet as a DXF with a block for each piece, on the layers of ASTM D6673, as cutters' and pattern systems' importers want it.

import { TURN } from '../../geometry/curves.js';
import { flattenAll } from '../../geometry/flatten.js';
import { boundsOf, distance, heightOf, lengthOf, type Point } from '../../geometry/ring.js';
import { labelName } from '../../job/directions.js';
import type { Stroke } from '../../job/drawing.js';
import { groupedBy } from '../drawings/chain.js';
import { notchOfStroke } from '../drawings/garments/notches.js';
import { isNotchLayer, LAYER } from '../drawings/garments/piece.js';
import { curvesOf } from '../drawings/sketch.js';
import { formatTags, type Tags } from './dxf-skeleton.js';
import type { CutPlot, PlottedPiece } from './plot.js';
import { refuseHalves } from './toolpath/halves.js';

/** In millimetres: how closely curves are followed, and the height of a text that is only data. */
const [TOLERANCE, TEXT_HEIGHT] = [0.02, 5];
const KEPT_LAYERS: string[] = [LAYER.grain, LAYER.sew];

const rounded = (value: number): number => +value.toFixed(4);
const degreesOf = ([x, y]: Point): number => rounded((Math.atan2(y, x) * 360) / TURN);

/** R12 with no header or tables: some importers take every block for a piece, and know no LWPOLYLINE. */
export function sheetBlockDxf({ scale, box, pieces, paths, title, labels, penOf }: CutPlot): string {
  refuseHalves({ parts: pieces.map(({ part }) => part) }, 'a DXF of blocks');
  const at = ([x, y]: Point, code = 10): Tags => [
    ...[code, rounded((x - box.minX) * scale)],
    ...[code + 10, rounded((y - box.minY) * scale)],
  ];
  const pointsOf = (strokes: Stroke[]): Point[] => flattenAll(curvesOf(strokes), TOLERANCE / scale);
  const text = (words: string, point: Point, layer: string = LAYER.boundary, height = TEXT_HEIGHT, angle = 0): Tags => [
    ...[0, 'TEXT', 8, layer, ...at(point)],
    ...[40, rounded(height), 50, angle, 1, words.slice(0, 250)],
  ];
  const line = (strokes: Stroke[], layer: string): Tags => {
    const points = pointsOf(strokes);
    if (points.length === 1) return [0, 'POINT', 8, layer, ...at(points[0])];
    if (points.length === 2) return [0, 'LINE', 8, layer, ...at(points[0]), ...at(points[1], 11)];
    const isClosed = distance(points[0], points[points.length - 1]) * scale < TOLERANCE;
    const vertices = points.slice(Number(isClosed)).flatMap((point) => [0, 'VERTEX', 8, layer, ...at(point)]);
    return [0, 'POLYLINE', 8, layer, 66, 1, 70, Number(isClosed), ...vertices, 0, 'SEQEND', 8, layer];
  };
  const mark = (stroke: Stroke): Tags => {
    const { operation, layer = '' } = stroke;
    if (operation === 'drill') {
      const hole = boundsOf(pointsOf([stroke]));
      const centre: Point = [(hole.minX + hole.maxX) / 2, (hole.minY + hole.maxY) / 2];
      const diameter = +(Math.max(lengthOf(hole), heightOf(hole)) * scale).toFixed(1);
      return [0, 'POINT', 8, LAYER.drill, ...at(centre), 30, diameter];
    }
    if (operation !== 'notch') return line([stroke], KEPT_LAYERS.includes(layer) ? layer : LAYER.inner);
    const notch = notchOfStroke(pointsOf([stroke]));
    if (!notch) return line([stroke], isNotchLayer(layer) ? layer : '4');
    const sizes = [30, rounded(notch.depth * scale), 39, rounded(notch.width * scale)];
    return [0, 'POINT', 8, isNotchLayer(layer) ? layer : '4', ...at(notch.at), ...sizes, 50, degreesOf(notch.inward)];
  };
  const slitsOf = groupedBy(
    paths.filter(({ name }) => name === 'slit'),
    ({ piece }) => piece,
  );
  const nameOf = ({ part }: PlottedPiece, i: number): string =>
    `${labelName(part)
      .replace(/[^A-Za-z0-9-]+/g, '_')
      .slice(0, 24)}_${i + 1}`;
  const block = (piece: PlottedPiece, i: number): Tags => {
    const { part, tag, label, cuts, marks, texts } = piece;
    const fields = {
      'Piece Name': labelName(part),
      Size: part.garment?.size,
      Quantity: '1',
      Material: part.material,
      Annotation: tag,
    };
    const notes = labels.length > 0 && penOf('label') > 0 ? [...texts, ...(piece.rows ?? [label])] : texts;
    return [
      [0, 'BLOCK', 8, LAYER.boundary, 2, nameOf(piece, i), 70, 0, 10, 0, 20, 0],
      ...cuts.toReversed().map((loop) => line(loop, loop[0].operation === 'hole' ? LAYER.cutOut : LAYER.boundary)),
      ...(slitsOf.get(piece.place) ?? []).map(({ strokes }) => line(strokes, LAYER.cutOut)),
      ...marks.filter(({ operation }) => operation !== 'artwork').map(mark),
      ...Object.entries(fields).map(([key, value]) => (value ? text(`${key}: ${value}`, label.at) : [])),
      ...notes.map((note) => [
        ...text(note.text, note.at, LAYER.annotation, Math.hypot(...note.up) * scale, degreesOf(note.along)),
        ...(note.anchor === 'start' ? [] : [72, note.anchor === 'middle' ? 1 : 2, ...at(note.at, 11)]),
      ]),
      [0, 'ENDBLK', 8, LAYER.boundary],
    ].flat();
  };
  const style = [
    `Style Name: ${title}`,
    'Units: METRIC',
    `Marker Length: ${rounded(lengthOf(box) * scale)}`,
    `Marker Width: ${rounded(heightOf(box) * scale)}`,
  ];
  const records: Tags[] = [
    [0, 'SECTION', 2, 'HEADER', 0, 'ENDSEC', 0, 'SECTION', 2, 'BLOCKS'],
    ...pieces.map(block),
    [0, 'ENDSEC', 0, 'SECTION', 2, 'ENTITIES'],
    ...pieces.map((piece, i) => [0, 'INSERT', 8, LAYER.boundary, 2, nameOf(piece, i), 10, 0, 20, 0]),
    ...style.map((words, row) => text(words, [box.minX, box.minY - (2 * TEXT_HEIGHT * (row + 1)) / scale])),
    [0, 'ENDSEC', 0, 'EOF'],
  ];
  return records.map((tags) => formatTags(tags, false)).join('');
}
