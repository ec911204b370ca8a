// Zoom and pan over a scene, by wheel, drag, pinch and keys. A hand, if there is one, gets the pieces first.

import {
  type Box,
  boundsOf,
  cornersOf,
  distance,
  grownBox,
  heightOf,
  lengthOf,
  type Point,
} from '../../../src/geometry/ring.js';
import { onArtwork } from './artwork.js';
import { type Highlights, inScene, onScreen, paint, paintHighlights, pieceAt, type View } from './paint.js';
import type { Piece, Scene } from './scene.js';

const PADDING = { sides: 16, ends: 34 };
const ZOOM = { step: 1.4, least: 0.25, most: 2000 };
const PAN_STEP = 60;
/** Beyond this many vertices, a gesture moves the last picture, and the scene is painted when it pauses. */
const HEAVY_VERTICES = 3000;
const PAUSE_MILLISECONDS = 150;
/** A press that moves less far is a click. */
const DRAG_PIXELS = 3;

export interface Hover {
  piece: Piece;
  at: Point;
}

/** What edits by hand. Its distances are in the scene's units, and `pixel` is the size of one. */
export interface Hand {
  /** −1 for none. */
  take(index: number): void;
  /** What to show while the piece is so far from where it was taken. */
  carry(index: number, by: Point, pixel: number): Highlights;
  drop(index: number, by: Point, pixel: number): void;
  /** Whether it used the key. */
  key(event: KeyboardEvent, pixel: number): boolean;
}

/** The box round the pieces that differ, if nothing else does. */
function changedBox(before: Scene, after: Scene): Box | undefined {
  const same = (['key', 'offcuts', 'lines', 'spots'] as const).every((part) => before[part] === after[part]);
  if (!same || before.box.maxX !== after.box.maxX || before.pieces.length !== after.pieces.length) return undefined;
  const changed = after.pieces.flatMap((piece, i) => (piece === before.pieces[i] ? [] : [piece, before.pieces[i]]));
  return changed.length > 0 && after.stock ? boundsOf(changed.flatMap(({ box }) => cornersOf(box))) : undefined;
}

export class Viewport {
  hand?: Hand;
  /** Told where a click is, in the scene's coordinates. */
  onPick?: (at: Point) => void;
  private pressed?: Point;
  private scene?: Scene;
  private names = true;
  /** Absent until the user moves it: till then, the view follows the scene's size. */
  private chosen?: View;
  private painted?: { view: View; heavy: boolean; scene: Scene; names: boolean };
  private highlights: Highlights = { clashing: [] };
  private drag?: { index: number; from: Point; by?: Point };
  private frame = 0;
  private pause?: number;
  private readonly pointers = new Map<number, Point>();
  private readonly context: CanvasRenderingContext2D;
  private readonly resizing = new ResizeObserver(() => this.repaint());
  private readonly stopWaiting = onArtwork(() => {
    this.painted = undefined;
    this.repaint();
  });

  constructor(
    private readonly element: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
    private readonly overlay: HTMLCanvasElement,
    private readonly onHover: (hover?: Hover) => void,
  ) {
    this.context = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.resizing.observe(element);
    element.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    element.addEventListener('keydown', (event) => this.onKey(event));
    element.addEventListener('dblclick', () => this.hand || this.fit());
    element.addEventListener('pointermove', (event) => this.onMove(event));
    element.addEventListener('pointerleave', () => onHover(undefined));
    element.addEventListener('pointerdown', (event) => this.onPress(event));
    element.addEventListener('pointerup', () => this.letGo(true));
    element.addEventListener('click', (event) => this.onClick(event));
    element.addEventListener('lostpointercapture', (event) => {
      this.pointers.delete(event.pointerId);
      this.letGo(false);
    });
  }

  show(scene: Scene, names: boolean, highlights: Highlights = { clashing: [] }): void {
    if (scene.key !== this.scene?.key) this.chosen = undefined;
    // A strip's length changes with the edits, and the view must not shift under the pointer.
    else if (this.hand && scene.box.maxX !== this.scene.box.maxX) this.chosen = this.view();
    if (scene !== this.scene) this.onHover(undefined);
    this.scene = scene;
    this.names = names;
    this.highlights = highlights;
    this.repaint();
  }

  /** Brings a point of the scene to the middle, if it is out of sight. */
  reveal(at: Point): void {
    const [[x, y], { clientWidth, clientHeight }] = [onScreen(this.view(), at), this.element];
    if (x < 0 || y < 0 || x > clientWidth || y > clientHeight) this.pan(clientWidth / 2 - x, clientHeight / 2 - y);
  }

  fit(): void {
    this.chosen = undefined;
    this.repaint();
  }

  zoom(steps: number, [x, y]: Point = [this.element.clientWidth / 2, this.element.clientHeight / 2]): void {
    const { scale, left, top } = this.view();
    const whole = this.fitted().scale;
    const factor = Math.min(Math.max(scale * ZOOM.step ** steps, ZOOM.least * whole), ZOOM.most * whole) / scale;
    this.moveTo({ scale: scale * factor, left: x + (left - x) * factor, top: y + (top - y) * factor });
  }

  close(): void {
    this.resizing.disconnect();
    this.stopWaiting();
    this.scene = undefined;
  }

  private view(): View {
    return this.chosen ?? this.fitted();
  }

  private fitted(): View {
    const { clientWidth, clientHeight } = this.element;
    const box = this.scene?.box;
    if (!box || !(lengthOf(box) + heightOf(box) > 0)) return { scale: 1, left: 0, top: 0 };
    const room = (pixels: number, padding: number): number => Math.max(pixels - 2 * padding, 1);
    const scale = Math.min(
      room(clientWidth, this.scene?.stock ? PADDING.sides : PADDING.ends) / lengthOf(box),
      room(clientHeight, PADDING.ends) / heightOf(box),
    );
    const left = (clientWidth - scale * (box.minX + box.maxX)) / 2;
    return { scale, left, top: (clientHeight + scale * (box.minY + box.maxY)) / 2 };
  }

  private pan(dx: number, dy: number): void {
    const { scale, left, top } = this.view();
    this.moveTo({ scale, left: left + dx, top: top + dy });
  }

  private moveTo(view: View): void {
    this.chosen = view;
    this.onHover(undefined);
    if (this.painted?.heavy) {
      clearTimeout(this.pause);
      this.pause = setTimeout(() => {
        this.pause = undefined;
        this.repaint();
      }, PAUSE_MILLISECONDS);
    }
    this.repaint();
  }

  private repaint(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (this.scene) this.paintNow(this.scene, this.view());
    });
  }

  private paintNow(scene: Scene, view: View): void {
    const { canvas, overlay, element, painted, names, drag, hand } = this;
    const [width, height] = [element.clientWidth, element.clientHeight].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    const resized = canvas.width !== width || canvas.height !== height;
    if (resized) for (const each of [canvas, overlay]) Object.assign(each, { width, height });
    overlay.hidden = !hand && this.highlights.clashing.length === 0;
    const highlights = hand && drag?.by ? hand.carry(drag.index, drag.by, 1 / view.scale) : this.highlights;
    if (!overlay.hidden) paintHighlights(overlay.getContext('2d') as CanvasRenderingContext2D, view, highlights);
    if (painted && !resized && this.pause !== undefined) {
      const factor = view.scale / painted.view.scale;
      const [dx, dy] = [view.left - factor * painted.view.left, view.top - factor * painted.view.top];
      canvas.style.transform = `translate(${dx}px, ${dy}px) scale(${factor})`;
      return;
    }
    canvas.style.transform = '';
    const still =
      painted && !resized && painted.names === names && JSON.stringify(painted.view) === JSON.stringify(view);
    if (still && painted.scene === scene) return;
    const changed = still ? changedBox(painted.scene, scene) : undefined;
    const vertices = paint(this.context, scene, view, names, changed && grownBox(changed, 20 / view.scale));
    this.painted = { view, scene, names, heavy: changed && painted ? painted.heavy : vertices > HEAVY_VERTICES };
  }

  private pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad comes as small steps with Ctrl held.
    this.zoom(Math.min(Math.max(-pixels / (event.ctrlKey ? 30 : 150), -1), 1), this.pointOf(event));
  }

  private onPress(event: PointerEvent): void {
    const at = this.pointOf(event);
    this.element.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, at);
    this.pressed = at;
    this.letGo(false);
    if (!this.hand || !this.scene || this.pointers.size > 1 || event.button !== 0 || event.shiftKey) return;
    const index = pieceAt(this.context, this.scene, this.view(), at);
    if (index >= 0) this.drag = { index, from: inScene(this.view(), at) };
    this.onHover(undefined);
    this.hand.take(index);
  }

  private onClick(event: MouseEvent): void {
    const at = this.pointOf(event);
    if (this.pressed && distance(at, this.pressed) <= DRAG_PIXELS) this.onPick?.(inScene(this.view(), at));
  }

  private letGo(dropped: boolean): void {
    const { drag } = this;
    this.drag = undefined;
    if (dropped && drag?.by) this.hand?.drop(drag.index, drag.by, 1 / this.view().scale);
    if (drag) this.repaint();
  }

  private onMove(event: PointerEvent): void {
    const at = this.pointOf(event);
    const before = this.pointers.get(event.pointerId);
    if (!before) {
      const piece = this.scene?.stock && this.scene.pieces[pieceAt(this.context, this.scene, this.view(), at)];
      this.onHover(piece && { piece, at });
      return;
    }
    this.pointers.set(event.pointerId, at);
    if (this.drag) {
      const [{ from }, [x, y]] = [this.drag, inScene(this.view(), at)];
      if (this.drag.by || distance(at, onScreen(this.view(), from)) > DRAG_PIXELS)
        this.drag.by = [x - from[0], y - from[1]];
      this.repaint();
      return;
    }
    const other = [...this.pointers.values()].find((point) => point !== at);
    if (!other) this.pan(at[0] - before[0], at[1] - before[1]);
    else this.zoom(Math.log((distance(at, other) || 1) / (distance(before, other) || 1)) / Math.log(ZOOM.step), other);
  }

  private onKey(event: KeyboardEvent): void {
    if (this.drag && event.key === 'Escape') this.letGo(false);
    if (this.drag || this.hand?.key(event, 1 / this.view().scale)) {
      event.preventDefault();
      return;
    }
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => this.pan(PAN_STEP, 0),
      ArrowRight: () => this.pan(-PAN_STEP, 0),
      ArrowUp: () => this.pan(0, PAN_STEP),
      ArrowDown: () => this.pan(0, -PAN_STEP),
      '+': () => this.zoom(1),
      '=': () => this.zoom(1),
      '-': () => this.zoom(-1),
      '0': () => this.fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
