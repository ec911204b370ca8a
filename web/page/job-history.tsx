// The list of the server's jobs.
import { useState } from 'preact/hooks';
import { percent } from '../../src/formats/outputs/figures.js';
import type { Status } from '../api.js';
import { api, messageOf } from './client.js';
import { Fault, RemoveButton } from './field.js';
import { addressOf } from './use-jobs.js';

const STATE_NAMES = { running: 'Running', done: 'Done', stopped: 'Stopped', failed: 'Failed' };

export function StateBadge({ state }: Pick<Status, 'state'>) {
  return <span class={`badge ${state}`}>{STATE_NAMES[state]}</span>;
}

const TIME_OF_DAY = new Intl.DateTimeFormat(undefined, { hour: '2-digit', minute: '2-digit' });

interface JobHistoryProps {
  list: Status[];
  openId?: string;
  onRemoved(id: string): void;
}

export function JobHistory({ list, openId, onRemoved }: JobHistoryProps) {
  const [fault, setFault] = useState<string>();
  const remove = ({ id, name }: Status): void => {
    if (!confirm(`Delete "${name}" and its layout?`)) return;
    setFault(undefined);
    api.remove(id).then(
      () => onRemoved(id),
      (error) => setFault(messageOf(error)),
    );
  };
  return (
    <nav class="card history" aria-label="Jobs">
      <h2>Jobs</h2>
      <Fault text={fault} />
      {list.length === 0 && <p class="quiet">The jobs you start are listed here.</p>}
      <ul>
        {list.map((status) => (
          <li key={status.id}>
            <a href={addressOf(status.id)} aria-current={status.id === openId}>
              <time class="quiet" dateTime={status.createdAt} title={new Date(status.createdAt).toLocaleString()}>
                {TIME_OF_DAY.format(new Date(status.createdAt))}
              </time>
              <span class="name">{status.name}</span>
              <span>{status.density > 0 && percent(status.density)}</span>
              <StateBadge state={status.state} />
            </a>
            <RemoveButton label={`Delete ${status.name}`} onClick={() => remove(status)} />
          </li>
        ))}
      </ul>
    </nav>
  );
}
