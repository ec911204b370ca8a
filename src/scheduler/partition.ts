// Partitions a material's pieces into subproblems that are mixed alike and have few types each. One may be cut several times.
import { evenlySpread } from '../basics/random.js';
import { remembered } from '../basics/remembered.js';
import { boundsOf, heightOf, lengthOf, signedArea } from '../geometry/ring.js';
import { addTo, areaOfDemand, countOf, type Demand } from '../problem/items.js';
import type { ItemType, Problem } from '../problem/problem.js';
import { TUNING } from './tuning.js';

export interface RepeatedDemand {
  demand: Demand;
  times: number;
}

/** The repeated part must hold this much of the order. */
const LEAST_COVER = 0.6;
/**
 * Repeating leaves fewer copies of each type in a subproblem, which makes its search slower. That pays with this many
 * repeats, with this many copies of each type left, with this few types, or with no more than this many times the
 * types that a subproblem would have anyway.
 */
const PAYS = { times: 10, copies: 7, types: 12, typesRatio: 2.5 };
/** What a subproblem of twice or half the wanted size costs, against a point of cover. */
const SIZE_WEIGHT = 0.04;

/** The same for types of one shape, whatever their size. */
export const familyOf = remembered(({ hull, area }: ItemType): string => {
  const box = boundsOf(hull);
  const ratios = [
    area / signedArea(hull),
    signedArea(hull) / (lengthOf(box) * heightOf(box)),
    lengthOf(box) / heightOf(box),
  ];
  // The odd offset keeps round ratios off the borders between classes.
  return ratios.map((ratio) => Math.floor(12 * Math.log(ratio) + 0.37)).join();
});

/** The largest families first, and each from small to large. */
function familiesOf({ types }: Problem, demand: Demand): [type: number, count: number][][] {
  const families = new Map<string, [number, number][]>();
  for (const entry of [...demand].sort(([a], [b]) => types[b].area - types[a].area || a - b)) {
    const key = familyOf(types[entry[0]]);
    families.set(key, [entry, ...(families.get(key) ?? [])]);
  }
  return [...families.values()];
}

/** Spreads each family evenly over the subproblems, neighbours in size together. */
function spread(families: [number, number][][], count: number): Demand[] {
  const demands = Array.from({ length: count }, (): Demand => new Map());
  for (const [i, family] of families.entries()) {
    const total = family.reduce((sum, [, copies]) => sum + copies, 0);
    const phase = evenlySpread(i);
    let given = 0;
    for (const [type, copies] of family) {
      for (let copy = 0; copy < copies; copy++)
        addTo(demands[Math.floor(((given++ + phase) / total) * count)], type, 1);
    }
  }
  return demands;
}

/** Of the numbers of subproblems that give about this size, takes the one with the fewest pairs of types. */
function inSubproblems(problem: Problem, demand: Demand, size: number): Demand[] {
  const ideal = countOf(demand) / size;
  if (ideal < 1.5) return demand.size > 0 ? [demand] : [];
  const families = familiesOf(problem, demand);
  const counts = [ideal, ...families.slice(0, 8).flatMap(({ length }) => [length, length / 2, length / 3])]
    .map(Math.round)
    .filter((count) => count > 0.6 * ideal && count < (problem.job.strip ? 2 : 1.3) * ideal);
  const pairsIn = (demands: Demand[]): number => demands.reduce((sum, each) => sum + each.size ** 2, 0);
  const cost = (demands: Demand[]): number => pairsIn(demands) * (1 + 0.1 * Math.abs(Math.log(demands.length / ideal)));
  return [...new Set(counts)]
    .map((count) => spread(families, count).filter(({ size }) => size > 0))
    .sort((a, b) => cost(a) - cost(b))[0];
}

function repeatedPart(problem: Problem, demand: Demand, size: number): RepeatedDemand | undefined {
  if (demand.size === 0) return undefined;
  const area = areaOfDemand(problem, demand);
  const most = Math.min(
    countOf(demand) / (0.55 * size),
    [...demand.values()].reduce((a, b) => Math.max(a, b), 0),
  );
  const fewTypes = Math.max(PAYS.types, PAYS.typesRatio * inSubproblems(problem, demand, size)[0].size);
  let best: (RepeatedDemand & { merit: number }) | undefined;
  for (let times = 2; times <= most; times++) {
    const part: Demand = new Map();
    for (const [type, count] of demand) addTo(part, type, Math.floor(count / times));
    const cover = (times * areaOfDemand(problem, part)) / area;
    const merit = cover - SIZE_WEIGHT * Math.abs(Math.log2(countOf(part) / size));
    const pays = times >= PAYS.times || countOf(part) >= PAYS.copies * part.size || part.size <= fewTypes;
    if (pays && cover >= LEAST_COVER && merit > (best?.merit ?? -Infinity)) best = { demand: part, times, merit };
  }
  return best;
}

/** The pieces of a matched group share a phase, so they stay together. The others are spread as usual. */
function byGroups(problem: Problem, demand: Demand, size: number): Demand[] {
  const groupOf = (type: number): number => problem.types[type].match?.group ?? -1;
  const grouped = [...demand].filter(([type]) => groupOf(type) >= 0).sort(([a], [b]) => groupOf(a) - groupOf(b));
  const count = Math.min(
    Math.max(Math.round(countOf(demand) / size), 1),
    new Set(grouped.map(([type]) => groupOf(type))).size,
  );
  const demands = spread(familiesOf(problem, new Map([...demand].filter(([type]) => groupOf(type) < 0))), count);
  const total = countOf(new Map(grouped));
  let [given, at] = [0, 0];
  for (const [i, [type, copies]] of grouped.entries()) {
    if (i > 0 && groupOf(type) !== groupOf(grouped[i - 1][0])) at = Math.floor((given / total) * count + 1e-9);
    addTo(demands[at], type, copies);
    given += copies;
  }
  return demands.filter(({ size: types }) => types > 0);
}

/** `size` is the wanted number of pieces in a subproblem. */
export function partition(problem: Problem, demand: Demand, size: number, mayRepeat: boolean): RepeatedDemand[] {
  if ([...demand.keys()].some((type) => problem.types[type].match?.group !== undefined))
    return byGroups(problem, demand, size).map((part) => ({ demand: part, times: 1 }));
  const repeated = mayRepeat ? repeatedPart(problem, demand, size) : undefined;
  if (!repeated) return inSubproblems(problem, demand, size).map((part) => ({ demand: part, times: 1 }));
  const { times } = repeated;
  const rest = new Map(demand);
  for (const [type, count] of repeated.demand) addTo(rest, type, -times * count);
  return [
    ...(countOf(repeated.demand) <= TUNING.mostWhole
      ? [repeated.demand]
      : inSubproblems(problem, repeated.demand, size)
    ).map((part) => ({ demand: part, times })),
    ...partition(problem, rest, size, true),
  ];
}
