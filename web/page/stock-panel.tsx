// The strip or the sheets, with spacing and margin.
import { counted } from '../../src/formats/outputs/figures.js';
import { Fault, Field, RemoveButton } from './field.js';
import { BLANK_SHEET, type SheetForm } from './form.js';
import type { Draft } from './use-draft.js';

function Sheets({ draft }: { draft: Draft }) {
  const { sheets } = draft.form;
  const priced = sheets.some(({ given }) => given?.cost !== undefined);
  return (
    <div class="sheets">
      {sheets.map((sheet, row) => {
        const field = (name: keyof Omit<SheetForm, 'given'>, label: string, unit?: string, placeholder?: string) => (
          <Field
            {...{ label, unit, placeholder }}
            fullLabel={`${label} of sheet ${row + 1}`}
            type="number"
            value={sheet[name]}
            fault={draft.faults.get(`sheet:${row}:${name}`)}
            onChange={(value) => draft.edit({ sheets: sheets.with(row, { ...sheet, [name]: value }) })}
          />
        );
        const { id, outline, defects = [] } = sheet.given ?? {};
        return (
          <div class="row" key={row}>
            {outline ? (
              <span class="remnant name" title={id}>
                Remnant {id}
                {defects.length > 0 && `, ${counted(defects.length, 'defect')}`}
              </span>
            ) : (
              <>
                {field('length', 'Length', draft.job?.units)}
                {field('width', 'Width', draft.job?.units)}
              </>
            )}
            {field('quantity', 'Count', undefined, 'any')}
            {priced && field('cost', 'Cost')}
            {sheets.length > 1 && (
              <RemoveButton
                label={`Remove sheet ${row + 1}`}
                onClick={() => draft.edit({ sheets: sheets.toSpliced(row, 1) })}
              />
            )}
          </div>
        );
      })}
      <Fault text={draft.faults.get('sheets')} />
      <button type="button" class="link" onClick={() => draft.edit({ sheets: [...sheets, BLANK_SHEET] })}>
        Add a sheet size
      </button>
    </div>
  );
}

export function StockPanel({ draft }: { draft: Draft }) {
  const { form, faults, edit, job } = draft;
  const length = (name: 'width' | 'spacing' | 'margin', label: string) => (
    <Field
      label={label}
      unit={job?.units}
      type="number"
      value={form[name]}
      fault={faults.get(name)}
      onChange={(value) => edit({ [name]: value })}
    />
  );
  return (
    <>
      <div class="heading">
        <h2>Stock</h2>
        <div class="switch" role="radiogroup" aria-label="Kind of stock">
          {(['strip', 'sheets'] as const).map((stock) => (
            <label key={stock}>
              <input type="radio" name="stock" checked={form.stock === stock} onChange={() => edit({ stock })} />
              {stock === 'strip' ? 'Strip' : 'Sheets'}
            </label>
          ))}
        </div>
      </div>
      {form.stock === 'sheets' && <Sheets draft={draft} />}
      <div class="row">
        {form.stock === 'strip' && length('width', 'Strip width')}
        {length('spacing', 'Spacing')}
        {length('margin', 'Margin')}
      </div>
    </>
  );
}
