// Loops that look like holes or parts but are work on a part: notches, engravings, counterbores and folds.
import type { Point } from '../../../geometry/ring.js';
import { change } from '../doubts.js';
import { namesHoles } from '../layer-names.js';
import { isCounterbore, isFilled, isOutline, isRound, isWhite, sizeOf, widthOf } from '../likeness.js';
import { descendantsOf, type Loop, loopFinder } from '../nesting.js';
import { groupId, penName } from '../roles.js';
import type { Guesser } from './guesser.js';

/** A part is at least this wide: in millimetres, or as a share of the largest. */
const NARROWEST = [0.5, 1 / 200];
const MOST_CORNERS = 50;

export function takeSlivers(guesser: Guesser): void {
  const largest = guesser.loops.reduce((most, loop) => Math.max(most, sizeOf(loop)), 0);
  const narrowest = Math.min(NARROWEST[0], NARROWEST[1] * largest);
  const lone = guesser.loops.filter((loop) => loop.depth === 0 && loop.children.length === 0 && sizeOf(loop) < largest);
  guesser.take(
    'sliver',
    lone.filter((loop) => widthOf(loop) < narrowest && guesser.mayGuess('sliver', loop)),
  );
}

/** A small loop that lies across an outline. */
export function takeNotches(guesser: Guesser): void {
  const outlines = guesser.loops.filter(isOutline);
  const near = loopFinder(outlines, 0);
  const liesAcross = (loop: Loop, part: Loop): boolean =>
    part.area >= 50 * loop.area &&
    part.parent === loop.parent &&
    loop.ring.filter((point) => part.surrounds(point)).length >= loop.ring.length / 5;
  const notches = outlines.filter(
    (loop) => guesser.mayGuess('notch', loop) && near(loop.box).some((part) => liesAcross(loop, part)),
  );
  guesser.take(
    'notch',
    notches.flatMap((loop) => [loop, ...descendantsOf(loop)]),
  );
}

function looksEngraved(loop: Loop, part: Loop): boolean {
  const [own, ground] = [loop.fill, part.fill];
  if (!own) return false;
  // The counter of a filled shape, and white on a filled part, look like holes and are.
  if (ground && (own.area === ground.area || (isWhite(loop) && !isWhite(part)))) return false;
  if (isFilled(loop)) return !(isFilled(part) && own.colour === ground?.colour);
  // A dot with a line round it is how many draw a drilled hole.
  return !ground && !isWhite(loop) && !isRound(loop);
}

export function takeEngravings(guesser: Guesser): void {
  const engraved = new Set<Loop>();
  const visit = (loop: Loop, around: Loop[]): void => {
    const part = around.length % 2 === 1 ? around.at(-1) : undefined;
    const { parent } = loop;
    const isCounter = parent && engraved.has(parent) && (isFilled(loop) || loop.fill?.area === parent.fill?.area);
    const isOpen =
      guesser.mayGuess('engraving', loop) && (isFilled(loop) || guesser.roles.of(loop.source).by !== 'name');
    if (isCounter || (part && isOpen && looksEngraved(loop, part))) engraved.add(loop);
    for (const child of loop.children) visit(child, engraved.has(loop) ? around : [...around, loop]);
  };
  for (const loop of guesser.loops) if (loop.depth === 0) visit(loop, []);
  guesser.take('engraving', [...engraved]);
}

export function takeCounterbores(guesser: Guesser): void {
  const steps = (loop: Loop): Loop[] => (isCounterbore(loop) ? [loop, ...steps(loop.children[0])] : []);
  const holes = guesser.loops.filter((loop) => !isOutline(loop) && guesser.mayGuess('counterbore', loop));
  guesser.take('counterbore', [...new Set(holes.flatMap(steps))]);
}

/** A hole that touches its outline in several places would part it. */
export function takeFolds(guesser: Guesser): void {
  const parts = (loop: Loop): boolean => {
    const { parent, ring } = loop;
    if (!parent || isOutline(loop) || ring.length > MOST_CORNERS || loop.area < parent.area / 100) return false;
    const middle = (i: number): Point => [(ring[i][0] + ring[i + 1][0]) / 2, (ring[i][1] + ring[i + 1][1]) / 2];
    const touching = ring
      .slice(1)
      .flatMap((point, i) => [middle(i), point])
      .map((point) => parent.touches(point));
    return touching.filter((touches, i) => touches && !touching.at(i - 1)).length > 1;
  };
  guesser.take(
    'fold',
    guesser.loops.filter((loop) => parts(loop) && guesser.mayGuess('fold', loop)),
  );
}

/** A loop in another pen than its outline's may be meant for other work. */
export function doubtOtherPens(guesser: Guesser): void {
  const penOf = ({ source }: Loop): string => `${source.layer}\n${source.colour ?? '#000000'}`;
  for (const loop of guesser.loops) {
    const { parent, source } = loop;
    if (!parent || isOutline(loop) || isFilled(loop) || penOf(loop) === penOf(parent)) continue;
    if (guesser.roles.of(source).by !== 'default') continue;
    const as = (role: 'mark' | 'cut', label: string) => change({ roles: { [groupId(source)]: role } }, label);
    const changes = [as('mark', 'mark it'), as('cut', 'nest parts in it')];
    guesser.doubtHole(loop, { kind: 'hole', found: `a loop in ${penName(source)}, unlike its outline`, changes });
  }
}

/** Parts that the drawing itself speaks against: they are off its page, or drawn as holes. */
export function doubtOutlines(guesser: Guesser): void {
  const { page, holeColour } = guesser.sketch;
  for (const loop of guesser.loops.filter(({ depth }) => depth === 0)) {
    const { box, source } = loop;
    const choice = 'it is read as a part';
    if (page && (box.minX >= page.maxX || box.maxX <= page.minX || box.minY >= page.maxY || box.maxY <= page.minY)) {
      guesser.tell(loop, { kind: 'clip', found: 'a loop that lies off the page', choice });
    }
    if (
      source.marking === undefined &&
      (namesHoles(source.layer ?? '') || (holeColour && source.colour === holeColour))
    ) {
      guesser.tell(loop, {
        kind: 'open',
        found: 'a loop in the layer or colour of holes, with no outline round it',
        choice,
      });
    }
  }
}
