// How one drawing is read: its doubts with their other choices, the roles of its strokes, its unit and its healing.
import { type Doubt, type FileOptions, type Role, withOptions } from '../../../src/formats/drawings/choices.js';
import { counted } from '../../../src/formats/outputs/figures.js';
import { layersByFile, remember, transferable } from '../draft/recall.js';
import type { OpenDraft } from '../draft/use-draft.js';
import { Check, Entry, Switch } from '../field.js';
import { numberOf } from '../lengths.js';

const ROLES: [Role, string][] = [
  ['cut', 'Cut'],
  ['mark', 'Mark'],
  ['ignore', 'Ignore'],
];
const UNITS: [FileOptions['forceUnits'], string][] = [
  [undefined, 'As read'],
  ['mm', 'mm'],
  ['cm', 'cm'],
  ['m', 'm'],
  ['in', 'in'],
];

const sentence = (text: string): string => `${text[0]?.toUpperCase() ?? ''}${text.slice(1)}`;

interface ChoicesProps {
  open: OpenDraft;
  file: string;
  doubts: Doubt[];
}

export function DrawingChoices({ open: { draft, read, change, ruler }, file, doubts }: ChoicesProps) {
  const { choices } = draft;
  const options = choices.files?.[file] ?? {};
  const layers = layersByFile(read.groups);
  const setFor = (names: string[], chosen: FileOptions): void =>
    change({
      choices: { ...choices, files: { ...choices.files, ...Object.fromEntries(names.map((name) => [name, chosen])) } },
      recalled: { ...draft.recalled, ...Object.fromEntries(names.map((name) => [name, ''])) },
    });
  const set = (chosen: FileOptions): void => {
    setFor([file], chosen);
    const known = layers.get(file);
    if (known) remember(known, file, chosen);
  };
  const said = (name: string): string => JSON.stringify(transferable(choices.files?.[name] ?? {}));
  const chosen = Object.values(options).some((value) => value !== undefined);
  const kin = [...layers]
    .filter(([name, known]) => known === layers.get(file) && said(name) !== said(file))
    .map(([name]) => name);
  const groups = read.groups.filter((group) => group.file === file);
  const gap = options.gap === undefined ? '' : ruler.figure(options.gap, 1);
  return (
    <>
      <ol class="doubts" aria-label="Doubts">
        {doubts.map(({ found, choice, count, changes }, i) => (
          <li key={`${found} ${choice}`} class="note warning">
            <span class="number">{i + 1}</span>
            <span>
              {sentence(found)}
              {count > 1 && ` (${count} times)`}. <strong>{sentence(choice)}.</strong>
            </span>
            <span class="inline wrapping">
              {changes.map(({ label, options: added }) => (
                <button type="button" key={label} onClick={() => set(withOptions(options, added))}>
                  {sentence(label)}
                </button>
              ))}
            </span>
          </li>
        ))}
      </ol>
      {groups.length > 0 && (
        <>
          <ul class="roles" aria-label="Roles">
            {groups.map(({ id, layer, colour, lineType, filled, strokes, role, reason }) => (
              <li key={id}>
                <span class="swatch" style={{ background: colour ?? '#000' }} />
                <span class="name" title={`${id}: ${reason}`}>
                  {layer ? `Layer ${layer}` : 'No layer'}{' '}
                  <span class="quiet">
                    {[filled ? 'filled' : lineType, counted(strokes, 'stroke'), reason].join(' · ')}
                  </span>
                </span>
                <Switch
                  label={`Role of ${id}`}
                  value={options.roles?.[id] ?? role}
                  choices={ROLES}
                  onChange={(to) => set(withOptions(options, { roles: { [id]: to } }))}
                />
              </li>
            ))}
          </ul>
          <div class="inline wrapping">
            <span class="quiet">Drawn in</span>
            <Switch
              label="Unit of the drawing"
              value={options.forceUnits ?? options.units}
              choices={UNITS}
              onChange={(forceUnits) => set({ ...options, units: undefined, forceUnits })}
            />
            <Entry
              label="Scale"
              placeholder="1"
              value={String(options.scale ?? '')}
              onEnter={(typed) => set({ ...options, scale: numberOf(typed) || undefined })}
            />
            <Entry
              label="Close gaps to"
              placeholder="auto"
              unit={ruler.unit}
              value={gap}
              onEnter={(typed) =>
                set({ ...options, gap: typed ? ruler.value(ruler.typed(typed)) * ruler.jobMm : undefined })
              }
            />
            <Check
              label="Groups are rigid parts"
              checked={options.keepGroups ?? false}
              onChange={(keep) => set({ ...options, keepGroups: keep || undefined })}
            />
          </div>
        </>
      )}
      {chosen && (
        <div class="inline wrapping">
          {kin.length > 0 && (
            <button type="button" onClick={() => setFor(kin, transferable(options))}>
              Do the same for {counted(kin.length, 'other file')} with these layers
            </button>
          )}
          <button type="button" onClick={() => set({})}>
            Forget these choices
          </button>
        </div>
      )}
    </>
  );
}
