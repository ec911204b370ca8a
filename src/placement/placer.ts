// Turns a sequence of genes into a layout: each piece in turn goes leftmost-lowest on the first sheet with room.
import { TOUCH } from '../../kernel/shared/no-fit-fields.js';
import { emptyPoses, finishLayout, type Layout, type SheetUse, setPose, unusedSheet } from '../problem/layout.js';
import { distinctPairs } from '../problem/no-fit-pairs.js';
import { Outlines } from '../problem/outlines.js';
import { allowedAlong, firstAllowed } from '../problem/positions.js';
import { isPlain, type Problem, stocksByValue } from '../problem/problem.js';
import { GENE_SIZE, type Genes, PIECE, SHAPE, STOCK } from './genes.js';
import { LookBack } from './look-back.js';
import { Nest } from './nest.js';

/** A no-fit polygon costs about the product of its parts' vertex counts. This bounds the sum over all pairs. */
const VERTEX_PAIR_BUDGET = 6e6;
/** A step is a piece, its shape, sheet, x and y; or `NEW_SHEET` and a stock. */
const STEP_SIZE = 5;
const NEW_SHEET = -1;

/** With outlines as fine as the number of pairs allows. */
export function nestFor(problem: Problem): Nest {
  const atMost = Math.min(Math.max(Math.floor(Math.sqrt(VERTEX_PAIR_BUDGET / distinctPairs(problem))), 8), 64);
  return new Nest(problem, new Outlines(problem, { exactUpTo: atMost, freeGrowth: 0.003, atMost }));
}

export class Placer {
  private readonly fitsEmpty = new Map<number, boolean>();
  private readonly preferredStocks: number[];
  private readonly lookBack?: LookBack;
  private readonly lastUse: Int32Array;
  private poses: Float64Array = new Float64Array(0);
  private uses: SheetUse[] = [];
  private inStore: number[] = [];
  /** The steps so far, to take them again after a pause. */
  private log: number[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly nest = nestFor(problem),
  ) {
    this.lookBack = LookBack.for(problem);
    this.preferredStocks = stocksByValue(problem);
    this.lastUse = new Int32Array(problem.shapes.length);
  }

  /** With `turning`, each piece takes whichever of its shapes ends furthest left, and `genes` is changed to say so. */
  place(genes: Genes, turning = false): Layout {
    this.begin(genes);
    for (let at = 0; at < genes.length; at += GENE_SIZE) {
      if (turning) genes[at + SHAPE] = this.shortestShape(genes[at + SHAPE]);
      this.placeGene(genes, at, turning);
    }
    return finishLayout(this.problem, this.uses, this.poses);
  }

  /** Goes on from `memory`. When `mustPause`, it gives a memory to go on from. The layout is the same wherever it pauses. */
  placeInTimeSlices(genes: Genes, memory: Float64Array | undefined, mustPause: () => boolean): Layout | Float64Array {
    this.begin(genes);
    for (let at = memory ? this.resume(memory) : 0; at < genes.length; at += GENE_SIZE) {
      this.placeGene(genes, at, false);
      const next = at + GENE_SIZE;
      if (next < genes.length && mustPause())
        return Float64Array.from([next, this.log.length].concat(this.log, this.nest.saveKnowledge()));
    }
    return finishLayout(this.problem, this.uses, this.poses);
  }

  /** After a placement that has ended: the memory from which it ends again at once. */
  finalMemory(genes: Genes): Float64Array {
    return Float64Array.from([genes.length, this.log.length].concat(this.log));
  }

  private begin(genes: Genes): void {
    const { nest, problem, lastUse } = this;
    [this.poses, this.uses, this.log] = [emptyPoses(problem), [], []];
    this.inStore = problem.stocks.map(({ quantity }) => quantity);
    nest.takeOn(problem);
    nest.reset();
    this.lookBack?.reset();
    for (const [stock, { from, fixed }] of problem.stocks.entries()) {
      if ((from > 0 || fixed.length > 0) && this.inStore[stock]-- > 0) nest.openSheet(stock);
    }
    lastUse.fill(-1);
    for (let at = 0; at < genes.length; at += GENE_SIZE) lastUse[genes[at + SHAPE]] = at;
  }

  /** Returns where in the genes to go on. */
  private resume(memory: Float64Array): number {
    const end = 2 + memory[1];
    for (let at = 2; at < end; at += STEP_SIZE) {
      const [piece, shape, sheet, x, y] = memory.subarray(at, at + STEP_SIZE);
      if (piece === NEW_SHEET) this.open(shape);
      else this.put(piece, shape, sheet, x, y);
    }
    this.nest.loadKnowledge(memory.subarray(end));
    return memory[0];
  }

  private placeGene(genes: Genes, at: number, keepsAll: boolean): void {
    const { nest, lookBack } = this;
    const wanted = genes[at + SHAPE];
    const shape = nest.find(wanted, lookBack?.startFor(wanted))
      ? wanted
      : this.findElsewhere(wanted, genes[at + STOCK]);
    if (shape === undefined) return;
    this.put(genes[at + PIECE], shape, nest.sheet, nest.x, nest.y);
    if (lookBack || (this.lastUse[shape] === at && !keepsAll)) nest.forget(shape);
  }

  private put(piece: number, shape: number, sheet: number, x: number, y: number): void {
    const { nest, uses, problem } = this;
    const { stock, left } = nest.sheets[sheet];
    const { box } = problem.shapes[shape];
    uses[sheet] ??= unusedSheet(stock);
    uses[sheet].maxX = Math.max(uses[sheet].maxX, x - left + box.maxX);
    uses[sheet].maxY = Math.max(uses[sheet].maxY, y + box.maxY);
    setPose(this.poses, piece, sheet, x - left, y, problem.shapes[shape]);
    nest.add(shape, sheet, x, y);
    this.lookBack?.note(shape, x);
    this.log.push(piece, shape, sheet, x, y);
  }

  private open(stock: number): void {
    this.inStore[stock]--;
    this.nest.openSheet(stock);
    this.log.push(NEW_SHEET, stock, 0, 0, 0);
  }

  private shortestShape(preferred: number): number {
    const { nest, problem } = this;
    let [best, least] = [preferred, Infinity];
    for (const shape of [preferred, ...problem.types[problem.shapes[preferred].type].shapes]) {
      const reach = nest.find(shape) ? nest.x + problem.shapes[shape].box.maxX : Infinity;
      if (reach < least - TOUCH) [best, least] = [shape, reach];
    }
    return best;
  }

  /** Starts a sheet for a shape with no room on the open ones. Failing that, tries the part's other shapes. */
  private findElsewhere(wanted: number, firstStock: number): number | undefined {
    const { nest, problem, inStore } = this;
    for (const shape of [wanted, ...problem.types[problem.shapes[wanted].type].shapes]) {
      if (nest.find(shape, this.lookBack?.startFor(shape))) return shape;
      const stock = [firstStock, ...this.preferredStocks].find((each) => inStore[each] > 0 && this.fits(shape, each));
      if (stock === undefined) continue;
      this.open(stock);
      if (nest.find(shape)) return shape;
    }
    return undefined;
  }

  private fits(shape: number, stock: number): boolean {
    const { stocks, shapes, margin } = this.problem;
    const rules = this.problem.types[shapes[shape].type];
    if (
      ![0, 1].every((axis) => firstAllowed(allowedAlong(rules, shapes[shape], stocks[stock], margin, axis)) < Infinity)
    )
      return false;
    if (isPlain(stocks[stock])) return true;
    const key = shape * stocks.length + stock;
    if (!this.fitsEmpty.has(key)) this.fitsEmpty.set(key, this.nest.fitsEmpty(shape, stock));
    return this.fitsEmpty.get(key) === true;
  }
}
