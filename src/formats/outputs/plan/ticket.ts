// The figures of a cutting ticket, the same on paper, in a spreadsheet, in a terminal and on the page.
import { areaWithHoles } from '../../../geometry/ring.js';
import type { Job } from '../../../job/job.js';
import { countIn, setOf } from '../../../job/plan-rules.js';
import { costOf, type Lay, materialOfLay, type Plan, pliesOf, rulesOf, sharePerSet } from '../../../plans/plan.js';
import { densityOfLays, layersByColour, type Tally, talliesOf } from '../../../plans/verify-plan.js';
import { millimetresPer, ShownLengths } from '../../text/lengths.js';
import { counted, percent } from '../figures.js';

export interface LayFigures {
  number: number;
  marker: number;
  material?: string;
  lay: Lay;
  density: number;
  /** By colour: the cloth with the loss at its ends, in the job's unit, or the sheets. */
  used: [colour: string, amount: number][];
}

export interface Ticket {
  lays: LayFigures[];
  /** `each` is the stock that one set takes, by its share of its markers' area. */
  tallies: (Tally & { each: number })[];
  /** Of each material in each colour. */
  totals: { material?: string; colour: string; used: number }[];
}

/** The number of each lay's marker. A plan that numbers none has a marker for each lay. */
export function markerNumbers({ lays }: Plan): number[] {
  const numbers = new Map<string, number>();
  return lays.map(({ sets, sheet }) => {
    const likeness = JSON.stringify([sets, sheet]);
    return numbers.get(likeness) ?? (numbers.set(likeness, numbers.size + 1).get(likeness) as number);
  });
}

export function ticketOf(job: Job, plan: Plan): Ticket {
  const [rules, markers] = [rulesOf(job), markerNumbers(plan)];
  const areas = new Map<string, number>();
  const keyOf = (...names: (string | undefined)[]): string => JSON.stringify(names);
  const add = (sums: Map<string, number>, key: string, amount: number) => sums.set(key, (sums.get(key) ?? 0) + amount);
  for (const part of job.parts)
    add(areas, keyOf(part.material, setOf(part)), sharePerSet(part) * areaWithHoles(part.outline, part.holes));
  const shares = new Map<string, number>();
  const lays = plan.lays.map((lay, i): LayFigures => {
    const [material, perLayer] = [materialOfLay(job, lay), job.strip ? lay.sheet.length + (rules.endLoss ?? 0) : 1];
    const used = Object.entries(layersByColour(lay)).map(([colour, layers]): [string, number] => [
      colour,
      layers * perLayer,
    ]);
    const held = Object.entries(lay.sets).map(
      ([set, count]) => [set, count * (areas.get(keyOf(material, set)) ?? 0)] as const,
    );
    const whole = held.reduce((sum, [, area]) => sum + area, 0);
    for (const [colour, amount] of used)
      for (const [set, area] of held) add(shares, keyOf(material, colour, set), (amount * area) / whole);
    return { number: i + 1, marker: markers[i], material, lay, density: densityOfLays(job, [lay]), used };
  });
  const totals = new Map<string, Ticket['totals'][number]>();
  const tallies = talliesOf(job, plan)
    .filter(({ ordered, made }) => ordered + made > 0)
    .map((tally) => {
      const { material, colour, set, made } = tally;
      const [used, key] = [shares.get(keyOf(material, colour, set)) ?? 0, keyOf(material, colour)];
      totals.set(key, { material, colour, used: used + (totals.get(key)?.used ?? 0) });
      return { ...tally, each: made > 0 ? used / made : 0 };
    });
  return { lays, tallies, totals: [...totals.values()] };
}

/** Cloth is counted in metres, or in yards where lengths are shown in inches. */
export function stockUnitOf(job: Job): { unit: string; factor: number } {
  if (!job.strip) return { unit: 'sheets', factor: 1 };
  const { unit = '' } = new ShownLengths(job);
  if (/^(mm|cm)$/i.test(unit)) return { unit: 'm', factor: millimetresPer(job.units) / 1000 };
  return unit === 'in'
    ? { unit: 'yd', factor: millimetresPer(job.units) / (36 * millimetresPer('in')) }
    : { unit, factor: 1 };
}

export function stockInWords(job: Job, amount: number): string {
  const { unit, factor } = stockUnitOf(job);
  return `${+(amount * factor).toFixed(2)} ${unit}`.trim();
}

const listed = (counts: Record<string, number>): string =>
  Object.keys(counts)
    .filter((name) => countIn(counts, name) > 0)
    .map((name) => `${name}: ${counts[name]}`)
    .join(', ');

export const ratioInWords = ({ sets }: Lay): string => listed(sets);
export const coloursInWords = ({ colours = {} }: Lay): string => listed(colours);

export function layInWords(job: Job, { number, marker, material, lay, density }: LayFigures): string {
  const count = `${counted(lay.layers, job.strip ? 'layer' : 'sheet')}${lay.colours ? ` (${coloursInWords(lay)})` : ''}`;
  const size = job.strip ? new ShownLengths(job).withUnit(lay.sheet.length) : lay.sheet.stock;
  const [name, layout] = job.strip ? ['lay', 'marker'] : ['run', 'layout'];
  return `${name} ${number}${material ? `, ${material}` : ''}: ${count} of ${layout} ${marker} (${ratioInWords(lay)}), ${size}, ${percent(density)}`;
}

export function planSummary(job: Job, plan: Plan): string {
  const { lays, bound } = plan;
  const [cost, rules] = [costOf(job, lays), rulesOf(job)];
  const used = cost - lays.length * (rules.setup ?? 0);
  const folded = ['', ' of folded fabric', ' of tubular fabric'][job.strip?.folds ?? 0];
  return [
    counted(lays.length, job.strip ? 'lay' : 'run') + folded + (pliesOf(rules) > 1 ? ' face to face' : ''),
    stockInWords(job, used),
    `density ${percent(densityOfLays(job, lays))}`,
    ...(rules.setup ? [`cost ${stockInWords(job, cost)} with set-ups`] : []),
    ...(bound ? [`${percent(Math.max(cost / bound - 1, 0))} above the bound of no waste`] : []),
  ].join(', ');
}
