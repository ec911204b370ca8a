// The buttons and fields for editing by hand. Each has its key.

import { useContext, useMemo } from 'preact/hooks';
import { measure } from '../../../src/formats/outputs/figures.js';
import { normalAngle } from '../../../src/geometry/pose.js';
import { labelName } from '../../../src/job/directions.js';
import type { Job } from '../../../src/job/job.js';
import type { Placement } from '../../../src/job/result.js';
import { Entry } from '../field.js';
import { numberOf, RulerContext } from '../lengths.js';
import { partOf, shifted, solidMaker } from './clashes.js';
import { freshSheets } from './hand-edit.js';
import { DIRECTIONS, type Tools } from './tools.js';
import type { HandEdit } from './use-hand-edit.js';

const ARROWS = ['←', '↓', '↑', '→'];

/** A click leaves the keys with the layout. */
function Tool({
  label,
  name,
  keys,
  onClick,
}: {
  label: string;
  name?: string;
  keys: string;
  onClick?: false | (() => void);
}) {
  return (
    <button
      type="button"
      aria-label={name}
      title={`${name ?? label} (${keys})`}
      disabled={!onClick}
      onMouseDown={(event) => event.preventDefault()}
      onClick={onClick || undefined}
    >
      {label}
    </button>
  );
}

interface EditBarProps {
  job: Job;
  hand: HandEdit;
  tools: Tools;
}

function HeldTools({ job, hand: { board }, tools, held }: EditBarProps & { held: Placement }) {
  const ruler = useContext(RulerContext);
  const part = partOf(job, held);
  const [left, bottom] = solidMaker(job)(held).placed.box;
  const others = useMemo(
    () => (job.strip ? [] : tools.patterns().filter(({ sheets }) => !sheets.includes(board.sheet))),
    [board.sheets, board.sheet],
  );
  const targets = [
    ...others.map(({ number, sheets }) => ({ name: `pattern ${number}`, onto: sheets[0] })),
    ...freshSheets(job, board.sheets, part).map((onto) => ({ name: `a new sheet, ${onto.stock}`, onto })),
  ];
  const length = (typed: string): number => ruler.value(ruler.typed(typed));
  const next = tools.angleAfter(1);
  return (
    <>
      <strong class="name" title={labelName(part)} aria-live="polite">
        {labelName(part)}
      </strong>
      <Entry
        label="x"
        value={ruler.figure(left)}
        onEnter={(typed) => typed && tools.put(shifted(held, [length(typed) - left, 0]))}
      />
      <Entry
        label="y"
        value={ruler.figure(bottom)}
        onEnter={(typed) => typed && tools.put(shifted(held, [0, length(typed) - bottom]))}
      />
      {part.rotations === 'any' && (
        <Entry
          label="∠"
          value={measure(held.rotation)}
          onEnter={(typed) => typed && tools.turnTo(normalAngle(numberOf(typed)))}
        />
      )}
      <Tool label="Turn" keys="R; back with Shift" onClick={next !== undefined && (() => tools.turnTo(next))} />
      <Tool label="Flip" keys="F" onClick={part.mirror && (() => tools.flip())} />
      <span class="joined">
        {Object.entries(DIRECTIONS).map(([key, direction], i) => (
          <Tool
            key={key}
            label={ARROWS[i]}
            name={`Slide ${key.slice(5).toLowerCase()} to contact`}
            keys={`Shift+${ARROWS[i]}`}
            onClick={direction && (() => tools.slide(direction))}
          />
        ))}
      </span>
      <Tool label={held.pinned ? 'Unpin' : 'Pin'} keys="P" onClick={() => tools.pin()} />
      <Tool label="Take off" keys="Delete" onClick={() => tools.takeOff()} />
      {targets.length > 0 && (
        <select
          aria-label="Move to"
          value=""
          onChange={({ currentTarget }) => tools.moveTo(targets[Number(currentTarget.value)].onto)}
        >
          <option value="" disabled>
            Move to…
          </option>
          {targets.map(({ name }, i) => (
            <option key={name} value={i}>
              {name}
            </option>
          ))}
        </select>
      )}
    </>
  );
}

export function EditBar({ job, hand, tools }: EditBarProps) {
  return (
    <div class="edit-bar" role="toolbar" aria-label="Edit by hand">
      {tools.held ? (
        <HeldTools {...{ job, hand, tools }} held={tools.held} />
      ) : (
        <>
          <span class="quiet">
            Drag a piece, or take the next with N and move it with the arrows. Shift and a drag pans.
          </span>
          <Tool label={tools.pinned ? 'Unpin all here' : 'Pin all here'} keys="P" onClick={() => tools.pin()} />
        </>
      )}
      <span class="joined last">
        <Tool label="Undo" keys="Ctrl+Z" onClick={hand.undo} />
        <Tool label="Redo" keys="Ctrl+Y" onClick={hand.redo} />
      </span>
    </div>
  );
}
