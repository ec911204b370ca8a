// A machine's profile: plain data that says how it is told to cut. It runs in a browser too.
import { z } from 'zod';
import { OPERATIONS } from '../../../job/drawing.js';
import { LIMITS } from '../../../job/limits.js';
import { lengthIn } from '../../text/lengths.js';

export const MACHINES = ['grbl-laser', 'linuxcnc-plasma', 'router'] as const;
/** `cut` stands for outer cuts, holes and slits, and `mark` also for notches and drill points. */
export const FEED_NAMES = ['cut', ...OPERATIONS.filter((operation) => operation !== 'artwork')] as const;
export const PLACEHOLDERS = ['power', 'feed', 'pierceSeconds', 'tolerance'] as const;
export const PLACEHOLDER = /\{([^{}]*)\}/g;

const MOST = 1e6;
const amount = z.number().min(0).max(MOST);
const given = z.union([z.number(), z.string()], { error: 'must be a number, or text with a unit such as "1/8in"' });
const length = given.refine(
  (value) => lengthIn(value, 1) >= 0 && lengthIn(value, 1) <= MOST,
  `must be a length from 0 to ${MOST}, such as 3 or "1/8in"`,
);
const size = given.refine(
  (value) => lengthIn(value, 1) >= 0.001 && lengthIn(value, 1) <= MOST,
  `must be a length from 0.001 to ${MOST}, such as 3 or "1/8in"`,
);

export const cuttingSchema = z
  .strictObject({
    kerf: length.describe("The width of the cut: a router's bit."),
    feeds: z.partialRecord(z.enum(FEED_NAMES), length).describe('Lengths a minute. 0 leaves a kind of mark out.'),
    powers: z.partialRecord(z.enum(FEED_NAMES), amount).describe("For {power}: a laser's power, a spindle's speed."),
    pierceSeconds: amount,
    passes: z.int().min(1).max(100).describe('How often a beam goes along each cut.'),
    leadIn: length.describe("A straight lead's length, or a curved one's radius."),
    leadOut: length,
    leadShape: z.enum(['line', 'arc']),
    direction: z.enum(['clockwise', 'counter-clockwise']).describe('Round outlines. Holes go the other way.'),
    tabs: z.int().min(0).max(100).describe('Holding tabs on each outline.'),
    tabEvery: size.describe('One tab for each such length of an outline, if that makes more.'),
    tabWidth: size,
    tabHeight: size.describe('On a router. It is at most half the thickness.'),
    tabHolesFrom: length.describe('A narrower hole gets no tabs, unless parts lie in it.'),
    remnantCut: z.boolean().describe("Cut off the offcuts at the sheet's edge."),
    thickness: size,
    density: amount.describe('In g/cm³, for the weight.'),
    passDepth: size.describe("The most that a router's pass takes."),
    breakThrough: length.describe('How far a router goes below the sheet.'),
    markDepth: size.describe('Of all that a router does not cut through.'),
    plungeFeed: size,
  })
  .partial();

const line = z
  .string()
  .regex(/^[ -~]{0,200}$/, 'must be one line of up to 200 ASCII signs')
  .refine(
    (text) => [...text.matchAll(PLACEHOLDER)].every(([, name]) => PLACEHOLDERS.some((known) => known === name)),
    `may hold only the placeholders ${PLACEHOLDERS.map((name) => `{${name}}`).join(', ')}`,
  );
const code = z.array(line).max(100);

const codeSchema = z
  .strictObject({
    header: code,
    footer: code,
    on: code.describe('Before each cut. A router gets it whenever its speed changes.'),
    pierce: code.describe('After `on`, if `pierceSeconds` is above 0.'),
    off: code,
    beforeMarks: code.describe('Such as a change of tools.'),
    markOn: code.describe('In place of `on`, for what is not cut through.'),
    markOff: code,
    afterMarks: code,
  })
  .partial();

export const profileSchema = z
  .strictObject({
    $schema: z.string().optional(),
    format: z.literal('islenest-machine/1').optional(),
    name: z.string().max(LIMITS.idLength).optional(),
    base: z.enum(MACHINES).optional().describe('The built-in profile that gives whatever this one does not.'),
    units: z.enum(['mm', 'in']).describe("Of the G-code, and of this file's bare numbers."),
    process: z.enum(['beam', 'router']).optional().describe('A beam cuts through at once, and gets no moves in Z.'),
    table: z.strictObject({ length: size, width: size }).optional().describe('The reach in x and y, from 0.'),
    rapid: size.optional().describe('The length that it travels in a minute, for the time.'),
    safeHeight: size.optional().describe('Above the sheet, at which a router travels.'),
    hourlyRate: amount.optional(),
    code: codeSchema.optional(),
    ...cuttingSchema.shape,
    materials: z.record(z.string(), cuttingSchema).optional().describe('What differs for a material, by its name.'),
  })
  .refine(
    ({ base, process, code }) => base || (process && code?.on?.length && code.off?.length),
    'needs a "base", or else a "process" and "code" with "on" and "off"',
  )
  .meta({ title: 'islenest machine' });

export type Cutting = z.output<typeof cuttingSchema>;
export type Code = z.output<typeof codeSchema>;
export type Profile = z.output<typeof profileSchema>;
export type MachineName = (typeof MACHINES)[number];

/** They give no feed, power or kerf, since those belong to one machine and one material. */
export const BUILT_IN: Record<MachineName, Omit<Profile, 'units'>> = {
  'grbl-laser': {
    process: 'beam',
    leadIn: '2mm',
    // In Grbl's laser mode M4 gives no light at a standstill, and neither does M3 after a G0.
    code: {
      header: ['M5'],
      on: ['M4 S{power}'],
      pierce: ['G1 M3 F{feed}', 'G4 P{pierceSeconds}', 'M4'],
      markOn: ['M4 S{power}'],
      off: ['M5'],
      footer: ['M2'],
    },
  },
  // For QtPlasmaC, which itself probes, pierces and keeps the torch's height.
  'linuxcnc-plasma': {
    process: 'beam',
    leadIn: '4mm',
    leadOut: '2mm',
    leadShape: 'arc',
    code: {
      header: ['G40 G49 G80 G92.1 G97', 'G64 P{tolerance}', 'M52 P1'],
      on: ['M3 $0 S1'],
      off: ['M5 $0'],
      beforeMarks: ['T1 M6', 'G43 H0'],
      markOn: ['M3 $1 S1'],
      markOff: ['M5 $1'],
      afterMarks: ['T0 M6', 'G43 H0'],
      footer: ['M5 $-1', 'M2'],
    },
  },
  // Only words that both Grbl and LinuxCNC know. Without G61, LinuxCNC rounds corners off.
  router: {
    process: 'router',
    direction: 'counter-clockwise',
    tabs: 4,
    tabWidth: '6mm',
    code: { header: ['G40 G61'], on: ['M3 S{power}', 'G4 P3'], off: ['M5'], footer: ['M2'] },
  },
};

export interface MachineOptions {
  /** A built-in machine's name, or a profile. G-code needs one, and reports then give weight and time. */
  machine?: MachineName | Profile;
  /** Overrules the profile, for every material. Bare lengths are in the job's unit. */
  cutting?: Cutting;
  commonCut?: boolean;
  onWarning?: (message: string) => void;
}
