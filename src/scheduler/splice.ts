// Partition crossover on a strip. Where two layouts have the same band across a line, and the same pieces before it,
// the one's left side fits the other's right side exactly. The child takes the shorter stretch between any two such lines.
import { lengthOf } from '../geometry/ring.js';
import { facesForward } from '../job/directions.js';
import { addTo, type Item, type Load, reachOf, shifted } from '../problem/items.js';
import { crosses, itemsIn, leftToRight, middleOf, type Placed } from './bands.js';
import type { MaterialProblem } from './material.js';

/** Grid steps. Shifting by whole steps changes a position by far less. */
const NOISE = 1e-3;

/** A line through the middle of piece `index` of both, which lies `shift` further along in the other layout. */
interface CommonLine {
  index: number;
  shift: number;
}

const liesAlike = (a: Item, b: Item, shift: number): boolean =>
  a.type === b.type &&
  a.y === b.y &&
  a.rotation === b.rotation &&
  a.mirrored === b.mirrored &&
  Math.abs(b.x - a.x - shift) < NOISE;

/** Leaves out each line that has the shift of the one before: between the two, neither layout is shorter. */
function commonLines({ problem }: MaterialProblem, own: Placed[], other: Placed[], from: number): CommonLine[] {
  const reach = own.reduce((most, box) => Math.max(most, lengthOf(box)), 0) + problem.spacing;
  const hasSameBand = (index: number, shift: number): boolean => {
    const line = middleOf(own[index]);
    const isNear = (i: number): boolean =>
      i in own && Math.min(Math.abs(middleOf(own[i]) - line), Math.abs(middleOf(other[i]) - shift - line)) < reach;
    for (const step of [-1, 1]) {
      for (let i = index + step; isNear(i); i += step) {
        const isInBand = crosses(problem, own[i], line) || crosses(problem, other[i], line + shift);
        if (isInBand && !liesAlike(own[i].item, other[i].item, shift)) return false;
      }
    }
    return true;
  };
  // The parents may have turned different garments, and the child must not get half of one.
  const keyOf = (item: Item): number =>
    2 * item.type + Number(problem.types[item.type].reversed !== undefined && facesForward(item));
  const lines: CommonLine[] = [];
  const surplus = { own: new Map<number, number>(), other: new Map<number, number>() };
  for (const [index, { item }] of own.entries()) {
    const twin = other[index].item;
    const [ours, theirs] = [keyOf(item), keyOf(twin)];
    if (surplus.other.has(ours)) addTo(surplus.other, ours, -1);
    else addTo(surplus.own, ours, 1);
    if (surplus.own.has(theirs)) addTo(surplus.own, theirs, -1);
    else addTo(surplus.other, theirs, 1);
    const shift = twin.x - item.x;
    const isNew =
      Math.abs(shift - (lines.at(-1)?.shift ?? 0)) >= NOISE && middleOf(own[index]) + Math.min(shift, 0) > from;
    if (isNew && surplus.own.size === 0 && liesAlike(item, twin, shift) && hasSameBand(index, shift))
      lines.push({ index, shift });
  }
  return lines;
}

/** Nothing unless the child has stretches of both parents. */
export function spliced(material: MaterialProblem, ownLoad: Load, otherLoad: Load): Item[] | undefined {
  const { problem, binTypes } = material;
  const [own, other] = [ownLoad, otherLoad].map(({ items }) => leftToRight(problem, items));
  if (own.length !== other.length) return undefined;
  // Pinned pieces cannot follow a shift, so they must all lie in the first stretch.
  const lines = commonLines(material, own, other, reachOf(problem, binTypes[ownLoad.stock].fixed) + problem.spacing);
  const end = { index: own.length - 1, shift: reachOf(problem, otherLoad.items) - reachOf(problem, ownLoad.items) };
  const taken = new Set<Placed[]>();
  let [last, gained] = [{ index: -1, shift: 0 }, 0];
  const stretches = [...lines, end].map((line) => {
    const gain = last.shift - line.shift;
    const parent = gain > NOISE ? other : own;
    const items = shifted(
      itemsIn(parent.slice(last.index + 1, line.index + 1)),
      -gained - (parent === own ? 0 : last.shift),
    );
    if (Math.abs(gain) > NOISE) taken.add(parent);
    if (parent === other) gained += gain;
    last = line;
    return items;
  });
  return taken.size === 2 ? stretches.flat() : undefined;
}
