// The output formats, and which file name asks for which.

import { InputError, printable, quoted } from '../../job/errors.js';
import type { Job } from '../../job/job.js';
import { withPartMeasures } from '../../job/part-measures.js';
import { patternsOf } from '../../job/patterns.js';
import type { Result } from '../../job/result.js';
import { timesSets } from '../../job/sets.js';
import { isKnownUnit } from '../drawings/units.js';
import { formatJson } from '../text/json.js';
import { sheetBlockDxf } from './block-dxf.js';
import { convergenceSvg } from './chart-svg.js';
import { sheetDxf } from './dxf.js';
import { alertsOf, headline, materialOf, patternCaption } from './figures.js';
import { sheetCut } from './gerber-cut.js';
import { sheetHpgl } from './hpgl.js';
import { layoutSvg } from './layout-svg.js';
import { Lettering } from './lettering.js';
import { gcodeFiles } from './machine/gcode-files.js';
import { isMarker, Marker } from './marker.js';
import { offcutsJson } from './offcuts-json.js';
import { OperationTable } from './operation-table.js';
import { checkRenderOptions, hasCommonCuts, type RenderOptions } from './options.js';
import type { OutputFile } from './output-file.js';
import { labelsPdf } from './pdf/labels-pdf.js';
import { reportPdf } from './pdf/report-pdf.js';
import { setupPdf } from './pdf/setup-pdf.js';
import { labelsCsv } from './piece-labels.js';
import { type CutPlot, plotter } from './plot.js';
import { artworkDrawer } from './print/artwork-svg.js';
import { printPdf } from './print/print-pdf.js';
import { registrationMarks } from './print/registration.js';
import { reportCsv } from './report-csv.js';
import { hasScores, scoresOf, warnOfLackingAllowance } from './scores.js';
import { filesOfPattern, SHEET_ENDING, SHEET_SUFFIX, type SheetFile, withSuffix } from './sheet-names.js';
import { sheetSvg } from './svg.js';
import { Cutter } from './toolpath/cutter.js';

export type { RenderOptions };

type SheetWriter = (plot: CutPlot) => string;
/** Of the whole result, or of one sheet. `stem` is the file's name without its folder and ending. */
type Writer =
  | { whole: (job: Job, result: Result, options: RenderOptions, stem: string) => string | Uint8Array }
  | { sheet: SheetWriter }
  | { files: typeof gcodeFiles };

/** By how the name ends, the longest ending first. */
const WRITERS: [ending: string, Writer][] = [
  ['.offcuts.json', { whole: offcutsJson }],
  ['.labels.pdf', { whole: labelsPdf }],
  ['.labels.csv', { whole: labelsCsv }],
  ['.chart.svg', { whole: (job, result) => convergenceSvg(result, job.name) }],
  [
    '.preview.svg',
    {
      whole: (job, result) =>
        layoutSvg(
          job,
          result,
          artworkDrawer(job, () => {}, true),
        ),
    },
  ],
  ['.svg', { sheet: sheetSvg }],
  ['.blocks.dxf', { sheet: sheetBlockDxf }],
  ['.dxf', { sheet: sheetDxf }],
  ['.hpgl', { sheet: sheetHpgl }],
  ['.plt', { sheet: sheetHpgl }],
  ['.cut', { sheet: sheetCut }],
  ['.nc', { files: gcodeFiles }],
  ['.setup.pdf', { whole: setupPdf }],
  ['.print.pdf', { whole: printPdf }],
  ['.pdf', { whole: reportPdf }],
  ['.csv', { whole: reportCsv }],
  ['.json', { whole: (job, result) => formatJson(withPartMeasures(job, result)) }],
];

export const OUTPUT_ENDINGS = WRITERS.map(([ending]) => ending);

function writerFor(name: string): Writer {
  const entry = WRITERS.find(([ending]) => name.toLowerCase().endsWith(ending));
  if (!entry)
    throw new InputError(
      `${printable(name)}: unknown output format: the name must end in ${OUTPUT_ENDINGS.join(', ')}`,
    );
  return entry[1];
}

export function checkOutputName(name: string): void {
  writerFor(name);
}

/** Whether `other` is the name of one of the sheets or patterns that `name` may ask for. */
export function isSheetOf(name: string, other: string): boolean {
  const dot = name.search(SHEET_ENDING);
  const suffix = other.slice(dot + 1, dot - name.length);
  return !('whole' in writerFor(name)) && SHEET_SUFFIX.test(suffix) && other === withSuffix(name, suffix);
}

const writesScores = (job: Job, options: RenderOptions, write: SheetWriter): boolean =>
  [sheetDxf, sheetSvg, sheetHpgl].some((each) => each === write) && hasScores(job, options);

function sheetFiles(job: Job, result: Result, name: string, options: RenderOptions, write: SheetWriter): OutputFile[] {
  const table = new OperationTable(job, options);
  if (write === sheetHpgl) table.checkPens();
  const lettering = new Lettering(job, options.font);
  const nameOf = (id: string): string =>
    options.labels === false
      ? lettering.wholeNameOf(id)
      : write === sheetHpgl
        ? lettering.nameOf(id)
        : write === sheetCut
          ? lettering.asciiNameOf(id)
          : lettering.wholeNameOf(id);
  const isScored = writesScores(job, options, write);
  const cutter = new Cutter(table.job, isScored ? { ...options, commonCut: false } : options);
  const plotOf = plotter(table.job, nameOf);
  const [title, alerts] = [headline(job, result, hasCommonCuts(job, options)), alertsOf(result)];
  const empty = { stock: '', length: 0, width: job.strip?.width ?? 0, placements: [] };
  const sheets = result.sheets.length > 0 ? result.sheets : [empty];
  const marker = new Marker(job, nameOf);
  const hasHeader = options.header ?? (isMarker(job) && options.labels !== false);
  const said = new Set<string>();
  const warn = (message: string): void => {
    if (!said.has(message)) options.onWarning?.(message);
    said.add(message);
  };
  if (write === sheetBlockDxf && hasCommonCuts(job, options))
    warn('in a DXF of blocks each piece has its whole outline, with no kerf and no common cuts');
  const artworkOn = artworkDrawer(job, warn);
  const files: OutputFile[] = [];
  for (const pattern of patternsOf({ sheets })) {
    const [plot, drawn] = [plotOf(pattern.sheet), cutter.pathsOf(pattern.sheet)];
    const paths = isScored ? scoresOf(table.job, pattern.sheet, drawn) : drawn;
    // With common cuts, its neighbours' paths may be all that a piece needs.
    const inOrder = [...new Set([...paths.map(({ piece }) => plot.pieces[piece]), ...plot.pieces])];
    const written = marker.piecesOf(pattern.sheet);
    const header = hasHeader ? [...marker.headerOf(pattern.sheet), ...alerts] : [];
    const pieces = inOrder.map((piece) => ({
      ...piece,
      ...written[piece.place],
      marks: piece.marks.filter(({ operation }) => operation !== 'slit'),
    }));
    const labels =
      options.labels === false
        ? []
        : pieces.flatMap(({ label, rows = [label], artwork }) =>
            (artwork ? [] : rows).map((row) => ({ ...row, ...table.label })),
          );
    const material = materialOf(job, pattern.sheet);
    const fileOf = ({ name, shown }: SheetFile): OutputFile => {
      const isNamed = material || (!job.strip && pattern.sheet !== empty);
      const captions =
        options.labels === false ? [] : [title, ...(isNamed ? [patternCaption(job, shown)] : []), ...alerts];
      const content = write({
        ...plot,
        pieces,
        paths,
        labels,
        captions,
        title: job.name ?? 'marker',
        header,
        warn,
        lettering,
        registration: registrationMarks(job, plot.box).map((mark) => ({ ...table.registration, curves: [mark] })),
        artwork: () => artworkOn(pattern.sheet),
        penOf: (row) => table.penOf(row),
      });
      return { name, content, ...(material && { material }) };
    };
    const naming = { material, sheetCount: sheets.length, perPattern: options.perPattern };
    for (const file of filesOfPattern(name, pattern, naming)) files[file.index] = fileOf(file);
  }
  lettering.warn(warn, write === sheetHpgl);
  return files.filter(Boolean);
}

/** The file that `name` asks for. In a format that holds one sheet, several sheets go to name-1, name-2 and so on. */
export function renderOutput(given: Job, result: Result, name: string, options: RenderOptions = {}): OutputFile[] {
  const job = timesSets(given, result.sets);
  checkRenderOptions(options);
  const writer = writerFor(name);
  const hasOutlines = 'files' in writer || ('sheet' in writer && !writesScores(job, options, writer.sheet));
  if (hasOutlines) warnOfLackingAllowance(job, name, options);
  if (!('whole' in writer) && !isKnownUnit(job.units)) {
    const unit = job.units ? `the unit ${quoted(job.units)} is not known` : 'the job states no "units"';
    options.onWarning?.(`${unit}: files at true scale take it for millimetres`);
  }
  if ('files' in writer) return writer.files(job, result, name, options);
  if ('sheet' in writer) return sheetFiles(job, result, name, options, writer.sheet);
  const stem = name.replace(/^.*[\\/]|(\.offcuts)?\.\w+$/gi, '');
  return [{ name, content: writer.whole(job, result, options, stem) }];
}
