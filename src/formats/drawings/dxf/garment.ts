// Garment DXF (AAMA, ASTM D6673): a block is a piece in one size, and a layer's number says what a line means.
import { lines, type Matrix, mapped, matrixOf, product, scaling, TURN, translation } from '../../../geometry/curves.js';
import { flattenAll } from '../../../geometry/flatten.js';
import { boundsOf, cross, distance, type Point } from '../../../geometry/ring.js';
import { InputError, quoted, within } from '../../../job/errors.js';
import type { JobInput } from '../../../job/job.js';
import { LIMITS } from '../../../job/limits.js';
import { assemble, type Shape } from '../assemble.js';
import { endsOfChain } from '../chain.js';
import { edgesOf } from '../graph.js';
import {
  curvesOf,
  DEFAULTS,
  type DrawingOptions,
  mappedDrawing,
  mappedStroke,
  type Sketch,
  type SketchStroke,
} from '../sketch.js';
import { chooseScale, MILLIMETRES } from '../units.js';
import type { Block, DxfDocument } from './document.js';
import type { DxfRecord } from './records.js';
import { type Garments, ratioOf } from './size-ratio.js';

const [BOUNDARY, FOLD, GRAIN, CUT_OUT] = ['1', '6', '7', '11'];
const NOTCHES = new Set(['4', '80', '81', '82', '83']);
/** Turn, curve and grade points, and the curves that only validate others. */
const CONSTRUCTION = new Set(['2', '3', '5', '84', '85', '86', '87']);
const ANNOTATION = '15';

type Fields = Map<string, string>;

/** The texts of the form "Key: value". */
function fieldsOf({ entities }: Block): Fields {
  const pairs = entities
    .filter(({ type }) => type === 'TEXT' || type === 'MTEXT')
    .flatMap((record) => record.text(1).split('\\P'))
    .map((text) => text.split(':'))
    .filter((words) => words.length > 1);
  return new Map(pairs.map(([key, ...value]) => [key.toLowerCase().replace(/[\s_]/g, ''), value.join(':').trim()]));
}

const hasLayer = ({ entities }: Block, layer: string): boolean =>
  entities.some((record) => record.text(8) === layer && record.type !== 'TEXT');

/** The blocks that are pieces, or none if this is no garment file. */
export function piecesOf(document: DxfDocument): Block[] {
  const blocks = [...document.blocks.values()].filter((block) => hasLayer(block, BOUNDARY));
  const style = fieldsOf(document.model);
  const styled = style.has('stylename') || /^(english|metric)$/i.test(style.get('units') ?? '');
  return styled || blocks.some((block) => fieldsOf(block).has('piecename')) ? blocks : [];
}

function sketchOf(document: DxfDocument, block: Block, scale: number): Sketch {
  const entities = block.entities.filter((record) => !CONSTRUCTION.has(record.text(8)));
  // A notch is a point, with its depth in place of z and its direction as an angle.
  const isDeepNotch = (record: DxfRecord): boolean =>
    record.type === 'POINT' && NOTCHES.has(record.text(8)) && record.number(30) > 0 && record.has(50);
  const plain = entities.filter((record) => !isDeepNotch(record));
  const sketch = document.sketch(plain, scale);
  for (const notch of entities.filter(isDeepNotch)) {
    const [x, y] = notch.point(10);
    const frame = product(scaling(scale), matrixOf({ x, y, rotation: notch.number(50) }));
    const curves = [lines(mapped(frame, [0, 0]), mapped(frame, [notch.number(30), 0]))];
    for (const stroke of document.sketch([notch], scale).strokes) sketch.strokes.push({ ...stroke, curves });
  }
  for (const stroke of sketch.strokes) stroke.marking = stroke.layer !== BOUNDARY && stroke.layer !== CUT_OUT;
  return { ...sketch, texts: sketch.texts.filter(({ layer }) => layer === ANNOTATION) };
}

function lineOn({ strokes }: Sketch, layer: string): [Point, Point] | undefined {
  const ends = strokes.filter((stroke) => stroke.layer === layer).map((stroke) => endsOfChain([stroke]));
  return ends.find(([from, to]) => distance(from, to) > 0);
}

const angleOf = ([from, to]: [Point, Point]): number =>
  +((Math.atan2(to[1] - from[1], to[0] - from[0]) * 360) / TURN).toFixed(9);

/** A piece drawn wholly to one side of its fold line is a half: this adds the other. */
function unfolded(sketch: Sketch, gap: number): Sketch {
  const fold = lineOn(sketch, FOLD);
  if (!fold) return sketch;
  const offset = (point: Point): number => cross(...fold, point) / distance(...fold);
  const onFold = (points: Point[]): boolean => points.every((point) => Math.abs(offset(point)) <= gap);
  const boundary = flattenAll(curvesOf(sketch.strokes.filter(({ layer }) => layer === BOUNDARY)), DEFAULTS.tolerance);
  if ([1, -1].every((side) => boundary.some((point) => side * offset(point) > gap))) return sketch;
  const [[x, y], rotation] = [fold[0], 2 * angleOf(fold) + 180];
  const mirror = product(matrixOf({ x, y, rotation, mirrored: true }), translation(-x, -y));
  const strokes = sketch.strokes.flatMap((stroke): SketchStroke[] => {
    if (stroke.marking) {
      const single = stroke.layer === GRAIN || onFold(flattenAll(stroke.curves, DEFAULTS.tolerance));
      return single ? [stroke] : [stroke, mappedStroke(mirror, stroke)];
    }
    const edges = edgesOf(stroke, DEFAULTS.tolerance).filter(({ points }) => !onFold(points));
    return edges
      .map(({ curve }) => ({ ...stroke, curves: [curve] }))
      .flatMap((half) => [half, mappedStroke(mirror, half)]);
  });
  return { ...sketch, strokes };
}

function moved({ outline, holes, drawing, ...rest }: Shape, turn: Matrix): Shape {
  const { minX, minY } = boundsOf(outline.map((point) => mapped(turn, point)));
  const matrix = product(translation(-minX, -minY), turn);
  const [outer, ...inner] = [outline, ...holes].map((ring) => ring.map((point) => mapped(matrix, point)));
  return { ...rest, outline: outer, holes: inner, drawing: mappedDrawing(matrix, drawing) };
}

/** As drawn, and mirrored. */
function quantitiesOf(text = ''): number[] {
  const [, right, left = '0'] = /^(\d+)(?:\.0+)?(?:\s*,\s*(\d+))?$/.exec(text || '1') ?? [];
  if (!right) throw new InputError(`its quantity must be a number, or two such as 1,1, not ${quoted(text)}`);
  return [Number(right), Number(left)];
}

const FABRIC_KEYS = ['material', 'fabric', 'fabrictype', 'materialtype', 'fabricname', 'materialname'];
const fabricOf = (fields: Fields): string | undefined => FABRIC_KEYS.map((key) => fields.get(key)).find(Boolean);

type PartInput = JobInput['parts'][number];

/** The piece for all garments of its size. Where each garment keeps to one way, the turned ones are a part of their own. */
function forGarments(
  part: PartInput & { quantity: number },
  { count, turned }: Garments,
  sameWay?: boolean,
): PartInput[] {
  if (!sameWay) return [{ ...part, quantity: part.quantity * count, rotations: [0, 180] }];
  return [
    { ...part, quantity: part.quantity * (count - turned), rotations: [0] },
    { ...part, id: `${part.id} turned`, quantity: part.quantity * turned, rotations: [180] },
  ].filter((_, i) => [count - turned, turned][i] > 0);
}

/** A piece that is drawn in the sample size alone would be missing from every garment of the marker. */
function warnOfUngraded(
  pieces: { name: string; size: string }[],
  ratio: Map<string, Garments>,
  options: DrawingOptions,
): void {
  const read = new Set(pieces.filter(({ size }) => ratio.has(size)).map(({ name }) => name));
  // Some programs put the size into the name.
  const lacking = pieces.filter(
    ({ name, size }) =>
      !read.has(name) &&
      !name
        .toLowerCase()
        .split(/[\s_.-]/)
        .includes(size.toLowerCase()),
  );
  for (const name of new Set(lacking.map((piece) => piece.name))) {
    options.onWarning?.(`piece ${quoted(name)} is in none of the chosen sizes, and is left out`);
  }
}

export function readGarment(document: DxfDocument, blocks: Block[], options: DrawingOptions): JobInput['parts'] {
  document.checkSize(blocks);
  const style = fieldsOf(document.model);
  const pieces = blocks.map((block) => {
    const fields = fieldsOf(block);
    return {
      block,
      fields,
      name: fields.get('piecename') || block.name,
      size: fields.get('size') ?? fields.get('sizename') ?? '',
    };
  });
  const units = style.get('units') ?? pieces[0].fields.get('units') ?? '';
  const stated = /^english/i.test(units) ? MILLIMETRES.in : /^metric/i.test(units) ? 1 : document.scale;
  const scale = chooseScale(stated, { scale: 1, name: 'millimetres' }, options);
  const sizes = [...new Set(pieces.map(({ size }) => size).filter(Boolean))];
  options.onSizes?.(sizes);
  const sameWay = options.sameWay && !options.oneWay;
  const ratio = ratioOf(sizes, { ...options, sameWay });
  warnOfUngraded(pieces, ratio, options);
  for (const record of document.model.entities) {
    if (['TEXT', 'MTEXT', 'SEQEND'].includes(record.type) || blocks.includes(document.blockOf(record) as Block))
      continue;
    document.omissions.add('what is outside the pieces', record.place);
  }
  // In a graded nest only the sample size may state the quantity and the fabric.
  const quantities = new Map(
    pieces.filter(({ fields }) => fields.has('quantity')).map(({ name, fields }) => [name, fields.get('quantity')]),
  );
  const fabrics = new Map(
    pieces.filter(({ fields }) => fabricOf(fields)).map(({ name, fields }) => [name, fabricOf(fields)]),
  );
  const unordered = quantities.size > 0 && [...quantities.values()].every((text) => /^0(\s*,\s*0)?$/.test(text ?? ''));
  if (unordered) options.onWarning?.('every quantity in it is 0, so one of each piece is read');
  return pieces.flatMap(({ block, fields, name, size }) => {
    const garments = ratio.get(size);
    if (!garments) return [];
    const material = (fabricOf(fields) ?? fabrics.get(name) ?? fabricOf(style))?.slice(0, LIMITS.idLength);
    const id = sizes.length > 1 && size ? `${name} ${size}` : name;
    const onWarning = (message: string): void => options.onWarning?.(`piece ${quoted(id)}: ${message}`);
    return within(`piece ${quoted(id)}`, () => {
      const sketch = unfolded(sketchOf(document, block, scale), options.gap ?? DEFAULTS.gap);
      const grain = lineOn(sketch, GRAIN);
      if (!grain) onWarning('it has no grain line, and is taken to be drawn with its grain along x');
      const turn = matrixOf({ rotation: grain ? -angleOf(grain) : 0 });
      const [right, left] = quantitiesOf(unordered ? '1' : (fields.get('quantity') ?? quantities.get(name)));
      if (!material && fabrics.size > 0) onWarning('it names no fabric, as others do, so it gets a marker of its own');
      if (right + left === 0) onWarning('its quantity is 0');
      return assemble(sketch, { ...options, onWarning }).flatMap((shape) => {
        const drawn = { id, quantity: right, ...(material && { material }), ...moved(shape, turn) };
        if (left === 0) return forGarments(drawn, garments, sameWay);
        const other = {
          ...drawn,
          id: `${id} mirrored`,
          quantity: left,
          ...moved(shape, product(scaling(1, -1), turn)),
        };
        return (right > 0 ? [drawn, other] : [other]).flatMap((part) => forGarments(part, garments, sameWay));
      });
    });
  });
}
