// A DXF's layers and blocks, and what its entities draw once blocks are expanded.
import { type Matrix, matrixOf, product, scaling, translation } from '../../../geometry/curves.js';
import type { Pen } from '../../../job/drawing.js';
import { InputError, printable, quoted } from '../../../job/errors.js';
import { LIMITS } from '../../../job/limits.js';
import { checkExpansion } from '../expansion.js';
import { isOwnLayer, MARKING, ROLE_APPLICATION } from '../own-files.js';
import { mappedStroke, mappedText, Omissions, type Sketch, shown } from '../sketch.js';
import { colourOfIndex } from './colours.js';
import { curvesOfEntity, isTilted, planeOf, textsOfEntity } from './entities.js';
import { type DxfRecord, readSections } from './records.js';

export interface Block {
  name: string;
  /** The model space has none. */
  head?: DxfRecord;
  entities: DxfRecord[];
}

/** By `$INSUNITS`. */
const MILLIMETRES = [0, 25.4, 304.8, 1609344, 1, 10, 1e3, 1e6, 25.4e-6, 0.0254, 914.4, 1e-7, 1e-6, 1e-3, 100, 1e4, 1e5];
const BY_BLOCK = 0;
const BY_LAYER = 256;
const UNSEEN = new Set(['SEQEND', 'ATTDEF', 'VIEWPORT']);

export const unitsCode = (millimetres: number): number =>
  MILLIMETRES.findIndex((size) => Math.abs(size - millimetres) < 1e-9);

function colourIn(record: DxfRecord | undefined): Pen {
  const index = Math.abs(Math.round(record?.number(62, 7) ?? 7));
  const aci = index >= 1 && index <= 255 ? index : 7;
  if (!record?.has(420)) return { aci, colour: colourOfIndex(aci) };
  return { aci, colour: `#${(record.number(420) & 0xffffff).toString(16).padStart(6, '0')}` };
}

function gridOf(insert: DxfRecord): number[] {
  return [70, 71].map((code) => (insert.number(code - 26) === 0 ? 1 : Math.max(1, Math.floor(insert.number(code, 1)))));
}

export class DxfDocument {
  readonly blocks = new Map<string, Block>();
  readonly model: Block;
  /** The millimetres in a unit, if the header says. */
  readonly scale?: number;
  readonly omissions = new Omissions();
  private readonly layers = new Map<string, DxfRecord>();
  private inserted = 0;

  constructor(bytes: Uint8Array) {
    const sections = readSections(bytes);
    const units = sections.get('HEADER')?.find(({ type }) => type === '$INSUNITS');
    this.scale = MILLIMETRES[units?.number(70) ?? 0] || undefined;
    for (const record of sections.get('TABLES') ?? []) {
      if (record.type === 'LAYER') this.layers.set(record.text(2).toLowerCase(), record);
    }
    let block: Block | undefined;
    for (const record of sections.get('BLOCKS') ?? []) {
      if (record.type === 'BLOCK') {
        block = { name: record.text(2), head: record, entities: [] };
        this.blocks.set(block.name.toLowerCase(), block);
      } else if (record.type === 'ENDBLK') block = undefined;
      else block?.entities.push(record);
    }
    this.model = { name: '', entities: sections.get('ENTITIES') ?? [] };
  }

  blockOf(record: DxfRecord): Block | undefined {
    return record.type === 'INSERT' ? this.blocks.get(record.text(2).toLowerCase()) : undefined;
  }

  /** Refuses at once blocks that together would expand past the limit. */
  checkSize(blocks: Block[]): void {
    const all: Block = { name: '', entities: [] };
    const sizeOf = (entity: DxfRecord): number => Math.max(entity.all(10).length, 1) + entity.members.length;
    const insertsOf = ({ entities }: Block): [Block, number][] =>
      entities.flatMap((entity): [Block, number][] => {
        const block = this.blockOf(entity);
        return block ? [[block, gridOf(entity).reduce((columns, rows) => columns * rows)]] : [];
      });
    checkExpansion(
      all,
      (block) => ({
        segments: block.entities.reduce((sum, entity) => sum + sizeOf(entity), 0),
        children: block === all ? blocks.map((member): [Block, number] => [member, 1]) : insertsOf(block),
      }),
      ({ name }) => (name ? `block ${quoted(name)}` : 'the drawing'),
    );
  }

  sketch(entities: DxfRecord[], scale: number): Sketch {
    const sketch: Sketch = { strokes: [], texts: [], where: ([x, y]) => shown([x / scale, y / scale]) };
    this.draw(entities, sketch, scaling(scale), { layer: '0', ...colourIn(undefined) });
    return sketch;
  }

  /** In a block, layer 0 and the colour "by block" stand for those of the insert. */
  private penOf(record: DxfRecord, insert: Pen): Pen {
    const own = record.text(8).slice(0, LIMITS.idLength) || '0';
    const layer = own === '0' ? (insert.layer ?? own) : own;
    const index = record.number(62, BY_LAYER);
    if (index === BY_BLOCK && !record.has(420)) return { ...insert, layer };
    return {
      layer,
      ...colourIn(index === BY_LAYER && !record.has(420) ? this.layers.get(layer.toLowerCase()) : record),
    };
  }

  private whyUnseen(record: DxfRecord, name: string): string | undefined {
    const layer = this.layers.get(name.toLowerCase());
    if (record.number(67) === 1) return 'what is in paper space';
    if (record.number(60) === 1 || (record.type === 'ATTRIB' && record.number(70) & 1)) return 'what is invisible';
    if (layer && layer.number(70) & 1) return `what is on the frozen layer ${quoted(name)}`;
    // Switching a layer off hides the entities on it, but not those that its inserts put on other layers.
    const off = (layer && layer.number(62, 7) < 0) || name.toLowerCase() === 'defpoints';
    return off && record.type !== 'INSERT' ? `what is on the hidden layer ${quoted(name)}` : undefined;
  }

  private draw(entities: DxfRecord[], sketch: Sketch, matrix: Matrix, insert: Pen, group?: string): void {
    for (const record of entities) {
      if (UNSEEN.has(record.type) || isOwnLayer(record.text(8))) continue;
      const pen = this.penOf(record, insert);
      const unseen = this.whyUnseen(record, pen.layer ?? '0');
      if (unseen) {
        this.omissions.add(unseen, record.place);
        continue;
      }
      if (record.type === 'INSERT') {
        this.insert(record, sketch, matrix, pen);
        continue;
      }
      const texts = textsOfEntity(record);
      for (const text of texts ?? []) if (text.text.trim()) sketch.texts.push({ ...pen, ...mappedText(matrix, text) });
      const curves = texts ? [] : curvesOfEntity(record);
      if (!curves) this.omissions.add(`an entity of type ${printable(record.type.slice(0, 40))}`, record.place);
      else if (record.type !== 'LINE' && record.type !== 'POINT' && curves.length > 0 && isTilted(record)) {
        this.omissions.add('a curve that does not lie in the xy plane', record.place);
      } else if (curves.length > 0) {
        const role = record.text(1001) === ROLE_APPLICATION ? record.text(1000) : group;
        sketch.strokes.push(mappedStroke(matrix, { ...pen, curves, marking: role === MARKING, group: role }));
      } else if (!texts) this.omissions.add('a curve of no length', record.place);
    }
  }

  private insert(record: DxfRecord, sketch: Sketch, outer: Matrix, pen: Pen): void {
    const block = this.blockOf(record);
    if (!block?.head) throw new InputError(`${record.place}: there is no block ${quoted(record.text(2))}`);
    if (block.head.number(70) & 4) this.omissions.add(`the external drawing ${quoted(block.name)}`, record.place);
    const [[x, y], [baseX, baseY], [columns, rows]] = [record.point(10), block.head.point(10), gridOf(record)];
    const frame = product(outer, planeOf(record), matrixOf({ x, y, rotation: record.number(50) }));
    const inner = product(scaling(record.number(41) || 1, record.number(42) || 1), translation(-baseX, -baseY));
    for (let cell = 0; cell < columns * rows; cell++) {
      const step = translation((cell % columns) * record.number(44), Math.floor(cell / columns) * record.number(45));
      this.draw(block.entities, sketch, product(frame, step, inner), pen, `insert ${this.inserted++}`);
    }
    const attributes = record.members.filter(({ type }) => type === 'ATTRIB');
    this.draw(attributes, sketch, outer, pen);
  }
}
