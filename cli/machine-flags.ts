// The flags that name a machine and say how it cuts.
import { readFileSync, statSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { warnOfBareLengths } from '../src/formats/jobs/given-lengths.js';
import { causeOf } from '../src/formats/jobs/replace-files.js';
import type { MachineOptions } from '../src/formats/outputs/machine/profile.js';
import {
  type Cutting,
  cuttingSchema,
  FEED_NAMES,
  MACHINES,
  profileSchema,
} from '../src/formats/outputs/machine/profile.js';
import { parseJson } from '../src/formats/text/json.js';
import { InputError, printable, within } from '../src/job/errors.js';
import type { Job } from '../src/job/job.js';
import { parseWith } from '../src/job/schema-errors.js';

export interface MachineFlags extends Omit<Cutting, 'feeds' | 'powers' | 'tabs'>, Pick<MachineOptions, 'machine'> {
  feed?: Cutting['feeds'];
  power?: Cutting['powers'];
  holdingTabs?: number;
  creditOffcuts?: number | true;
}

const LARGEST_PROFILE = 1 << 20;
/** Those whose bare number is in the job's unit. */
const LENGTHS = {
  kerf: "the width of the cut, or of a router's bit (default with common cuts: the spacing)",
  leadIn: "a lead-in's length or radius; 0 for none (default: the machine's)",
  leadOut: 'the same for a lead-out',
  tabEvery: 'a holding tab for each such length of an outline',
  tabWidth: "a tab's width (default: 1 mm; 6 mm on the router)",
  tabHeight: "a tab's height on a router (default: 3 mm, and at most half the sheet)",
  thickness: "the sheet's, for a router's depth and for the weight",
  passDepth: "the most that a router's pass takes",
  markDepth: "the depth of a router's marks",
  plungeFeed: "how far a router's bit goes down in a minute",
} as const;

const FLAG_KEYS: Record<string, string> = { feeds: 'feed', powers: 'power', tabs: 'holdingTabs' };
const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
const numberIn = (text: string): number => (text.trim() === '' ? Number.NaN : Number(text));

function parseMachine(text: string): MachineOptions['machine'] {
  const name = MACHINES.find((known) => known === text);
  if (name) return name;
  let bytes: Uint8Array | undefined;
  try {
    const file = statSync(text);
    if (file.isFile() && file.size <= LARGEST_PROFILE) bytes = readFileSync(text);
  } catch (error) {
    throw new InputError(
      `--machine ${printable(text)}: ${causeOf(error)}. Give ${MACHINES.join(', ')} or a profile's file`,
    );
  }
  return within(text, () => {
    if (!bytes) throw new InputError('a profile is a file of JSON, of 1 MB at most');
    return parseWith(profileSchema, parseJson(bytes));
  });
}

function checked<T>(key: keyof Cutting, value: T, hint: string): T {
  if (!cuttingSchema.safeParse({ [key]: value }).success) throw new InvalidArgumentError(`It must be ${hint}.`);
  return value;
}

/** Of `VALUE`, which is that of all cuts, or of `OPERATION=VALUE`. */
function byOperation(key: 'feeds' | 'powers', parse: (text: string) => string | number) {
  return (text: string, known: object = {}): object => {
    const [value, name = 'cut'] = text.split('=').reverse();
    const hint = `a number, or like mark=3000 for one of ${FEED_NAMES.join(', ')}`;
    return { ...known, ...checked(key, { [name.trim().toLowerCase()]: parse(value) }, hint) };
  };
}

function parseShare(text: string): number {
  const share = text.endsWith('%') ? numberIn(text.slice(0, -1)) / 100 : numberIn(text);
  if (!(share >= 0 && share <= 1))
    throw new InvalidArgumentError('It must be a share from 0 to 1, such as 0.5 or 50%.');
  return share;
}

export function machineOptionsOf(job: Job, flags: MachineFlags, warn: (message: string) => void) {
  const { machine, feed, power, creditOffcuts } = flags;
  const all: Cutting = { ...flags, feeds: feed, powers: power, tabs: flags.holdingTabs };
  const keys = cuttingSchema.keyof().options.filter((key) => all[key] !== undefined);
  if (!machine && keys.length > 0)
    throw new InputError(`${flagOf(FLAG_KEYS[keys[0]] ?? keys[0])} needs --machine ${MACHINES.join(', ')} or FILE`);
  const lengths = [
    ...Object.keys(LENGTHS).map((key) => [flagOf(key), flags[key as keyof typeof LENGTHS]] as const),
    ...Object.values(feed ?? {}).map((value) => ['--feed', value] as const),
  ].filter(([, value]) => Number(value) !== 0);
  const meant = job.displayUnits ?? (typeof machine === 'object' ? machine.units : undefined);
  warnOfBareLengths(
    lengths.map(([flag, value]) => [flag, [value]]),
    job.units,
    meant,
    warn,
  );
  const cutting = keys.length > 0 ? (Object.fromEntries(keys.map((key) => [key, all[key]])) as Cutting) : undefined;
  return { machine, cutting, creditOffcuts: creditOffcuts === true ? 1 : creditOffcuts };
}

export function withMachineFlags(command: Command): Command {
  const number = (key: keyof Cutting, hint: string) => (text: string) => checked(key, numberIn(text), hint);
  command
    .optionsGroup('G-code and quotes (a length may carry its unit, and a feed is a length a minute):')
    .option('--machine <name|file>', `${MACHINES.join(', ')}, or a profile of your own`, parseMachine)
    .option(
      '--feed <[OPERATION=]N>',
      'of all cuts, or such as hole=900 or mark=3000; 0 leaves marks out',
      byOperation('feeds', String),
    )
    .option(
      '--power <[OPERATION=]N>',
      "the S word: a laser's power or a spindle's speed",
      byOperation('powers', numberIn),
    );
  for (const [key, about] of Object.entries(LENGTHS)) {
    const parse = (text: string): string => checked(key as keyof Cutting, text, 'a length, such as 3, 3mm or 1/8in');
    command.option(`${flagOf(key)} <D>`, about, parse);
  }
  return command
    .addOption(new Option('--lead-shape <shape>', 'of leads').choices(cuttingSchema.shape.leadShape.unwrap().options))
    .addOption(
      new Option('--direction <way>', 'round outlines').choices(cuttingSchema.shape.direction.unwrap().options),
    )
    .option(
      '--holding-tabs <N>',
      'on each outline (default: none; 4 on the router)',
      number('tabs', 'a count up to 100'),
    )
    .option('--passes <N>', 'how often a laser goes along each cut', number('passes', 'a count from 1 to 100'))
    .option('--pierce-seconds <N>', 'how long a pierce takes', number('pierceSeconds', 'a number from 0'))
    .option('--density <g/cm³>', "the material's, for the weight: steel has 7.85", number('density', 'a number from 0'))
    .option('--remnant-cut', "cut off the offcuts at the sheet's edge")
    .option(
      '--credit-offcuts [share]',
      "take the offcuts' worth, or this share of it, off the parts' cost",
      parseShare,
    );
}
