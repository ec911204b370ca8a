// The crossover of two strips: a cluster of the other layout, or one of its ends, replaces what lies there. Surplus copies
// are lifted, and missing ones go into the gaps. The child overlaps, so it takes the place of a shaken near miss.
import type { Random } from '../basics/random.js';
import { boxOf, demandOf, type Item, loadsOf, shapeOf, taken } from '../problem/items.js';
import type { Layout } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import { drawnByArea } from './disruption.js';
import { posesWithRest } from './shrink-moves.js';
import { TUNING } from './tuning.js';

/** An item with the middle and the sides of its box. */
interface Boxed extends Item {
  midX: number;
  midY: number;
  length: number;
  height: number;
  area: number;
}

/** As shares of the strip's width: how far across it two copies may lie apart to be matched, and to count as the same. */
const [MATCHED, SAME] = [0.15, 0.04];
/** A piece covers those whose middle lies within this share of its sides from its own. */
const COVERING = 0.55;
/** The share of a graft's area that must lie otherwise than what it replaces. */
const LEAST_NEW = 0.4;
/** The share of its length by which a piece may stick out at the strip's ends. */
const OVERHANG = 0.2;

function boxed(problem: Problem, item: Item): Boxed {
  const { minX, minY, maxX, maxY } = boxOf(problem, item);
  const { type, x, y, rotation, mirrored } = item;
  const [midX, midY, length, height] = [(minX + maxX) / 2, (minY + maxY) / 2, maxX - minX, maxY - minY];
  return { type, x, y, rotation, mirrored, midX, midY, length, height, area: problem.types[type].area };
}

const itemsOf = (problem: Problem, poses: Float64Array): Item[] => loadsOf(problem, { sheets: [0], poses })[0].items;
const apart = (a: Boxed, b: Boxed): number => (a.midX - b.midX) ** 2 + (a.midY - b.midY) ** 2;
const areaOf = (items: Boxed[]): number => items.reduce((sum, { area }) => sum + area, 0);
const liesAlike = (a: Item, b: Item): boolean => a.type === b.type && a.rotation === b.rotation;

/** What comes from the other layout, and which of the own pieces it replaces. */
interface Graft {
  items: Boxed[];
  replaces(item: Boxed): boolean;
}

const moved = (items: Boxed[], by: number): Boxed[] =>
  items.map((item) => ({ ...item, x: item.x + by, midX: item.midX + by }));

export class StripCrossover {
  /** The other layout, and the same end for end if every piece may lie so. */
  private readonly donors: Boxed[][];
  private readonly width: number;

  constructor(
    private readonly problem: Problem,
    private readonly mate: Layout,
  ) {
    this.width = problem.stocks[0].width;
    const items = itemsOf(problem, mate.poses);
    const turned = items.map((item) => ({
      ...item,
      x: mate.score.length - item.x,
      y: this.width - item.y,
      rotation: (item.rotation + 180) % 360,
    }));
    const mayTurn = turned.every(
      (item) => problem.types[item.type].turnsFreely || shapeOf(problem, item) !== undefined,
    );
    this.donors = (mayTurn ? [items, turned] : [items]).map((each) => each.map((item) => boxed(problem, item)));
  }

  /** The likeliest few of many: those that change the most and leave the least without a place. */
  children(poses: Float64Array, limit: number, random: Random): Float64Array[] {
    const { problem } = this;
    const { tries, brood, endShare } = TUNING.crossover;
    const ours = itemsOf(problem, poses).map((item) => boxed(problem, item));
    const isEnd = random.next() < endShare;
    return Array.from({ length: tries }, () => (isEnd ? this.end(limit, random) : this.cluster(ours, limit, random)))
      .flatMap((graft) => (graft && this.child(ours, graft)) ?? [])
      .sort((a, b) => a.damage - b.damage)
      .slice(0, brood)
      .map(({ items }) => posesWithRest(problem, [{ stock: 0, items }]));
  }

  /** A large piece gets the neighbours that a copy of it has in the other layout. */
  private cluster(ours: Boxed[], limit: number, random: Random): Graft | undefined {
    const donor = random.pick(this.donors);
    const theirs = drawnByArea(donor, ({ area }) => area, random);
    const twins = ours.filter(
      (each) => liesAlike(each, theirs) && Math.abs(each.midY - theirs.midY) < MATCHED * this.width,
    );
    if (twins.length === 0) return undefined;
    const { least, most } = TUNING.crossover.cluster;
    const nearest = donor
      .toSorted((a, b) => apart(a, theirs) - apart(b, theirs))
      .slice(0, least + random.below(most - least + 1));
    const items = moved(nearest, random.pick(twins).midX - theirs.midX);
    if (items.some(({ midX, length }) => Math.min(midX, limit - midX) < (0.5 - OVERHANG) * length)) return undefined;
    const covers = (over: Boxed, item: Boxed): boolean =>
      Math.abs(over.midX - item.midX) < COVERING * over.length &&
      Math.abs(over.midY - item.midY) < COVERING * over.height;
    return { items, replaces: (item) => items.some((over) => covers(over, item)) };
  }

  /** It has one seam, where a stretch from the middle would have two. */
  private end(limit: number, random: Random): Graft {
    const { shortest, longest } = TUNING.crossover.end;
    const span = limit * (shortest + (longest - shortest) * random.next());
    const isLeft = random.next() < 0.5;
    const replaces = ({ midX }: Boxed): boolean => (isLeft ? midX : limit - midX) < span;
    return {
      items: moved(random.pick(this.donors), isLeft ? 0 : limit - this.mate.score.length).filter(replaces),
      replaces,
    };
  }

  private child(ours: Boxed[], { items: grafted, replaces }: Graft): { items: Item[]; damage: number } | undefined {
    const { problem, width } = this;
    const isNew = (item: Boxed): boolean =>
      !ours.some((each) => liesAlike(each, item) && apart(each, item) < (SAME * width) ** 2);
    const changed = areaOf(grafted.filter(isNew));
    if (changed <= LEAST_NEW * areaOf(grafted)) return undefined;
    // Of surplus copies the nearest go, so that their gaps are at hand for what is missing.
    const kept = ours.filter((item) => !replaces(item)).sort((a, b) => apart(b, grafted[0]) - apart(a, grafted[0]));
    const waiting = demandOf(problem.pieces);
    const items = taken(waiting, [...grafted, ...kept]);
    // One large piece is harder to place than its area in small ones.
    const missing = [...waiting].reduce((sum, [type, count]) => sum + count * problem.types[type].area ** 1.5, 0);
    return { items, damage: missing ** (2 / 3) / Math.sqrt(changed) };
  }
}
