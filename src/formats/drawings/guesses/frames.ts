// Rectangles round the parts: an SVG's page or background, the stock, or a drawing's border and title block.
import { heightOf, lengthOf } from '../../../geometry/ring.js';
import { change } from '../doubts.js';
import { isConcentric, isConvex, isCounterbore, isFilled, isRectangle, isRound, isWhite, sizeOf } from '../likeness.js';
import { descendantsOf, type Loop } from '../nesting.js';
import { penKey } from '../sketch.js';
import type { Guesser } from './guesser.js';

/** A0 to A4, and the American sizes A to E, in millimetres. */
const PAPERS = '1189x841 841x594 594x420 420x297 297x210 279x216 432x279 559x432 864x559 1118x864'.split(' ');
const MOST_CELLS = 200;
const LEAVE_OUT = [change({ assume: ['frame'] }, 'leave it out')];

const areaOf = (loops: Loop[]): number => loops.reduce((sum, { area }) => sum + area, 0);
const isBackground = (loop: Loop): boolean => isFilled(loop) && isWhite(loop);
const hasHoles = (loop: Loop): boolean => !isCounterbore(loop) && !loop.children.every(isFilled);

function isPaper({ box }: Loop): boolean {
  const sides = [lengthOf(box), heightOf(box)].sort((a, b) => b - a);
  return PAPERS.includes(sides.map(Math.round).join('x'));
}

function isPage({ sketch: { page } }: Guesser, loop: Loop): boolean {
  const sides = ['minX', 'minY', 'maxX', 'maxY'] as const;
  if (!page || loop.depth > 0 || !isRectangle(loop)) return false;
  return sides.every((side) => Math.abs(loop.box[side] - page[side]) <= 0.002 * sizeOf(loop));
}

/** A drawing may be cropped to its one plate. Then the page has a plate's holes, drawn as holes are. */
function isPlate(guesser: Guesser, page: Loop): boolean {
  const holes = page.children.filter((hole) => isFilled(page) || !isFilled(hole));
  if (page.children.length === 0) return guesser.loops.length === 1;
  if (guesser.assumes('frame') || isPaper(page) || isBackground(page) || holes.length === 0) return false;
  const isLike = (hole: Loop): boolean =>
    penKey(hole.source) === penKey(page.source) || isRound(hole) || (isFilled(page) && isWhite(hole));
  const plain = holes.filter((hole) => isLike(hole) && isConvex(hole) && !hasHoles(hole));
  if (holes.length === 1) return plain.length === 1 && (isRound(holes[0]) || isConcentric(page, holes[0]));
  return (
    plain.length >= 0.6 * holes.length &&
    !holes.some(hasHoles) &&
    (plain.some(isRound) || areaOf(holes) < page.area / 4)
  );
}

export function takePage(guesser: Guesser): void {
  const { keepPage, asDrawn } = guesser.options;
  const page = guesser.loops.find((loop) => isPage(guesser, loop));
  if (!page || keepPage || asDrawn?.includes('frame') || page.source.marking === false) return;
  const finding = { kind: 'frame', found: 'a rectangle that is the page', detail: '' } as const;
  if (!isPlate(guesser, page)) {
    const changes = [change({ keepPage: true }, 'make it a part')];
    guesser.take('frame', [page], { ...finding, choice: 'it is left out', changes });
  } else if (page.children.length > 0) {
    guesser.tell(page, { ...finding, choice: 'it is read as a plate with holes', changes: LEAVE_OUT });
  }
}

/** Rectangles at the frame's edge, and those next to them, if they hold text. */
function titleBlockOf({ sketch }: Guesser, frame: Loop): Loop[] {
  const cells = frame.children.filter((loop) => isRectangle(loop) && loop.area < frame.area / 5);
  if (cells.length > MOST_CELLS) return [];
  const block = new Set(cells.filter((cell) => cell.ring.slice(1).filter((point) => frame.touches(point)).length >= 3));
  for (const member of block) {
    for (const cell of cells) if (cell.ring.some((point) => member.touches(point))) block.add(cell);
  }
  const hasText = [...block].some((cell) => sketch.texts.some(({ at }) => cell.covers(at)));
  return hasText && block.size < frame.children.length
    ? [...block].flatMap((cell) => [cell, ...descendantsOf(cell)])
    : [];
}

/** A part has drilled holes or a shape of its own, where a window with parts in it has neither. */
function looksLikePart(loop: Loop): boolean {
  if (!hasHoles(loop)) return false;
  const rounds = loop.children.filter((hole) => isRound(hole) && hole.area < loop.area / 5);
  return !isConvex(loop) || rounds.length > 1 || rounds.some(({ area }) => area < loop.area / 20);
}

function holdsParts(frame: Loop, inner: Loop[]): boolean {
  const holed = inner.filter(hasHoles);
  const parts = inner.filter(looksLikePart).length;
  const drillings = inner.filter((loop) => isRound(loop) && !hasHoles(loop)).length;
  // Holes keep clear of their outline, where parts that were nested on a sheet lie against its edge.
  const atEdge =
    areaOf(inner) > frame.area / 2 ? inner.filter(({ ring }) => ring.some((point) => frame.touches(point))) : [];
  if (atEdge.length > 2) return true;
  if (isPaper(frame) && holed.length > drillings) return true;
  return (
    (parts > drillings && parts >= inner.length / 10) ||
    (holed.length > 1 + drillings && areaOf(inner) > frame.area / 5)
  );
}

/** The loop and what belongs to it as a frame, or nothing if it looks like a part. */
function frameOf(guesser: Guesser, loop: Loop): Loop[] {
  if (isBackground(loop) && loop.children.length > 0 && !loop.children.every(isBackground)) return [loop];
  const inner = loop.children.filter((child) => !isFilled(child));
  if (!isRectangle(loop) || inner.length === 0) return [];
  const [largest] = inner.toSorted((a, b) => b.area - a.area);
  if (isRectangle(largest) && largest.area > 0.7 * loop.area) {
    const within = frameOf(guesser, largest);
    if (within.length > 0 || (isPaper(loop) && largest.children.length > 0))
      return [...new Set([loop, ...inner, ...within])];
    if (inner.length === 1 && largest.children.length < 2 && !guesser.assumes('frame')) return [];
  }
  const titleBlock = titleBlockOf(guesser, loop);
  return titleBlock.length > 0 || holdsParts(loop, inner) || guesser.assumes('frame') ? [loop, ...titleBlock] : [];
}

function mayBeFrame(loop: Loop): boolean {
  const shapes = loop.children.filter((child) => !isRound(child) && !isFilled(child));
  const isCrowded = shapes.length > 1 && (areaOf(shapes) > loop.area / 3 || isPaper(loop));
  const isVaried = !shapes.every(isConvex) || new Set(shapes.map(({ area }) => Math.round(area))).size > 3;
  return isRectangle(loop) && (loop.children.some(hasHoles) || (isCrowded && isVaried));
}

export function takeFrames(guesser: Guesser): void {
  takePage(guesser);
  if (guesser.options.asDrawn?.includes('frame') || (guesser.taken.size > 0 && guesser.assumes('frame'))) return;
  for (const loop of guesser.loops.filter(({ depth, children }) => depth === 0 && children.length > 0)) {
    if (guesser.roles.of(loop.source).by === 'file' || isPage(guesser, loop)) continue;
    const frame = frameOf(guesser, loop);
    if (frame.length > 0 && (guesser.mayGuess('frame', loop) || guesser.assumes('frame'))) {
      guesser.take('frame', frame, undefined, 1);
    } else if (frame.length > 0 || mayBeFrame(loop)) {
      const found = 'a rectangle that may be a frame round parts';
      guesser.tell(loop, { kind: 'frame', found, choice: 'it is read as a part with holes', changes: LEAVE_OUT });
    }
  }
}
