// Reading and writing files, with the system's errors put plainly.
import { randomUUID } from 'node:crypto';
import { constants, createReadStream } from 'node:fs';
import { access, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import writeFileAtomic from 'write-file-atomic';
import { InputError, printable, within } from '../job/errors.js';
import type { Job } from '../job/job.js';
import { LIMITS } from '../job/limits.js';
import { parseResult, type Result } from '../job/result.js';
import { parseJson } from './json.js';
import { type InputFile, jobFromFiles, type ReadOptions } from './read-job.js';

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

export function loadFile(name: string): Promise<InputFile> {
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

/** Reads one file, or several that make one job. */
export async function readJob(paths: string | string[], options: ReadOptions = {}): Promise<Job> {
  const files: InputFile[] = [];
  for (const path of [paths].flat()) files.push(await loadFile(path));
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
