// Inputs, and the notes that stand beside them.
import { useId } from 'preact/hooks';

export function Fault({ text, id }: { text?: string; id?: string }) {
  return text ? (
    <p class="note fault" role="alert" id={id}>
      {text}
    </p>
  ) : null;
}

export function Warnings({ texts = [] }: { texts?: string[] }) {
  return (
    <>
      {[...new Set(texts)].map((text) => (
        <p class="note warning" key={text}>
          {text}
        </p>
      ))}
    </>
  );
}

interface FieldProps {
  label: string;
  /** The label for a screen reader, where the visible one relies on its row. */
  fullLabel?: string;
  value: string;
  onChange(value: string): void;
  fault?: string;
  unit?: string;
  placeholder?: string;
  type?: 'number' | 'password';
  /** The id of a list of suggestions. */
  list?: string;
}

export function Field({ label, fullLabel, value, onChange, fault, unit, placeholder, type, list }: FieldProps) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="control">
        <input
          id={id}
          {...(type === 'password' ? { type } : { list })}
          inputMode={type === 'number' ? 'decimal' : undefined}
          autocomplete="off"
          value={value}
          placeholder={placeholder}
          aria-label={fullLabel}
          aria-invalid={fault !== undefined}
          aria-describedby={fault && `${id}-fault`}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
        {unit && <span class="unit">{unit}</span>}
      </div>
      <Fault text={fault} id={`${id}-fault`} />
    </div>
  );
}

export function RemoveButton({ label, onClick }: { label: string; onClick(): void }) {
  return (
    <button type="button" class="icon" aria-label={label} title={label} onClick={onClick}>
      ×
    </button>
  );
}
