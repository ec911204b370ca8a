// The members of a zip archive, unpacked in memory and within a limit.
import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import yauzl, { type Entry } from 'yauzl';
import { InputError, printable, quoted } from '../../job/errors.js';
import { LIMITS } from '../../job/limits.js';
import { refuseBeyond } from '../../job/parse-job.js';
import type { InputFile } from '../drawings/sketch.js';
import { decodeAs } from '../text/text.js';

/** The bytes that may still be unpacked, of all the archives of one job. */
export interface Allowance {
  limit: number;
  used: number;
}

const NAME_IS_UTF8 = 0x800;

/** macOS writes UTF-8 without saying so, and Windows its own code page. The name never leads out of the archive. */
function nameOf({ generalPurposeBitFlag: flags, fileNameRaw: raw, extraFields }: Entry, encoding?: string): string {
  const name =
    encoding && !isUtf8(raw)
      ? decodeAs(encoding, raw)
      : yauzl.getFileNameLowLevel(isUtf8(raw) ? flags | NAME_IS_UTF8 : flags, raw, extraFields, false);
  return posix.normalize(`/${name.replaceAll('\\', '/')}`).slice(1);
}

/** Sizes are held to the limit before anything is unpacked, and a member that outgrows its stated size is an error. */
export async function unzip(
  bytes: Uint8Array,
  isWanted: (name: string) => boolean,
  allowance: Allowance,
  encoding?: string,
): Promise<InputFile[]> {
  try {
    const zip = await yauzl.fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), {
      decodeStrings: false,
    });
    refuseBeyond(zip.entryCount, LIMITS.pieces, 'files');
    const wanted: { name: string; entry: Entry }[] = [];
    for await (const entry of zip.eachEntry()) {
      const name = nameOf(entry, encoding);
      if (name.endsWith('/') || !isWanted(name)) continue;
      if (entry.isEncrypted()) throw new InputError(`${quoted(name)} needs a password: unpack it first`);
      allowance.used += entry.uncompressedSize;
      if (allowance.used > allowance.limit) {
        throw new InputError(`unpacked, it is over the limit of ${+(allowance.limit / 2 ** 20).toPrecision(3)} MB`);
      }
      wanted.push({ name, entry });
    }
    const members: InputFile[] = [];
    for (const { name, entry } of wanted) {
      const content = await buffer(await zip.openReadStreamPromise(entry));
      // Node has this checksum from 20.15.
      if (zlib.crc32 && zlib.crc32(content) !== entry.crc32) throw new InputError(`${quoted(name)} is damaged`);
      members.push({ name, bytes: content });
    }
    return members;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`it cannot be unpacked: ${printable((error as Error).message.slice(0, 200))}`);
  }
}
