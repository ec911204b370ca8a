// Units of length.

export const MILLIMETRES = { mm: 1, cm: 10, m: 1000, in: 25.4, pt: 25.4 / 72 };
export type Units = keyof typeof MILLIMETRES;

const SPELLINGS: [RegExp, number][] = [
  [/^(cm|centimet(er|re)s?)$/i, MILLIMETRES.cm],
  [/^(m|met(er|re)s?)$/i, MILLIMETRES.m],
  [/^(in|inch|inches|")$/i, MILLIMETRES.in],
  [/^(ft|foot|feet)$/i, 12 * MILLIMETRES.in],
  [/^(pt|points?)$/i, MILLIMETRES.pt],
];

/** The millimetres in one unit of a job. A job with no units, or unknown ones, is taken to be in millimetres. */
export function millimetresPer(units = ''): number {
  return SPELLINGS.find(([spelling]) => spelling.test(units.trim()))?.[1] ?? 1;
}

/** The millimetres in one unit of a drawing: as it states, or else as the user says, or else as is usual. */
export function chooseScale(
  stated: number | undefined,
  usual: { scale: number; name: string },
  { units, onWarning }: { units?: Units; onWarning?: (message: string) => void },
): number {
  if (stated === undefined && !units) onWarning?.(`it states no units: assuming ${usual.name} (--units changes that)`);
  if (stated !== undefined && units && Math.abs(stated / MILLIMETRES[units] - 1) > 1e-9) {
    onWarning?.(`it states its own units, so --units ${units} does not apply to it`);
  }
  return stated ?? (units ? MILLIMETRES[units] : usual.scale);
}

/** Whether `millimetresPer` knows a job's unit, and does not just fall back on millimetres. */
export const isKnownUnit = (units = ''): boolean =>
  /^(mm|millimet(er|re)s?)$/i.test(units.trim()) || SPELLINGS.some(([spelling]) => spelling.test(units.trim()));
