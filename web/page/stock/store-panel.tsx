// The stock that the server remembers, to be used in this job with one click.
import { useContext, useState } from 'preact/hooks';
import { boundsOf, heightOf, lengthOf } from '../../../src/geometry/ring.js';
import { sheetOutline } from '../../../src/job/stock.js';
import type { StockChange, StockItem } from '../../api.js';
import { RingsThumbnail } from '../canvas/thumbnail.js';
import { prefer, preference } from '../draft/browser-store.js';
import type { OpenDraft } from '../draft/use-draft.js';
import { LengthField, RemoveButton } from '../field.js';
import { type Length, RulerContext } from '../lengths.js';
import { isOffcut, isRoll, withRoll, withSheets } from './store.js';

export const STOCK_COLOUR = '#fff';

function LeastOffcut() {
  const blank = { typed: '', mm: 1 };
  const [sides, setSides] = useState(preference<Length[]>('leastOffcut') ?? [blank, blank]);
  return (
    <div class="row">
      {['Least offcut: length', 'and width'].map((label, i) => (
        <LengthField
          key={label}
          label={label}
          placeholder="a tenth of the sheet"
          value={sides[i]}
          onChange={(side) => {
            setSides(sides.with(i, side));
            prefer('leastOffcut', sides.with(i, side));
          }}
        />
      ))}
    </div>
  );
}

interface StorePanelProps {
  open: OpenDraft;
  items?: StockItem[];
  onChange(change: StockChange): void;
}

export function StorePanel({ open: { form, job, edit }, items, onChange }: StorePanelProps) {
  const ruler = useContext(RulerContext);
  const wanted = new Set(job?.parts.map(({ material }) => material));
  const suits = ({ material }: StockItem): number => Number(!material || wanted.has(material));
  const offcuts = items?.filter((item) => isOffcut(item) && suits(item) && item.quantity !== 0) ?? [];
  return (
    <section class="card store">
      <div class="heading">
        <h2>The store</h2>
        {offcuts.length > 1 && (
          <button type="button" class="link" onClick={() => edit(withSheets(form, offcuts))}>
            Use all {offcuts.length} offcuts that suit
          </button>
        )}
      </div>
      <p class="quiet">
        {items?.length === 0
          ? 'Sheets and rolls are remembered here once a job has used them, and offcuts once it is booked as cut.'
          : 'Kept on the server, for every job.'}
      </p>
      <ul aria-label="The store">
        {items
          ?.toSorted((a, b) => suits(b) - suits(a) || Number(isOffcut(a)) - Number(isOffcut(b)))
          .map((item) => {
            const { id, width = 0, material, quantity, cost, defects = [] } = item;
            const ring = sheetOutline(isRoll(item) ? { length: 3 * width, width } : item);
            const box = boundsOf(ring);
            const size = isRoll(item)
              ? `Roll, ${ruler.figure(width, 1)} ${ruler.unit ?? ''} wide`
              : ruler.size(lengthOf(box), heightOf(box), 1);
            const used = form.stock === 'sheets' && job?.sheets?.some((sheet) => sheet.id === id);
            const facts = [
              quantity !== undefined && `${quantity} in store`,
              cost ? `costs ${cost}` : '',
              isOffcut(item) && id,
            ];
            return (
              <li key={id} aria-label={id}>
                <RingsThumbnail rings={[ring, ...defects]} colour={STOCK_COLOUR} />
                <div>
                  <div class="name">{[size, material].filter(Boolean).join(' · ')}</div>
                  <div class="quiet name">{facts.filter(Boolean).join(' · ')}</div>
                </div>
                <button
                  type="button"
                  aria-label={`Use ${id}`}
                  disabled={used || quantity === 0}
                  onClick={() => edit(isRoll(item) ? withRoll(item) : withSheets(form, [item]))}
                >
                  {used ? 'In use' : 'Use'}
                </button>
                <RemoveButton
                  label={`Forget ${id}`}
                  onClick={() => confirm(`Remove "${id}" from the store?`) && onChange({ remove: [id] })}
                />
              </li>
            );
          })}
      </ul>
      <LeastOffcut />
    </section>
  );
}
