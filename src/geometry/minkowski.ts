// Builds a no-fit polygon: convex sums give its cells, the clipped convolution gives its edges.
// Each is a view of one shared buffer, to be copied before the next is built.

import {
  BOX_AT,
  CELL_END,
  CELL_PLANES,
  EDGE_SIZE,
  EDGES_AT,
  FIRST_CELL,
  LENGTH_AT,
  PLANE_SIZE,
  TOUCH,
} from '../../kernel/shared/no-fit-fields.js';
import { type Body, type ConvexPart, type Edge, FULL_TURN } from './body.js';

const SAME_ANGLE = 1e-12;
/** Edges that were parallel before their ends were rounded still count as parallel. */
const NEARLY_PARALLEL = 1e-6;
/** How far an edge's end is pulled back from the touching tolerance to the exact crossing. */
const MOST_TIGHTENING = 4 * TOUCH;

/** A stretch from `from` to `to` along the line `offset` left of the origin, in the direction of `edge`. */
interface Span {
  edge: Edge;
  offset: number;
  from: number;
  to: number;
}

let draft = new Float64Array(1 << 12);
let used = 0;

function reserve(more: number): void {
  if (used + more <= draft.length) return;
  const larger = new Float64Array(2 * (used + more));
  larger.set(draft);
  draft = larger;
}

function writeEdge(x: number, y: number, { ux, uy }: Edge, length: number): void {
  reserve(EDGE_SIZE);
  draft[used++] = x;
  draft[used++] = y;
  draft[used++] = ux;
  draft[used++] = uy;
  draft[used++] = length;
}

/** Visits the edges of the sum of two convex polygons, by merging theirs in order of angle. */
function mergeEdges(a: Edge[], b: Edge[], visit: typeof writeEdge): void {
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const p = a[i < a.length ? i : 0];
    const q = b[j < b.length ? j : 0];
    const lead = i === a.length ? 1 : j === b.length ? -1 : p.angle - q.angle;
    const takesP = lead <= SAME_ANGLE;
    const takesQ = lead >= -SAME_ANGLE;
    visit(p.x + q.x, p.y + q.y, takesP ? p : q, (takesP ? p.length : 0) + (takesQ ? q.length : 0));
    if (takesP) i++;
    if (takesQ) j++;
  }
}

function writePlane(x: number, y: number, { ux, uy }: Edge): void {
  draft[used++] = -uy;
  draft[used++] = ux;
  draft[used++] = uy * x - ux * y;
}

function writeCell(a: ConvexPart, b: ConvexPart): void {
  reserve(CELL_PLANES + PLANE_SIZE * (a.edges.length + b.edges.length));
  const cell = used;
  draft[cell] = a.box.minX + b.box.minX + TOUCH;
  draft[cell + 1] = a.box.minY + b.box.minY + TOUCH;
  draft[cell + 2] = a.box.maxX + b.box.maxX - TOUCH;
  draft[cell + 3] = a.box.maxY + b.box.maxY - TOUCH;
  used += CELL_PLANES;
  mergeEdges(a.edges, b.edges, writePlane);
  draft[cell + CELL_END] = used;
}

/** Adds each edge of `edges`, moved to each convex corner of `corners` that can slide along it. */
function convolve(edges: Edge[], corners: Edge[], spans: Span[]): void {
  for (const corner of corners) {
    if (corner.turn < -NEARLY_PARALLEL) continue;
    for (const edge of edges) {
      let behind = corner.angle - edge.angle + NEARLY_PARALLEL;
      if (behind < 0) behind += FULL_TURN;
      else if (behind >= FULL_TURN) behind -= FULL_TURN;
      if (behind > corner.turn + 2 * NEARLY_PARALLEL) continue;
      const x = edge.x + corner.x;
      const y = edge.y + corner.y;
      const from = edge.ux * x + edge.uy * y;
      spans.push({ edge, offset: edge.ux * y - edge.uy * x, from, to: from + edge.length });
    }
  }
}

function joinCollinear(spans: Span[]): Span[] {
  const byLine = (a: Span, b: Span): number =>
    a.edge.angle - b.edge.angle || (Math.abs(a.offset - b.offset) < 1e-3 ? 0 : a.offset - b.offset);
  const joined: Span[] = [];
  for (const span of spans.sort((a, b) => byLine(a, b) || a.from - b.from)) {
    const last = joined.at(-1);
    if (last && byLine(last, span) === 0 && span.from <= last.to + 1e-3 && span.to >= last.from) {
      last.from = Math.min(last.from, span.from);
      last.to = Math.max(last.to, span.to);
    } else joined.push(span);
  }
  return joined;
}

/** Writes what no cell from `firstCell` on covers of `from`…`to`. `exactFrom` and `exactTo` are its ends at depth 0. */
function writeUncovered(span: Span, firstCell: number, from: number, to: number, exactFrom: number, exactTo: number) {
  const { ux, uy } = span.edge;
  const x = -uy * span.offset;
  const y = ux * span.offset;
  const edgesAt = draft[EDGES_AT];
  const minX = x + Math.min(ux * from, ux * to);
  const maxX = x + Math.max(ux * from, ux * to);
  const minY = y + Math.min(uy * from, uy * to);
  const maxY = y + Math.max(uy * from, uy * to);
  for (let cell = firstCell, end = 0; cell < edgesAt; cell = end) {
    end = draft[cell + CELL_END] | 0;
    if (maxX <= draft[cell] || maxY <= draft[cell + 1] || minX >= draft[cell + 2] || minY >= draft[cell + 3]) continue;
    let enter = -Infinity;
    let leave = Infinity;
    let enterRate = 1;
    let leaveRate = -1;
    for (let plane = cell + CELL_PLANES; plane < end && enter < leave; plane += PLANE_SIZE) {
      const rate = draft[plane] * ux + draft[plane + 1] * uy;
      const shortfall = TOUCH - (draft[plane] * x + draft[plane + 1] * y + draft[plane + 2]);
      if (shortfall >= rate * from && shortfall >= rate * to) enter = Infinity;
      else if (rate > 0 && shortfall > enter * rate) {
        enter = shortfall / rate;
        enterRate = rate;
      } else if (rate < 0 && shortfall > leave * rate) {
        leave = shortfall / rate;
        leaveRate = rate;
      }
    }
    if (enter >= leave) continue;
    const before = enter - Math.min(TOUCH / enterRate, MOST_TIGHTENING);
    const after = leave + Math.min(-TOUCH / leaveRate, MOST_TIGHTENING);
    if (enter >= from) writeUncovered(span, end, from, enter, exactFrom, Math.min(exactTo, before));
    if (leave <= to) writeUncovered(span, end, leave, to, Math.max(exactFrom, after), exactTo);
    return;
  }
  const start = exactFrom <= exactTo ? exactFrom : Math.min(Math.max((exactFrom + exactTo) / 2, from), to);
  writeEdge(x + ux * start, y + uy * start, span.edge, Math.max(exactTo - exactFrom, 0));
}

function finish(...box: number[]): Float64Array {
  draft[LENGTH_AT] = used;
  draft.set(box, BOX_AT);
  return draft.subarray(0, used);
}

/** The no-fit polygon of a moving part about `fixed` is the sum of `fixed` and that part turned by 180°. */
export function minkowskiSum(a: Body, b: Body): Float64Array {
  used = FIRST_CELL;
  // Parts come largest first, and so, roughly, do the cells: the likeliest to hold a point leads.
  for (let rank = 0; rank < a.parts.length + b.parts.length - 1; rank++) {
    for (let i = Math.max(0, rank - b.parts.length + 1); i <= rank && i < a.parts.length; i++) {
      writeCell(a.parts[i], b.parts[rank - i]);
    }
  }
  draft[EDGES_AT] = used;
  if (a.parts.length === 1 && b.parts.length === 1) mergeEdges(a.parts[0].edges, b.parts[0].edges, writeEdge);
  else {
    const spans: Span[] = [];
    convolve(a.edges, b.edges, spans);
    convolve(b.edges, a.edges, spans);
    for (const span of joinCollinear(spans)) writeUncovered(span, FIRST_CELL, span.from, span.to, span.from, span.to);
  }
  return finish(a.box.minX + b.box.minX, a.box.minY + b.box.minY, a.box.maxX + b.box.maxX, a.box.maxY + b.box.maxY);
}

/** A body's own outline in the layout of a no-fit polygon, without cells. */
export function outlineRegion({ edges, box }: Body): Float64Array {
  used = FIRST_CELL;
  draft[EDGES_AT] = used;
  for (const edge of edges) writeEdge(edge.x, edge.y, edge, edge.length);
  return finish(box.minX, box.minY, box.maxX, box.maxY);
}
