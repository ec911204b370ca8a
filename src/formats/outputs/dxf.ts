// A sheet as a DXF at true scale. Lines and circular arcs that follow one another make one polyline.
import {
  type Arc,
  type Curve,
  endsOf,
  isCircular,
  onArc,
  onPrincipalAxes,
  scaling,
  TURN,
} from '../../geometry/curves.js';
import { boundsOf, distance, type Point } from '../../geometry/ring.js';
import type { Pen, Stroke, Text } from '../../job/drawing.js';
import { colourOfIndex, nearestIndex } from '../drawings/dxf/colours.js';
import { unitsCode } from '../drawings/dxf/document.js';
import { SAME } from '../drawings/graph.js';
import { LABEL_LAYER, MARKING, ROLE_APPLICATION, STOCK_LAYER } from '../drawings/own-files.js';
import { mappedStroke, mappedText } from '../drawings/sketch.js';
import { type Entity, formatDxf, type Tags } from './dxf-skeleton.js';
import { type Plot, strokeOfRing } from './plot.js';

const [BLACK, GREY] = [7, 8];

const at = (code: number, [x, y]: Point): Tags => [code, x, code + 10, y, code + 20, 0];
const isWhole = ({ sweep }: Arc): boolean => Math.abs(sweep) >= TURN - 1e-9;
const fitsPolyline = (curve: Curve): boolean => curve.kind === 'lines' || (curve.kind === 'arc' && isCircular(curve));

function polyline(curves: Curve[], mayClose: boolean): Entity {
  const vertices = curves.flatMap((curve): [Point, number][] => {
    if (curve.kind !== 'arc') return curve.points.slice(0, -1).map((point) => [point, 0]);
    const arc = onPrincipalAxes(curve);
    const steps = Math.abs(arc.sweep) > 0.75 * TURN ? [0, 0.5] : [0];
    return steps.map((share) => [onArc(arc, arc.start + share * arc.sweep), Math.tan(arc.sweep / 4 / steps.length)]);
  });
  const [, end] = endsOf(curves[curves.length - 1]);
  if (vertices.length === 0) return { type: 'POINT', tags: [100, 'AcDbPoint', ...at(10, end)] };
  const closed = mayClose && vertices.length > 1;
  if (!closed) vertices.push([end, 0]);
  const tags = vertices.flatMap(([[x, y], bulge]) => [10, x, 20, y, ...(bulge ? [42, bulge] : [])]);
  return { type: 'LWPOLYLINE', tags: [100, 'AcDbPolyline', 90, vertices.length, 70, Number(closed), ...tags] };
}

function ellipse(given: Arc): Entity {
  const arc = onPrincipalAxes(given);
  const start = isWhole(arc) ? 0 : ((Math.min(arc.start, arc.start + arc.sweep) % TURN) + TURN) % TURN;
  const end = isWhole(arc) ? TURN : (start + Math.abs(arc.sweep)) % TURN;
  const ratio = Math.max(Math.hypot(...arc.v) / Math.hypot(...arc.u), 1e-6);
  return {
    type: 'ELLIPSE',
    tags: [100, 'AcDbEllipse', ...at(10, arc.centre), ...at(11, arc.u), 40, ratio, 41, start, 42, end],
  };
}

function entityOfRun(run: Curve[], closed: boolean): Entity {
  const [curve] = run;
  if (curve.kind === 'spline') {
    const { degree, knots, points, weights } = curve;
    const counts = [70, weights ? 12 : 8, 71, degree, 72, knots.length, 73, points.length, 74, 0];
    const lists = [
      knots.map((knot) => [40, knot]),
      weights?.map((weight) => [41, weight]) ?? [],
      points.map((point) => at(10, point)),
    ];
    return { type: 'SPLINE', tags: [100, 'AcDbSpline', 210, 0, 220, 0, 230, 1, ...counts, ...lists.flat(2)] };
  }
  if (curve.kind === 'arc' && !isCircular(curve)) return ellipse(curve);
  if (curve.kind === 'arc' && run.length === 1 && isWhole(curve)) {
    return { type: 'CIRCLE', tags: [100, 'AcDbCircle', ...at(10, curve.centre), 40, Math.hypot(...curve.u)] };
  }
  return polyline(run, closed);
}

function entitiesOf({ curves }: Stroke, same: number): Entity[] {
  const runs: Curve[][] = [];
  curves.forEach((curve, i) => {
    if (i > 0 && fitsPolyline(curve) && fitsPolyline(curves[i - 1])) runs[runs.length - 1].push(curve);
    else runs.push([curve]);
  });
  return runs.map((run) => entityOfRun(run, distance(endsOf(run[0])[0], endsOf(run[run.length - 1])[1]) <= same));
}

function textEntity({ text, at: point, along, up, anchor }: Text): Entity {
  const height = Math.hypot(...up) || 1;
  const backwards = along[0] * up[1] - along[1] * up[0] < 0;
  const angle = (Math.atan2(along[1], along[0]) * 360) / TURN + (backwards ? 180 : 0);
  const form = [
    40,
    height,
    1,
    text.slice(0, 255),
    50,
    angle,
    41,
    Math.hypot(...along) / height || 1,
    71,
    backwards ? 2 : 0,
  ];
  const alignment = [72, ['start', 'middle', 'end'].indexOf(anchor), ...at(11, point)];
  return { type: 'TEXT', tags: [100, 'AcDbText', ...at(10, point), ...form, ...alignment, 100, 'AcDbText'] };
}

export function sheetDxf({ scale, box, stock, pieces }: Plot): string {
  // Units that a DXF has no name for become millimetres.
  const factor = unitsCode(scale) > 0 ? 1 : scale;
  const frame = scaling(factor);
  const layers = new Map([[STOCK_LAYER.toLowerCase(), { name: STOCK_LAYER, colour: -GREY }]]);
  const indices = new Map<string, number>();
  const entities: Entity[] = [];
  let trueColours = false;
  const add = ({ type, tags }: Entity, { layer, colour, aci }: Pen, role?: string): void => {
    if (colour && !indices.has(colour)) indices.set(colour, nearestIndex(colour));
    const index = aci ?? indices.get(colour ?? '') ?? BLACK;
    const name = (layer?.trim() || '0').replace(/[<>/\\":;?*|,=`\p{Cc}]/gu, '_').slice(0, 255);
    const own = layers.get(name.toLowerCase()) ?? { name, colour: index };
    layers.set(name.toLowerCase(), own);
    const exact = colour && colour !== colourOfIndex(index) ? [420, Number.parseInt(colour.slice(1), 16)] : [];
    trueColours ||= exact.length > 0;
    const pen = [8, own.name, ...(Math.abs(own.colour) === index && exact.length === 0 ? [] : [62, index]), ...exact];
    entities.push({ type, tags: [...pen, ...tags, ...(role ? [1001, ROLE_APPLICATION, 1000, role] : [])] });
  };
  const draw = (stroke: Stroke, role?: string): void => {
    for (const entity of entitiesOf(mappedStroke(frame, stroke), (SAME * factor) / scale)) add(entity, stroke, role);
  };
  const write = (text: Text): void => add(textEntity(mappedText(frame, text)), text);
  pieces.forEach(({ cuts, marks, texts }, piece) => {
    texts.forEach(write);
    for (const stroke of marks) draw(stroke, MARKING);
    for (const [k, loop] of cuts.entries()) for (const stroke of loop) draw(stroke, `cut-${piece}-${k}`);
  });
  for (const { label } of pieces) write({ ...label, layer: LABEL_LAYER, aci: GREY });
  for (const ring of stock) draw({ ...strokeOfRing(ring), layer: STOCK_LAYER, aci: GREY });
  if (!layers.has('0')) layers.set('0', { name: '0', colour: BLACK });
  return formatDxf({
    version: trueColours ? 'AC1018' : 'AC1015',
    unitsCode: unitsCode(scale / factor),
    box: boundsOf([
      [box.minX * factor, box.minY * factor],
      [box.maxX * factor, box.maxY * factor],
    ]),
    layers: [...layers.values()],
    entities,
  });
}
