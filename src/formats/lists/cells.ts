// The values in a list's cells, as people and spreadsheets write them. What could mean two things is refused.
import { InputError, quoted } from '../../job/errors.js';
import type { Part } from '../../job/job.js';
import { MILLIMETRES } from '../drawings/units.js';
import { keyOf, vocabulary, wordsOf } from './headings.js';

export const QUARTER_TURNS = [0, 90, 180, 270];

const YES = vocabulary(
  'y yes true 1 x on j ja wahr o oui vrai si verdadero vero sim waar tak ano evet да истина 是 はい 예',
);
const NO = vocabulary(
  'n no false 0 off none nein falsch keine ohne non faux sans falso não nee onwaar nie ne nej hayır нет ложь 否 无 いいえ',
);
const ANY = vocabulary('any free all frei beliebig alle libre libero livre vrij dowolny любой 任意');
const ALONG = vocabulary('l length lengthwise long along with längs länge longueur largo lungo вдоль');
const ACROSS = vocabulary('w b width widthwise short across cross crosswise quer breite largeur travers ancho поперёк');
const PIECES =
  vocabulary(`x pc pcs pce pces piece pieces ea each off no nos unit units set sets sheet sheets st stk stck stück
  stueck tafeln pièces u ud uds un und unidades pz pza pzas pzs piezas pezzi pç pçs peças stuks szt ks kpl db adet шт 个 件 個 枚 개`);
const UNLIMITED = vocabulary('unlimited any infinite inf unbegrenzt beliebig illimité ilimitado illimitato onbeperkt');
const PRIORITIES: [Set<string>, number][] = [
  [vocabulary('urgent rush eilig dringend urgente срочно'), 2],
  [vocabulary('high hoch haute alta hoog wysoki высокий 高'), 1],
  [vocabulary('normal medium standard mittel normale moyenne media 中'), 0],
  [vocabulary('low filler niedrig basse baja bassa baixa laag niski низкий 低'), -1],
];

export const isTick = (text: string): boolean => /^[x✓✔☑]$/i.test(text);

function answerOf(text: string): boolean | undefined {
  if (isTick(text) || YES.has(keyOf(text))) return true;
  return /^[-–—]$/.test(text) || NO.has(keyOf(text)) ? false : undefined;
}

export function yesOrNo(text: string, what: string): boolean {
  const answer = answerOf(text.replace(/^([01])[.,]0+$/, '$1'));
  if (answer === undefined) throw new InputError(`${what} must be yes or no, not ${quoted(text)}`);
  return answer;
}

/** Without the spaces or apostrophes between thousands, and with an exponent worked out. */
function plainDigits(text: string): string {
  const plain = text
    .normalize('NFKC')
    .replace('−', '-')
    .replace(/^'|^="(.*)"$/, '$1');
  if (/^\d([.,]\d+)?e[+-]?\d+$/i.test(plain)) return cellOf(Number(plain.replace(',', '.')));
  return plain.replace(/(?<=^\D*\d{1,3}(?:[ '’]\d{3})*)[ '’](?=\d{3}(?![\d/]))/g, '');
}

/** A number as text that cannot be taken for thousands, as 1.125 could. */
export const cellOf = (value: number): string => String(+value.toPrecision(15)).replace(/\.\d{3}$/, '$&0');

export function quantityOf(text: string): number {
  // 1.000 and 1,000 are a thousand in one country and one in another.
  const [, digits, unit] = /^[+x×]?\s*(\d+)(?:[.,](?:0{1,2}|0{4,}))?\s*(\D*)$/i.exec(plainDigits(text)) ?? [];
  if (!digits || (keyOf(unit) && !PIECES.has(keyOf(unit))) || /[%$€£]/.test(unit)) {
    throw new InputError(`the quantity must be a whole number in plain digits, not ${quoted(text)}`);
  }
  return Number(digits);
}

export const stockCountOf = (text: string): number | undefined =>
  /^[-∞*]?$/.test(text) || UNLIMITED.has(keyOf(text)) ? undefined : quantityOf(text);

export type DecimalMark = '.' | ',';
const LIKE_THOUSANDS = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** The decimal mark that these cells show beyond doubt, if they agree on one. */
export function decimalMarkOf(cells: string[]): DecimalMark | undefined {
  const numbers = cells
    .flatMap((cell) => cell.match(/\d[\d.,]*\d/g) ?? [])
    .filter((text) => !LIKE_THOUSANDS.test(text));
  const marks = new Set(numbers.flatMap((text) => /[.,](?=\d+$)/.exec(text)?.[0] ?? []));
  return marks.size === 1 ? ([...marks][0] as DecimalMark) : undefined;
}

/** NaN if it is no number. */
function numberOf(text: string, mark?: DecimalMark): number {
  if (LIKE_THOUSANDS.test(text)) {
    const [whole, decimal] = [text.replace(/[.,]/, ''), text.replace(',', '.')].map(Number);
    if (!mark) throw new InputError(`${quoted(text)} could be ${whole} or ${decimal}: write it as one of these`);
    return text.includes(mark) ? decimal : whole;
  }
  const [, whole, fraction = '0'] =
    /^(\d*|\d{1,3}(?:,\d{3})+(?=\.)|\d{1,3}(?:\.\d{3})+(?=,))(?:[.,](\d+))?$/.exec(text) ?? [];
  return text && whole !== undefined ? Number(`${whole.replace(/\D/g, '')}.${fraction}`) : Number.NaN;
}

const UNIT_WORDS: [Set<string>, keyof typeof MILLIMETRES][] = [
  [vocabulary('mm millimeter millimeters millimetre millimetres мм 毫米'), 'mm'],
  [vocabulary('cm centimeter centimeters centimetre centimetres см 厘米'), 'cm'],
  [vocabulary('m meter meters metre metres м 米'), 'm'],
  [vocabulary('in inch inches zoll pouces pulgadas'), 'in'],
];

/** The unit that a text ends in, as "Length (cm)" and `24"` do. */
export function unitOf(text: string): keyof typeof MILLIMETRES | undefined {
  if (/["″”][)\]]?$/.test(text)) return 'in';
  const last = wordsOf(text.replace(/\d/g, ' ')).at(-1) ?? '';
  return UNIT_WORDS.find(([words]) => words.has(last))?.[1];
}

/** In millimetres. `scale` is for a cell that names no unit. */
export function lengthOf(text: string, what: string, scale: number, mark?: DecimalMark): number {
  const [, digits = '', suffix] =
    /^[ø⌀]?\s*([\d.,/ -]*\d)\s*(\D*)$/i.exec(
      plainDigits(text.replace(/[¼-¾⅐-⅞]/, ' $&'))
        .replace('⁄', '/')
        .replace('′′', '"'),
    ) ?? [];
  const unit = suffix && wordsOf(suffix).length <= 1 ? unitOf(suffix) : undefined;
  const factor = unit ? MILLIMETRES[unit] : suffix ? Number.NaN : scale;
  const [, whole = 0, above, below] = /^(?:(\d+)[ -]+)?(\d+)\/(\d+)$/.exec(digits) ?? [];
  // Nothing is a thousand inches long, or a hundred thousand millimetres.
  const surely =
    factor >= MILLIMETRES.in || /^\d{3}\D/.test(digits) ? (/[.,]/.exec(digits)?.[0] as DecimalMark) : undefined;
  const length = factor * (below ? Number(whole) + Number(above) / Number(below) : numberOf(digits, mark ?? surely));
  if (!(length > 0 && length < Infinity))
    throw new InputError(`the ${what} must be a number above 0, not ${quoted(text)}`);
  return +length.toPrecision(12);
}

export function costOf(text: string, mark?: DecimalMark): number {
  const cost = numberOf(plainDigits(text).replace(/^[\p{Sc}\p{L}\s]+|([.,]-+)?[\p{Sc}\p{L}\s.]*$/gu, ''), mark);
  if (Number.isNaN(cost)) throw new InputError(`the cost must be a number, not ${quoted(text)}`);
  return cost;
}

/** One name, the same for "3", "3,0" and "3 mm". */
export function materialOf(material: string, thickness: string): string | undefined {
  const [, number] = /^(\d*[.,]?\d+)\s*(?:mm|мм)?$/i.exec(plainDigits(thickness)) ?? [];
  const name = `${material} ${number ? Number(number.replace(',', '.')) : thickness}`;
  return name.normalize().replace(/\s+/g, ' ').trim() || undefined;
}

export function priorityOf(text: string): number {
  const digits = plainDigits(text).replace(',', '.');
  if (/^[+-]?\d+(\.\d+)?$/.test(digits)) return Number(digits);
  const priority = PRIORITIES.find(([words]) => words.has(keyOf(text)))?.[1] ?? answerOf(text);
  if (priority === undefined)
    throw new InputError(`the priority must be a number, or high, normal or low, not ${quoted(text)}`);
  return Number(priority);
}

/** "any", or angles between spaces, commas, semicolons or bars. Undefined if it is neither. */
export function parseRotations(text: string): Part['rotations'] | undefined {
  if (ANY.has(keyOf(text))) return 'any';
  const angles = text
    .replace(/[°º]/g, ' ')
    .trim()
    .split(/[\s,;|/]+/);
  return angles.every((angle) => /^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(angle)) ? angles.map(Number) : undefined;
}

/** "0,180" is two angles, and "22,5" one. */
function withDecimalPoints(text: string): string {
  return text.replace(/(?<![\d,.])(\d+),(\d{1,2})(?![\d.]|,\d)/g, (pair, whole: string, rest: string) => {
    const round = Number(whole) % 15 === 0;
    const isFraction = /^[1-9]$/.test(rest)
      ? Number(whole) > 0
      : rest === '00' || (!round && /^(25|50|75)$/.test(rest));
    if (isFraction) return `${whole}.${rest}`;
    if (round && Number(rest) % 15 === 0) return pair;
    if (rest === '0') return whole;
    throw new InputError(`${quoted(pair)} could be one angle or two: write ${whole}.${rest} or ${whole} ${rest}`);
  });
}

export function rotationsOf(cell: string): Part['rotations'] {
  const text = plainDigits(cell.replaceAll(' ', '  ')).replace(/^([01])[.,]00?$/, '$1');
  const answer = /\d.|.\d/.test(text) ? undefined : answerOf(text);
  if (answer !== undefined) return answer ? QUARTER_TURNS : [0];
  if (/^0\.\d+$/.test(text)) {
    throw new InputError(
      `a spreadsheet has made the number ${text} of two angles: put a space between them, as in 0 180`,
    );
  }
  const rotations = parseRotations(withDecimalPoints(text));
  if (!rotations) throw new InputError(`rotations must be yes, no, "any" or angles such as 0 180, not ${quoted(cell)}`);
  return rotations;
}

/** The angles that keep a part's grain along the stock's length. Undefined for a part without grain. */
export function grainOf(text: string): number[] | undefined {
  if (ACROSS.has(keyOf(text))) return [90, 270];
  const along = ALONG.has(keyOf(text)) || (ANY.has(keyOf(text)) ? false : answerOf(text));
  if (along === undefined) throw new InputError(`the grain must be yes, no, length or width, not ${quoted(text)}`);
  return along ? [0, 180] : undefined;
}
