// The sheets of a result that are cut alike.
import type { Placement, Result, UsedSheet } from './result.js';

export interface Pattern {
  number: number;
  /** The first of its sheets. */
  sheet: UsedSheet;
  /** Their indices in the result. */
  sheets: number[];
}

export const poseKey = ({ part, x, y, rotation, mirrored }: Placement): string =>
  `${x} ${y} ${rotation} ${mirrored} ${part}`;

/** By what the sheets hold, so that a missing or stale `pattern` cannot send the wrong file to the cutter. */
export function patternsOf({ sheets }: Pick<Result, 'sheets'>): Pattern[] {
  const alikeInCount = new Map<number, number>();
  for (const { placements } of sheets)
    alikeInCount.set(placements.length, (alikeInCount.get(placements.length) ?? 0) + 1);
  const byContent = new Map<string, Pattern>();
  for (const [index, sheet] of sheets.entries()) {
    // A sheet with a count of pieces that no other has needs no closer look.
    const poses = alikeInCount.get(sheet.placements.length) === 1 ? index : sheet.placements.map(poseKey).sort();
    const content = JSON.stringify([sheet.stock, sheet.length, sheet.material, poses]);
    const pattern = byContent.get(content) ?? { number: byContent.size + 1, sheet, sheets: [] };
    byContent.set(content, pattern);
    pattern.sheets.push(index);
  }
  const patterns = [...byContent.values()];
  const stated = new Set(patterns.flatMap(({ sheet }) => sheet.pattern ?? []));
  if (stated.size === patterns.length) for (const each of patterns) each.number = each.sheet.pattern ?? each.number;
  return patterns;
}
