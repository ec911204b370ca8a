// Reading and writing files, with the system's errors put plainly.
import { randomUUID } from 'node:crypto';
import { constants, createReadStream } from 'node:fs';
import { access, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, normalize } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import writeFileAtomic from 'write-file-atomic';
import { InputError, printable, quoted, within } from '../../job/errors.js';
import type { Job } from '../../job/job.js';
import { LIMITS } from '../../job/limits.js';
import { parseResult, type Result } from '../../job/result.js';
import { DRAWING_EXTENSIONS, extensionOf } from '../drawings/read-drawing.js';
import { matchName, pathFromList, readOrderList } from '../lists/order-list.js';
import { parseJson } from '../text/json.js';
import { type InputFile, isOrderList, jobFromFiles, type ReadOptions } from './read-job.js';

async function onFile<T>(path: string, verb: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      `${printable(path)}: cannot ${verb} it: ${getSystemErrorMap().get(errno)?.[1] ?? printable(message)}`,
    );
  }
}

function loadFile(name: string): Promise<InputFile> {
  return onFile(name, 'read', async () => {
    const tooLarge = new Error(`it is over the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);
    const stats = await stat(name);
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (stats.size > LIMITS.fileBytes) throw tooLarge;
    // A pipe has no size to ask for.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of createReadStream(name, { highWaterMark: 1 << 20 })) {
      size += chunk.length;
      if (size > LIMITS.fileBytes) throw tooLarge;
      chunks.push(chunk);
    }
    return { name, bytes: Buffer.concat(chunks) };
  });
}

/** The drawings directly in a folder, in the order of their names. */
async function drawingsIn(folder: string, onWarning: ReadOptions['onWarning']): Promise<string[]> {
  const names = (await onFile(folder, 'read', () => readdir(folder))).filter((name) => !name.startsWith('.')).sort();
  const isDrawing = (name: string): boolean => DRAWING_EXTENSIONS.includes(extensionOf(name));
  const others = names.filter((name) => !isDrawing(name));
  if (others.length > 0) {
    const listed = `${others.slice(0, 10).map(quoted).join(', ')}${others.length > 10 ? ', …' : ''}`;
    onWarning?.(`${printable(folder)}: left out what is no DXF or SVG: ${listed}`);
  }
  if (others.length === names.length) throw new InputError(`${printable(folder)}: the folder has no DXF or SVG files`);
  return names.filter(isDrawing).map((name) => join(folder, name));
}

/** A list that was typed on Windows may differ from the disk in letter case, or leave the extension out. */
async function findOnDisk(path: string): Promise<string | undefined> {
  if (dirname(path) === path || (await stat(path).catch(() => undefined))) return path;
  const folder = await findOnDisk(dirname(path));
  const names = folder === undefined ? [] : await readdir(folder).catch(() => []);
  const name = matchName(basename(path), names);
  return folder && name && join(folder, name);
}

async function pathsInList({ name, bytes }: InputFile): Promise<string[]> {
  const paths = new Set<string>();
  for (const { file, line } of within(name, () => readOrderList(bytes))) {
    const path = await findOnDisk(pathFromList(name, file));
    if (!path)
      throw new InputError(`${printable(name)}: line ${line}: there is no file ${quoted(pathFromList(name, file))}`);
    paths.add(path);
  }
  return [...paths];
}

/** The files that these files, folders and order lists stand for. */
export async function inputPaths(paths: string[], onWarning?: ReadOptions['onWarning']): Promise<string[]> {
  const found: string[] = [];
  for (const path of paths) {
    const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
    if (isFolder) found.push(...(await drawingsIn(path, onWarning)));
    else found.push(path, ...(isOrderList(path) ? await pathsInList(await loadFile(path)) : []));
  }
  return found;
}

/** Reads one file, or the several files and folders that make one job. */
export async function readJob(paths: string | string[], options: ReadOptions = {}): Promise<Job> {
  const remnants = new Set(options.remnants?.map(({ file }) => normalize(file)));
  const parts = (await inputPaths([paths].flat(), options.onWarning)).filter((path) => !remnants.has(normalize(path)));
  const files: InputFile[] = [];
  for (const path of [...parts, ...remnants]) files.push(await loadFile(path));
  return jobFromFiles(files, options);
}

export async function readResult(path: string): Promise<Result> {
  const { bytes } = await loadFile(path);
  return within(path, () => parseResult(parseJson(bytes)));
}

/** Tries what `saveFile` will do, and leaves the file as it is. */
export function checkWritable(path: string): Promise<void> {
  return onFile(path, 'write', async () => {
    const existing = await stat(path).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') throw error;
    });
    if (existing && !existing.isFile())
      throw new Error(existing.isDirectory() ? 'it is a folder' : 'it is not a regular file');
    if (existing) await access(path, constants.W_OK);
    const probe = join(dirname(path), `.islenest-${randomUUID()}`);
    await writeFile(probe, '');
    await rm(probe);
  });
}

/** A reader sees the old file or the new one, never a part of either. */
export function saveFile(path: string, content: string | Uint8Array): Promise<void> {
  return onFile(path, 'write', () => writeFileAtomic(path, Buffer.from(content)));
}
