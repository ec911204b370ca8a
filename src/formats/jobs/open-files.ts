// Opens what is packed: a zip gives its drawings and lists, and a workbook its tabs. It touches no disk.
import { join } from 'node:path';
import { InputError, printable, quoted, within } from '../../job/errors.js';
import { LIMITS } from '../../job/limits.js';
import { isRuleTable } from '../drawings/garments/find-table.js';
import { ARTWORK_EXTENSIONS, DRAWING_EXTENSIONS, extensionOf } from '../drawings/read-drawing.js';
import type { InputFile } from '../drawings/sketch.js';
import { NAMES_A_FILE } from '../lists/columns.js';
import { checkEncoding } from '../lists/csv.js';
import { type ListOptions, listed } from '../lists/list.js';
import { LIST_EXTENSIONS, type ListFile, openLists } from '../lists/open-lists.js';
import type { Allowance } from './archive.js';

export interface OpenFile extends ListFile {
  /** The name of the zip that it came in. */
  archive?: string;
}

export const isList = (name: string): boolean => LIST_EXTENSIONS.includes(extensionOf(name));
export const isDrawing = (name: string): boolean => DRAWING_EXTENSIONS.includes(extensionOf(name));

export const isArtwork = (name: string): boolean => ARTWORK_EXTENSIONS.includes(extensionOf(name));

/** Of the files in a folder or an archive. Beside a DXF or an SVG, a PDF or a PNG is more often a picture of it. */
export const designsAmong = (names: string[]): string[] => names.filter(names.some(isDrawing) ? isDrawing : isArtwork);

/** What macOS, Windows and Office leave beside the user's files. */
const isLitter = (name: string): boolean => /(^|\/)(__MACOSX\/|\.|~\$|Thumbs\.db$|desktop\.ini$)/.test(name);
const isCompoundFile = ({ bytes }: InputFile): boolean => bytes[0] === 0xd0 && bytes[1] === 0xcf;

/** Like `within`, for work that is awaited. */
function about<T>({ name }: InputFile, work: Promise<T>): Promise<T> {
  return work.catch((error) =>
    within(name, () => {
      throw error;
    }),
  );
}

async function withTabs(file: OpenFile, allowance: Allowance): Promise<OpenFile> {
  if (isCompoundFile(file))
    throw new InputError('it needs a password, or is in the old format: save it as a plain .xlsx or as CSV');
  // Loaded on demand, since most runs need neither.
  const [{ unzip }, { readWorkbook }] = await Promise.all([import('./archive.js'), import('../lists/workbook.js')]);
  return {
    ...file,
    tabs: readWorkbook(await unzip(file.bytes, (name) => /\.(xml|rels)$/.test(name), allowance)),
  };
}

/** A text file in an archive is more often a note than a list. */
function isNote(file: InputFile, options: ListOptions): boolean {
  if (extensionOf(file.name) !== '.txt') return false;
  try {
    return openLists(file, { ...options, onWarning: undefined, onDoubt: undefined }, false, () => false).every(
      (list) => !list.has('quantity'),
    );
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

async function membersOf(zip: InputFile, options: ListOptions, allowance: Allowance): Promise<OpenFile[]> {
  const others: string[] = [];
  const isWanted = (name: string): boolean => {
    const readable = isList(name) || isRuleTable(name) || NAMES_A_FILE.test(name);
    if (!readable && !isLitter(name)) others.push(name);
    return readable && !isLitter(name);
  };
  const { unzip } = await import('./archive.js');
  const found = await unzip(zip.bytes, isWanted, allowance, options.encoding);
  // The PDFs beside DXFs are their plans on paper.
  if (others.some(isArtwork) && !found.some(({ name }) => extensionOf(name) === '.dxf')) {
    found.push(...(await unzip(zip.bytes, (name) => isArtwork(name) && !isLitter(name), allowance, options.encoding)));
    others.splice(0, others.length, ...others.filter((name) => !isArtwork(name)));
  }
  const members = new Map<string, OpenFile>();
  for (const { name, bytes } of found) {
    if (members.has(name)) throw new InputError(`it holds ${quoted(name)} twice`);
    if (isNote({ name, bytes }, options)) others.push(name);
    else members.set(name, { name: join(zip.name, name), bytes, archive: zip.name });
  }
  if (others.length > 0)
    options.onWarning?.(`${printable(zip.name)}: left out what is no drawing or list: ${listed(others)}`);
  if (members.size === 0) throw new InputError('it holds no DXF, SVG or order list');
  return [...members.keys()].sort().map((name) => members.get(name) as OpenFile);
}

/** `limit` is the most bytes that all of them together may unpack to. */
export async function openFiles(
  files: InputFile[],
  options: ListOptions = {},
  limit: number = LIMITS.fileBytes,
): Promise<OpenFile[]> {
  checkEncoding(options.encoding);
  const allowance = { limit, used: 0 };
  const opened: OpenFile[] = [];
  for (const given of files) {
    const isZip = extensionOf(given.name) === '.zip';
    for (const file of isZip ? await about(given, membersOf(given, options, allowance)) : [given]) {
      opened.push(/\.xls[xm]$/i.test(file.name) ? await about(file, withTabs(file, allowance)) : file);
    }
  }
  return opened;
}
