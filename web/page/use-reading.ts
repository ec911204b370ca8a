// Has the server read the chosen files, and sets aside those it refuses, so that one bad file spoils no other.
import { useEffect, useState } from 'preact/hooks';
import { printable, quoted } from '../../src/job/errors.js';
import type { Job } from '../../src/job/job.js';
import type { Units } from '../api.js';
import { api, messageOf } from './client.js';

export interface FilesRead {
  job?: Job;
  warnings: string[];
  refused: Map<File, string>;
  /** What went wrong with the files as a whole. */
  fault?: string;
}

/** The rest of a message that begins with this file's name. */
export function aboutFile(message: string, { name }: File): string | undefined {
  // A browser's form escapes these three in a file's name, and a server may leave them so.
  const spellings = [name, name.replace(/["\r\n]/g, encodeURIComponent)].map((each) => `${printable(each)}: `);
  const prefix = spellings.find((each) => message.startsWith(each));
  return prefix && message.slice(prefix.length);
}

export const isAboutPart = (message: string, id: string): boolean =>
  ['part', 'piece'].some((noun) => message.includes(`${noun} ${quoted(id)}`));

/** The readers word their advice for the command line. */
const withoutFlags = (warning: string): string => warning.replace(/ \(--[^)]*\)$/, '').replace('so --units', 'so');

async function readAll(files: File[], units: Units | undefined, maxBytes: number): Promise<FilesRead> {
  const refused = new Map<File, string>();
  let room = maxBytes;
  for (const file of files) {
    if (file.size > room) refused.set(file, `over the server's upload limit of ${maxBytes / 2 ** 20} MiB in all`);
    else if (
      await file
        .slice(0, 1)
        .arrayBuffer()
        .catch(() => undefined)
    )
      room -= file.size;
    else refused.set(file, 'it is a folder, or it has changed on disk: add it again');
  }
  for (;;) {
    const sound = files.filter((file) => !refused.has(file));
    if (sound.length === 0) return { warnings: [], refused };
    try {
      const { job, warnings } = await api.read(sound, units);
      return { job, warnings: warnings.map(withoutFlags), refused };
    } catch (error) {
      const fault = messageOf(error);
      const culprit = sound.find((file) => aboutFile(fault, file));
      if (!culprit) return { warnings: [], refused, fault };
      refused.set(culprit, aboutFile(fault, culprit) ?? fault);
    }
  }
}

export function useReading(files: File[], units: Units | undefined, maxBytes: number): FilesRead & { busy: boolean } {
  const [read, setRead] = useState<FilesRead & { files?: File[]; units?: Units }>({ warnings: [], refused: new Map() });
  useEffect(() => {
    let wanted = true;
    void readAll(files, units, maxBytes).then((outcome) => wanted && setRead({ ...outcome, files, units }));
    return () => {
      wanted = false;
    };
  }, [files, units, maxBytes]);
  return { ...read, busy: files.length > 0 && (read.files !== files || read.units !== units) };
}
