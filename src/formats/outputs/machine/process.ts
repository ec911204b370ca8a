// How a machine cuts one material, in the job's units. What cannot be known is asked for. It runs in a browser too.

import { isThroughCut, type Operation } from '../../../job/drawing.js';
import { InputError, quoted } from '../../../job/errors.js';
import type { Job } from '../../../job/job.js';
import { isImperial, lengthIn, millimetresPer, ShownLengths } from '../../text/lengths.js';
import type { LeadSettings } from '../toolpath/leads.js';
import type { TabSettings } from '../toolpath/tabs.js';
import { contradictsName, idleSettings } from './doubts.js';
import { BUILT_IN, type Code, type Cutting, type MachineOptions, type Profile } from './profile.js';

export interface Work {
  feed: number;
  power?: number;
  /** Of each pass of a router. For a beam there is a 0 for each pass. */
  depths: number[];
}

type LengthKey = { [Key in keyof Cutting]-?: string extends Cutting[Key] ? Key : never }[keyof Cutting];

const USUAL: Cutting = { tabWidth: '1mm', tabHeight: '3mm', tabHolesFrom: '50mm' };
const SAFE_HEIGHT = '5mm';
const [MOST_PASSES, MOST_LISTED] = [1000, 8];
const ASKED = {
  kerf: ['the kerf', '--kerf D'],
  thickness: ["the sheet's thickness", '--thickness D'],
  passDepth: ['the depth of a pass', '--pass-depth D'],
  plungeFeed: ['the feed of a plunge', '--plunge-feed N'],
  markDepth: ['the depth of marks', '--mark-depth D'],
} as const;

const keyOf = (material: string): string => material.trim().replace(/\s+/g, ' ').toLowerCase();
const groupOf = (operation: Operation): 'cut' | Operation =>
  isThroughCut(operation) ? 'cut' : operation === 'notch' || operation === 'drill' ? 'mark' : operation;

export class Process implements LeadSettings, TabSettings {
  readonly name: string;
  /** Of the G-code. */
  readonly units: 'mm' | 'in';
  readonly isRouter: boolean;
  readonly code: Code;
  readonly kerf: number;
  readonly clockwise: boolean;
  readonly leadIn: number;
  readonly leadOut: number;
  readonly leadShape: 'line' | 'arc';
  readonly tabs: number;
  readonly tabEvery?: number;
  readonly tabWidth: number;
  readonly tabHolesFrom: number;
  /** From the sheet's top to that of a router's tab. */
  readonly tabDepth: number;
  readonly remnantCut: boolean;
  readonly pierceSeconds: number;
  readonly plungeFeed: number;
  readonly safeHeight: number;
  readonly thickness?: number;
  /** Of a square of one unit, if the thickness and the density are given. */
  readonly kilograms?: number;
  readonly rapid?: number;
  readonly hourlyRate?: number;
  readonly table?: { length: number; width: number };
  /** Those that are to be done. */
  readonly works = new Map<Operation, Work>();
  /** The first that says something decides. Each has the millimetres in its bare numbers. */
  private readonly layers: [Cutting, number][];
  private readonly missing = new Map<string, string>();

  /** `operations` are those that the material's parts have. */
  constructor(
    private readonly job: Job,
    { machine, cutting = {}, commonCut = job.commonCut, onWarning }: MachineOptions,
    readonly material: string | undefined,
    operations: Set<Operation>,
  ) {
    if (!machine) throw new InputError('G-code needs a machine: --machine grbl-laser, linuxcnc-plasma, router or FILE');
    const usualUnits = isImperial(new ShownLengths(job).unit) ? 'in' : 'mm';
    const own: Profile = typeof machine === 'string' ? { base: machine, units: usualUnits } : machine;
    const base = own.base ? BUILT_IN[own.base] : {};
    const [jobMm, ownMm] = [millimetresPer(job.units), millimetresPer(own.units)];
    const [listedAs, forMaterial = {}] =
      Object.entries(own.materials ?? {}).find(([name]) => keyOf(name) === keyOf(material ?? '')) ?? [];
    this.layers = [
      [cutting, jobMm],
      [forMaterial, ownMm],
      [own, ownMm],
      [base, 1],
      [USUAL, 1],
    ];
    const inJob = (length: number | string): number => lengthIn(length, jobMm, ownMm);
    this.name = own.name ?? own.base ?? 'machine';
    this.units = own.units;
    this.isRouter = (own.process ?? base.process) === 'router';
    this.code = { ...base.code, ...own.code };
    this.kerf = this.length('kerf') ?? (commonCut ? job.spacing : this.needed('kerf'));
    this.clockwise = this.value('direction') !== 'counter-clockwise';
    [this.leadIn, this.leadOut] = [this.length('leadIn') ?? 0, this.length('leadOut') ?? 0];
    this.leadShape = this.value('leadShape') ?? 'line';
    // A count and a distance from different hands do not add up: the nearer word replaces both.
    const [tabbing = {}, tabMm] = this.layers.find(([{ tabs, tabEvery }]) => (tabs ?? tabEvery) !== undefined) ?? [];
    this.tabEvery = tabbing.tabEvery === undefined ? undefined : lengthIn(tabbing.tabEvery, jobMm, tabMm);
    this.tabs = tabbing.tabs ?? (this.tabEvery ? 2 : 0);
    [this.tabWidth, this.tabHolesFrom] = [this.length('tabWidth') ?? 0, this.length('tabHolesFrom') ?? 0];
    this.remnantCut = this.value('remnantCut') ?? false;
    this.pierceSeconds = this.value('pierceSeconds') ?? 0;
    this.thickness = this.isRouter ? this.needed('thickness') : this.length('thickness');
    const [thickness = 0, density] = [this.thickness, this.value('density')];
    this.tabDepth = thickness - Math.min(this.length('tabHeight') ?? 0, thickness / 2);
    this.kilograms = thickness && density ? (thickness * jobMm ** 3 * density) / 1e6 : undefined;
    this.plungeFeed = this.isRouter ? this.needed('plungeFeed') : 0;
    this.safeHeight = inJob(own.safeHeight ?? SAFE_HEIGHT);
    this.rapid = own.rapid === undefined ? undefined : inJob(own.rapid);
    this.hourlyRate = own.hourlyRate;
    this.table = own.table && { length: inJob(own.table.length), width: inJob(own.table.width) };
    for (const operation of new Set<Operation>(['outer', ...operations])) {
      const work = operation === 'artwork' ? undefined : this.workOf(operation);
      if (work?.feed) this.works.set(operation, work);
      else if (work?.feed === 0) onWarning?.(`"${operation}" has a feed of 0, so the G-code leaves those lines out`);
    }
    const hasLine = (word: string): boolean => Object.values(this.code).some((lines) => String(lines).includes(word));
    const waitsAlways = String(this.code.on).includes('{pierceSeconds}');
    if (waitsAlways && this.value('pierceSeconds') === undefined)
      this.missing.set('the time of a pierce', '--pierce-seconds N');
    const listed = Object.keys(own.materials ?? {});
    const unlisted =
      listed.length > 0 && listedAs === undefined
        ? `the profile has ${listed.slice(0, MOST_LISTED).map(quoted).join(', ')}${listed.length > MOST_LISTED ? ' and more' : ''}, but nothing for ${material === undefined ? 'parts without a material' : quoted(material)}`
        : undefined;
    this.askForMissing(unlisted);
    this.checkRoom(commonCut);
    const doubts = idleSettings(this, [cutting, forMaterial, own]);
    if (unlisted) doubts.push(`${unlisted}, so its general settings and the flags are used`);
    // QtPlasmaC waits by itself.
    if (!own.base && !this.isRouter && this.pierceSeconds > 0 && !this.code.pierce && !hasLine('{pierceSeconds}'))
      doubts.push(`the code of ${quoted(this.name)} has no "pierce", so the G-code does not wait for one`);
    if (material && thickness && contradictsName(material, thickness * jobMm))
      doubts.push(
        `${quoted(material)} is taken to be ${new ShownLengths(job).withUnit(thickness)} thick, which is not what its name says`,
      );
    for (const doubt of doubts) onWarning?.(doubt);
  }

  /** What switches the tool on or off for this work. */
  codeFor(operation: Operation, state: 'on' | 'off'): string[] {
    const forMarks = isThroughCut(operation) ? undefined : this.code[state === 'on' ? 'markOn' : 'markOff'];
    return forMarks ?? this.code[state] ?? [];
  }

  private value<Key extends keyof Cutting>(key: Key): Cutting[Key] {
    return this.layers.find(([layer]) => layer[key] !== undefined)?.[0][key];
  }

  private length(key: LengthKey): number | undefined {
    const [layer, bareMm] = this.layers.find(([each]) => each[key] !== undefined) ?? [];
    return layer && lengthIn(layer[key] as number | string, millimetresPer(this.job.units), bareMm);
  }

  private needed(key: keyof typeof ASKED): number {
    const length = this.length(key);
    if (length === undefined) this.missing.set(ASKED[key][0], ASKED[key][1]);
    return length ?? 0;
  }

  private workOf(operation: Exclude<Operation, 'artwork'>): Work {
    const group = groupOf(operation) as 'cut' | typeof operation;
    const find = (key: 'feeds' | 'powers'): [number | string | undefined, number] =>
      this.layers
        .map(([layer, mm]): [number | string | undefined, number] => [
          layer[key]?.[operation] ?? layer[key]?.[group],
          mm,
        ])
        .find(([value]) => value !== undefined) ?? [undefined, 1];
    const [[given, bareMm], [power]] = [find('feeds'), find('powers')];
    const feed = given === undefined ? Number.NaN : lengthIn(given, millimetresPer(this.job.units), bareMm);
    const isCut = group === 'cut';
    if (feed === 0 && !isCut) return { feed, depths: [] };
    const [what, word] = isCut ? ['cuts', 'N'] : [`"${group}" lines`, `${group}=N`];
    if (!(feed > 0))
      this.missing.set(`the feed of ${what}`, `--feed ${word}${isCut ? ', a minute' : ', or 0 to leave them out'}`);
    const { header = [], footer = [], pierce = [], beforeMarks = [], afterMarks = [] } = this.code;
    const used = [...this.codeFor(operation, 'on'), ...this.codeFor(operation, 'off')].concat(
      ...(isCut ? [header, footer, pierce] : [beforeMarks, afterMarks]),
    );
    if (power === undefined && used.some((line) => line.includes('{power}')))
      this.missing.set(`the ${this.isRouter ? "spindle's speed" : 'power'} for ${what}`, `--power ${word}`);
    return { feed, power: power as number | undefined, depths: this.depthsOf(isCut) };
  }

  private depthsOf(isCut: boolean): number[] {
    if (!this.isRouter) return new Array((isCut && this.value('passes')) || 1).fill(0);
    const depth = isCut ? (this.thickness ?? 0) + (this.length('breakThrough') ?? 0) : this.needed('markDepth');
    if (!isCut && this.thickness && depth >= this.thickness)
      throw new InputError('the depth of marks must be less than the thickness, or they would be cut through');
    const passes = Math.ceil(depth / (this.needed('passDepth') || Infinity) - 1e-9);
    if (passes > MOST_PASSES)
      throw new InputError(`the depth of a pass is so small that a cut takes over ${MOST_PASSES}`);
    return Array.from({ length: passes }, (_, pass) => ((pass + 1) * depth) / passes);
  }

  private askForMissing(unlisted?: string): void {
    if (this.missing.size === 0) return;
    const asked = [...this.missing].map(([what, flag]) => `${what} (${flag})`).join(', ');
    const material = this.material === undefined ? '' : ` on ${quoted(this.material)}`;
    throw new InputError(
      `${quoted(this.name)}${material} needs ${asked}. A profile may give these too; none is guessed${unlisted ? `: ${unlisted}` : ''}`,
    );
  }

  private checkRoom(commonCut?: boolean): void {
    const { spacing, margin } = this.job;
    const shown = new ShownLengths(this.job);
    const [kerf, slack] = [shown.withUnit(this.kerf), 1e-6 * this.kerf];
    const flag = (length: number): string => `${+shown.value(length).toPrecision(6)}${shown.unit ?? ''}`;
    if (commonCut && Math.abs(spacing - this.kerf) > slack)
      throw new InputError(
        `common cuts need a spacing of just the kerf, ${kerf}, not ${shown.withUnit(spacing)}: nest with --spacing ${flag(this.kerf)}`,
      );
    if (spacing < this.kerf - slack)
      throw new InputError(
        `the kerf of ${kerf} would bite into parts that lie ${shown.withUnit(spacing)} apart: nest with --spacing ${flag(this.kerf)} or more`,
      );
    if (margin < this.kerf / 2 - slack)
      throw new InputError(
        `with a kerf of ${kerf} and a margin of ${shown.withUnit(margin)}, the tool would leave the sheet: nest with --margin ${flag(this.kerf / 2)} or more`,
      );
  }
}
