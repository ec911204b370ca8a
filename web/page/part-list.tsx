// The parts, each with its picture, its true size, its warnings and its settings.
import { memo } from 'preact/compat';
import { useMemo } from 'preact/hooks';
import { counted, measure } from '../../src/formats/outputs/figures.js';
import { partColour } from '../../src/formats/outputs/layout-svg.js';
import { boundsOf, grownBox, heightOf, lengthOf } from '../../src/geometry/ring.js';
import type { Job, Part } from '../../src/job/job.js';
import { Fault, Field, Warnings } from './field.js';
import { type PartForm, partFormOf } from './form.js';
import { pathData } from './scene.js';
import type { Draft } from './use-draft.js';
import { isAboutPart } from './use-reading.js';

const USUAL_ANGLES = ['0', '0, 180', '0, 90, 180, 270', 'any'];

interface RowProps {
  part: Part;
  index: number;
  units?: string;
  edited?: PartForm;
  warnings?: string[];
  faults: { whole?: string; quantity?: string; angles?: string };
  editParts: Draft['editParts'];
}

function Row({ part, index, units, edited, warnings, faults, editParts }: RowProps) {
  const { id, outline, holes } = part;
  const form = edited ?? partFormOf(part);
  const edit = (change: Partial<PartForm>): void => editParts([[id, { ...form, ...change }]]);
  const box = boundsOf(outline);
  const frame = grownBox(box, Math.max(lengthOf(box), heightOf(box)) / 20);
  const size = (value: number): string => measure(+value.toPrecision(5));
  return (
    <li class="part" aria-label={id}>
      <svg viewBox={`${frame.minX} ${-frame.maxY} ${lengthOf(frame)} ${heightOf(frame)}`} aria-hidden="true">
        <path d={pathData([outline, ...holes])} fill={partColour(index)} transform="scale(1 -1)" />
      </svg>
      <div class="title">
        <strong class="name" title={id}>
          {id}
        </strong>
        <span class="quiet">
          {size(lengthOf(box))} × {size(heightOf(box))} {units}
          {holes.length > 0 && ` · ${counted(holes.length, 'hole')}`}
        </span>
      </div>
      <div class="settings">
        <Field
          label="Qty"
          fullLabel={`Quantity of ${id}`}
          type="number"
          value={form.quantity}
          fault={faults.quantity}
          onChange={(quantity) => edit({ quantity })}
        />
        <Field
          label="Angles"
          fullLabel={`Angles of ${id}`}
          list="usual-angles"
          value={form.angles}
          fault={faults.angles}
          onChange={(angles) => edit({ angles })}
        />
        <label class="inline">
          <input
            type="checkbox"
            aria-label={`Mirror ${id}`}
            checked={form.mirror}
            onChange={({ currentTarget }) => edit({ mirror: currentTarget.checked })}
          />
          Mirror
        </label>
      </div>
      <Fault text={faults.whole} />
      <Warnings texts={warnings} />
    </li>
  );
}

/** Typing in one of 2,000 rows must not redraw the others. */
const StableRow = memo(
  Row,
  (a, b) =>
    a.part === b.part &&
    a.edited === b.edited &&
    Object.values(a.faults).join('\n') === Object.values(b.faults).join('\n'),
);

export function PartList({ draft, job }: { draft: Draft; job: Job }) {
  const { form, faults, editParts } = draft;
  const warnings = useMemo(
    () => job.parts.map(({ id }) => draft.warnings.filter((warning) => isAboutPart(warning, id))),
    [job, draft.warnings],
  );
  const formFor = (part: Part): PartForm => form.parts.get(part.id) ?? partFormOf(part);
  const pieces = job.parts.reduce((sum, part) => sum + (Number(formFor(part).quantity) || 0), 0);
  const [shared, ...others] = new Set(job.parts.map((part) => formFor(part).angles));
  return (
    <section>
      <h2>
        Parts <span class="quiet">{counted(pieces, 'piece')}</span>
        <select
          aria-label="Angles of all parts"
          value={others.length === 0 && USUAL_ANGLES.includes(shared) ? shared : ''}
          onChange={({ currentTarget }) =>
            editParts(job.parts.map((part) => [part.id, { ...formFor(part), angles: currentTarget.value }]))
          }
        >
          <option value="" disabled>
            Angles for all…
          </option>
          {USUAL_ANGLES.map((angles) => (
            <option key={angles} value={angles}>
              All: {angles}
            </option>
          ))}
        </select>
      </h2>
      <datalist id="usual-angles">
        {USUAL_ANGLES.map((angles) => (
          <option key={angles} value={angles} />
        ))}
      </datalist>
      <ul aria-label="Parts">
        {job.parts.map((part, index) => (
          <StableRow
            key={part.id}
            {...{ part, index, editParts }}
            units={job.units}
            edited={form.parts.get(part.id)}
            warnings={warnings[index]}
            faults={{
              whole: faults.get(`part:${part.id}`),
              quantity: faults.get(`part:${part.id}:quantity`),
              angles: faults.get(`part:${part.id}:angles`),
            }}
          />
        ))}
      </ul>
    </section>
  );
}
