// Where files come in, by drop, by choice or from the examples, and are listed with what was wrong with them.
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Units } from '../api.js';
import { api, messageOf } from './client.js';
import { Fault, RemoveButton, Warnings } from './field.js';
import type { Draft } from './use-draft.js';
import { aboutFile, isAboutPart } from './use-reading.js';

const UNITS: Units[] = ['mm', 'cm', 'm', 'in'];

/** Takes files dropped anywhere on the page, and says whether some are being held over it. */
export function useDropping(onFiles: (files: File[]) => void): boolean {
  const [dropping, setDropping] = useState(false);
  useEffect(() => {
    addEventListener('dragover', (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDropping(true);
    });
    addEventListener('dragleave', (event) => event.relatedTarget || setDropping(false));
    addEventListener('drop', (event) => {
      setDropping(false);
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      onFiles([...event.dataTransfer.files]);
    });
  }, []);
  return dropping;
}

interface FilePanelProps {
  draft: Draft;
  examples: string[];
  onExample(files: File[]): void;
}

export function FilePanel({ draft, examples, onExample }: FilePanelProps) {
  const chooser = useRef<HTMLInputElement>(null);
  const [exampleFault, setExampleFault] = useState<string>();
  const { files, refused, job } = draft;
  const warnings = draft.warnings.filter((warning) => !job?.parts.some(({ id }) => isAboutPart(warning, id)));
  const pick = (name: string): void => {
    setExampleFault(undefined);
    api.example(name).then(
      (file) => onExample([file]),
      (error) => setExampleFault(messageOf(error)),
    );
  };
  return (
    <section aria-busy={draft.busy}>
      <h2>Drawings {draft.busy && <span class="quiet">reading…</span>}</h2>
      <button type="button" class={files.length > 0 ? 'drop small' : 'drop'} onClick={() => chooser.current?.click()}>
        <strong>Drop files here, or choose them</strong>
        <span class="quiet">DXF, SVG, a CSV parts list, job JSON or ESICUP XML</span>
      </button>
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          draft.addFiles([...(currentTarget.files ?? [])]);
          currentTarget.value = '';
        }}
      />
      {files.length === 0 && (
        <div class="examples">
          <span class="quiet">Or try an example</span>
          {examples.map((name) => (
            <button type="button" key={name} onClick={() => pick(name)}>
              {name}
            </button>
          ))}
        </div>
      )}
      <ul class="files" aria-label="Files">
        {files.map((file) => (
          <li key={file.name}>
            <span class="name" title={file.name}>
              {file.name}
            </span>
            <RemoveButton label={`Remove ${file.name}`} onClick={() => draft.removeFile(file)} />
            <Fault text={refused.get(file)} />
            <Warnings texts={warnings.flatMap((warning) => aboutFile(warning, file) ?? [])} />
          </li>
        ))}
      </ul>
      <Warnings texts={warnings.filter((warning) => !files.some((file) => aboutFile(warning, file)))} />
      <Fault text={draft.fault ?? exampleFault} />
      {files.some(({ name }) => /\.(dxf|svg)$/i.test(name)) && (
        <label class="inline quiet">
          Units of a drawing that states none
          <select
            value={draft.units ?? ''}
            onChange={({ currentTarget }) => draft.setUnits(UNITS.find((units) => units === currentTarget.value))}
          >
            <option value="">default</option>
            {UNITS.map((units) => (
              <option key={units}>{units}</option>
            ))}
          </select>
        </label>
      )}
    </section>
  );
}
