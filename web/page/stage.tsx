// The right-hand side: the open job or a preview of the parts, above the chart and the list of jobs.
import { useEffect, useMemo } from 'preact/hooks';
import { percent } from '../../src/formats/outputs/figures.js';
import type { Job } from '../../src/job/job.js';
import type { ServerInfo } from '../api.js';
import { Chart } from './chart.js';
import { Fault } from './field.js';
import { JobCard } from './job-card.js';
import { JobHistory } from './job-history.js';
import { partsScene } from './scene.js';
import { SceneView } from './scene-view.js';
import type { Draft } from './use-draft.js';
import { useJobs } from './use-jobs.js';

function Preview({ job }: { job: Job }) {
  const scene = useMemo(() => partsScene(job), [job]);
  return (
    <section class="card job">
      <div class="summary">
        <h2>The parts, at one scale</h2>
        <span class="quiet">Check their sizes, set the stock, and press Start.</span>
      </div>
      <SceneView scene={scene} label="The parts" />
    </section>
  );
}

function Welcome() {
  return (
    <section class="card job empty">
      <img src="icon.svg" alt="" />
      <h2>Cut more from less</h2>
      <ol>
        <li>Drop your drawings anywhere on this page, or pick an example.</li>
        <li>Set the quantities, and the strip or the sheets to cut from.</li>
        <li>Start, watch the nest tighten, and download it.</li>
      </ol>
    </section>
  );
}

interface StageProps {
  server: ServerInfo;
  draft: Draft;
  openId?: string;
  onOpened(id: string, job: Job): void;
  onClosed(): void;
}

export function Stage({ server, draft, openId, onOpened, onClosed }: StageProps) {
  const [{ list = [], open, missing, fault }, refresh] = useJobs(openId);
  useEffect(() => open && onOpened(open.status.id, open.job), [open?.job]);
  const title = open?.result ? `${percent(open.result.density)} · ${open.status.name} · islenest` : 'islenest';
  useEffect(() => void Object.assign(document, { title }), [title]);
  const lost = openId !== undefined && missing === openId;
  return (
    <main>
      <div class="banners">
        <Fault text={fault && `${fault} Trying again…`} />
        {lost && <Fault text="The server no longer has this job: it was deleted, or the server was restarted." />}
      </div>
      {open ? (
        <JobCard key={openId} {...open} formats={server.formats} seconds={draft.seconds()} onChanged={refresh} />
      ) : openId && !lost ? (
        <p class="card job empty quiet">Opening the job…</p>
      ) : draft.job ? (
        <Preview job={draft.job} />
      ) : (
        <Welcome />
      )}
      <Chart history={open?.result?.history ?? []} seconds={open?.status.seconds ?? 0} endsAt={open?.status.endsAt} />
      <JobHistory list={list} openId={openId} onRemoved={(id) => (id === openId ? onClosed() : refresh())} />
    </main>
  );
}
