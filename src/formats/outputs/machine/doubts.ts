// Settings that are valid, but are likely not to do what was meant.
import { quoted } from '../../../job/errors.js';
import { lengthIn, millimetresPer } from '../../text/lengths.js';
import type { Code, Cutting } from './profile.js';

/** Board is often a little off its nominal size. */
const NOMINAL_SLACK = 0.1;
/** A larger number in a material's name is a grade, such as 304. */
const THICKEST = 100;
const OF_ROUTERS = ['passDepth', 'plungeFeed', 'markDepth', 'tabHeight', 'breakThrough'] as const;
const OF_BEAMS = ['passes', 'pierceSeconds'] as const;

/** A list puts its thickness at the end of the material's name, without a unit if that is the list's own. */
export function contradictsName(material: string, millimetres: number): boolean {
  const words = material.trim().split(/\s+/).slice(1);
  const named = [1, 2, 3]
    .map((count) => words.slice(-count).join(' '))
    .filter((end) => lengthIn(end, 1) > 0 && lengthIn(end, 1) <= THICKEST)
    .flatMap((end) => [lengthIn(end, 1), lengthIn(end, 1, millimetresPer('in'))]);
  return named.length > 0 && named.every((each) => Math.abs(each - millimetres) > NOMINAL_SLACK * each);
}

interface Machine {
  name: string;
  isRouter: boolean;
  code: Code;
  works: ReadonlyMap<string, { power?: number }>;
}

/** `given` are the user's own settings, from flags and from the profile. */
export function idleSettings({ name, isRouter, code, works }: Machine, given: Cutting[]): string[] {
  const has = (key: keyof Cutting): boolean => given.some((layer) => Boolean(layer[key]));
  const doubts = (isRouter ? OF_BEAMS : OF_ROUTERS)
    .filter(has)
    .map((key) => `"${key}" is not used, since ${quoted(name)} is ${isRouter ? 'a' : 'no'} router`);
  const takesPower = Object.values(code).some((lines) => lines.some((line) => line.includes('{power}')));
  if (!takesPower && has('powers')) doubts.push(`the power is not used, since the code of ${quoted(name)} sets none`);
  if (takesPower && [...works.values()].some(({ power }) => power === 0))
    doubts.push(`a power of 0 moves the tool with the ${isRouter ? 'spindle at rest' : 'beam off'}`);
  return doubts;
}
