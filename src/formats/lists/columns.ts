// Finds a list's row of headings, and which column holds what.
import { InputError, quoted } from '../../job/errors.js';
import { LIMITS } from '../../job/limits.js';
import { refuseBeyond } from '../../job/parse-job.js';
import { unitOf } from './cells.js';
import type { Row } from './csv.js';
import { COLUMN_ROLES, keyOf, type Meaning, mayHeadCounts, meaningOf, type Role } from './headings.js';

/** For each role, a heading or the number of a column, from 1. */
export type ColumnChoices = Partial<Record<Role, string>>;

export interface Table {
  /** Absent from a list that starts with its first drawing. */
  heading?: Row;
  above: Row[];
  ofStock: boolean;
  rows: Row[];
  /** For each role the columns that are headed for it, the likeliest first. */
  candidates: Map<Role, { at: number; rank: number }[]>;
  /** How sure it is that this is the list, and split rightly. 0 if nothing speaks for it. */
  score: number;
}

export const NAMES_A_FILE = /\.(dxf|svg|dwg|json|xml)$/i;
const ROLES_BY_POSITION: Role[] = ['file', 'quantity', 'rotations', 'mirror'];
/** The headings are among a list's first rows. */
export const MOST_TITLE_ROWS = 100;
/** As in Excel. */
const MOST_COLUMNS = 16_384;
const CHOSEN = -2;
const BY_CONTENT = -1;
/** The rank of "Amount", which is as often a sum of money. */
export const DOUBTFUL = 2;

const namesFiles = ({ cells }: Row): boolean => cells.some((cell) => NAMES_A_FILE.test(cell));
const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

export const holdsWholeNumbers = (rows: Row[], at: number): boolean =>
  rows.some(({ cells }) => cells[at]) && rows.every(({ cells }) => /^\d*$/.test(cells[at] ?? ''));

export function checkColumnChoices(choices: ColumnChoices = {}): void {
  const unknown = Object.keys(choices).find((role) => !COLUMN_ROLES.includes(role as Role));
  if (unknown !== undefined)
    throw new InputError(`a column can be one of ${COLUMN_ROLES.join(', ')}, not ${quoted(unknown)}`);
}

const isNumber = (choice: string): boolean => /^[1-9]\d*$/.test(choice);

function meaningsOf({ cells }: Row, choices: ColumnChoices, ofStock: boolean): (Meaning | undefined)[] {
  return cells.map((cell) => {
    const role = COLUMN_ROLES.find(
      (each) => cell && choices[each] && (keyOf(choices[each]) || choices[each]) === (keyOf(cell) || cell),
    );
    return role && !isNumber(cell) ? { role, rank: CHOSEN } : meaningOf(cell, ofStock);
  });
}

/** Known headings tell it. Failing that, it is the last row above the first drawing, if it is as full as a row of headings. */
function headingIn(
  all: Row[],
  choices: ColumnChoices,
  ofStock: boolean,
): { start: number; heading?: Row; known: number } {
  const top = all.slice(0, MOST_TITLE_ROWS);
  const counts = top.map((row) =>
    namesFiles(row) ? 0 : new Set(meaningsOf(row, choices, ofStock).flatMap((meaning) => meaning?.role ?? [])).size,
  );
  const first = top.findIndex(namesFiles);
  const known = Math.max(0, ...counts);
  const best = counts.indexOf(known);
  if (known > 1 || (known === 1 && first < 0)) return { start: best + 1, heading: all[best], known };
  if (first < 0) {
    const widest = top.findIndex((row) => filled(row) === Math.max(...top.map(filled)));
    const isData = top[widest]?.cells.some((cell) => /^[\d.,]+$/.test(cell));
    return isData ? { start: widest, known } : { start: widest + 1, heading: all[widest], known };
  }
  const before = top.slice(0, first).findLastIndex((row, i) => counts[i] > 0 || filled(row) > 1);
  return before < 0 ? { start: first, known: 0 } : { start: before + 1, heading: all[before], known: counts[before] };
}

/** The first column in which most cells end as a drawing's name does. */
function columnOfFiles(rows: Row[]): number {
  const tally: { files: number; all: number }[] = [];
  for (const { cells } of rows) {
    for (const [at, cell] of cells.entries()) {
      tally[at] ??= { files: 0, all: 0 };
      tally[at].all += Number(cell !== '');
      tally[at].files += Number(NAMES_A_FILE.test(cell));
    }
  }
  return tally.findIndex(({ files, all }) => files > 0 && 2 * files >= all);
}

/** The headings, then the rows. A row of units just below the headings belongs to them. */
function withUnits(heading: Row | undefined, rows: Row[]): [Row | undefined, ...Row[]] {
  const units = rows[0]?.cells ?? [];
  if (!heading || units.filter(unitOf).length < 2 || units.some((cell) => /\d/.test(cell))) return [heading, ...rows];
  const cells = heading.cells.map((cell, at) => (unitOf(units[at] ?? '') ? `${cell} ${units[at]}` : cell));
  return [{ ...heading, cells }, ...rows.slice(1)];
}

export function tableOf(all: Row[], choices: ColumnChoices = {}, ofStock = false): Table {
  refuseBeyond(all.length, LIMITS.pieces, 'rows');
  for (const { cells } of all) refuseBeyond(cells.length, MOST_COLUMNS, 'columns');
  const { start, heading: titles, known } = headingIn(all, choices, ofStock);
  const [heading, ...rows] = withUnits(titles, all.slice(start));
  const meanings = titles ? meaningsOf(titles, choices, ofStock) : [];
  const files = columnOfFiles(rows);
  const numbered = COLUMN_ROLES.filter((role) => isNumber(choices[role] ?? ''));
  if (!heading && files === 0 && numbered.length === 0) {
    meanings.push(
      ...ROLES_BY_POSITION.slice(0, Math.max(...rows.map(({ cells }) => cells.findLastIndex(Boolean))) + 1).map(
        (role) => ({ role, rank: 0 }),
      ),
    );
  }
  const counts =
    titles?.cells.findIndex((cell, at) => at > 0 && mayHeadCounts(cell) && holdsWholeNumbers(rows, at)) ?? -1;
  if (counts >= 0 && !meanings.some((meaning) => meaning?.role === 'quantity') && meanings[counts]?.rank !== CHOSEN) {
    meanings[counts] = { role: 'quantity', rank: DOUBTFUL };
  }
  const hasFiles = meanings.some((meaning) => meaning?.role === 'file' && meaning.rank <= 0);
  if (files >= 0 && !hasFiles && meanings[files]?.rank !== CHOSEN) meanings[files] = { role: 'file', rank: BY_CONTENT };
  const width = Math.max(0, ...all.map(({ cells }) => cells.length));
  for (const role of numbered.filter((each) => Number(choices[each]) <= width)) {
    meanings[Number(choices[role]) - 1] = { role, rank: CHOSEN };
  }
  const candidates: Table['candidates'] = new Map();
  for (const role of COLUMN_ROLES) {
    const columns = meanings.flatMap((meaning, at) => (meaning?.role === role ? [{ at, rank: meaning.rank }] : []));
    const chosen = columns.filter(({ rank }) => rank === CHOSEN);
    if (columns.length > 0) candidates.set(role, chosen.length > 0 ? chosen : columns.sort((a, b) => a.rank - b.rank));
  }
  const evidence = known + (files >= 0 ? 1 : 0) + numbered.length;
  const score = evidence + 1 - 1 / (filled(heading ?? rows[0] ?? { cells: [], line: 0 }) + 1);
  return { heading, above: all.slice(0, Math.max(start - (heading ? 1 : 0), 0)), rows, candidates, score, ofStock };
}
