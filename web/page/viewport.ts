// Zoom and pan over a scene, by wheel, drag, pinch and keys.
import { distance, heightOf, lengthOf, type Point } from '../../src/geometry/ring.js';
import { paint, pieceAt, type View } from './paint.js';
import type { Piece, Scene } from './scene.js';

const PADDING = 30;
const ZOOM = { step: 1.4, least: 0.25, most: 2000 };
const PAN_STEP = 60;
/** Beyond this many vertices, a gesture moves the last picture, and the scene is painted when it pauses. */
const HEAVY_VERTICES = 3000;
const PAUSE_MILLISECONDS = 120;

export interface Hover {
  piece: Piece;
  at: Point;
}

export class Viewport {
  private scene?: Scene;
  private names = true;
  /** Absent until the user moves it: till then, the view follows the scene's size. */
  private chosen?: View;
  private painted?: { view: View; heavy: boolean };
  private frame = 0;
  private pause?: number;
  private readonly pointers = new Map<number, Point>();
  private readonly context: CanvasRenderingContext2D;
  private readonly resizing = new ResizeObserver(() => this.repaint());

  constructor(
    private readonly element: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
    private readonly onHover: (hover?: Hover) => void,
  ) {
    this.context = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.resizing.observe(element);
    element.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    element.addEventListener('keydown', (event) => this.onKey(event));
    element.addEventListener('dblclick', () => this.fit());
    element.addEventListener('pointermove', (event) => this.onMove(event));
    element.addEventListener('pointerleave', () => onHover(undefined));
    element.addEventListener('lostpointercapture', (event) => this.pointers.delete(event.pointerId));
    element.addEventListener('pointerdown', (event) => {
      element.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, this.pointOf(event));
    });
  }

  show(scene: Scene, names: boolean): void {
    this.scene = scene;
    this.names = names;
    this.onHover(undefined);
    if (this.pause === undefined) this.repaint();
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
    this.scene = undefined;
  }

  private view(): View {
    return this.chosen ?? this.fitted();
  }

  private fitted(): View {
    const { clientWidth, clientHeight } = this.element;
    const box = this.scene?.box;
    if (!box || !(heightOf(box) > 0)) return { scale: 1, left: 0, top: 0 };
    const room = (pixels: number): number => Math.max(pixels - 2 * PADDING, 1);
    const scale = Math.min(room(clientWidth) / lengthOf(box), room(clientHeight) / heightOf(box));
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
    if (!this.painted?.heavy) {
      this.repaint();
      return;
    }
    const old = this.painted.view;
    const factor = view.scale / old.scale;
    const [dx, dy] = [view.left - factor * old.left, view.top - factor * old.top];
    this.canvas.style.transform = `translate(${dx}px, ${dy}px) scale(${factor})`;
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.pause = undefined;
      this.repaint();
    }, PAUSE_MILLISECONDS);
  }

  private repaint(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      const { canvas, element, scene } = this;
      if (!scene) return;
      const [width, height] = [element.clientWidth, element.clientHeight].map((size) =>
        Math.round(size * devicePixelRatio),
      );
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      const view = this.view();
      this.painted = { view, heavy: paint(this.context, scene, view, this.names) > HEAVY_VERTICES };
      canvas.style.transform = '';
    });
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

  private onMove(event: PointerEvent): void {
    const at = this.pointOf(event);
    const before = this.pointers.get(event.pointerId);
    if (!before) {
      const piece = this.scene && pieceAt(this.context, this.scene, this.view(), at);
      this.onHover(piece && { piece, at });
      return;
    }
    this.pointers.set(event.pointerId, at);
    const other = [...this.pointers.values()].find((point) => point !== at);
    if (!other) this.pan(at[0] - before[0], at[1] - before[1]);
    else this.zoom(Math.log((distance(at, other) || 1) / (distance(before, other) || 1)) / Math.log(ZOOM.step), other);
  }

  private onKey(event: KeyboardEvent): void {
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
