// Exact leftmost-lowest placement, by walking the edges of no-fit polygons.
//
// The leftmost free point of a shape lies on a sheet's left side or on a no-fit edge that faces right.
// For each shape we keep what is left of those edges. Pieces are only ever added, so a stretch that was
// once covered stays covered, and is never walked again.
import { BoxIndex } from '../geometry/box-index.js';
import { MinHeap } from '../geometry/min-heap.js';
import { EDGE_SIZE, EDGES_AT, exitDistance, type NoFit, TOUCH } from '../geometry/no-fit.js';
import { lengthOf } from '../geometry/ring.js';
import type { Outlines } from '../problem/outlines.js';
import type { PairCache } from '../problem/pair-cache.js';
import { boxFits, type Problem, sheetGap } from '../problem/problem.js';

/** What one shape knows of the layout so far. */
class Frontier {
  /** By least x: the start of a block of live edges, or ~entry for an entry not yet looked at. */
  readonly sources = new MinHeap();
  entriesSeen = 0;
  /** Nothing left of here is free. */
  leftmost = 0.5;
}

/** A block is its entry, its end, and then edges of x, y, ux, uy and the length still to walk. */
const BLOCK_END = 1;
const BLOCK_EDGES = 2;
/** The shape of the entry that stands for a sheet's left side. */
const WALL = -1;

export class Nest {
  /** The answer of the last successful `find`. Sheets lie side by side, and x runs across them all. */
  x = 0.5;
  y = 0.5;
  sheet = 0;
  readonly sheets: { stock: number; left: number }[] = [];

  // Entries are the walls, obstacles and pieces, in the order they were added.
  private count = 0;
  private readonly shapeOf: Int32Array;
  private readonly sheetOf: Int32Array;
  private readonly positions: Float64Array;
  private readonly index: BoxIndex;
  private readonly frontiers = new Map<number, Frontier>();
  private readonly spareFrontiers: Frontier[] = [];
  private readonly revisit: number[] = [];
  private readonly gap: number;
  private readonly expectedLength: number;
  private edges = new Float64Array(1 << 12);
  private edgesUsed = 0;

  constructor(
    private readonly problem: Problem,
    private readonly outlines: Outlines,
    private readonly noFits: PairCache<NoFit>,
    capacity: number,
  ) {
    this.shapeOf = new Int32Array(capacity);
    this.sheetOf = new Int32Array(capacity);
    this.positions = new Float64Array(2 * capacity);
    this.index = new BoxIndex(capacity);
    this.gap = sheetGap(problem);
    const [{ width, length }] = problem.stocks;
    this.expectedLength = ((1.5 * problem.pieceArea) / width) * (1 + this.gap / length) + this.gap;
  }

  reset(): void {
    this.count = 0;
    this.edgesUsed = 0;
    this.sheets.length = 0;
    this.index.reset(this.expectedLength, this.problem.stocks[0].width);
    for (const shape of this.frontiers.keys()) this.forget(shape);
  }

  /** Frees what is known for a shape that will not be asked for again. */
  forget(shape: number): void {
    const frontier = this.frontiers.get(shape);
    if (frontier) this.spareFrontiers.push(frontier);
    this.frontiers.delete(shape);
  }

  openSheet(stock: number): void {
    const { stocks } = this.problem;
    const last = this.sheets.at(-1);
    const left = last ? Math.ceil(last.left + stocks[last.stock].length + this.gap) : 0;
    const sheet = this.sheets.push({ stock, left }) - 1;
    this.add(WALL, sheet, left, 0);
    for (const obstacle of stocks[stock].obstacles) this.add(obstacle, sheet, left, 0);
  }

  add(shape: number, sheet: number, x: number, y: number): void {
    const entry = this.count++;
    this.shapeOf[entry] = shape;
    this.sheetOf[entry] = sheet;
    this.positions[2 * entry] = x;
    this.positions[2 * entry + 1] = y;
    if (shape === WALL) return;
    const box = this.outlines.box(shape);
    this.index.set(entry, x + box.minX, y + box.minY, x + box.maxX, y + box.maxY);
  }

  /** Looks for the shape's leftmost free position, the lowest among ties. */
  find(shape: number): boolean {
    const frontier = this.catchUp(shape);
    const { sources } = frontier;
    const { revisit } = this;
    this.x = Infinity;
    this.y = Infinity;
    while (sources.size > 0 && sources.leastKey <= this.x + TOUCH) {
      const source = sources.pop();
      const block = source < 0 ? this.collectEdges(~source, shape, frontier.leftmost) : source;
      if (this.walkBlock(block, shape)) revisit.push(block);
      else if (source < 0) this.edgesUsed = block;
    }
    const { edges } = this;
    for (let block = revisit.pop(); block !== undefined; block = revisit.pop()) {
      let least = Infinity;
      for (let at = block + BLOCK_EDGES; at < edges[block + BLOCK_END]; at += EDGE_SIZE)
        least = Math.min(least, edges[at]);
      sources.push(least, block);
    }
    if (this.x === Infinity) return false;
    frontier.leftmost = this.x - 2 * TOUCH;
    return true;
  }

  private catchUp(shape: number): Frontier {
    let frontier = this.frontiers.get(shape);
    if (!frontier) {
      frontier = this.spareFrontiers.pop() ?? new Frontier();
      frontier.sources.size = 0;
      frontier.entriesSeen = 0;
      frontier.leftmost = -Infinity;
      this.frontiers.set(shape, frontier);
    }
    const { boxes } = this.index;
    const { minX, maxX } = this.outlines.box(shape);
    for (let entry = frontier.entriesSeen; entry < this.count; entry++) {
      if (this.shapeOf[entry] === WALL) frontier.sources.push(this.positions[2 * entry] - maxX, ~entry);
      else if (boxes[4 * entry + 2] - minX >= frontier.leftmost) frontier.sources.push(boxes[4 * entry] - maxX, ~entry);
    }
    frontier.entriesSeen = this.count;
    return frontier;
  }

  /** Starts a block with the entry's right-facing edges, cut to where the shape stays on the sheet. */
  private collectEdges(entry: number, shape: number, leftmost: number): number {
    const { margin, stocks, shapes } = this.problem;
    const { stock, left } = this.sheets[this.sheetOf[entry]];
    const { box } = shapes[shape];
    const lowX = left + margin - box.minX;
    const highX = lowX + Math.max(0, stocks[stock].length - 2 * margin - lengthOf(box));
    const lowY = margin - box.minY;
    const highY = Math.max(lowY, stocks[stock].width - margin - box.maxY);
    const block = this.edgesUsed;
    this.reserve(BLOCK_EDGES + EDGE_SIZE);
    this.edgesUsed += BLOCK_EDGES;
    const fits = boxFits(box, stocks[stock], margin);
    if (fits && this.shapeOf[entry] === WALL) this.keepEdge(lowX, lowY, 0, 1, highY - lowY);
    else if (fits) {
      const { value: noFit, cos, sin } = this.noFits.get(this.shapeOf[entry], shape);
      this.reserve(noFit.length - noFit[EDGES_AT]);
      for (let at = noFit[EDGES_AT] | 0; at < noFit.length; at += EDGE_SIZE) {
        let uy = noFit[at + 2] * sin + noFit[at + 3] * cos;
        if (uy <= 1e-12) continue;
        let ux = noFit[at + 2] * cos - noFit[at + 3] * sin;
        let x = noFit[at] * cos - noFit[at + 1] * sin + this.positions[2 * entry];
        let y = noFit[at] * sin + noFit[at + 1] * cos + this.positions[2 * entry + 1];
        const length = noFit[at + 4];
        // Walks run rightward, or upward on an edge that is upright within the tolerance.
        if (ux * length < -TOUCH) {
          x += ux * length;
          y += uy * length;
          ux = -ux;
          uy = -uy;
        }
        if (x + ux * length < leftmost) continue;
        let from = Math.max(0, ((uy > 0 ? lowY : highY) - y) / uy);
        let to = Math.min(length, ((uy > 0 ? highY : lowY) - y) / uy);
        if (x < lowX - TOUCH) from = ux > 0 ? Math.max(from, (lowX - x) / ux) : Infinity;
        if (x + ux * length > highX + TOUCH) to = ux > 0 ? Math.min(to, (highX - x) / ux) : -Infinity;
        from = Math.min(from, length);
        x += from * ux;
        y += from * uy;
        if (y < lowY - TOUCH || y > highY + TOUCH || x < lowX - TOUCH || x > highX + TOUCH) continue;
        this.keepEdge(x, y, ux, uy, Math.max(to - from, 0));
      }
    }
    this.edges[block] = entry;
    this.edges[block + BLOCK_END] = this.edgesUsed;
    return block;
  }

  private keepEdge(x: number, y: number, ux: number, uy: number, length: number): void {
    const { edges, edgesUsed } = this;
    edges[edgesUsed] = x;
    edges[edgesUsed + 1] = y;
    edges[edgesUsed + 2] = ux;
    edges[edgesUsed + 3] = uy;
    edges[edgesUsed + 4] = length;
    this.edgesUsed += EDGE_SIZE;
  }

  /** Walks each edge to its first free point, or past the best point so far. Returns whether any edge lives. */
  private walkBlock(block: number, shape: number): boolean {
    const { edges } = this;
    const owner = edges[block] | 0;
    const end = edges[block + BLOCK_END] | 0;
    let kept = block + BLOCK_EDGES;
    for (let at = kept; at < end; at += EDGE_SIZE) {
      let x = edges[at];
      let y = edges[at + 1];
      const ux = edges[at + 2];
      const uy = edges[at + 3];
      let remaining = edges[at + 4];
      while (remaining >= 0 && (x < this.x - TOUCH || (x <= this.x + TOUCH && y < this.y))) {
        const covered = this.coveredFor(shape, owner, x, y, ux, uy);
        if (covered === 0) {
          this.x = x;
          this.y = y;
          this.sheet = this.sheetOf[owner];
        } else if (remaining === 0 || covered > remaining + 4 * TOUCH) remaining = -1;
        else {
          const step = Math.min(covered, remaining);
          x += step * ux;
          y += step * uy;
          remaining -= step;
        }
      }
      if (remaining < 0) continue;
      edges[kept] = x;
      edges[kept + 1] = y;
      edges[kept + 2] = ux;
      edges[kept + 3] = uy;
      edges[kept + 4] = remaining;
      kept += EDGE_SIZE;
    }
    edges[block + BLOCK_END] = kept;
    return kept > block + BLOCK_EDGES;
  }

  /** How far from (x, y) along (ux, uy) some entry other than `owner` is in the way; 0 if none is. */
  private coveredFor(shape: number, owner: number, x: number, y: number, ux: number, uy: number): number {
    const { index } = this;
    const box = this.outlines.box(shape);
    const count = index.search(x + box.minX + TOUCH, y + box.minY + TOUCH, x + box.maxX - TOUCH, y + box.maxY - TOUCH);
    for (let i = count - 1; i >= 0; i--) {
      const entry = index.found[i];
      if (entry === owner) continue;
      const { value, cos, sin } = this.noFits.get(this.shapeOf[entry], shape);
      const dx = x - this.positions[2 * entry];
      const dy = y - this.positions[2 * entry + 1];
      const covered = exitDistance(
        value,
        dx * cos + dy * sin,
        dy * cos - dx * sin,
        ux * cos + uy * sin,
        uy * cos - ux * sin,
      );
      if (covered > 0) return covered;
    }
    return 0;
  }

  private reserve(more: number): void {
    if (this.edgesUsed + more <= this.edges.length) return;
    const larger = new Float64Array(2 * (this.edgesUsed + more));
    larger.set(this.edges);
    this.edges = larger;
  }
}
