// Places a whole job's sequence. Each material goes on stock of its own, and where that may run out, priorities go first.
import { demandOf, type Load, loadsOf } from '../problem/items.js';
import { type Layout, posesOfLoads, sumOfScores } from '../problem/layout.js';
import { plainLot, portionOf, problemOfPortion } from '../problem/portion.js';
import { type Problem, serves, urgencyOf } from '../problem/problem.js';
import { GENE_SIZE, type Genes, PIECE, SHAPE, STOCK } from './genes.js';
import type { Nest } from './nest.js';
import { nestFor, Placer } from './placer.js';

export class JobPlacer {
  private readonly nest: Nest;
  private readonly whole?: Placer;

  constructor(private readonly problem: Problem) {
    const { kinds, pieces, stocks } = problem;
    const { material } = kinds[pieces[0]];
    const isOneMaterial =
      pieces.every((kind) => kinds[kind].material === material) && stocks.every((stock) => serves(stock, material));
    this.nest = nestFor(problem);
    if (isOneMaterial && (!problem.job.strip || stocks.length === 1)) this.whole = new Placer(problem, this.nest);
  }

  /** As `Placer.placeInSpells`. A job of several materials never pauses. */
  place(given: Genes, memory: Float64Array | undefined, mustPause: () => boolean): Layout | Float64Array {
    const { problem } = this;
    if (this.whole && problem.ranks === 1) return this.whole.placeInSpells(given, memory, mustPause);
    const urgency = urgencyOf(problem);
    const kindOf = (gene: Genes): number => problem.pieces[gene[PIECE]];
    const genes = Array.from({ length: given.length / GENE_SIZE }, (_, i) =>
      given.subarray(i * GENE_SIZE, (i + 1) * GENE_SIZE),
    );
    genes.sort((a, b) => urgency(kindOf(a)) - urgency(kindOf(b)));
    if (this.whole)
      return this.whole.placeInSpells(Int32Array.from(genes.flatMap((gene) => [...gene])), memory, mustPause);
    const materialOf = (gene: Genes): string | undefined => problem.kinds[kindOf(gene)].material;
    const left = problem.stocks.map(({ quantity }) => quantity);
    const placed = [...new Set(genes.map(materialOf))].map((material) =>
      this.placeOne(
        genes.filter((gene) => materialOf(gene) === material),
        left,
      ),
    );
    const loads = placed.flatMap((each) => each.loads);
    const score = sumOfScores(placed.map(({ layout }) => layout.score));
    return { score, sheets: loads.map(({ stock }) => stock), poses: posesOfLoads(problem, loads) };
  }

  /** Takes its sheets from `left`. */
  private placeOne(genes: Genes[], left: number[]): { layout: Layout; loads: Load[] } {
    const { problem } = this;
    const { job, kinds, pieces, stocks } = problem;
    const own = genes.map((gene) => gene[PIECE]).sort((a, b) => a - b);
    const { material } = kinds[pieces[own[0]]];
    const usable = [...stocks.keys()].filter((stock) =>
      job.strip ? stocks[stock].material === material : serves(stocks[stock], material),
    );
    const part = problemOfPortion(
      problem,
      portionOf(
        demandOf(own.map((piece) => pieces[piece])),
        usable.map((stock) => plainLot(stock, left[stock])),
      ),
    );
    const numberOf = new Map(own.map((piece, i) => [piece, i]));
    const renumbered = genes.flatMap((gene) => [
      numberOf.get(gene[PIECE]) ?? 0,
      gene[SHAPE],
      gene[STOCK] % usable.length,
    ]);
    const layout = new Placer(part, this.nest).place(Int32Array.from(renumbered));
    const loads = loadsOf(part, layout).map(({ stock, items }) => ({ stock: usable[stock], items }));
    for (const { stock } of loads) left[stock]--;
    // The portion measures its length against its own first stock.
    const length = Math.round((layout.score.length * part.stocks[0].width) / stocks[0].width);
    return { layout: { ...layout, score: { ...layout.score, length } }, loads };
  }
}
