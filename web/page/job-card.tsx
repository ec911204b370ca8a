// The open job: its figures, its layout, and the buttons that stop, go on and download.
import { useMemo, useState } from 'preact/hooks';
import { counted, measure, percent, summaryOf } from '../../src/formats/outputs/figures.js';
import type { Job } from '../../src/job/job.js';
import type { SolvedResult } from '../../src/job/result.js';
import type { Status } from '../api.js';
import { api, messageOf } from './client.js';
import { Downloads } from './downloads.js';
import { Fault, Warnings } from './field.js';
import { StateBadge } from './job-history.js';
import { layoutScene } from './scene.js';
import { SceneView } from './scene-view.js';

interface OpenJob {
  status: Status;
  job: Job;
  result?: SolvedResult;
}

function clock(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

function Figures({ status, job, result }: OpenJob) {
  const placed = result?.sheets.reduce((sum, { placements }) => sum + placements.length, 0);
  const stock = job.strip
    ? ['Length', result && measure(+result.length.toPrecision(5)), job.units]
    : ['Sheets', result?.sheets.length];
  const figures = [
    ['Density', result && percent(result.density)],
    stock,
    ['Placed', placed, `of ${status.pieces}`],
    ['Elapsed', clock(status.seconds), status.endsAt && `of ${clock(status.endsAt)}`],
  ];
  return (
    <dl class="figures">
      {figures.map(([name, value, rest]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            {value ?? '–'} <small>{rest}</small>
          </dd>
        </div>
      ))}
    </dl>
  );
}

interface JobCardProps extends OpenJob {
  formats: string[];
  /** For how long "keep improving" goes on. */
  seconds?: number;
  onChanged(): void;
}

export function JobCard({ status, job, result, formats, seconds, onChanged }: JobCardProps) {
  const [fault, setFault] = useState<string>();
  const [busy, setBusy] = useState(false);
  const scene = useMemo(() => result && layoutScene(job, result), [job, result]);
  const running = status.state === 'running';
  const act = async (): Promise<void> => {
    if (busy) return;
    setBusy(true);
    setFault(undefined);
    const request = running ? api.stop(status.id) : api.keepImproving(status.id, { time: seconds });
    await request.catch((error) => setFault(messageOf(error)));
    setBusy(false);
    onChanged();
  };
  const unplaced = result?.unplaced.map(({ part, quantity, reason }) => `Not placed: ${quantity} × ${part}: ${reason}`);
  return (
    <section class="card job" aria-label="Open job">
      <div class="summary">
        <div class="title">
          <h2 class="name" title={status.name}>
            {status.name}
          </h2>
          <span role="status">
            <StateBadge state={status.state} />
          </span>
        </div>
        <Figures {...{ status, job, result }} />
        <button type="button" class={running ? 'action stop' : 'action'} aria-disabled={busy} onClick={act}>
          {running ? 'Stop' : result ? 'Keep improving' : 'Try again'}
        </button>
      </div>
      <progress aria-label="Time used" max={status.endsAt} value={running ? status.seconds : 0} />
      <div class="notes">
        <Fault text={fault ?? status.error} />
        <Warnings texts={unplaced} />
      </div>
      {scene && result ? (
        <SceneView scene={scene} label={`Layout: ${summaryOf(job, result)}`} />
      ) : (
        <p class="scene empty quiet">{running ? `Placing ${counted(status.pieces, 'piece')}…` : 'No layout.'}</p>
      )}
      <Downloads id={status.id} job={job} formats={formats} ready={result !== undefined} />
    </section>
  );
}
