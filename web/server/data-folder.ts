// The folder in which the server keeps what must outlive it. Every file is replaced whole or not at all.
import { constants } from 'node:fs';
import { access, mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError, printable } from '../../src/job/errors.js';

export type Bytes = Uint8Array<ArrayBuffer>;

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? String(error);

function usualFolder(): string {
  const { XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Application Support' : '.local/share';
  return join(XDG_DATA_HOME || LOCALAPPDATA || join(homedir(), usual), 'islenest');
}

export class DataFolder {
  /** What the disk has not taken is served from here, so that a full disk costs no running job. */
  private readonly unsaved = new Map<string, Bytes>();
  private readonly failed = new Set<string>();
  private failure = 'the server has no folder to write to: start it with --data';

  /** Without a path, everything stays in memory. */
  constructor(readonly path?: string) {}

  /** A folder that the user names must be writable. Where the usual one is not, the server still starts. */
  static async open(given?: string): Promise<DataFolder> {
    let path = given;
    try {
      path = resolve(given ?? usualFolder());
      await mkdir(path, { recursive: true, mode: 0o700 });
      await access(path, constants.W_OK);
      return new DataFolder(path);
    } catch (error) {
      const cause = `cannot keep jobs in ${printable(path ?? 'the home folder')}: ${codeOf(error)}`;
      if (given !== undefined) throw new InputError(cause);
      console.error(`warning: ${cause}. They will end with the server, unless --data names another folder`);
      return new DataFolder();
    }
  }

  async names(): Promise<string[]> {
    return [...new Set([...(this.path ? await readdir(this.path) : []), ...this.unsaved.keys()])];
  }

  async read(name: string): Promise<Bytes | undefined> {
    if (this.unsaved.has(name) || !this.path) return this.unsaved.get(name);
    return readFile(join(this.path, name)).catch((error) => {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    });
  }

  async write(name: string, content: Bytes | string): Promise<void> {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    this.unsaved.set(name, bytes);
    if (!(await this.save(name, bytes))) return;
    // The disk takes files again.
    for (const [other, held] of [...this.unsaved]) if (this.failed.has(other)) await this.save(other, held);
  }

  async remove(name: string): Promise<void> {
    this.unsaved.delete(name);
    this.failed.delete(name);
    if (this.path) await rm(join(this.path, name), { force: true });
  }

  /** Why one of these files is in memory only, if one is. */
  faultOf(names: string[]): string | undefined {
    return names.some((name) => this.failed.has(name)) ? this.failure : undefined;
  }

  private async save(name: string, bytes: Bytes): Promise<boolean> {
    try {
      if (this.path) {
        await writeFileAtomic(join(this.path, name), Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
        if (this.unsaved.get(name) === bytes) this.unsaved.delete(name);
        this.failed.delete(name);
        return true;
      }
    } catch (error) {
      this.failure = `the server cannot write to its data folder: ${codeOf(error)}`;
      if (this.failed.size === 0) console.error(`warning: ${this.failure}`);
    }
    this.failed.add(name);
    return false;
  }
}
