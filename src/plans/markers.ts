// The markers of one material that have been nested. Sets of the same shapes share them, as a printer's designs of one size do.
import { areaWithHoles } from '../geometry/ring.js';
import { finishResult } from '../job/finish-result.js';
import type { Job, Part } from '../job/job.js';
import { setOf } from '../job/plan-rules.js';
import { RESULT_FORMAT, type SolvedResult, type UsedSheet } from '../job/result.js';
import { dot, type Ratio, sum } from './model.js';
import { type Lay, markerJob, sharePerSet } from './plan.js';

export interface Nested {
  /** Its whole sets, each counted as the first set of its shapes. */
  ratio: Ratio;
  sheet: UsedSheet;
  /** No search has worked on it yet. */
  isRough: boolean;
}

/** Boxes that lie this densely leave a search nothing to gain. */
export const TIGHT = 0.995;

function shapesOf(parts: Part[]): string {
  const each = parts.map((part) => {
    const { id: _, set: __, drawing: ___, details: ____, garment: _____, ...shape } = part;
    return [shape, sharePerSet(part)];
  });
  return JSON.stringify(each);
}

export class Markers {
  /** Of each set's pieces together. */
  readonly areas: number[];
  readonly pieces: number[];
  /** For each set, the first one of the same shapes. */
  readonly firsts: number[];
  private readonly parts: Part[][];

  /** It keeps `nested` up to date, by each marker's ratio. */
  constructor(
    readonly job: Job,
    readonly material: string | undefined,
    readonly sets: string[],
    readonly nested: Record<string, Nested>,
  ) {
    const own = job.parts.filter((part) => part.material === material && part.quantity > 0);
    this.parts = sets.map((set) => own.filter((part) => setOf(part) === set));
    this.areas = this.parts.map((parts) =>
      sum(parts.map((part) => sharePerSet(part) * areaWithHoles(part.outline, part.holes))),
    );
    this.pieces = this.parts.map((parts) => sum(parts.map(({ quantity }) => quantity)));
    // Half pieces are rounded up for each set on its own, and a garment that faces one way must keep its own pieces.
    const shapes = this.parts.map((parts, set) =>
      parts.some((part) => sharePerSet(part) % 1 || part.faces === 'garment') ? set : shapesOf(parts),
    );
    this.firsts = shapes.map((each) => shapes.indexOf(each));
  }

  /** With each set counted as the first of its shapes. */
  plain(ratio: Ratio): Ratio {
    const plain = ratio.map(() => 0);
    for (let set = 0; set < ratio.length; set++) plain[this.firsts[set]] += ratio[set];
    return plain;
  }

  alone(set: number, count = 1): Ratio {
    return this.sets.map((_, other) => (other === set ? count : 0));
  }

  areaOf(ratio: Ratio): number {
    return dot(ratio, this.areas);
  }

  countsOf(ratio: Ratio): Lay['sets'] {
    return Object.fromEntries(this.sets.map((set, i) => [set, ratio[i]] as const).filter(([, count]) => count > 0));
  }

  /** Without the artwork, which a cluster would store again for each marker. */
  jobOf(ratio: Ratio): Job {
    const { artworkFiles: _, ...job } = markerJob(this.job, this.countsOf(ratio), this.material);
    const bare = (part: Part): Part =>
      part.drawing?.artwork ? { ...part, drawing: { ...part.drawing, artwork: undefined } } : part;
    return { ...job, parts: job.parts.map(bare) };
  }

  /** What came of nesting just this ratio. On a sheet that may be fewer sets. */
  tried(ratio: Ratio): Nested | undefined {
    return this.nested[String(this.plain(ratio))];
  }

  /** A layout that holds the ratio. On a sheet, any fuller one does. */
  holding(ratio: Ratio): Nested | undefined {
    const plain = this.plain(ratio);
    const holds = (nested?: Nested): boolean =>
      Boolean(nested && plain.every((count, set) => count <= nested.ratio[set]));
    const exact = this.nested[String(plain)];
    return holds(exact) ? exact : this.job.strip ? undefined : Object.values(this.nested).find(holds);
  }

  /** Keeps the result of `jobOf(plain)`, unless an earlier one was better. */
  record(plain: Ratio, { sheets, unplaced, history, stats, density }: SolvedResult): void {
    const missing = new Map(unplaced.map(({ part, quantity }) => [part, quantity]));
    const ratio = plain.map((count, set) => {
      const held = (part: Part): number => Math.ceil(sharePerSet(part) * count) - (missing.get(part.id) ?? 0);
      return Math.min(count, ...this.parts[set].map((part) => Math.floor(held(part) / sharePerSet(part))));
    });
    const wasCutShort = stats.stoppedBy === 'time' || stats.stoppedBy === 'interrupted';
    const isRough =
      wasCutShort && stats.generations < 1 && density < TIGHT && history.every(({ by }) => by === 'boxes');
    const { pattern: _, ...sheet } = sheets[0] ?? { stock: '', width: 0, length: 0, placements: [] };
    const earlier = this.nested[String(plain)];
    const gain = earlier ? this.areaOf(ratio) - this.areaOf(earlier.ratio) || earlier.sheet.length - sheet.length : 1;
    this.nested[String(plain)] = {
      ...(gain > 0 ? { ratio, sheet } : earlier),
      isRough: isRough && (earlier?.isRough ?? true),
    };
  }

  /** The layout of a ratio that is held, with each set's own parts in it. */
  sheetOf(ratio: Ratio): UsedSheet {
    const { sheet } = this.holding(ratio) as Nested;
    const names = new Map<string, string[]>();
    for (const [set, count] of [...ratio.entries()].reverse()) {
      for (const [i, part] of this.parts[set].entries()) {
        const { id } = this.parts[this.firsts[set]][i];
        names.set(id, (names.get(id) ?? []).concat(Array(Math.ceil(sharePerSet(part) * count)).fill(part.id)));
      }
    }
    const placements = sheet.placements
      .toSorted((a, b) => a.x - b.x || a.y - b.y)
      .flatMap((placement) => {
        const part = names.get(placement.part)?.pop();
        return part === undefined ? [] : [{ ...placement, part }];
      });
    const own = { ...sheet, placements };
    // The pieces that stay have been slid into their common cuts already.
    if (this.job.cuts !== 'guillotine' || placements.length === sheet.placements.length) return own;
    const sheets = [{ ...own, cuts: undefined }];
    return finishResult(this.jobOf(ratio), { format: RESULT_FORMAT, density: 0, sheets, unplaced: [], history: [] })
      .sheets[0];
  }
}
