// Paints a scene on a canvas, and finds the piece under a point.
import { cosSin } from '../../src/geometry/pose.js';
import { type Box, lengthOf, type Point } from '../../src/geometry/ring.js';
import type { Piece, Scene } from './scene.js';

/** The scene's point (x, y) is drawn at (left + scale × x, top − scale × y), in CSS pixels. */
export interface View {
  scale: number;
  left: number;
  top: number;
}

const INK = { stock: '#fff', edge: '#7d8794', line: '#2b3440', defect: '#c0392b', caption: '#566170' };
const NAME_PIXELS = { least: 7, most: 13 };
/** A letter's width as a share of its size. */
const LETTER = 0.55;
const font = (pixels: number): string => `${pixels}px system-ui, sans-serif`;

const onScreen = ({ scale, left, top }: View, [x, y]: Point): Point => [left + scale * x, top - scale * y];

function enterPiece(context: CanvasRenderingContext2D, view: View, ratio: number, { pose }: Piece): void {
  const [cos, sin] = cosSin(pose.rotation);
  const [x, y] = onScreen(view, [pose.x, pose.y]);
  const scale = ratio * view.scale;
  const flipped = pose.mirrored ? -scale : scale;
  context.setTransform(flipped * cos, -flipped * sin, -scale * sin, -scale * cos, ratio * x, ratio * y);
}

function paintNames(context: CanvasRenderingContext2D, view: View, pieces: Piece[]): void {
  context.fillStyle = INK.line;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (const { shape, labelAt } of pieces) {
    const fitting = (2 * shape.label.radius * view.scale) / Math.hypot(LETTER * shape.name.length, 1);
    if (fitting < NAME_PIXELS.least) continue;
    context.font = font(Math.floor(Math.min(fitting, NAME_PIXELS.most)));
    context.fillText(shape.name, ...onScreen(view, labelAt));
  }
}

/** Returns how many vertices it drew, as a measure of what painting again would cost. */
export function paint(context: CanvasRenderingContext2D, scene: Scene, view: View, names: boolean): number {
  const ratio = devicePixelRatio;
  const { scale, left, top } = view;
  const { width, height } = context.canvas;
  const inSight = ({ box }: { box: Box }): boolean =>
    left + scale * box.maxX >= 0 &&
    left + scale * box.minX <= width / ratio &&
    top - scale * box.minY >= 0 &&
    top - scale * box.maxY <= height / ratio;
  context.resetTransform();
  context.clearRect(0, 0, width, height);
  context.setTransform(ratio * scale, 0, 0, -ratio * scale, ratio * left, ratio * top);
  context.lineWidth = 1 / scale;
  context.strokeStyle = INK.edge;
  for (const { outline, defects } of scene.stocks) {
    context.fillStyle = INK.stock;
    context.fill(outline);
    context.stroke(outline);
    context.fillStyle = INK.defect;
    context.fill(defects);
  }
  const pieces = scene.pieces.filter(inSight);
  context.strokeStyle = INK.line;
  context.lineJoin = 'round';
  context.lineWidth = (pieces.length > 500 ? 0.4 : 0.8) / scale;
  for (const piece of pieces) {
    enterPiece(context, view, ratio, piece);
    context.fillStyle = piece.shape.colour;
    context.fill(piece.shape.path, 'evenodd');
    context.stroke(piece.shape.path);
  }
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  if (names) paintNames(context, view, pieces);
  context.font = font(12);
  context.fillStyle = INK.caption;
  context.textAlign = 'left';
  context.textBaseline = 'bottom';
  for (const { box, caption } of scene.stocks) {
    const [x, y] = onScreen(view, [box.minX, box.maxY]);
    const room = scene.stocks.length === 1 ? Infinity : scale * lengthOf(box);
    const shortened = caption.map((_, dropped) => caption.slice(0, caption.length - dropped).join(' · '));
    context.fillText(shortened.find((text) => context.measureText(text).width < room) ?? '', x, y - 3);
  }
  return pieces.reduce((sum, { shape }) => sum + shape.vertices, 0);
}

export function pieceAt(context: CanvasRenderingContext2D, scene: Scene, view: View, at: Point): Piece | undefined {
  const [x, y] = [(at[0] - view.left) / view.scale, (view.top - at[1]) / view.scale];
  return scene.pieces.find((piece) => {
    const { box, shape } = piece;
    if (x < box.minX || x > box.maxX || y < box.minY || y > box.maxY) return false;
    enterPiece(context, view, 1, piece);
    return context.isPointInPath(shape.path, ...at, 'evenodd');
  });
}
