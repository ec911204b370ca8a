// Takes files in: dropped or chosen, alone or as folders, and sorted by what they are for.
import { useEffect, useRef, useState } from 'preact/hooks';
import { namesStock } from '../../../src/formats/lists/headings.js';

export const PROJECT_ENDING = '.islenest';
const MOST_FILES = 2500;
/** What a file manager or a CAD program leaves in a folder unasked. */
const LITTER = /(^|\/)(\.[^/]*|~\$[^/]*|thumbs\.db|desktop\.ini|__MACOSX)(\/|$)|\.(bak|dwl2?|lck)$/i;

export interface Sorted {
  projects: File[];
  layouts: File[];
  stock: File[];
  parts: File[];
  faults: string[];
}

/** By its name, as in a zip. */
const isStockList = (name: string): boolean => namesStock(/([^/]*)\.(csv|tsv|xlsx)$/i.exec(name)?.[1] ?? '');

async function* filesIn(entry: FileSystemEntry): AsyncGenerator<File> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    yield new File([file], entry.fullPath.slice(1));
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await next(); batch.length > 0; batch = await next()) for (const each of batch) yield* filesIn(each);
}

async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return [...files];
  const found: File[] = [];
  for (const entry of entries) for await (const file of filesIn(entry)) if (found.push(file) > MOST_FILES) return found;
  return found;
}

/** Each is copied, so that the draft holds what was checked, whatever happens on disk. */
export async function sorted(files: File[], maxBytes: number): Promise<Sorted> {
  const kinds: Sorted = { projects: [], layouts: [], stock: [], parts: [], faults: [] };
  if (files.length > MOST_FILES) return { ...kinds, faults: [`That is more than ${MOST_FILES} files.`] };
  // A form would escape these in a file's name, and the server's messages would then name another file.
  const named = files.map((file) => ({ file, name: (file.webkitRelativePath || file.name).replace(/["\r\n]/g, "'") }));
  for (const { file, name } of named.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
    if (name.includes('/') && LITTER.test(name)) continue;
    try {
      const copy = new File([file.size > maxBytes ? file : await file.arrayBuffer()], name);
      const head = /\.json$/i.test(name) ? await copy.slice(0, 200).text() : '';
      if (name.endsWith(PROJECT_ENDING)) kinds.projects.push(copy);
      else if (head.includes('"islenest-result/')) kinds.layouts.push(copy);
      else (head.includes('"islenest-stock/') || isStockList(name) ? kinds.stock : kinds.parts).push(copy);
    } catch {
      kinds.faults.push(`${name} cannot be opened.`);
    }
  }
  return kinds;
}

/** Takes files dropped anywhere on the page, and says whether some are being held over it. */
export function useDropping(onFiles: (files: File[]) => void): boolean {
  const [dropping, setDropping] = useState(false);
  const latest = useRef(onFiles);
  latest.current = onFiles;
  useEffect(() => {
    const listening = new AbortController();
    const over = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDropping(true);
    };
    const drop = (event: DragEvent): void => {
      setDropping(false);
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      void droppedFiles(event.dataTransfer).then(latest.current);
    };
    addEventListener('dragover', over, listening);
    addEventListener('dragleave', (event) => event.relatedTarget || setDropping(false), listening);
    addEventListener('drop', drop, listening);
    return () => listening.abort();
  }, []);
  return dropping;
}
