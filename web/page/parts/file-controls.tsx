// The choices that a list or a garment file needs in plain sight: its tabs, columns and unit, or its garments of each size.

import type { ComponentChildren } from 'preact';
import { useRef } from 'preact/hooks';
import { COLUMN_ROLES } from '../../../src/formats/lists/headings.js';
import type { FileChoices, ReadChoices } from '../../api.js';
import { choicesOf, inWords, statesNoUnit } from '../draft/file-choices.js';
import { unreadTabs } from '../draft/lacks.js';
import type { OpenDraft } from '../draft/use-draft.js';
import { Check, Entry, Switch } from '../field.js';
import { numberOf } from '../lengths.js';
import { BandingChoices, bandsOfList } from './banding-controls.js';
import { FabricChoices } from './fabric-controls.js';

interface ControlProps {
  open: OpenDraft;
  file: string;
  chosen: FileChoices;
}

const LIST_UNITS: [FileChoices['units'], string][] = [
  ['mm', 'millimetres'],
  ['cm', 'centimetres'],
  ['in', 'inches'],
];

function Panel({ about, file, children }: { about: string; file?: string; children: ComponentChildren }) {
  const label = file ? `${about} ${file}` : about;
  return (
    <fieldset class="panel inline wrapping" aria-label={label}>
      <span class="quiet name" title={label}>
        {label}
      </span>
      {children}
    </fieldset>
  );
}

function Tabs({ open: { read, draft, choose }, file, chosen }: ControlProps) {
  const tabs = read.workbooks.find((each) => each.file === file)?.tabs.filter(({ use }) => use !== 'stock') ?? [];
  if (tabs.length < 2) return null;
  const wanted = chosen.tabs ?? tabs.filter(({ use }) => use === 'parts').map(({ name }) => name);
  const set = (changed: string, on: boolean): void => {
    const names = tabs.map(({ name }) => name).filter((name) => (name === changed ? on : wanted.includes(name)));
    choose(file, { tabs: names.length > 0 ? names : undefined });
  };
  return (
    <Panel about="Tabs of" file={file}>
      {tabs.map(({ name, hidden }) => (
        <Check
          key={name}
          label={hidden ? `${name} (hidden)` : name}
          checked={wanted.includes(name)}
          onChange={(on) => set(name, on)}
        />
      ))}
      {unreadTabs(read, draft, file).length > 0 && (
        <button type="button" onClick={() => choose(file, { tabs: wanted })}>
          The others hold no parts
        </button>
      )}
    </Panel>
  );
}

function Columns({ open: { read, choose }, file, chosen: { columns } }: ControlProps) {
  // They stay in sight once the list can be read, for the columns that it does not need.
  const headings = useRef<string[]>();
  headings.current = read.lists.find((list) => list.file === file)?.headings ?? (columns && headings.current);
  const assign = (number: string, role: string): void => {
    const kept = Object.entries(columns ?? {}).filter(([, column]) => column !== number);
    const all = role ? [...kept, [role, number]] : kept;
    choose(file, { columns: all.length > 0 ? Object.fromEntries(all) : undefined });
  };
  if (!headings.current && !columns) return null;
  return (
    <Panel about="Columns of" file={file}>
      {headings.current?.map((heading, i) => (
        <label key={String(i)} class="inline">
          <span class="name">{heading || i + 1}</span>
          <select
            value={Object.entries(columns ?? {}).find(([, column]) => column === `${i + 1}`)?.[0] ?? ''}
            onChange={({ currentTarget }) => assign(`${i + 1}`, currentTarget.value)}
          >
            <option value="">–</option>
            {COLUMN_ROLES.map((role) => (
              <option key={role}>{role}</option>
            ))}
          </select>
        </label>
      )) ?? (
        <>
          {inWords({ columns })}
          <button type="button" class="link" onClick={() => choose(file, { columns: undefined })}>
            Choose again
          </button>
        </>
      )}
    </Panel>
  );
}

function ListUnit({ open: { read, choose }, file, chosen: { units } }: ControlProps) {
  if (!read.lists.some((list) => list.file === file) || !(units || statesNoUnit(read, file, {}))) return null;
  const offered = read.doubts.flatMap((doubt) => (doubt.file === file ? doubt.changes : []));
  const assumed = LIST_UNITS.find(([unit]) => !offered.some(({ options }) => options.units === unit))?.[0];
  return (
    <Panel about="Sizes without a unit in" file={file}>
      <Switch
        label={`Unit of ${file}`}
        value={units ?? assumed}
        choices={LIST_UNITS}
        onChange={(to) => choose(file, { units: to })}
      />
    </Panel>
  );
}

function SizeRatio({ open: { read, choose }, file, chosen }: ControlProps) {
  const sizes = read.garments.find((garment) => garment.file === file)?.sizes ?? [];
  if (sizes.length === 0) return null;
  const counts = new Map(
    chosen.sizes?.map((entry) => [entry.replace(/:[^:]*$/, ''), /:([^:]*)$/.exec(entry)?.[1] ?? '1']),
  );
  const countOf = (size: string): string => (chosen.sizes ? (counts.get(size) ?? '0') : '1');
  const set = (changed: string, typed: string): void =>
    choose(file, { sizes: sizes.map((size) => `${size}:${size === changed ? numberOf(typed) || 0 : countOf(size)}`) });
  const isAlone = read.garments.length === 1;
  return (
    <Panel about={isAlone ? 'Garments of size' : 'Garments of'} file={isAlone ? undefined : file}>
      {sizes.map((size) => (
        <Entry
          key={size}
          label={size}
          fullLabel={`Garments of size ${size}${isAlone ? '' : ` of ${file}`}`}
          value={countOf(size)}
          onEnter={(typed) => set(size, typed)}
        />
      ))}
    </Panel>
  );
}

function Banding(props: ControlProps) {
  const { open, file, chosen } = props;
  if (bandsOfList(open, file).length === 0 && !chosen.bandThickness) return null;
  return (
    <Panel about="Edge bands of" file={file}>
      <BandingChoices {...props} />
    </Panel>
  );
}

/** Each is offered every list and garment file, and shows nothing where it has no say. */
const CONTROLS = [Tabs, Columns, ListUnit, Banding, SizeRatio];

/** For each fabric where there are several, and for one that is gone but still has a value. */
function Shrinkage({
  fabrics,
  shrinkage = [],
  choose,
}: Pick<ReadChoices, 'shrinkage'> & { fabrics: string[]; choose: (chosen: ReadChoices) => void }) {
  const named = new Set(fabrics).size > 1 ? fabrics : [];
  const materials = [...new Set([...named, ...shrinkage.map(({ material }) => material)])];
  const rowOf = (material?: string) =>
    shrinkage.find((row) => row.material === material) ?? { material, along: 0, across: 0 };
  const set = (material: string | undefined, way: string, typed: string): void => {
    const others = shrinkage.filter((row) => row.material !== material);
    const rows = [...others, { ...rowOf(material), [way]: numberOf(typed) || 0 }].filter(
      (row) => row.along || row.across,
    );
    choose({ shrinkage: rows.length > 0 ? rows : undefined });
  };
  return (
    <Panel about="Shrinkage">
      {(materials.length > 0 ? materials : [undefined]).flatMap((material) =>
        (['along', 'across'] as const).map((way) => (
          <Entry
            key={`${material} ${way}`}
            label={[material, way].filter(Boolean).join(' ')}
            fullLabel={`Shrinkage ${way}${material ? ` of ${material}` : ''}`}
            unit="%"
            placeholder="0"
            value={String(rowOf(material)[way] || '')}
            onEnter={(typed) => set(material, way, typed)}
          />
        )),
      )}
    </Panel>
  );
}

/** For the whole job. A value that is set stays in sight, even if it is why nothing can be read. */
function Fabric({ open }: { open: OpenDraft }) {
  const { draft, read, change } = open;
  const { oneWay, sameWay, tilt, spread, shrinkage, repeat, folds, matchPoint, pieceSpacing } = draft.choices;
  const strip = read.job?.strip;
  const isPatterned =
    repeat ||
    folds ||
    draft.choices.fabrics ||
    matchPoint ||
    pieceSpacing ||
    strip?.repeat ||
    strip?.folds ||
    strip?.fabrics;
  if (read.garments.length === 0 && !oneWay && !sameWay && !tilt && !spread && !shrinkage && !isPatterned) return null;
  const choose = (chosen: ReadChoices): void => change((held) => ({ choices: { ...held.choices, ...chosen } }));
  const fabrics = read.job?.parts.flatMap(({ garment, material }) => (garment && material) || []) ?? [];
  return (
    <>
      <Panel about="Fabric">
        <Check
          label="One-way fabric"
          checked={oneWay ?? false}
          onChange={(on) => choose({ oneWay: on || undefined })}
        />
        <Check
          label="Each garment one way"
          checked={sameWay ?? false}
          onChange={(on) => choose({ sameWay: on || undefined })}
        />
        <Entry
          label="Tilt"
          unit="°"
          placeholder="0"
          value={String(tilt ?? '')}
          onEnter={(typed) => choose({ tilt: numberOf(typed) || undefined })}
        />
        <Check
          label="Spread face to face"
          checked={spread === 'face-to-face'}
          onChange={(on) => choose(on ? { spread: 'face-to-face', folds: undefined } : { spread: undefined })}
        />
      </Panel>
      <Panel about="Folds and stripes">
        <FabricChoices open={open} />
      </Panel>
      <Shrinkage fabrics={fabrics} shrinkage={shrinkage} choose={choose} />
    </>
  );
}

export function FileControls({ open }: { open: OpenDraft }) {
  const { read, draft } = open;
  const files = new Set([...read.lists, ...read.garments].map(({ file }) => file));
  return (
    <div class="file-controls">
      {[...files].flatMap((file) =>
        CONTROLS.map((Control, i) => (
          <Control key={`${i} ${file}`} {...{ open, file }} chosen={choicesOf(draft.choices, file)} />
        )),
      )}
      <Fabric open={open} />
    </div>
  );
}
