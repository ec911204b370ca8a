// What was chosen for a drawing is remembered by its layers, for the next drawing that has the same.
import type { FileOptions, StrokeGroup } from '../../../src/formats/drawings/choices.js';
import { prefer, preference } from './browser-store.js';
import type { Settings } from './draft.js';

const MOST_REMEMBERED = 200;

type Memory = [layers: string, { from: string; options: FileOptions }][];

/** Each drawing's kind and layers, as one word. */
export function layersByFile(groups: StrokeGroup[]): Map<string, string> {
  const layers = new Map<string, Set<string>>();
  for (const { file, layer } of groups) layers.set(file, (layers.get(file) ?? new Set()).add(layer));
  const kindOf = (file: string): string => file.slice(file.lastIndexOf('.')).toLowerCase();
  return new Map([...layers].map(([file, names]) => [file, JSON.stringify([kindOf(file), ...[...names].sort()])]));
}

/** Leaving broken parts out is decided anew for each file. */
export const transferable = ({ skipBroken, ...options }: FileOptions): FileOptions => options;

export function remember(layers: string, from: string, chosen: FileOptions): void {
  const options = transferable(chosen);
  const memory = (preference<Memory>('layers') ?? []).filter(([known]) => known !== layers);
  if (Object.values(options).some((value) => value !== undefined)) memory.push([layers, { from, options }]);
  prefer('layers', memory.slice(-MOST_REMEMBERED));
}

/** The change that gives newly seen drawings what is remembered for them, if there are any. */
export function recallFor(groups: StrokeGroup[], { recalled, choices }: Settings): Partial<Settings> | undefined {
  const fresh = [...layersByFile(groups)].filter(([file]) => !Object.hasOwn(recalled, file));
  if (fresh.length === 0) return undefined;
  const memory = new Map(preference<Memory>('layers'));
  const found = fresh.map(([file, layers]) => ({ file, ...memory.get(layers) }));
  const files = found.flatMap(({ file, options }) => (options ? [[file, options]] : []));
  return {
    recalled: { ...recalled, ...Object.fromEntries(found.map(({ file, from = '' }) => [file, from])) },
    ...(files.length > 0 && { choices: { ...choices, files: { ...Object.fromEntries(files), ...choices.files } } }),
  };
}

export function inWords({ units, forceUnits, scale, gap, roles = {}, ...others }: FileOptions): string {
  const words = [
    (forceUnits ?? units) && `read in ${forceUnits ?? units}`,
    scale && `scaled by ${scale}`,
    gap !== undefined && `gaps closed up to ${gap} mm`,
    ...Object.entries(roles).map(([group, role]) => `${group}: ${role}`),
    Object.values(others).some(Boolean) && 'some guesses changed',
  ];
  return words.filter(Boolean).join(', ');
}
