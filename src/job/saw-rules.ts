import { type Box, boundsOf, grownBox, heightOf, type Ring, wound } from '../geometry/ring.js';
import type { Job } from './job.js';

/** Whether a cut may be forbidden for where it runs. The sheet's true edges then matter, and not only its margins. */
export const limitsCuts = ({ sheets, minStrip, cutThroughDefects }: Job): boolean =>
  Boolean(sheets && (minStrip || cutThroughDefects === false));

/** 0: the cuts cross the x axis. 1: they cross the y axis. */
export type Axis = 0 | 1;
export const LOW = ['minX', 'minY'] as const;
export const HIGH = ['maxX', 'maxY'] as const;
export const across = (axis: Axis): Axis => (axis === 0 ? 1 : 0);

/** As shares of the stock's width: how much narrower than the kerf a gap may be, and waste too thin to cut off. */
export const SLACK = 1e-6;
export const NEGLIGIBLE = 2e-5;

export interface SawRules {
  /** The box of the sheet. */
  stock: Box;
  kerf: number;
  stages: number;
  first?: Axis;
  minStrip: number;
  /** The boxes that no cut may enter. */
  flaws: Box[];
  /** By axis: the bands along a remnant's inner edges, where a cut would leave too narrow a strip. */
  rims: [Box[], Box[]];
  /** By how much the cuts may have been rounded since they were planned. */
  rounding?: number;
}

export function firstAxisOf({ firstCut }: Job): Axis | undefined {
  return firstCut && (firstCut === 'along' ? 1 : 0);
}

function rimsOf(outline: Ring, minStrip: number, thin: number): SawRules['rims'] {
  const rims: SawRules['rims'] = [[], []];
  const [ring, stock] = [wound(outline, 'ccw'), boundsOf(outline)];
  for (const [i, from] of minStrip > 0 ? ring.entries() : []) {
    const to = ring[(i + 1) % ring.length];
    for (const axis of [0, 1] as const) {
      const edge = from[axis];
      const isInner = edge > stock[LOW[axis]] + thin && edge < stock[HIGH[axis]] - thin;
      if (!isInner || Math.abs(to[axis] - edge) > thin) continue;
      // The material lies to the left of each edge.
      const inward = axis === 0 ? Math.sign(from[1] - to[1]) : Math.sign(to[0] - from[0]);
      const [near, far] = [edge + inward * thin, edge + inward * minStrip];
      rims[axis].push({ ...boundsOf([from, to]), [LOW[axis]]: Math.min(near, far), [HIGH[axis]]: Math.max(near, far) });
    }
  }
  return rims;
}

/** `rings` are a sheet's outline, and then its defects. */
export function sawRulesOf(job: Job, [outline, ...defects]: Ring[]): SawRules {
  const { spacing: kerf, stages = Infinity, minStrip = 0, cutThroughDefects = true } = job;
  const stock = boundsOf(outline);
  const flaws = cutThroughDefects ? [] : defects.map(boundsOf);
  const rims = rimsOf(outline, minStrip, NEGLIGIBLE * heightOf(stock));
  return { stock, kerf, stages, first: firstAxisOf(job), minStrip, flaws, rims };
}

/** What the saw frees for a piece that has this box. */
export const blankOf = ({ allowance }: Job, box: Box): Box => (allowance ? grownBox(box, allowance) : box);

/** Whether a cut would leave too narrow a strip, in a gap this wide between a piece and an edge or another cut. */
export function isNarrow({ stock, kerf, minStrip, rounding = 0 }: SawRules, gap: number): boolean {
  const [strip, height] = [gap - kerf, heightOf(stock)];
  return strip > NEGLIGIBLE * height + rounding && strip < minStrip - SLACK * height - rounding;
}

/** Whether a cut whose kerf begins `at`, and which runs from `low` to `high`, enters one of the boxes. */
export function enters(rules: SawRules, boxes: Box[], axis: Axis, at: number, low: number, high: number): boolean {
  const slack = SLACK * heightOf(rules.stock) + (rules.rounding ?? 0);
  const [from, to, start, end] = [at + slack, at + rules.kerf - slack, low + slack, high - slack];
  for (const { minX, minY, maxX, maxY } of boxes) {
    const meets =
      axis === 0
        ? minX < to && from < maxX && minY < end && start < maxY
        : minY < to && from < maxY && minX < end && start < maxX;
    if (meets) return true;
  }
  return false;
}

export const isBarred = (rules: SawRules, axis: Axis, at: number, low: number, high: number): boolean =>
  enters(rules, rules.flaws, axis, at, low, high) || enters(rules, rules.rims[axis], axis, at, low, high);
