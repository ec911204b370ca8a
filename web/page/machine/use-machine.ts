// The chosen machine and how it cuts. The browser keeps both, and the settings for each machine and material apart.
import { useMemo, useState } from 'preact/hooks';
import type { MachineOptions } from '../../../src/formats/outputs/machine/profile.js';
import { type Cutting, cuttingSchema, MACHINES, profileSchema } from '../../../src/formats/outputs/machine/profile.js';
import type { Job } from '../../../src/job/job.js';
import { prefer, preference } from '../draft/browser-store.js';
import { type Length, numberOf, valueIn } from '../lengths.js';

type Setting = [label: string, kind: 'length' | 'feed' | 'number', of?: 'router' | 'beam' | 'marks' | 'router marks'];

export const SETTINGS = {
  kerf: ['Kerf', 'length'],
  feed: ['Feed', 'feed'],
  power: ['Power or speed', 'number'],
  markFeed: ['Feed of marks', 'feed', 'marks'],
  markPower: ['Power of marks', 'number', 'marks'],
  markDepth: ['Depth of marks', 'length', 'router marks'],
  thickness: ['Thickness', 'length'],
  passDepth: ['Depth of a pass', 'length', 'router'],
  plungeFeed: ['Plunge', 'feed', 'router'],
  pierceSeconds: ['Pierce, seconds', 'number', 'beam'],
  leadIn: ['Lead-in', 'length'],
  tabs: ['Tabs', 'number'],
  tabWidth: ['Tab width', 'length'],
  density: ['Density, g/cm³', 'number'],
} satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;
type Typed = Partial<Record<SettingName, Length>>;
type Switches = { remnantCut?: boolean; creditOffcuts?: boolean };

export interface Machine extends Switches {
  chosen?: MachineOptions['machine'];
  typed: Typed;
  cutting: Cutting;
  /** The settings that hold no usable number. */
  faulty: SettingName[];
  commonCut: boolean;
  choose(machine?: MachineOptions['machine']): void;
  type(name: SettingName, value: Length): void;
  set(switches: Switches): void;
  setCommonCut(commonCut: boolean): void;
}

/** In millimetres, which hold in whatever unit the files are asked for. */
function cuttingOf(name: SettingName, length: Length): Cutting {
  const value = SETTINGS[name][1] === 'number' ? numberOf(length.typed) : `${valueIn(length, 1)}mm`;
  if (name === 'feed' || name === 'markFeed') return { feeds: { [name === 'feed' ? 'cut' : 'mark']: value } };
  if (name === 'power' || name === 'markPower') return { powers: { [name === 'power' ? 'cut' : 'mark']: value } };
  return { [name]: value };
}

const merged = (all: Cutting, added: Cutting): Cutting => ({
  ...all,
  ...added,
  feeds: { ...all.feeds, ...added.feeds },
  powers: { ...all.powers, ...added.powers },
});

export function useMachine(job: Job): Machine {
  const [chosen, setChosen] = useState<Machine['chosen']>(() => {
    const kept = preference('machine');
    return MACHINES.find((name) => name === kept) ?? profileSchema.safeParse(kept).data;
  });
  const [edits, setEdits] = useState<Record<string, Typed>>({});
  const [switches, setSwitches] = useState(preference<Switches>('machineSwitches') ?? {});
  const [commonCut, setCommonCut] = useState(job.commonCut ?? false);
  const materials = useMemo(() => [...new Set(job.parts.map(({ material }) => material))].sort(), [job]);
  const key = `cutting ${JSON.stringify([typeof chosen === 'object' ? [chosen.name] : chosen, materials])}`;
  const typed = useMemo(() => edits[key] ?? preference<Typed>(key) ?? {}, [edits, key]);
  const read = useMemo(() => {
    const names = (Object.keys(SETTINGS) as SettingName[]).filter((name) => typed[name]?.typed?.trim());
    const parts = names.map((name) => cuttingOf(name, typed[name] as Length));
    const faulty = names.filter((_, i) => !cuttingSchema.safeParse(parts[i]).success);
    return { faulty, cutting: parts.reduce(merged, { remnantCut: switches.remnantCut || undefined }) };
  }, [typed, switches]);
  return {
    ...{ chosen, typed, commonCut, setCommonCut, ...switches, ...read },
    choose: (machine) => {
      setChosen(machine);
      prefer('machine', machine ?? null);
    },
    type: (name, value) => {
      setEdits({ ...edits, [key]: { ...typed, [name]: value } });
      prefer(key, { ...typed, [name]: value });
    },
    set: (changed) => {
      setSwitches({ ...switches, ...changed });
      prefer('machineSwitches', { ...switches, ...changed });
    },
  };
}

/** For the download of a file. */
export function queryOf({ chosen, cutting, creditOffcuts }: Machine): Record<string, string> {
  if (!chosen) return {};
  const machine = typeof chosen === 'string' ? chosen : JSON.stringify(chosen);
  return { machine, cutting: JSON.stringify(cutting), creditOffcuts: `${creditOffcuts ?? false}` };
}
