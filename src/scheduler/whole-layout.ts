// Between the layouts of a job's materials and the layout of the whole job.
import { type Item, type Load, loadsOf } from '../problem/items.js';
import { densityOf, type Layout, posesOfLoads, sumOfScores } from '../problem/layout.js';
import { isPinned, type MaterialProblem } from './material.js';
import { itemKey, once, type Pattern, remnantOf, sheetsOf, tidied } from './nesting.js';
import type { MaterialState } from './state.js';

/** The sheets go by material. Within one, those cut most often come first, and the one with the largest remnant last. */
export function wholeLayout(materials: MaterialProblem[], states: MaterialState[]): Layout {
  const loads = materials.flatMap((material, i): Load[] => {
    const remnants = new Map(states[i].best.map((pattern) => [pattern, remnantOf(material, pattern) || 0]));
    const sorted = states[i].best.toSorted(
      (a, b) => b.times - a.times || (remnants.get(a) ?? 0) - (remnants.get(b) ?? 0) || 0,
    );
    return sheetsOf(sorted).map(({ stock, items }) => ({
      stock: material.binTypes[stock].stock,
      items: material.binTypes[stock].fixed.concat(items),
    }));
  });
  const score = sumOfScores(states.map((state) => state.score));
  return { score, sheets: loads.map(({ stock }) => stock), poses: posesOfLoads(materials[0].problem, loads) };
}

/** That of `wholeLayout`, without putting it together. */
export function wholeDensity([{ problem, binTypes }]: MaterialProblem[], states: MaterialState[]): number {
  const sheets = states.flatMap(({ best }) => sheetsOf(best).map(({ stock }) => binTypes[stock].stock));
  return densityOf(problem, { score: sumOfScores(states.map(({ score }) => score)), sheets });
}

/** One material's part of a whole layout. */
export function patternsOf(material: MaterialProblem, layout: Layout): Pattern[] {
  const { problem, binTypes, usable, name } = material;
  const own = loadsOf(problem, layout).filter(
    ({ items }) => items.length > 0 && problem.types[items[0].type].material === name,
  );
  const pinned = usable.filter((binType) => isPinned(binTypes[binType]));
  // The pins of one sheet may be among those of another.
  for (const binType of pinned.sort((a, b) => binTypes[b].fixed.length - binTypes[a].fixed.length)) {
    const { stock, fixed } = binTypes[binType];
    const pins = new Set(fixed.map(itemKey));
    const free = (items: Item[]): Item[] => items.filter((item) => !pins.has(itemKey(item)));
    const at = own.findIndex(
      (load) => load.stock === stock && free(load.items).length === load.items.length - pins.size,
    );
    if (at >= 0) own[at] = { stock: binType, items: free(own[at].items) };
  }
  return tidied(material, once(own));
}
