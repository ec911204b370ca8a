// The whole page: the job being set up on the left, the open job on the right.
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Job } from '../../src/job/job.js';
import type { ServerInfo } from '../api.js';
import { api, messageOf } from './client.js';
import { jobFile } from './downloads.js';
import { Fault, Field } from './field.js';
import { FilePanel, useDropping } from './file-panel.js';
import { placeOf } from './form.js';
import { PartList } from './part-list.js';
import { Stage } from './stage.js';
import { StockPanel } from './stock-panel.js';
import { useDraft } from './use-draft.js';
import { useOpenId } from './use-jobs.js';

export function App({ server }: { server: ServerInfo }) {
  const draft = useDraft(server.maxUploadBytes);
  const [openId, open] = useOpenId();
  const [starting, setStarting] = useState(false);
  const [attempts, setAttempts] = useState(0);
  /** The job whose settings the draft holds. */
  const draftOf = useRef<string>();
  const dropping = useDropping(draft.addFiles);
  const { job, form, faults } = draft;

  useEffect(() => {
    const fault = document.querySelector('.setup [aria-invalid="true"]') ?? document.querySelector('.setup .fault');
    if (attempts === 0 || !(fault instanceof HTMLElement)) return;
    fault.scrollIntoView({ block: 'center' });
    fault.focus();
  }, [attempts]);

  const startOver = (files: File[]): void => {
    draftOf.current = undefined;
    draft.startOver(files);
    open(undefined);
  };
  const adopt = (id: string, opened: Job): void => {
    if (draftOf.current === id) return;
    draftOf.current = id;
    draft.startOver([jobFile(opened)]);
  };
  const start = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (!job || starting || draft.busy) return;
    const submission = draft.submission();
    setStarting(true);
    try {
      if (!submission) return setAttempts(attempts + 1);
      draftOf.current = (await api.start(submission)).id;
      open(draftOf.current);
      // On a narrow screen the layout is below the fold.
      document.querySelector('main')?.scrollIntoView();
    } catch (error) {
      draft.refuse(placeOf(messageOf(error), job), messageOf(error));
      setAttempts(attempts + 1);
    } finally {
      setStarting(false);
    }
  };

  return (
    <div class={dropping ? 'app dropping' : 'app'}>
      <header>
        <h1 class="brand">
          <img src="icon.svg" alt="" /> islenest
        </h1>
        <span class="quiet">
          {server.version} · {server.engine === 'cluster' ? 'on a cluster' : 'on local threads'}
        </span>
        <a href="api/openapi.json">API</a>
        <button type="button" onClick={() => startOver([])}>
          New job
        </button>
      </header>
      <form class="setup" aria-label="Set up a job" onSubmit={start}>
        <div class="scroller">
          <FilePanel draft={draft} examples={server.examples} onExample={startOver} />
          {job && <PartList draft={draft} job={job} />}
        </div>
        <footer>
          <StockPanel draft={draft} />
          <div class="row">
            <Field
              label="Time"
              unit="s"
              type="number"
              value={form.time}
              fault={faults.get('time')}
              onChange={(time) => draft.edit({ time })}
            />
            <button type="submit" class="primary start" disabled={!job} aria-disabled={starting || draft.busy}>
              Start
            </button>
          </div>
          <Fault text={faults.get('job')} />
        </footer>
      </form>
      <Stage server={server} draft={draft} openId={openId} onOpened={adopt} onClosed={() => open(undefined)} />
    </div>
  );
}
