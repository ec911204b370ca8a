// The buttons that save a job's result in each format, and the job itself.
import { useState } from 'preact/hooks';
import type { Job } from '../../src/job/job.js';
import { api, messageOf } from './client.js';
import { Fault } from './field.js';

const FORMAT_NAMES: Record<string, string | undefined> = { 'chart.svg': 'Chart', 'preview.svg': 'Preview' };
/** The browser reads the file after the click has returned. */
const KEEP_MILLISECONDS = 60_000;

export const jobFile = (job: Job): File => new File([JSON.stringify(job)], `${job.name || 'job'}.json`);

function save(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

interface DownloadsProps {
  id: string;
  job: Job;
  formats: string[];
  ready: boolean;
}

export function Downloads({ id, job, formats, ready }: DownloadsProps) {
  const [fault, setFault] = useState<string>();
  const download = (format: string): void => {
    setFault(undefined);
    api.download(id, format).then(save, (error) => setFault(messageOf(error)));
  };
  const layoutsFirst = formats.toSorted((a, b) => Number(a in FORMAT_NAMES) - Number(b in FORMAT_NAMES));
  return (
    <div class="downloads">
      <span class="quiet">Download</span>
      {layoutsFirst.map((format) => {
        const name = FORMAT_NAMES[format] ?? format.toUpperCase();
        return (
          <button
            type="button"
            key={format}
            aria-label={`Download ${name}`}
            disabled={!ready}
            onClick={() => download(format)}
          >
            {name}
          </button>
        );
      })}
      <button
        type="button"
        class="link"
        title="The parts and settings, to drop here again"
        onClick={() => save(jobFile(job))}
      >
        Save the job
      </button>
      <Fault text={fault} />
    </div>
  );
}
