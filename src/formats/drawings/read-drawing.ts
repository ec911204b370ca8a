// The parts, or the remnants, that an SVG or a DXF shows.
import { basename, extname } from 'node:path';
import { InputError, quoted } from '../../job/errors.js';
import type { JobInput, Part, Sheet } from '../../job/job.js';
import { assemble, isOnLayers } from './assemble.js';
import { DxfDocument } from './dxf/document.js';
import { piecesOf, readGarment } from './dxf/garment.js';
import { refuseDwg } from './dxf/records.js';
import { countIdentical } from './identical.js';
import type { DrawingOptions, Sketch } from './sketch.js';
import { readSvg } from './svg/read-svg.js';
import { chooseScale, MILLIMETRES } from './units.js';

export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

export const DRAWING_EXTENSIONS = ['.dxf', '.svg'];
const RIGHT_ANGLES = [0, 90, 180, 270];
const MOST_WARNINGS = 20;

export const extensionOf = (name: string): string => extname(name).toLowerCase();
export const stemOf = (name: string): string => basename(name, extname(name));

export function checkDrawingOptions({ units, tolerance, gap }: DrawingOptions): void {
  if (units !== undefined && !Object.hasOwn(MILLIMETRES, units)) {
    throw new InputError(
      `the units must be one of ${Object.keys(MILLIMETRES).join(', ')}, not ${quoted(String(units))}`,
    );
  }
  if (tolerance !== undefined && !(tolerance >= 0.001 && tolerance <= 10)) {
    throw new InputError(`the tolerance must be from 0.001 to 10 mm, not ${tolerance}`);
  }
  if (gap !== undefined && !(gap >= 0 && gap <= 100))
    throw new InputError(`the gap must be from 0 to 100 mm, not ${gap}`);
}

function modelSketch(document: DxfDocument, options: DrawingOptions): Sketch {
  document.checkSize([document.model]);
  const scale = chooseScale(document.scale, { scale: 1, name: 'millimetres' }, options);
  const sketch = document.sketch(document.model.entities, scale);
  document.omissions.report(options);
  return sketch;
}

function openDxf({ name, bytes }: InputFile): DxfDocument | undefined {
  if (extensionOf(name) === '.dwg') refuseDwg();
  if (!DRAWING_EXTENSIONS.includes(extensionOf(name))) throw new InputError('it must be a DXF or an SVG');
  return extensionOf(name) === '.dxf' ? new DxfDocument(bytes) : undefined;
}

function withFewWarnings<T>(options: DrawingOptions, read: (options: DrawingOptions) => T): T {
  let count = 0;
  try {
    return read({
      ...options,
      onWarning: (message) => void (++count <= MOST_WARNINGS && options.onWarning?.(message)),
    });
  } finally {
    if (count > MOST_WARNINGS) options.onWarning?.(`and ${count - MOST_WARNINGS} more warnings`);
  }
}

function numbered<T>(name: string, items: T[]): (T & { id: string })[] {
  return items.map((item, i) => ({ id: items.length > 1 ? `${stemOf(name)}-${i + 1}` : stemOf(name), ...item }));
}

function withDistinctIds(parts: JobInput['parts']): JobInput['parts'] {
  const uses = new Map<string, number>();
  return parts.map((part) => {
    const use = (uses.get(part.id) ?? 0) + 1;
    uses.set(part.id, use);
    return use > 1 ? { ...part, id: `${part.id} (${use})` } : part;
  });
}

export function readDrawing(
  file: InputFile,
  given: DrawingOptions,
  rotations: Part['rotations'] = RIGHT_ANGLES,
): JobInput {
  const parts = withFewWarnings(given, (options) => {
    const document = openDxf(file);
    const pieces = document ? piecesOf(document) : [];
    if (document && pieces.length > 0) {
      const garment = readGarment(document, pieces, options);
      document.omissions.report(options);
      return withDistinctIds(garment);
    }
    const sketch = document ? modelSketch(document, options) : readSvg(file.bytes, options);
    for (const layer of [options.cutLayers, options.markLayers, options.ignoreLayers].flatMap((names) => names ?? [])) {
      const used = [...sketch.strokes, ...sketch.texts].some((pen) => isOnLayers(pen, [layer]));
      if (!used) options.onWarning?.(`nothing is on the layer ${quoted(layer)}`);
    }
    const types = countIdentical(assemble(sketch, options), rotations);
    return numbered(file.name, types).map((part) => ({ ...part, rotations }));
  });
  return { name: stemOf(file.name), units: 'mm', parts };
}

/** Each outer loop is a sheet, and the loops in it are its defects. */
export function readRemnants(file: InputFile, given: DrawingOptions, quantity = 1): Sheet[] {
  return withFewWarnings({ ...given, cutLayers: undefined, markLayers: undefined }, (options) => {
    const document = openDxf(file);
    const sketch = document ? modelSketch(document, options) : readSvg(file.bytes, options);
    const sheets = assemble(sketch, options, true).map(({ outline, holes, drawing }) => {
      if (drawing.marks.length > 0)
        options.onWarning?.('open lines in a remnant are no defects: close them into loops');
      return { quantity, outline, ...(holes.length > 0 && { defects: holes }) };
    });
    return numbered(file.name, sheets);
  });
}
