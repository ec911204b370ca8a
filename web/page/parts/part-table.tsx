// The table of parts. Its first row sets a value for all the rows that are shown.
import { memo } from 'preact/compat';
import { useState } from 'preact/hooks';
import { counted } from '../../../src/formats/outputs/figures.js';
import { partColour } from '../../../src/formats/outputs/layout-svg.js';
import { boundsOf, heightOf, lengthOf } from '../../../src/geometry/ring.js';
import type { Job, Part } from '../../../src/job/job.js';
import { RingsThumbnail } from '../canvas/thumbnail.js';
import type { PartForm } from '../draft/draft.js';
import { type Faults, partFormOf } from '../draft/form.js';
import type { OpenDraft } from '../draft/use-draft.js';
import { Check, Fault, Field } from '../field.js';
import type { Ruler } from '../lengths.js';
import type { Attention, Subject } from './attention.js';

const USUAL_ANGLES = ['0', '0, 180', '0, 90, 180, 270', 'any'];
const COLUMNS = [
  { key: 'quantity', name: 'Quantity', mode: 'numeric' },
  { key: 'material', name: 'Material', list: 'part-materials' },
  { key: 'angles', name: 'Angles', list: 'usual-angles' },
  { key: 'priority', name: 'Priority' },
] as const;

/** Enter, or an arrow where it opens no list, goes to the same field of the next row. */
function stepOn({ key, shiftKey, target }: KeyboardEvent): void {
  if (!(target instanceof HTMLInputElement) || !target.name) return;
  const step = key === 'Enter' ? (shiftKey ? -1 : 1) : target.list ? 0 : ['ArrowUp', '', 'ArrowDown'].indexOf(key) - 1;
  const row = target.closest('li');
  const next = step === 1 ? row?.nextElementSibling : step === -1 ? row?.previousElementSibling : undefined;
  const input = next?.querySelector<HTMLInputElement>(`[name="${target.name}"]`);
  input?.focus();
  setTimeout(() => input?.select());
}

interface CellsProps {
  of: string;
  form: Partial<PartForm>;
  placeholder?: string;
  faultOf?(key: string): string | undefined;
  onChange(change: Partial<PartForm>): void;
}

function Cells({ of, form, placeholder, faultOf, onChange }: CellsProps) {
  return (
    <>
      {COLUMNS.map((column) => (
        <input
          key={column.key}
          name={column.key}
          aria-label={`${column.name} of ${of}`}
          aria-invalid={faultOf?.(column.key) !== undefined}
          autocomplete="off"
          inputMode={'mode' in column ? column.mode : undefined}
          list={'list' in column ? column.list : undefined}
          placeholder={form[column.key] === undefined ? placeholder : undefined}
          value={form[column.key] ?? ''}
          onInput={({ currentTarget }) => onChange({ [column.key]: currentTarget.value })}
          onKeyDown={stepOn}
        />
      ))}
      <Check
        label=""
        fullLabel={`Mirror ${of}`}
        checked={form.mirror ?? false}
        onChange={(mirror) => onChange({ mirror })}
      />
    </>
  );
}

interface RowProps {
  part: Part;
  index: number;
  ruler: Ruler;
  edits?: Partial<PartForm>;
  attention: Attention;
  current: boolean;
  /** For the whole part, then for each column, with a line for each. */
  faults: string;
  editParts: OpenDraft['editParts'];
  onShow(subject: Subject): void;
}

function Row({ part, index, ruler, edits, attention, current, faults, editParts, onShow }: RowProps) {
  const { id, outline, holes } = part;
  const box = boundsOf(outline);
  const lines = faults.split('\n');
  const faultOf = (key: string): string | undefined =>
    lines[1 + COLUMNS.findIndex((column) => column.key === key)] || undefined;
  const doubts = attention.ofPart(id).length + attention.warningsOfPart(id).length;
  return (
    <li class="part" aria-label={id} aria-current={current}>
      <button type="button" class="opener" aria-label={`Show ${id}`} onClick={() => onShow({ part: id })}>
        <RingsThumbnail rings={[outline, ...holes]} colour={partColour(index)} />
        <strong class="name" title={id}>
          {id}
        </strong>
        <span class="quiet name">
          {ruler.size(lengthOf(box), heightOf(box))}
          {holes.length > 0 && ` · ${counted(holes.length, 'hole')}`}
        </span>
        {doubts > 0 && (
          <span class="badge doubt" title={counted(doubts, 'doubt')}>
            {doubts} ?
          </span>
        )}
      </button>
      <Cells
        of={id}
        form={{ ...partFormOf(part), ...edits }}
        faultOf={faultOf}
        onChange={(change) => editParts([id], change)}
      />
      <Fault text={lines.find(Boolean)} />
    </li>
  );
}

/** Typing in one of 2,000 rows must not redraw the others. */
const StableRow = memo(Row);

interface PartTableProps extends Pick<RowProps, 'attention' | 'onShow'> {
  open: OpenDraft;
  given: Job;
  faults: Faults;
  current?: string;
}

export function PartTable({ open, given, faults, current, attention, onShow }: PartTableProps) {
  const { draft, ruler, editParts, job = given } = open;
  const [sought, setSought] = useState('');
  const words = sought.toLowerCase().split(/\s+/);
  const editsOf = ({ id }: Part): Partial<PartForm> | undefined =>
    Object.hasOwn(draft.parts, id) ? draft.parts[id] : undefined;
  // By the material as it was when the search was typed, so that a row does not vanish while that is edited.
  const [materials, setMaterials] = useState(new Map<string, string | undefined>());
  const rows = [...given.parts.entries()].filter(([, { id }]) =>
    words.every((word) => `${id} ${materials.get(id) ?? ''}`.toLowerCase().includes(word)),
  );
  const forms = rows.map(([, part]) => ({ ...partFormOf(part), ...editsOf(part) }));
  const shared = Object.entries(forms[0] ?? {}).filter(([key, value]) =>
    forms.every((form) => form[key as keyof PartForm] === value),
  );
  const pieces = job.parts.reduce((sum, { quantity }) => sum + (quantity || 0), 0);
  const which = rows.length < given.parts.length ? 'the parts shown' : 'all parts';
  // Not at each key: a change of the list makes the browser lay out every field that offers it.
  const [offered, setOffered] = useState<string[]>([]);
  const offer = (): void => {
    const used = [...new Set(job.parts.flatMap(({ material }) => material ?? []))];
    if (String(used) !== String(offered)) setOffered(used);
  };
  const suggestions = { 'usual-angles': USUAL_ANGLES, 'part-materials': offered };
  return (
    <section class="part-table" onFocusIn={offer}>
      <div class="part head">
        <h2>
          {counted(given.parts.length, 'part')} <span class="quiet">{counted(pieces, 'piece')}</span>
        </h2>
        {[...COLUMNS.map(({ name }) => name), 'Mirror'].map((name) => (
          <span key={name} class="quiet">
            {name}
          </span>
        ))}
        <div class="inline finder">
          <Field
            label=""
            fullLabel="Find parts"
            placeholder="Find by name or material"
            value={sought}
            onChange={(typed) => {
              setSought(typed);
              setMaterials(new Map(job.parts.map(({ id, material }) => [id, material])));
            }}
          />
          <span class="quiet">Set {rows.length < given.parts.length ? `these ${rows.length}` : 'all'}:</span>
        </div>
        <Cells
          of={which}
          form={Object.fromEntries(shared)}
          placeholder="various"
          onChange={(change) =>
            editParts(
              rows.map(([, { id }]) => id),
              change,
            )
          }
        />
      </div>
      {Object.entries(suggestions).map(([id, values]) => (
        <datalist key={id} id={id}>
          {values.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      ))}
      <ul aria-label="Parts">
        {rows.map(([index, part]) => (
          <StableRow
            key={part.id}
            {...{ part, index, ruler, attention, editParts, onShow }}
            edits={editsOf(part)}
            current={part.id === current}
            faults={
              faults.size > 0
                ? ['', ...COLUMNS.map(({ key }) => `:${key}`)]
                    .map((key) => faults.get(`part:${part.id}${key}`))
                    .join('\n')
                    .trimEnd()
                : ''
            }
          />
        ))}
      </ul>
    </section>
  );
}
