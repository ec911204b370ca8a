// Reads uploaded files into a job or into stock, in memory: no name in an upload is ever opened as a path.

import { z } from 'zod';
import { withPictures } from '../../../src/formats/artwork/pictures.js';
import { checkDrawingOptions, extensionOf, readRemnants, stemOf } from '../../../src/formats/drawings/read-drawing.js';
import { millimetresPer } from '../../../src/formats/drawings/units.js';
import { idGiver } from '../../../src/formats/jobs/ids.js';
import { isArtwork, isDrawing, isList, type OpenFile, openFiles } from '../../../src/formats/jobs/open-files.js';
import {
  INPUT_EXTENSIONS,
  type InputFile,
  jobFromFiles,
  type ReadOptions,
} from '../../../src/formats/jobs/read-job.js';
import { stockFromFile } from '../../../src/formats/jobs/read-stock.js';
import { isStockFile, stockSchema } from '../../../src/formats/jobs/stock-file.js';
import { namesStock } from '../../../src/formats/lists/headings.js';
import { parseJson } from '../../../src/formats/text/json.js';
import { InputError, printable, within } from '../../../src/job/errors.js';
import type { Job, Sheet } from '../../../src/job/job.js';
import { parseWith } from '../../../src/job/schema-errors.js';
import {
  type FileChoices,
  type Findings,
  type ReadChoices,
  type Reading,
  readOptionsSchema,
  type StockReading,
  type Unread,
  unitsSchema,
} from '../../api.js';
import { scaledSheet } from '../../scaling.js';
import type { Bytes } from '../data-folder.js';
import { encoded } from './layout.js';
import { isNote } from './notes.js';

export interface Upload {
  /** The request's Content-Type. */
  type: string;
  body: Bytes;
  /** What its zips and workbooks may unpack to. */
  maxBytes: number;
}

const fieldsSchema = z.object({ units: unitsSchema.optional(), options: z.string().default('{}') });

async function unpacked({ type, body }: Upload): Promise<{ files: InputFile[]; choices: ReadChoices }> {
  const form = await new Response(body, { headers: { 'Content-Type': type } }).formData().catch(() => {
    throw new InputError('the request must be multipart/form-data, with each file in a field named "file"');
  });
  const files: InputFile[] = [];
  for (const file of form.getAll('file')) {
    if (typeof file === 'string') throw new InputError('the field "file" must hold a file, not text');
    files.push({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  const { units, options } = parseWith(fieldsSchema, Object.fromEntries(form));
  const choices = within('options', () => parseWith(readOptionsSchema, parseJson(encoded(options))));
  return { files, choices: { units, ...choices } };
}

/** A plain drawing only numbers its parts, and a garment file numbers the pieces that share a name. */
function nameIn(file: string, ownId: string): string | undefined {
  if (!isDrawing(file) && !isArtwork(file)) return ownId;
  const isNumbered = ownId.startsWith(stemOf(file)) && /^(-\d+)?$/.test(ownId.slice(stemOf(file).length));
  return isNumbered ? undefined : ownId.replace(/ \(\d+\)$/, '');
}

/** One reading of an upload, and all that the readers report on the way. */
class Inquiry {
  readonly found: Findings = {
    warnings: [],
    doubts: [],
    groups: [],
    overviews: [],
    refused: [],
    origins: [],
    lists: [],
    garments: [],
    sizes: [],
    headings: [],
    workbooks: [],
  };
  private readonly options: ReadOptions;
  private readonly setAside?: boolean;
  private readonly chosen: Map<string, FileChoices>;

  constructor({ setAside, overviews, plan, ...choices }: ReadChoices) {
    const { found } = this;
    this.setAside = setAside;
    this.chosen = new Map(Object.entries(choices.files ?? {}));
    this.options = {
      ...choices,
      // The order is typed afterwards, so a garment needs none.
      ...(plan && { plan: {}, sizes: choices.sizes ?? [] }),
      onWarning: (warning) => found.warnings.push(warning),
      onDoubt: (doubt) => found.doubts.push(doubt),
      onGroup: (group) => found.groups.push(group),
      onOverview: overviews ? (overview) => found.overviews.push(overview) : undefined,
      onPart: (id, file, { ownId, list }) => found.origins.push({ id, file, name: nameIn(file, ownId), list }),
      onSizes: (sizes, file = '') => {
        found.sizes.push(...sizes);
        found.garments.push({ file, sizes });
      },
      onColumns: (file, headings) => {
        found.headings = headings;
        found.lists = found.lists.map((list) => (list.file === file ? { file, headings } : list));
      },
      onTabs: (file, tabs) => found.workbooks.push({ file, tabs }),
      ...(setAside && {
        skipMissing: true,
        onMissing: (file) => found.refused.push({ file, cause: 'a list names it, but it is not among the files' }),
        onRefusal: (file, error) => this.refuse(file, error),
      }),
    };
  }

  async job(files: InputFile[], maxBytes: number): Promise<Job> {
    const hasDrawings = files.some(({ name }) => isDrawing(name) || extensionOf(name) === '.zip');
    const wanted = files.filter((file) => !this.isBystander(file, hasDrawings));
    const opened = await this.withoutCulprits(wanted, (sound) => openFiles(sound, this.options, maxBytes));
    const kept = opened.filter(({ name }) => !this.chosen.get(name)?.leaveOut);
    this.found.lists = kept
      .filter(({ name, archive }) => isList(name) && !(archive && namesStock(stemOf(name))))
      .map(({ name }) => ({ file: name }));
    return this.withoutCulprits(kept, async (sound) =>
      withPictures(
        jobFromFiles(sound, { ...this.options, files: this.choicesFor(sound, opened.concat(files)) }),
        'screen',
      ),
    );
  }

  /** A file that several rows name, or that was read twice, is reported once. */
  findings(): Findings {
    const { doubts, refused, overviews } = this.found;
    const troubled = new Set(
      [...refused, ...doubts.filter(({ at, part }) => at && part === undefined)].map(({ file }) => file),
    );
    // A style is read once for each colour, and its strokes differ in number with the sizes.
    const groups = [...new Map(this.found.groups.map((each) => [JSON.stringify([each.file, each.id]), each])).values()];
    const found = { ...this.found, groups, overviews: overviews.filter(({ file }) => troubled.has(file)) };
    const once = (list: unknown[]): unknown[] => [
      ...new Map(list.map((each) => [JSON.stringify(each), each])).values(),
    ];
    const lists = Object.entries(found).map(([key, list]) => [key, key === 'headings' ? list : once(list)]);
    return Object.fromEntries(lists);
  }

  /** Choices that bear a file's whole name hold for that file alone, and a faulty one spoils no other file. */
  private choicesFor(read: OpenFile[], all: InputFile[]): ReadOptions['files'] {
    const [names, given] = [read, all].map((files) => new Set(files.map(({ name }) => name)));
    const own = [...this.chosen].filter(([name]) => names.has(name));
    for (const [name, choices] of own) within(name, () => checkDrawingOptions(choices));
    const byEnding = [...this.chosen].filter(([name]) => !given.has(name));
    const namesakes = [...names].filter(
      (name) => !this.chosen.has(name) && own.some(([other]) => name.endsWith(`/${other}`)),
    );
    return Object.fromEntries([...own, ...byEnding, ...namesakes.map((name) => [name, {}])]);
  }

  /** An order may come with a note, and a folder may hold a PDF or a model beside each drawing. */
  private isBystander(file: InputFile, hasDrawings: boolean): boolean {
    const { name } = file;
    const isForeign =
      ![...INPUT_EXTENSIONS, '.dwg', '.xls', '.ods'].includes(extensionOf(name)) || (hasDrawings && isArtwork(name));
    const is = this.setAside === true && (isNote(file) || (name.includes('/') && isForeign));
    if (is) this.found.warnings.push(`${printable(name)}: it is no drawing or list, so it is left out`);
    return is;
  }

  private refuse(file: string, { message }: Error): void {
    this.found.refused.push({ file, cause: message.replace(`${printable(file)}: `, '') });
  }

  /** For lists and archives, which are refused before any drawing is read. Their messages begin with their names. */
  private withoutCulprits<T>(files: OpenFile[], work: (files: OpenFile[]) => Promise<T>): Promise<T> {
    return work(files).catch((error) => {
      const culprit =
        this.setAside &&
        error instanceof InputError &&
        files.find(({ name }) => error.message.startsWith(`${printable(name)}: `));
      if (!culprit) throw error;
      this.refuse(culprit.name, error);
      return this.withoutCulprits(
        files.filter((file) => file !== culprit),
        work,
      );
    });
  }
}

/** `bytes` holds a `Reading`, or else an `Unread`. */
export async function readUpload(upload: Upload): Promise<{ read: boolean; bytes: Bytes }> {
  const { files, choices } = await unpacked(upload);
  const inquiry = new Inquiry(choices);
  const answer: Reading | Unread = await inquiry.job(files, upload.maxBytes).then(
    (job) => ({ job, ...inquiry.findings() }),
    (error) => {
      if (!(error instanceof InputError)) throw error;
      return { error: error.message, ...inquiry.findings() };
    },
  );
  return { read: 'job' in answer, bytes: encoded(JSON.stringify(answer)) };
}

export async function readStockUpload(upload: Upload): Promise<Bytes> {
  const { files, choices } = await unpacked(upload);
  const warnings: string[] = [];
  const sheetsIn = (file: OpenFile): Sheet[] => {
    if (isList(file.name)) return stockFromFile(file, { ...choices, onWarning: (warning) => warnings.push(warning) });
    const onWarning = (warning: string): number => warnings.push(`${printable(file.name)}: ${warning}`);
    const remnants = within(file.name, () =>
      isStockFile(file.name) ? offcutsInMillimetres(file.bytes) : readRemnants(file, { ...choices, onWarning }),
    );
    // What is left over has been paid for.
    return remnants.map((sheet) => ({ cost: 0, ...sheet }));
  };
  const idFor = idGiver();
  const sheets = (await openFiles(files, choices, upload.maxBytes))
    .flatMap(sheetsIn)
    .map((sheet) => ({ ...sheet, id: idFor(sheet.id, sheet.material) }));
  return encoded(JSON.stringify({ sheets, warnings } satisfies StockReading));
}

function offcutsInMillimetres(bytes: Uint8Array): Sheet[] {
  const { sheets, units } = parseWith(stockSchema, parseJson(bytes));
  return sheets.map((sheet) => ({ quantity: 1, ...scaledSheet(sheet, millimetresPer(units), 1) }));
}
