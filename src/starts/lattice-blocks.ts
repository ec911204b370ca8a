// Fits a part's lattices into a rectangle. They are ranked by what they hold there, not by their density in the plane.
import { type Box, heightOf, lengthOf, type Point } from '../geometry/ring.js';
import type { Item } from '../problem/items.js';
import type { Lattice } from './lattice-vectors.js';

interface Block {
  lattice: Lattice;
  room: Box;
  origin: Point;
  count: number;
}

/** A member, moved by `x` and `y`. Most spots are never taken, so they become items only when asked. */
interface Spot {
  item: Item;
  x: number;
  y: number;
  maxX: number;
  maxY: number;
}

/** Grid steps by which a piece may overhang: it absorbs the rounding of sums. */
const PLAY = 0.5;
const FINALISTS = 24;
const SPLIT = { firsts: 6, seconds: 120, cuts: 8 };

/** Calls `visit` with each row's stretch of cells whose member lies in the room. */
function rows(
  { lattice, room, origin }: Omit<Block, 'count'>,
  visit: (member: number, row: number, from: number, to: number) => void,
): void {
  const { members, along, across } = lattice;
  const det = along[0] * across[1] - along[1] * across[0];
  for (let member = 0; member < members.length; member++) {
    const { box } = members[member];
    const minX = room.minX - box.minX - origin[0] - PLAY;
    const maxX = room.maxX - box.maxX - origin[0] + PLAY;
    const minY = room.minY - box.minY - origin[1] - PLAY;
    const maxY = room.maxY - box.maxY - origin[1] + PLAY;
    if (minX > maxX || minY > maxY) continue;
    const middle = (along[0] * (minY + maxY) - along[1] * (minX + maxX)) / 2 / det;
    const half = (Math.abs(along[0]) * (maxY - minY) + Math.abs(along[1]) * (maxX - minX)) / 2 / Math.abs(det);
    // A vector with no part along an axis divides to ±∞ there, which is right.
    const [perX, perY] = [1 / (along[0] || 1e-300), 1 / (along[1] || 1e-300)];
    for (let row = Math.ceil(middle - half); row <= middle + half; row++) {
      const left = (minX - row * across[0]) * perX;
      const right = (maxX - row * across[0]) * perX;
      const bottom = (minY - row * across[1]) * perY;
      const top = (maxY - row * across[1]) * perY;
      const from = Math.ceil(Math.max(Math.min(left, right), Math.min(bottom, top)));
      const to = Math.floor(Math.min(Math.max(left, right), Math.max(bottom, top)));
      if (from <= to) visit(member, row, from, to);
    }
  }
}

const itemAt = ({ item, x, y }: Spot): Item => ({ ...item, x: item.x + x, y: item.y + y });

function spotsOf(block: Block): Spot[] {
  const { members, along, across } = block.lattice;
  const spots: Spot[] = [];
  rows(block, (member, row, from, to) => {
    const { item, box } = members[member];
    for (let cell = from; cell <= to; cell++) {
      const x = block.origin[0] + cell * along[0] + row * across[0];
      const y = block.origin[1] + cell * along[1] + row * across[1];
      spots.push({ item, x, y, maxX: box.maxX + x, maxY: box.maxY + y });
    }
  });
  return spots;
}

/** Some piece touches the left side, and one within `reach` cells of it the bottom. */
function bestPhase(lattice: Lattice, room: Box, reach: number): Block {
  const { members, along, across } = lattice;
  const drops = new Set<number>();
  for (let i = -reach; i <= reach; i++) for (let j = -reach; j <= reach; j++) drops.add(i * along[1] + j * across[1]);
  let best: Block = { lattice, room, origin: [0, 0], count: -1 };
  for (const left of members) {
    for (const bottom of members) {
      for (const drop of drops) {
        const origin: Point = [room.minX - left.box.minX, room.minY - bottom.box.minY - drop];
        let count = 0;
        rows({ lattice, room, origin }, (_member, _row, from, to) => {
          count += to - from + 1;
        });
        if (count > best.count) best = { lattice, room, origin, count };
      }
    }
  }
  return best;
}

const fullest = (blocks: Block[]): Block[] => blocks.sort((a, b) => b.count - a.count);

/** A first block up to some row, and a second, mostly at right angles to it, in what that leaves. */
function inTwoBlocks(firsts: Block[], lattices: Lattice[], spacing: number): Spot[] {
  const seconds = lattices.filter(({ square }) => square);
  const stride = Math.ceil(seconds.length / SPLIT.seconds);
  const tried = seconds.filter((_, i) => i < SPLIT.seconds / 2 || i % stride === 0);
  let best = { spots: spotsOf(firsts[0]), second: undefined as Block | undefined };
  for (const first of firsts) {
    const all = spotsOf(first);
    for (const [end, start] of [
      ['maxX', 'minX'],
      ['maxY', 'minY'],
    ] as const) {
      const cuts = [...new Set(all.map((spot) => Math.ceil(spot[end])))].sort((a, b) => b - a).slice(0, SPLIT.cuts);
      for (const cut of cuts) {
        const spots = all.filter((spot) => spot[end] <= cut);
        const room = { ...first.room, [start]: spots.reduce((most, spot) => Math.max(most, spot[end]), 0) + spacing };
        const [second] = fullest(tried.map((lattice) => bestPhase(lattice, room, 0)));
        if (second && spots.length + second.count > best.spots.length + (best.second?.count ?? 0))
          best = { spots, second };
      }
    }
  }
  return best.second ? best.spots.concat(spotsOf(best.second)) : best.spots;
}

/** As many as fit, up to `wanted`; and if all fit, in the least length. `isClear` drops those that meet an obstacle. */
export function fillRoom(
  lattices: Lattice[],
  room: Box,
  wanted: number,
  spacing: number,
  isClear?: (item: Item) => boolean,
): Item[] {
  if (lattices.length === 0 || lengthOf(room) <= 0) return [];
  const { area, members } = lattices[0];
  const size = Math.max(...members.map(({ box }) => lengthOf(box) + heightOf(box)));
  const upTo = (length: number): Box => ({ ...room, maxX: Math.min(room.maxX, room.minX + length) });
  const likely = (wanted * area) / heightOf(room) + size / 2;
  const finalists = fullest(lattices.map((lattice) => bestPhase(lattice, upTo(1.05 * likely), 0))).slice(0, FINALISTS);
  const ample = upTo(2.5 * likely + size);
  const blocks = fullest(
    finalists.flatMap(({ lattice, room: tight }) => {
      const snug = bestPhase(lattice, tight, 2);
      return tight.maxX === ample.maxX ? [snug] : [{ ...snug, room: ample }];
    }),
  );
  const taken = (spots: Spot[]): Spot[] =>
    (isClear ? spots.filter((spot) => isClear(itemAt(spot))) : spots).sort((a, b) => a.maxX - b.maxX).slice(0, wanted);
  let mostSpots = 0;
  const options = blocks.map((block) => {
    const spots = spotsOf(block);
    mostSpots = Math.max(mostSpots, spots.length);
    return taken(spots);
  });
  if (mostSpots < wanted) options.push(taken(inTwoBlocks(blocks.slice(0, SPLIT.firsts), lattices, spacing)));
  const [best] = options.sort((a, b) => b.length - a.length || (a.at(-1)?.maxX ?? 0) - (b.at(-1)?.maxX ?? 0));
  return best.map(itemAt);
}
