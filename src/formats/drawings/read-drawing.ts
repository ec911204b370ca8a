// The parts, or the remnants, that an SVG or a DXF shows.

import { basename, extname } from 'node:path';
import { boundsOf, grownBox, type Point } from '../../geometry/ring.js';
import { InputError, quoted } from '../../job/errors.js';
import type { JobInput, Part, Sheet } from '../../job/job.js';
import { ARTWORK_TYPES, type Printed, readArtwork, withFile } from '../artwork/read-artwork.js';
import { isPrintedSvg, readPrintedSvg } from '../artwork/svg/read-printed-svg.js';
import { assemble, locateShapes } from './assemble.js';
import type { Doubt } from './choices.js';
import { Doubts, tell } from './doubts.js';
import { DxfDocument } from './dxf/document.js';
import { FROM_ABOVE, viewOf } from './dxf/plane.js';
import { refuseDwg } from './dxf/records.js';
import { withFileOptions } from './file-options.js';
import { styleOfBlocks } from './garments/blocks.js';
import { readGarment } from './garments/read-garment.js';
import { styleOfLayers } from './garments/size-layers.js';
import { countIdentical } from './identical.js';
import { fitOf } from './roles.js';
import type { Located } from './shapes.js';
import type { DrawingOptions, InputFile, Sketch } from './sketch.js';
import { parseSvg, readSvg } from './svg/read-svg.js';
import { chooseScale } from './units.js';

export { checkDrawingOptions } from './file-options.js';

export const DRAWING_EXTENSIONS = ['.dxf', '.svg'];
export const ARTWORK_EXTENSIONS = Object.keys(ARTWORK_TYPES);
const RIGHT_ANGLES = [0, 90, 180, 270];

export const extensionOf = (name: string): string => extname(name).toLowerCase();
export const stemOf = (name: string): string => basename(name, extname(name));

function modelSketch(document: DxfDocument, options: DrawingOptions): Sketch {
  document.checkSize([document.model]);
  const scale = chooseScale(document.scale, { scale: 1, name: 'millimetres' }, options);
  const view = viewOf(document.shown());
  if (!view) tell(options, { kind: 'plane', found: 'it is drawn in 3D', choice: 'it is read as seen from above' });
  else if (view !== FROM_ABOVE) {
    const choice = 'it is turned flat, which may show the parts from behind';
    tell(options, { kind: 'plane', found: 'it is not drawn in the xy plane', choice });
  }
  const sketch = document.sketch(document.model.entities, scale, view);
  document.omissions.report(options);
  return sketch;
}

function openDxf({ name, bytes }: InputFile, options: DrawingOptions): DxfDocument | undefined {
  if (extensionOf(name) === '.dwg') refuseDwg();
  if (!DRAWING_EXTENSIONS.includes(extensionOf(name))) throw new InputError('it must be a DXF or an SVG');
  const document = extensionOf(name) === '.dxf' ? new DxfDocument(bytes) : undefined;
  if (document?.guessedEncoding) {
    const choice = `it is read as ${document.guessedEncoding}`;
    tell(options, { kind: 'encoding', found: 'it does not state the encoding of its text', choice });
  }
  return document;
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

/** Printed parts, a garment's parts, or else the strokes of a plain drawing. The parsed file is free once this returns. */
function open(file: InputFile, options: DrawingOptions): JobInput['parts'] | Sketch | Printed {
  const extension = extensionOf(file.name);
  if (ARTWORK_EXTENSIONS.includes(extension)) return readArtwork(ARTWORK_TYPES[extension], file.bytes, options);
  const root = extension === '.svg' ? parseSvg(file.bytes) : undefined;
  if (root && isPrintedSvg(root, options))
    return withFile('svg', file.bytes, (key) => [readPrintedSvg(root, file.bytes, key, options)]);
  const document = openDxf(file, options);
  const garment = document && readGarment(file.name, options, (remarks) => styleOfBlocks(document, options, remarks));
  if (garment) {
    document.omissions.report(options);
    return withDistinctIds(garment);
  }
  const sketch = document ? modelSketch(document, options) : readSvg(file.bytes, options, root);
  const layered = readGarment(file.name, options, (remarks) =>
    styleOfLayers(stemOf(file.name), sketch, options, remarks),
  );
  return layered ? withDistinctIds(layered) : sketch;
}

/** The smallest part whose box holds the point. */
function partAt(types: (Located & { id: string })[], [x, y]: Point): Pick<Doubt, 'part' | 'at'> | undefined {
  const [found] = types
    .map(({ id, shape, origin }) => ({
      id,
      box: grownBox(boundsOf(shape.outline), 0.1),
      at: [x - origin[0], y - origin[1]] as Point,
    }))
    .filter(({ box, at }) => at[0] >= box.minX && at[0] <= box.maxX && at[1] >= box.minY && at[1] <= box.maxY)
    .sort((a, b) => a.box.maxX * a.box.maxY - b.box.maxX * b.box.maxY);
  return found && { part: found.id, at: found.at };
}

function partsOf(
  name: string,
  sketch: Sketch,
  options: DrawingOptions,
  rotations: Part['rotations'],
): JobInput['parts'] {
  const { cutLayers = [], markLayers = [], ignoreLayers = [] } = options;
  for (const layer of [...cutLayers, ...markLayers, ...ignoreLayers, ...Object.keys(options.roles ?? {})]) {
    const used = [sketch.strokes, sketch.texts].some((pens) => pens.some((pen) => fitOf(pen, layer) > 0));
    if (!used) options.onWarning?.(`nothing is on the layer ${quoted(layer)}`);
  }
  const doubts = new Doubts();
  let types: (Located & { id: string; quantity: number })[] = [];
  try {
    types = numbered(name, countIdentical(locateShapes(sketch, options, doubts), rotations));
    return types.map(({ id, quantity, shape }) => ({ id, quantity, ...shape, rotations }));
  } finally {
    doubts.report(options, sketch.inFile, (point) => partAt(types, point));
  }
}

export function readDrawing(
  file: InputFile,
  given: DrawingOptions,
  rotations: Part['rotations'] = RIGHT_ANGLES,
): JobInput {
  const { parts, ...artwork } = withFileOptions(file.name, given, (options) => {
    const opened = open(file, options);
    if (!('pages' in opened))
      return { parts: Array.isArray(opened) ? opened : partsOf(file.name, opened, options, rotations) };
    const { pages, artworkFiles } = opened;
    const nameOf = (i: number): string => (pages.length > 1 ? `${stemOf(file.name)}-p${i + 1}.pdf` : file.name);
    const shapes = pages.flatMap((each, i) => numbered(nameOf(i), each));
    return { parts: shapes.map((shape) => ({ ...shape, rotations })), artworkFiles };
  });
  if (parts.length === 0) throw new InputError('it has no whole part to cut');
  return { name: stemOf(file.name), units: 'mm', parts, ...artwork };
}

/** Each outer loop is a sheet, and the loops in it are its defects. */
export function readRemnants(file: InputFile, given: DrawingOptions, quantity = 1): Sheet[] {
  return withFileOptions(
    file.name,
    { ...given, cutLayers: undefined, markLayers: undefined, roles: undefined },
    (options) => {
      const document = openDxf(file, options);
      const sketch = document ? modelSketch(document, options) : readSvg(file.bytes, options);
      const sheets = assemble(sketch, options, true).map(({ outline, holes, drawing }) => {
        if (drawing.marks.length > 0)
          options.onWarning?.('open lines in a remnant are no defects: close them into loops');
        return { quantity, outline, ...(holes.length > 0 && { defects: holes }) };
      });
      if (sheets.length === 0) throw new InputError('it has no whole remnant');
      return numbered(file.name, sheets);
    },
  );
}
