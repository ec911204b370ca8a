// Tells totals, comments and titles from the rows that are parts or sheets.
import { parseLength } from '../text/lengths.js';
import type { Row } from './csv.js';
import { mentionsATotal, namesATotal, type Role } from './headings.js';

interface Rows {
  rows: Row[];
  sides: Role[];
  hasSizes: boolean;
  roleCount: number;
  has(role: Role): boolean;
  uncheckedCell(row: Row, role: Role): string;
}

/** The rows that a total is checked against. */
const MOST_ADDED = 2000;

/** A total may add up the sizes too, and may have no label. A part may be named "Total panel". */
export function remarksOf(list: Rows): Set<Row> {
  const remarks = new Set<Row>();
  const entries: Record<string, number>[] = [];
  const sides = list.sides.slice(0, 2);
  const counts: Role[] = list.has('quantity') ? ['quantity'] : [];
  const textOf = (row: Row, role: Role): string => list.uncheckedCell(row, role);
  /** Whether these are the sums of the rows just above, of `fewest` at least. */
  const addsUp = (numbers: Record<string, number>, roles: Role[], fewest: number): boolean => {
    const rest = roles.map((role) => numbers[role]);
    const isSpent = (entry: Record<string, number>, i: number): boolean => {
      for (const [at, role] of roles.entries()) rest[at] -= entry[role] || 0;
      return i + 1 >= fewest && rest.every((value) => Math.abs(value) < 1e-6);
    };
    return roles.length > 0 && entries.slice(-MOST_ADDED).reverse().some(isSpent);
  };
  for (const row of list.rows) {
    const texts = row.cells.filter(Boolean);
    const numbers = Object.fromEntries(
      [...sides, ...counts].map((role) => [role, parseLength(textOf(row, role))?.value ?? Number.NaN]),
    );
    const isMeasured =
      list.sides.filter((role) => textOf(row, role)).length > 1 ||
      (['size', 'diameter', 'radius'] as const).some((role) => textOf(row, role));
    const labels = texts.slice(0, 2);
    const isTotal = (): boolean => {
      const isSure = labels.some(namesATotal);
      if (isSure || labels.some(mentionsATotal)) {
        if (!isMeasured) return isSure || list.hasSizes || !(numbers.quantity > 0) || addsUp(numbers, counts, 1);
        // Some totals multiply each size by its quantity.
        const isLargest =
          entries.length > 0 && sides.every((role) => entries.every((entry) => !(entry[role] > numbers[role])));
        return isSure
          ? isLargest || addsUp(numbers, sides, 1) || addsUp(numbers, counts, 2)
          : addsUp(numbers, sides, 2);
      }
      if (row !== list.rows.at(-1) || !isMeasured || textOf(row, 'name') || sides.length === 0) return false;
      return addsUp(numbers, numbers.quantity ? [...sides, ...counts] : sides, Math.max(entries.length, 2));
    };
    const isComment = !isMeasured && ((texts.length === 1 && list.roleCount > 1) || /^(#|\/\/)(?!\d)/.test(texts[0]));
    if (isComment || isTotal()) remarks.add(row);
    else entries.push(numbers);
  }
  return remarks;
}
