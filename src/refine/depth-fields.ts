// Look-up tables of how deep a point lies in a region, and which way leads out.
//
// A table is a grid whose cells are worked out when first asked. A cell is free, or holds one plane,
// or holds the pieces of boundary that cross it. So depth is exact near the boundary, and close inside.
// All tables share one buffer, read as doubles and as 32-bit words.
import { EDGE_SIZE, TOUCH } from '../geometry/no-fit.js';
import type { Box } from '../geometry/ring.js';

export interface Region {
  box: Box;
  /** x, y, ux, uy and length of each edge, with the region to its left. */
  edges: Float64Array;
  contains(x: number, y: number): boolean;
}

// A table starts with these doubles; its cells follow as words.
const MIN_X = 0;
const MIN_Y = 1;
const PER_X = 2;
const PER_Y = 3;
const CELLS = 4;

// A cell's word is one of these, or −(the place of its plane), or the place of its list.
const UNKNOWN = 0;
const FREE = 1;

// A list is its end and then pieces: a plane nx, ny, c, the span along it, and its bias: 1, or more for a slit.
const PIECE_SIZE = 6;
/** Of two pieces that meet at the nearest corner, the one faced more squarely knows the side. */
const PAST_END_BIAS = 1.01;
/** A slit's mouth is also a corner of the ordinary boundary, which must win there. */
const SLIT_BIAS = 1.03;
const BUDGET_BYTES = 256 * 2 ** 20;

export class DepthFields {
  /** After `depth`: the unit vector that leads out. */
  readonly wayOut = new Float64Array(2);
  private doubles = new Float64Array(1 << 16);
  private words = new Int32Array(this.doubles.buffer);
  private used = 2;
  private regionBytes = 0;
  private readonly regions = new Map<number, Region>();

  /** `side` is the number of cells along each side of a table. */
  constructor(private readonly side: number) {}

  get full(): boolean {
    return 8 * this.used + this.regionBytes > BUDGET_BYTES;
  }

  clear(): void {
    this.words.fill(UNKNOWN, 0, 2 * this.used);
    this.regions.clear();
    this.used = 2;
    this.regionBytes = 0;
  }

  /** Returns the table's handle, which is never 0. */
  add(region: Region): number {
    const { minX, minY, maxX, maxY } = region.box;
    const table = this.append([minX, minY, this.side / (maxX - minX), this.side / (maxY - minY)], this.side ** 2 / 2);
    this.regions.set(table, region);
    this.regionBytes += region.edges.buffer.byteLength;
    return table;
  }

  /** At most 0 outside the region. */
  depth(table: number, x: number, y: number): number {
    const { doubles, side, wayOut } = this;
    const column = (x - doubles[table + MIN_X]) * doubles[table + PER_X];
    const row = (y - doubles[table + MIN_Y]) * doubles[table + PER_Y];
    if (!(column >= 0 && column < side && row >= 0 && row < side)) return 0;
    const cell = this.words[2 * (table + CELLS) + (row | 0) * side + (column | 0)];
    if (cell === FREE) return 0;
    if (cell < 0) {
      const nx = doubles[-cell];
      const ny = doubles[1 - cell];
      wayOut[0] = -nx;
      wayOut[1] = -ny;
      return nx * x + ny * y + doubles[2 - cell];
    }
    if (cell !== UNKNOWN) return this.depthInList(cell, x, y);
    this.fill(table, column | 0, row | 0);
    return this.depth(table, x, y);
  }

  private depthInList(list: number, x: number, y: number): number {
    const { doubles, wayOut } = this;
    const end = doubles[list] | 0;
    let least = Infinity;
    let nearest = 0;
    let depth = 0;
    let past = 0;
    for (let at = list + 1; at < end; at += PIECE_SIZE) {
      const across = doubles[at] * x + doubles[at + 1] * y + doubles[at + 2];
      const along = doubles[at + 1] * x - doubles[at] * y;
      const beyond =
        along < doubles[at + 3] ? along - doubles[at + 3] : along > doubles[at + 4] ? along - doubles[at + 4] : 0;
      const remoteness = (across * across + PAST_END_BIAS * beyond * beyond) * doubles[at + 5];
      if (remoteness >= least) continue;
      least = remoteness;
      nearest = at;
      depth = across;
      past = beyond;
    }
    const nx = doubles[nearest];
    const ny = doubles[nearest + 1];
    if (doubles[nearest + 5] === 1) {
      wayOut[0] = -nx;
      wayOut[1] = -ny;
      return depth;
    }
    const distance = Math.sqrt(depth * depth + past * past);
    wayOut[0] = -(nx * depth + ny * past) / distance;
    wayOut[1] = -(ny * depth - nx * past) / distance;
    return distance;
  }

  private fill(table: number, column: number, row: number): void {
    const region = this.regions.get(table) as Region;
    const [width, height] = [1 / this.doubles[table + PER_X], 1 / this.doubles[table + PER_Y]];
    const minX = region.box.minX + column * width;
    const minY = region.box.minY + row * height;
    const cell = { minX: minX - TOUCH, minY: minY - TOUCH, maxX: minX + width + TOUCH, maxY: minY + height + TOUCH };
    const pieces = piecesIn(region, cell);
    let word = FREE;
    if (pieces.length === PIECE_SIZE && pieces[5] === 1) word = -this.append(pieces.slice(0, 3));
    else if (pieces.length > 0) word = this.append([this.used + 1 + pieces.length, ...pieces]);
    else if (region.contains(minX + width / 2, minY + height / 2)) word = -this.append(innerPlane(region, cell));
    this.words[2 * (table + CELLS) + row * this.side + column] = word;
  }

  private append(values: number[], blank = 0): number {
    const at = this.used;
    this.used += values.length + Math.ceil(blank);
    if (this.used > this.doubles.length) {
      const larger = new Int32Array(3 * this.used + (this.used & 1));
      larger.set(this.words);
      this.words = larger;
      this.doubles = new Float64Array(larger.buffer);
    }
    for (let i = 0; i < values.length; i++) this.doubles[at + i] = values[i];
    return at;
  }
}

/** The region's edges, cut to the cell. The way from a point in the cell to the nearest piece crosses no other edge. */
function piecesIn({ edges, contains }: Region, { minX, minY, maxX, maxY }: Box): number[] {
  const pieces: number[] = [];
  for (let at = 0; at < edges.length; at += EDGE_SIZE) {
    const x = edges[at];
    const y = edges[at + 1];
    const ux = edges[at + 2];
    const uy = edges[at + 3];
    const length = edges[at + 4];
    if ((x < minX && x + ux * length < minX) || (x > maxX && x + ux * length > maxX)) continue;
    if ((y < minY && y + uy * length < minY) || (y > maxY && y + uy * length > maxY)) continue;
    let from = 0;
    let to = length;
    if (ux !== 0) {
      from = Math.max(from, ((ux > 0 ? minX : maxX) - x) / ux);
      to = Math.min(to, ((ux > 0 ? maxX : minX) - x) / ux);
    }
    if (uy !== 0) {
      from = Math.max(from, ((uy > 0 ? minY : maxY) - y) / uy);
      to = Math.min(to, ((uy > 0 ? maxY : minY) - y) / uy);
    }
    if (from > to) continue;
    const middle = (from + to) / 2;
    const slit = contains(x + middle * ux + 4 * TOUCH * uy, y + middle * uy - 4 * TOUCH * ux);
    if (!slit && length < 4 * TOUCH) continue;
    const start = ux * x + uy * y;
    pieces.push(-uy, ux, uy * x - ux * y, start + from, start + to, slit ? SLIT_BIAS : 1);
  }
  return pieces;
}

/** The point of the edges that is nearest to (x, y), as an offset from it. */
export function offsetToBoundary(edges: Float64Array, x: number, y: number): [number, number] {
  let least = Infinity;
  let nearX = 0;
  let nearY = 0;
  for (let at = 0; at < edges.length; at += EDGE_SIZE) {
    const ux = edges[at + 2];
    const uy = edges[at + 3];
    const along = Math.min(Math.max(ux * (x - edges[at]) + uy * (y - edges[at + 1]), 0), edges[at + 4]);
    const dx = edges[at] + along * ux - x;
    const dy = edges[at + 1] + along * uy - y;
    if (dx * dx + dy * dy >= least) continue;
    least = dx * dx + dy * dy;
    nearX = dx;
    nearY = dy;
  }
  return [nearX, nearY];
}

/** The depth as seen from the middle of a cell that lies wholly inside, raised if it would not stay positive. */
function innerPlane({ edges }: Region, { minX, minY, maxX, maxY }: Box): number[] {
  const [x, y] = [(minX + maxX) / 2, (minY + maxY) / 2];
  const [dx, dy] = offsetToBoundary(edges, x, y);
  const distance = Math.hypot(dx, dy);
  const [nx, ny] = [-dx / distance, -dy / distance];
  const drop = (Math.abs(nx) * (maxX - minX) + Math.abs(ny) * (maxY - minY)) / 2;
  return [nx, ny, Math.max(distance, drop + TOUCH) - nx * x - ny * y];
}
