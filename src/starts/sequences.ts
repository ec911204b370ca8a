// Sequences: first fit by decreasing bulk, at a few choices of angles, and then small changes that are kept if they help.
import type { Random } from '../basics/random.js';
import { GENE_SIZE, type Genes, SHAPE, swapGenes } from '../placement/genes.js';
import { Placer } from '../placement/placer.js';
import { isBetter, type Layout } from '../problem/layout.js';
import { type Problem, stocksByValue } from '../problem/problem.js';
import { type Builder, bulkiestFirst } from './builder.js';

/** What placing one piece costs, for each vertex of its outline. */
const WORK_PER_VERTEX = 25;
const MOST_TRIES = 200;
const MOST_TURNS_TRIED = 4;
/** With more pieces, trying each at all its angles takes too long. */
const MOST_TURNED = 1_500;

export function firstGenes(problem: Problem, shapeFor: (shapes: number[]) => number): Genes {
  const { pieces, types } = problem;
  const [stock] = stocksByValue(problem);
  const compare = bulkiestFirst(problem);
  const order = [...pieces.keys()].sort((a, b) => compare(pieces[a], pieces[b]));
  return Int32Array.from(order.flatMap((piece) => [piece, shapeFor(types[pieces[piece]].shapes), stock]));
}

function changed({ types, shapes }: Problem, parent: Genes, random: Random): Genes {
  const genes = parent.slice();
  const count = genes.length / GENE_SIZE;
  const [a, b] = [random.below(count), random.below(count)];
  if (random.next() < 0.6) swapGenes(genes, a, b);
  genes[a * GENE_SIZE + SHAPE] = random.pick(types[shapes[genes[a * GENE_SIZE + SHAPE]].type].shapes);
  return genes;
}

export const sequences: Builder = (given, { bench, random, work }) => {
  const { problem, nest } = bench.nestFor(given) ?? {};
  if (!problem || !nest) return undefined;
  const { pieces, types } = problem;
  const placer = new Placer(problem, nest);
  const vertices = pieces.reduce((sum, type) => sum + nest.outlines.rings(type, false)[0].length, 0);
  const turns = pieces.reduce((most, type) => Math.max(most, types[type].shapes.length), 1);
  const alike = turns > 1 ? Math.min(turns, MOST_TURNS_TRIED) : 0;
  let best: { genes: Genes; layout: Layout } | undefined;
  for (let i = 0, spent = 0; !best || (spent < work && i < MOST_TRIES); i++) {
    // The first try turns each piece as suits it. The next lay all copies alike, as a person would.
    const genes =
      best && i > alike
        ? changed(problem, best.genes, random)
        : firstGenes(problem, (shapes) => shapes[Math.max(i - 1, 0) % shapes.length]);
    const turning = pieces.length <= MOST_TURNED && (i === 0 || (i > alike && i % 4 === 0));
    const layout = placer.place(genes, turning);
    spent += WORK_PER_VERTEX * vertices * (turning ? turns : 1);
    if (!best || !isBetter(best.layout.score, layout.score)) best = { genes, layout };
  }
  return best.layout;
};
