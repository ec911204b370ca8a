// Closed loops that are no cuts, known by their shape: frames, engravings, counterbores, folds and seam lines.
import { distance, heightOf, lengthOf, type Point } from '../../geometry/ring.js';
import type { Guess } from './choices.js';
import { change, type Doubts, type Finding } from './doubts.js';
import { centreOf, isConvex, isRectangle, isRound, isSymmetric, offsetWithin, sizeOf } from './likeness.js';
import { descendantsOf, type Loop, loopFinder, withoutLoops } from './nesting.js';
import { groupId, isFinal, penName, type Roles } from './roles.js';
import { type DrawingOptions, penKey, type Sketch } from './sketch.js';

/** In millimetres. */
const [WIDEST_COUNTERBORE, NARROWEST_SEAM, WIDEST_SEAM] = [60, 2.5, 30];
/** A0 to A4, and the American sizes A to E. */
const PAPERS = [
  [1189, 841],
  [841, 594],
  [594, 420],
  [420, 297],
  [297, 210],
  [279.4, 215.9],
  [431.8, 279.4],
  [558.8, 431.8],
  [863.6, 558.8],
  [1117.6, 863.6],
];

const FINDINGS: Record<Guess, [found: string, choice: string, label: string]> = {
  frame: ['a frame round the parts', 'it is left out', 'cut it as a part'],
  engraving: ['a filled shape with no line round it', 'it is marked on its part as an engraving', 'cut it out'],
  counterbore: ['a counterbore round a hole', 'only the hole is cut', 'cut both'],
  notch: ['a small loop across an outline', 'what lies on the part is marked, in its own pen', 'make it a part'],
  fold: ['inner lines that would cut a part in pieces', 'they are marked as folds', 'cut them'],
  seam: ['a seam line, parallel to its outline', 'it is marked, not cut', 'cut it as a hole'],
};

export function findingOf(kind: Guess): Finding {
  const [found, choice, label] = FINDINGS[kind];
  return { kind, found, choice, changes: [change({ asDrawn: [kind] }, label)] };
}

const isFilled = ({ source }: Loop): boolean => Boolean(source.fill?.only);
const isWhite = ({ source }: Loop): boolean => /^#(f[\da-f]){3}$/.test(source.fill?.colour ?? '');
const isOutline = ({ depth }: Loop): boolean => depth % 2 === 0;
const areaOf = (loops: Loop[]): number => loops.reduce((sum, { area }) => sum + area, 0);

function isConcentric(outer: Loop, inner: Loop): boolean {
  return distance(centreOf(outer), centreOf(inner)) <= 0.02 * sizeOf(outer);
}

/** A wider step round a hole: a circle, a nut's hexagon or a slot. */
function isCounterbore(loop: Loop): boolean {
  const [inner, second] = loop.children;
  if (!inner || second || !isConcentric(loop, inner) || sizeOf(inner) < sizeOf(loop) / 4) return false;
  const isSlot = (other: Loop): boolean => other.ring.length > 12 && isConvex(other);
  const across = Math.min(lengthOf(loop.box), heightOf(loop.box));
  const fits = isRound(inner)
    ? isRound(loop) || (isConvex(loop) && loop.ring.length === 7)
    : isSlot(inner) && isSlot(loop);
  return fits && across <= WIDEST_COUNTERBORE && (inner.children.length === 0 || isCounterbore(inner));
}

function isPaper({ box }: Loop): boolean {
  const [long, short] = [lengthOf(box), heightOf(box)].sort((a, b) => b - a);
  return PAPERS.some(([length, width]) => Math.abs(long - length) < 1 && Math.abs(short - width) < 1);
}

export class Guesser {
  /** The loops that were taken out of the cuts, and why. */
  readonly taken = new Map<Loop, Guess>();
  /** Holes that may be none. */
  readonly doubtful = new Set<Loop>();

  constructor(
    public loops: Loop[],
    private readonly sketch: Sketch,
    private readonly roles: Roles,
    private readonly options: DrawingOptions,
    private readonly doubts: Doubts,
  ) {}

  private mayGuess(kind: Guess, loop: Loop): boolean {
    return !this.options.asDrawn?.includes(kind) && !isFinal(this.roles.of(loop.source));
  }

  private assumes(kind: 'seam' | 'frame'): boolean {
    return Boolean(this.options.assume?.includes(kind));
  }

  /** The first `told` of them get a doubt. */
  take(kind: Guess, loops: Loop[], finding = findingOf(kind), told = loops.length): void {
    if (loops.length === 0) return;
    for (const loop of loops) this.taken.set(loop, kind);
    for (const { ring } of loops.slice(0, told)) this.doubts.add(finding, ring[0], [ring]);
    this.loops = withoutLoops(this.loops, new Set(loops));
  }

  private isPage(loop: Loop): boolean {
    const { page } = this.sketch;
    const slack = 0.002 * sizeOf(loop);
    const sides = ['minX', 'minY', 'maxX', 'maxY'] as const;
    return (
      page !== undefined && isRectangle(loop) && sides.every((side) => Math.abs(loop.box[side] - page[side]) <= slack)
    );
  }

  /** A drawing may be cropped to its one plate. Then the page has a plate's holes, in the plate's own pen. */
  private isPlate(page: Loop): boolean {
    const holes = page.children;
    if (holes.length === 0) return this.loops.length === 1;
    if (this.assumes('frame') || isPaper(page) || (isFilled(page) && isWhite(page))) return false;
    const isLike = (hole: Loop): boolean =>
      penKey(hole.source) === penKey(page.source) ||
      (isFilled(page) === isWhite(hole) && (isWhite(hole) || isRound(hole))) ||
      this.roles.of(hole.source).by === 'name';
    const plain = holes.filter(
      (hole) => isLike(hole) && isConvex(hole) && (hole.children.length === 0 || isCounterbore(hole)),
    );
    if (holes.length === 1) return plain.length === 1 && (isRound(holes[0]) || isConcentric(page, holes[0]));
    return plain.length >= 0.75 * holes.length && (plain.some(isRound) || areaOf(holes) < 0.25 * page.area);
  }

  takePage(): void {
    const page = this.loops.find((loop) => loop.depth === 0 && this.isPage(loop));
    if (!page || this.options.keepPage || this.options.asDrawn?.includes('frame') || page.source.marking === false)
      return;
    const found = 'a rectangle that is the page';
    if (!this.isPlate(page)) {
      const changes = [change({ keepPage: true }, 'make it a part')];
      this.take('frame', [page], { kind: 'frame', found, detail: '', choice: 'it is left out', changes });
    } else if (page.children.length > 0) {
      const changes = [change({ assume: ['frame'] }, 'leave it out')];
      this.doubts.add(
        { kind: 'frame', found, detail: '', choice: 'it is read as a plate with holes', changes },
        page.ring[0],
      );
    }
  }

  /** The boxes of a title block: rectangles at the frame's edge, or in such, that hold text. */
  private titleBlockOf(frame: Loop): Loop[] {
    const cells = frame.children.filter((loop) => isRectangle(loop) && loop.area < frame.area / 3);
    const block = cells.filter((cell) => cell.ring.filter((point) => frame.touches(point)).length >= 3);
    for (const member of block) {
      if (block.length > 200) break;
      for (const cell of cells)
        if (!block.includes(cell) && cell.ring.some((point) => member.touches(point))) block.push(cell);
    }
    const hasText = block.some((cell) => this.sketch.texts.some(({ at }) => cell.covers(at)));
    return hasText ? block.flatMap((cell) => [cell, ...descendantsOf(cell)]) : [];
  }

  /** The loop and what belongs to it as a frame, if what lies in it looks like parts. */
  private frameOf(loop: Loop): Loop[] {
    const inner = loop.children.filter((child) => !isFilled(child));
    if (!isRectangle(loop) || inner.length === 0) return [];
    const [largest] = inner.toSorted((a, b) => b.area - a.area);
    if (isRectangle(largest) && largest.area > 0.7 * loop.area) {
      const within = largest.children.length > 1 || isPaper(loop) ? this.frameOf(largest) : [];
      const isBorder = within.length > 0 || (isPaper(loop) && largest.children.length > 0);
      if (isBorder) return [...new Set([loop, ...inner, ...within])];
      if (inner.length === 1 && !this.assumes('frame')) return [];
    }
    const titleBlock = this.titleBlockOf(loop);
    const holed = inner.filter((child) => !isCounterbore(child) && child.children.some((hole) => !isFilled(hole)));
    const isDrilled = (part: Loop): boolean =>
      part.children.some(
        (hole) => isRound(hole) && hole.area < part.area / 5 && !(isRound(part) && isConcentric(part, hole)),
      );
    const holdsParts =
      holed.filter(isDrilled).length >= inner.length / 10 ||
      (holed.length > 1 && areaOf(inner) > loop.area / 5) ||
      (isPaper(loop) && holed.length > 0);
    return holdsParts || titleBlock.length > 0 || this.assumes('frame') ? [loop, ...titleBlock] : [];
  }

  takeFrames(): void {
    this.takePage();
    const pageTaken = this.taken.size > 0;
    for (const loop of this.loops.filter(({ depth }) => depth === 0)) {
      if (this.options.asDrawn?.includes('frame') || this.roles.of(loop.source).by === 'file' || this.isPage(loop))
        continue;
      if (pageTaken && this.assumes('frame')) continue;
      const frame = this.frameOf(loop);
      const shapes = loop.children.filter((child) => !isRound(child) && !isFilled(child));
      const isCrowded =
        shapes.length > 1 && (areaOf(shapes) > loop.area / 3 || isPaper(loop)) && !shapes.every(isConvex);
      if (frame.length > 0 && (this.mayGuess('frame', loop) || this.assumes('frame')))
        this.take('frame', frame, undefined, 1);
      else if (
        isRectangle(loop) &&
        (frame.length > 0 ||
          isCrowded ||
          shapes.some((shape) => shape.children.length > 0 && !isCounterbore(shape) && shape.area < 0.3 * loop.area))
      ) {
        const changes = [change({ assume: ['frame'] }, 'leave it out')];
        const choice = 'it is read as a part with holes';
        this.doubts.add(
          { kind: 'frame', found: 'a rectangle that may be a frame round parts', choice, changes },
          loop.ring[0],
          [loop.ring],
        );
      }
    }
  }

  /** A small loop that lies across an outline is a notch, and no part. It keeps its pen. */
  takeNotches(): void {
    const outlines = this.loops.filter(isOutline);
    const near = loopFinder(outlines, 0);
    const isNotch = (loop: Loop): boolean =>
      this.mayGuess('notch', loop) &&
      near(loop.box).some((part) => {
        if (part.area < 50 * loop.area || part.parent !== loop.parent) return false;
        return loop.ring.filter((point) => part.surrounds(point)).length >= loop.ring.length / 5;
      });
    this.take(
      'notch',
      outlines.filter(isNotch).flatMap((loop) => [loop, ...descendantsOf(loop)]),
    );
  }

  /** A filled shape on a part. White on a filled part looks like a hole, and is one. */
  takeEngravings(): void {
    const engraved = new Set<Loop>();
    const visit = (loop: Loop, around: Loop[]): void => {
      const part = around.length % 2 === 1 ? around[around.length - 1] : undefined;
      const { fill } = part?.source ?? {};
      const isHole = fill && (fill.area === loop.source.fill?.area || (part && !isWhite(part) && isWhite(loop)));
      const isPlain = isFilled(loop) && part && isFilled(part) && loop.source.colour === part.source.colour;
      const isEngraved =
        part &&
        isFilled(loop) &&
        !isHole &&
        !isPlain &&
        this.mayGuess('engraving', loop) &&
        this.roles.of(loop.source).by !== 'name';
      const follows = loop.parent && engraved.has(loop.parent) && isFilled(loop);
      if (isEngraved || follows) engraved.add(loop);
      for (const child of loop.children) visit(child, engraved.has(loop) ? around : [...around, loop]);
    };
    for (const loop of this.loops) if (loop.depth === 0) visit(loop, []);
    this.take('engraving', [...engraved]);
  }

  takeCounterbores(): void {
    const steps = (loop: Loop): Loop[] => (isCounterbore(loop) ? [loop, ...steps(loop.children[0])] : []);
    const holes = this.loops.filter((loop) => !isOutline(loop) && this.mayGuess('counterbore', loop));
    this.take('counterbore', [...new Set(holes.flatMap(steps))]);
  }

  /** A hole that touches its outline in several places would part it. */
  takeFolds(): void {
    const parts = (loop: Loop): boolean => {
      const { parent, ring } = loop;
      if (!parent || isOutline(loop) || ring.length > 50 || !this.mayGuess('fold', loop)) return false;
      const along = ring
        .slice(1)
        .flatMap((point, i): Point[] => [point, [(point[0] + ring[i][0]) / 2, (point[1] + ring[i][1]) / 2]]);
      const touching = along.map((point) => parent.touches(point));
      return touching.filter((touches, i) => touches && !touching.at(i - 1)).length > 1;
    };
    this.take('fold', this.loops.filter(parts));
  }

  /** `inscribed` are the texts and open lines, each as its points. */
  takeSeams(inscribed: () => Point[][]): void {
    const candidates = this.loops.flatMap((loop) => {
      const { parent } = loop;
      if (!parent || isOutline(loop) || loop.area < parent.area / 4 || !this.mayGuess('seam', loop)) return [];
      if (parent.children.some((other) => other !== loop && !other.ring.some((point) => parent.touches(point))))
        return [];
      if (
        loop.children.some(({ area }) => area > loop.area / 20) ||
        (this.roles.of(loop.source).by === 'name' && penKey(loop.source) !== penKey(parent.source))
      )
        return [];
      const offset = isFilled(loop) ? undefined : offsetWithin(parent, loop);
      return offset && offset >= NARROWEST_SEAM && offset <= WIDEST_SEAM ? [{ loop, parent, offset }] : [];
    });
    const lines = candidates.length > 0 ? inscribed() : [];
    const isSeam = ({ loop, parent, offset }: (typeof candidates)[number]): boolean => {
      if (this.assumes('seam')) return true;
      if (isRound(loop)) return false;
      if (penKey(loop.source) !== penKey(parent.source) || loop.children.length > 0) return true;
      // Nobody draws on the scrap that falls out of a hole.
      if (lines.some((points) => points.every((point) => loop.covers(point)))) return true;
      return !isSymmetric(loop) && offset >= 5 && loop.area > parent.area / 2;
    };
    const sure = candidates.filter(isSeam);
    const seams = candidates.filter(({ offset }) =>
      sure.some((other) => Math.abs(other.offset - offset) <= 0.1 * offset),
    );
    this.take(
      'seam',
      seams.map(({ loop }) => loop),
    );
    for (const { loop, parent } of candidates) {
      if (this.taken.has(loop) || isRound(loop) || loop.area < 0.6 * parent.area) continue;
      const changes = [change({ assume: ['seam'] }, 'mark it'), change({ asDrawn: ['seam'] }, 'nest parts in it')];
      this.doubt(loop, {
        kind: 'seam',
        found: 'a hole that may be a seam line',
        choice: 'it is cut, but nothing is nested in it',
        changes,
      });
    }
  }

  private doubt(loop: Loop, finding: Finding): void {
    this.doubtful.add(loop);
    this.doubts.add(finding, loop.ring[0], [loop.ring]);
  }

  /** A loop in another pen than its outline's may be meant for other work. */
  doubtOtherPens(): void {
    for (const loop of this.loops) {
      const { parent, source } = loop;
      if (!parent || isOutline(loop) || this.roles.of(source).by !== 'default' || isFilled(loop)) continue;
      if ((source.colour ?? '#000000') === (parent.source.colour ?? '#000000') && source.layer === parent.source.layer)
        continue;
      const id = groupId(source);
      this.doubt(loop, {
        kind: 'hole',
        found: `a loop in ${penName(source)}, unlike its outline`,
        choice: 'it is cut as a hole, but nothing is nested in it',
        changes: [
          change({ roles: { [id]: 'mark' } }, 'mark it'),
          change({ roles: { [id]: 'cut' } }, 'nest parts in it'),
        ],
      });
    }
  }
}
