// The choices for stripes, checks and folds: of the fabric, and of one piece.
import { useState } from 'preact/hooks';
import { type GivenFabric, givenFabric, ownFabric } from '../../../src/formats/jobs/fabric-stock.js';
import { textOfMatch } from '../../../src/formats/jobs/match-text.js';
import { splitSides } from '../../../src/formats/text/lengths.js';
import type { Point } from '../../../src/geometry/ring.js';
import { fabricOf } from '../../../src/job/fabric.js';
import type { Job, Part } from '../../../src/job/job.js';
import type { ReadChoices } from '../../api.js';
import type { OpenDraft } from '../draft/use-draft.js';
import { Entry, Switch } from '../field.js';
import { numberOf, type Ruler } from '../lengths.js';

type Given = string | number;

const FOLDS: [number, string][] = [
  [0, 'Open'],
  [1, 'Folded'],
  [2, 'Tubular'],
];
const MATCHINGS: [ReadChoices['match'], string][] = [
  ['fabric', 'To the fabric'],
  ['garment', 'Within each garment'],
];
const WAYS = ['along', 'across'];

const chooser =
  ({ change }: OpenDraft) =>
  (chosen: ReadChoices): void =>
    change((held) => ({ choices: { ...held.choices, ...chosen } }));

/** Without a value, the entry goes. */
function withEntry<Value>(all: Record<string, Value> | undefined, name: string, value?: Value) {
  const entries = Object.entries({ ...all, [name]: value }).filter(([, each]) => each !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as Record<string, Value>) : undefined;
}

const statesRepeat = (job?: Job): boolean =>
  [job?.strip, ...(job?.strip?.fabrics ?? job?.sheets ?? [])].some((stock) => stock?.repeat);

/** What must go with the last repeat, as it would be refused on plain fabric. */
function unmatched({ fabrics = {} }: ReadChoices): ReadChoices {
  const folded = Object.entries(fabrics).flatMap(([name, { folds }]) =>
    folds === undefined ? [] : [[name, { folds }]],
  );
  const none = { repeatOrigin: undefined, matchTolerance: undefined, match: undefined, matchPoint: undefined };
  return { ...none, fabrics: folded.length > 0 ? Object.fromEntries(folded) : undefined };
}

interface LengthProps {
  ruler: Ruler;
  label: string;
  /** With its unit, or in the job's. */
  value?: Given;
  placeholder?: string;
  onEnter(length?: string): void;
}

function LengthEntry({ ruler, value, onEnter, placeholder = '0', label }: LengthProps) {
  const length = ruler.value({ typed: String(value ?? ''), mm: ruler.jobMm });
  const withUnit = (typed: string): string => (ruler.known && numberOf(typed) >= 0 ? typed + ruler.unit : typed);
  return (
    <Entry
      {...{ label, placeholder }}
      unit={ruler.unit}
      value={Number.isNaN(length) ? '' : ruler.figure(length)}
      onEnter={(typed) => onEnter(typed ? withUnit(typed) : undefined)}
    />
  );
}

/** The folds and the pattern of one fabric, or of all that have none of their own. */
export function FabricChoices({ open }: { open: OpenDraft }) {
  const [{ ruler, read }, chosen, chooseAll] = [open, open.draft.choices, chooser(open)];
  const [picked, pick] = useState('');
  const [materials, special] = [
    read.job?.parts.flatMap(({ material }) => material ?? []) ?? [],
    Object.keys(chosen.fabrics ?? {}),
  ];
  const fabrics = [...new Set([...materials, ...special])];
  const material = fabrics.includes(picked) ? picked : undefined;
  const [given, own] = [givenFabric(chosen, material), fabricOf(read.job?.strip, material)];
  const repeat = given.repeat ?? (own.repeat && [own.repeat.x ?? 0, own.repeat.y ?? 0]);
  const origin = given.repeatOrigin ?? own.repeat?.origin;
  const isPlain = (pair: Given[] = []): boolean =>
    pair.every((side) => ruler.value({ typed: String(side), mm: 1 }) === 0);
  const choose = (more: ReadChoices): void => {
    const all = { ...chosen, ...more };
    const isPatterned = [all, ...Object.values(all.fabrics ?? {})].some((each) => !isPlain(each.repeat));
    chooseAll(isPatterned || statesRepeat(read.job) ? more : { ...more, ...unmatched(all) });
  };
  const withOwn = (fabric?: GivenFabric): ReadChoices => ({ fabrics: withEntry(chosen.fabrics, picked, fabric) });
  const set = (fabric: GivenFabric): void =>
    choose(material ? withOwn({ ...ownFabric(chosen, material), ...fabric }) : fabric);
  const setFolds = (folds: number): void => {
    if (material) set({ folds });
    else choose({ folds: folds || (own.folds ? 0 : undefined), ...(folds > 0 && { spread: undefined }) });
  };
  const setRepeat = (pair: Given[]): void => set({ repeat: isPlain(pair) && !material ? undefined : pair });
  const withSide = (pair: Given[] = [0, 0], axis: number, length?: string): Given[] => pair.with(axis, length ?? 0);
  return (
    <>
      {(fabrics.length > 1 || special.length > 0) && (
        <select
          aria-label="Fabric to set"
          value={material ?? ''}
          onChange={({ currentTarget }) => pick(currentTarget.value)}
        >
          <option value="">{special.length > 0 ? 'All other fabrics' : 'All fabrics'}</option>
          {fabrics.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      )}
      <Switch label="Folds" value={given.folds ?? own.folds ?? 0} choices={FOLDS} onChange={setFolds} />
      <div class="lengths" key={material}>
        {WAYS.map((way, axis) => (
          <LengthEntry
            key={way}
            ruler={ruler}
            label={`Repeat ${way}`}
            value={repeat?.[axis] || undefined}
            onEnter={(length) => setRepeat(withSide(repeat, axis, length))}
          />
        ))}
        {!isPlain(repeat) && (
          <>
            {WAYS.map((way, axis) => (
              <LengthEntry
                key={way}
                ruler={ruler}
                label={`First stripe ${way}`}
                value={origin?.[axis] || undefined}
                onEnter={(length) => set({ repeatOrigin: withSide(origin, axis, length) })}
              />
            ))}
            <LengthEntry
              ruler={ruler}
              label="Tolerance"
              value={given.matchTolerance ?? own.repeat?.tolerance}
              onEnter={(matchTolerance) => set({ matchTolerance })}
            />
            {read.garments.length > 0 && (
              <Switch
                label="Match"
                value={chosen.match ?? 'fabric'}
                choices={MATCHINGS}
                onChange={(match) => choose({ match })}
              />
            )}
          </>
        )}
      </div>
      {special.map((name) => (
        <button
          key={name}
          type="button"
          class="link"
          onClick={() => choose({ fabrics: withEntry(chosen.fabrics, name) })}
        >
          Reset the folds and stripes of {name}
        </button>
      ))}
      {(chosen.matchPoint || chosen.pieceSpacing) && (
        <button type="button" class="link" onClick={() => choose({ matchPoint: undefined, pieceSpacing: undefined })}>
          Reset the pieces' match points and spacings
        </button>
      )}
    </>
  );
}

const nameOf = ({ garment, id }: Part): string => garment?.piece ?? id;
const pointOf = ({ draft }: OpenDraft, part: Part): string | undefined =>
  new Map(Object.entries(draft.choices.matchPoint ?? {})).get(nameOf(part));
const setPoint = (open: OpenDraft, part: Part, text?: string): void =>
  chooser(open)({ matchPoint: withEntry(open.draft.choices.matchPoint, nameOf(part), text) });

function isOnPattern({ draft, read }: OpenDraft, { material }: Part): boolean {
  const { repeat } = givenFabric(draft.choices, material);
  return repeat ? repeat.some((side) => side !== 0) : Boolean(fabricOf(read.job?.strip, material).repeat);
}

/** What a click on the part does, at a point in its own coordinates. Nothing until the user asks to set one. */
export function matchPointPicker(open: OpenDraft, part: Part): ((at: Point) => void) | undefined {
  if (!isOnPattern(open, part) || (pointOf(open, part) ?? 'none') === 'none') return undefined;
  return (at) => {
    const text = textOfMatch(at, part);
    if (text) setPoint(open, part, text);
  };
}

/** They hold for the piece in every size and hand, so its match point is given in shares of its box. */
export function PieceChoices({ open, part }: { open: OpenDraft; part: Part }) {
  const [{ ruler, read }, chosen, choose] = [open, open.draft.choices, chooser(open)];
  const hasRepeat = isOnPattern(open, part);
  if (!(part.garment || hasRepeat || part.spacing) || !read.job?.parts.some(({ id }) => id === part.id)) return null;
  const point = pointOf(open, part);
  const middle = ['50%', part.onFold ? '0%' : '50%'];
  const shares = point && point !== 'none' ? splitSides(point) : undefined;
  const shareOf = (typed: string): string => `${Math.min(Math.max(numberOf(typed) || 0, 0), 100)}%`;
  const source = shares ? 'set' : point ? 'none' : 'file';
  const sources = { file: undefined, set: middle.join('x'), none: 'none' };
  return (
    <div class="inline wrapping">
      {hasRepeat && (
        <Switch<keyof typeof sources>
          label="Match point"
          value={source}
          choices={[
            ['file', "The file's match point"],
            ['set', 'Set one'],
            ['none', 'Not matched'],
          ]}
          onChange={(to) => setPoint(open, part, sources[to])}
        />
      )}
      {hasRepeat && shares && <span class="quiet">Click on the piece, or type:</span>}
      {hasRepeat &&
        shares?.map((share, axis) => (
          <Entry
            key={WAYS[axis]}
            label={`Match point ${WAYS[axis]}`}
            unit="%"
            value={share.slice(0, -1)}
            onEnter={(typed) => setPoint(open, part, shares.with(axis, shareOf(typed)).join('x'))}
          />
        ))}
      <LengthEntry
        ruler={ruler}
        label="Own spacing"
        placeholder="none"
        value={part.spacing}
        onEnter={(length) => choose({ pieceSpacing: withEntry(chosen.pieceSpacing, nameOf(part), length) })}
      />
    </div>
  );
}
