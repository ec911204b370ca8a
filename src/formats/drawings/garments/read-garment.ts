// The parts of a marker: each piece of a style, in each size and hand, for all garments that are asked for.
import { basename, extname } from 'node:path';
import { InputError, printable, quoted, within } from '../../../job/errors.js';
import type { JobInput } from '../../../job/job.js';
import { LIMITS } from '../../../job/limits.js';
import { refuseBeyond } from '../../../job/parse-job.js';
import type { Shape } from '../shapes.js';
import { RuleTables } from './find-table.js';
import { OTHER_HAND } from './other-hand.js';
import type { Fields, GarmentOptions, Piece, Style } from './piece.js';
import { type Freedom, freedomOf, type Hands, handsOf, tilted } from './quantities.js';
import { type Remark, Remarks } from './remarks.js';
import { isSymmetric, mirrored, shapesOfPattern } from './shapes.js';
import { type Garments, ratioOf } from './size-ratio.js';
import { type SizedPiece, Sizes, type TableFinder } from './sizes.js';

type PartInput = JobInput['parts'][number];

/** A piece in one hand, and how many of it the marker holds for each garment. */
interface Cut {
  suffix: string;
  shape: Shape;
  each: number;
  mirror: boolean;
}

const FABRIC_KEYS = ['material', 'fabric', 'fabrictype', 'materialtype', 'fabricname', 'materialname'];
const fabricOf = (fields: Fields): string | undefined => FABRIC_KEYS.map((key) => fields.get(key)).find(Boolean);

function faceUp(shape: Shape, [right, left]: Hands, { mayFlip }: Freedom): Cut[] {
  const drawn = { suffix: '', shape, each: right, mirror: mayFlip };
  const other = left > 0 ? [{ suffix: OTHER_HAND, shape: mirrored(shape), each: left, mirror: mayFlip }] : [];
  return right > 0 || left === 0 ? [drawn, ...other] : other;
}

/** Two plies give each piece in both hands, so the marker may hold either. */
function faceToFace(shape: Shape, [right, left]: Hands, mayTurn: boolean, remark: Remark): Cut[] {
  const isEither = right === left || isSymmetric(shape, mayTurn);
  if (!isEither) remark('it is needed in one hand, so face to face every second ply gives a piece that is waste');
  return [{ suffix: '', shape, each: isEither ? (right + left) / 2 : Math.max(right, left), mirror: true }];
}

class Marker {
  private readonly sizes: Sizes;
  private readonly hasFabrics: boolean;
  private readonly isUnordered: boolean;

  constructor(
    private readonly name: string,
    private readonly style: Style,
    private readonly options: GarmentOptions,
    findTable: TableFinder,
    private readonly remarks: Remarks,
  ) {
    this.sizes = new Sizes(style, findTable, remarks);
    this.hasFabrics = style.pieces.some(({ fields }) => fabricOf(fields));
    const quantities = style.pieces.flatMap(({ fields }) => fields.get('quantity') ?? []);
    this.isUnordered = quantities.length > 0 && quantities.every((text) => /^0(\s*,\s*0)?$/.test(text));
  }

  private cutsOf({ fields, pattern }: SizedPiece, name: string, folds?: number): { cuts: Cut[]; freedom: Freedom } {
    const [options, remarks] = [{ ...this.options, folds }, this.remarks];
    const remark = remarks.about(name);
    const shapes = shapesOfPattern(pattern(), { ...options, ...remarks.listeners(name) }, remark);
    const quantity = this.isUnordered ? '1' : (fields.get('quantity') ?? '');
    const hands = handsOf(
      quantity,
      {
        isSymmetric: () => shapes.every((shape) => shape.onFold || isSymmetric(shape, false)),
        isExport: this.sizes.sample !== '',
      },
      options,
      remark,
    );
    if (hands[0] + hands[1] === 0) remark('the quantity is 0, so none is cut');
    const freedom = freedomOf(fields, hands, options, remark);
    const mayTurn = freedom.angles.includes(180) && !options.oneWay && !options.sameWay;
    const isFaceUp = options.spread !== 'face-to-face' && !options.folds;
    if (shapes[0]?.onFold) {
      const cuts = [{ suffix: '', shape: shapes[0], each: hands[0] + hands[1], mirror: true }];
      return { cuts, freedom: { ...freedom, angles: mayTurn ? [0, 180] : [0], tilt: 0 } };
    }
    if (isFaceUp && options.mirror && hands[0] * hands[1] > 0)
      remark('--mirror lets the search choose the hands, so a pair may come out as two of one hand');
    const cuts = shapes.flatMap((shape) =>
      isFaceUp ? faceUp(shape, hands, freedom) : faceToFace(shape, hands, mayTurn, remark),
    );
    return { cuts, freedom };
  }

  /** A piece that keeps to one way is in its other hand when it is mirrored and turned half round. */
  private freedomToLie(angles: number[], mirror: boolean): Pick<PartInput, 'faces' | 'mirror'> & { angles: number[] } {
    const { sameWay, oneWay } = this.options;
    if (sameWay) return { angles: [0, 180], faces: 'garment', ...(mirror && { mirror }) };
    if (!oneWay && angles.includes(180)) return { angles, ...(mirror && { mirror }) };
    if (!oneWay && angles.length > 1) return { angles };
    return mirror ? { angles: [0, 180], faces: 'forward', mirror } : { angles: [0] };
  }

  /** Where each garment keeps to one way, those that begin turned are a part of their own. */
  private partsOf(piece: SizedPiece, name: string, size: string, garments: Garments): PartInput[] {
    const id = this.sizes.all.length > 1 && size ? `${piece.name} ${size}` : piece.name;
    const remark = this.remarks.about(name);
    const material = (fabricOf(piece.fields) ?? fabricOf(this.style.fields))?.slice(0, LIMITS.idLength);
    if (!material && this.hasFabrics) remark('no fabric is named, as it is for others, so it gets a marker of its own');
    const folds = this.options.foldsOf ? this.options.foldsOf(material) : this.options.folds;
    const { cuts, freedom } = within(`piece ${quoted(id)}`, () => this.cutsOf(piece, name, folds));
    const { count, turned } = garments;
    const ways = this.options.sameWay
      ? [
          { way: '', count: count - turned },
          { way: ' turned', count: turned },
        ].filter((way) => way.count > 0)
      : [{ way: '', count }];
    return cuts.flatMap(({ suffix, shape, each, mirror }) =>
      ways.map(({ way, count }) => {
        const { angles, ...lying } = this.freedomToLie(freedom.angles, mirror);
        if ((each * count) % 1 > 0) remark('two plies give two of it, so an odd number of garments leaves one over');
        const names = [this.style.fields.get('stylename') || this.name, piece.name, size];
        const [style, pieceName, sizeName] = names.map((text) => text.slice(0, LIMITS.idLength));
        return {
          id: `${id}${suffix}${way}`,
          quantity: Math.ceil(each * count),
          rotations: tilted(way ? angles.toReversed() : angles, freedom.tilt),
          ...lying,
          ...(material && { material }),
          ...(each > 0 && {
            garment: {
              style,
              piece: pieceName,
              ...(size && { size: sizeName }),
              each,
              ...(way && { turned: true }),
              ...((this.options.spread === 'face-to-face' || Boolean(folds)) && { faceToFace: true }),
            },
          }),
          ...shape,
        };
      }),
    );
  }

  private partsOfNest(nest: Piece[], ratio: Map<string, Garments>): PartInput[] {
    const { sizes } = this;
    const sample = sizes.sampleOf(nest);
    const isForAll = sizes.all.length === 0 || (sizes.drawn.length > 1 && !sample.size && !sizes.isGraded(sample));
    if (isForAll && nest.length === 1) {
      const [count, turned] = (['count', 'turned'] as const).map((key) =>
        [...ratio.values()].reduce((sum, garments) => sum + garments[key], 0),
      );
      return this.partsOf(sample, sample.name, '', { count, turned });
    }
    const order = [...ratio].sort(([a], [b]) => sizes.all.indexOf(a) - sizes.all.indexOf(b));
    const pieces = order.map(([size, garments]) => ({ size, garments, piece: sizes.pieceIn(nest, size) }));
    const lacking = pieces.filter(({ piece }) => !piece).map(({ size }) => printable(size));
    if (lacking.length > 0)
      this.remarks.about(sample.name)(`it is not drawn in ${lacking.join(', ')}, so those garments lack it`);
    return pieces.flatMap(({ piece, size, garments }) =>
      piece ? this.partsOf(piece, sample.name, size, garments) : [],
    );
  }

  parts(): PartInput[] {
    const { options, sizes } = this;
    // An order leaves no size to choose.
    options.onSizes?.(options.ordered ? [] : sizes.all);
    const ratio = ratioOf(sizes, options);
    refuseBeyond(ratio.size * sizes.nests.length, LIMITS.pieces, 'pieces');
    if (this.isUnordered) options.onWarning?.('every quantity in it is 0, so one of each piece is read');
    return sizes.nests.flatMap((nest) => this.partsOfNest(nest, ratio));
  }
}

/** Undefined if `styleOf` finds no style in the file. */
export function readGarment(
  file: string,
  given: GarmentOptions & { ruleTables?: RuleTables },
  styleOf: (remarks: Remarks) => Style | undefined,
): PartInput[] | undefined {
  const options = { ...given, sizes: given.ordered ?? given.sizes };
  const remarks = new Remarks();
  let parts: PartInput[] | undefined;
  try {
    const style = styleOf(remarks);
    if (!style) return undefined;
    if (given.folds && given.spread === 'face-to-face')
      throw new InputError('folded or tubular fabric lies face to face by itself: leave out --spread');
    if (given.ordered && given.sizes) options.onWarning?.('--sizes does not apply where the order names the sizes');
    const isOneWay =
      options.oneWay || style.pieces.some(({ fields }) => /^0+(\.0+)?$/.test(fields.get('rotation') ?? ''));
    // A garment cannot be turned if one of its pieces cannot.
    const facing = isOneWay && options.sameWay && { sameWay: false, oneWay: true };
    const findTable = (options.ruleTables ?? new RuleTables()).finderFor(file, options);
    parts = new Marker(basename(file, extname(file)), style, { ...options, ...facing }, findTable, remarks).parts();
    return parts;
  } finally {
    remarks.report(options, !parts);
  }
}
