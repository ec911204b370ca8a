// Slides pieces within their sheet until straight edges lie one kerf apart, where one cut serves both.
import { boxFinder } from '../geometry/box-finder.js';
import { posed } from '../geometry/pose.js';
import { type Box, boundsOf, distance, grownBox, heightOf, lengthOf, type Point, wound } from '../geometry/ring.js';
import type { Job, Part } from './job.js';
import { preparedParts } from './parts.js';
import type { Placement, UsedSheet } from './result.js';
import { type Ground, groundFaults, groundOf, type Piece, pairFault, pieceOf, TOLERANCE } from './sheet-check.js';

/** A part's longest edges count, down to this share of its size. */
const [MOST_EDGES, SHORTEST_EDGE] = [12, 0.05];
/** The longest slide, as a share of the piece's size. */
const REACH = 0.5;
const [PASSES, NEAREST_FACES, TRIES] = [3, 8, 4];
/** In edges compared and vertices checked. It bounds the time without reading a clock. */
const MOST_WORK = 1.5e7;
const [WORK_OF_A_NEIGHBOUR, WORK_OF_A_VERTEX] = [20, 500];

/** Material lies to its left. */
interface Edge {
  from: Point;
  along: Point;
  length: number;
}

interface Slider extends Piece {
  edges: Edge[];
}

/** An edge and a neighbour's that faces it, `excess` further off than the kerf, from `start` to `end` along the first. */
interface Face {
  edge: Edge;
  outward: Point;
  excess: number;
  start: number;
  end: number;
}

const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
const boxOf = ({ placed: { box } }: Piece): Box => ({ minX: box[0], minY: box[1], maxX: box[2], maxY: box[3] });
const sizeOf = (box: Box): number => Math.max(lengthOf(box), heightOf(box));

function longEdges({ outline, holes, fillHoles = true }: Part): [Point, Point][] {
  const rings = [wound(outline, 'ccw'), ...(fillHoles ? holes : []).map((hole) => wound(hole, 'cw'))];
  const shortest = SHORTEST_EDGE * sizeOf(boundsOf(outline));
  return rings
    .flatMap((ring) => ring.map((from, i): [Point, Point] => [from, ring[(i + 1) % ring.length]]))
    .filter((ends) => distance(...ends) >= shortest)
    .sort((a, b) => distance(...b) - distance(...a))
    .slice(0, MOST_EDGES);
}

function placedEdge(ends: [Point, Point], placement: Placement): Edge {
  const [from, to] = posed(placement.mirrored ? ends.toReversed() : ends, placement);
  const length = distance(from, to);
  return { from, along: [(to[0] - from[0]) / length, (to[1] - from[1]) / length], length };
}

function facesOf(piece: Slider, others: Slider[], kerf: number, reach: number, slack: number): Face[] {
  const faces: Face[] = [];
  for (const edge of piece.edges) {
    const outward: Point = [edge.along[1], -edge.along[0]];
    for (const other of others) {
      for (const { from, along, length } of other.edges) {
        if (dot(along, edge.along) > 0 || Math.abs(dot(along, outward)) * length > slack) continue;
        const offset: Point = [from[0] - edge.from[0], from[1] - edge.from[1]];
        const [excess, end] = [dot(offset, outward) - kerf, dot(offset, edge.along)];
        if (excess < -2 * slack || excess > reach || end <= 0 || end - length >= edge.length) continue;
        faces.push({ edge, outward, excess, start: end - length, end });
      }
    }
  }
  return faces.sort((a, b) => a.excess - b.excess);
}

function sharedAfter(slide: Point, faces: Face[], slack: number): number {
  let shared = 0;
  for (const { edge, outward, excess, start, end } of faces) {
    if (Math.abs(excess - dot(slide, outward)) > 2 * slack) continue;
    const shift = dot(slide, edge.along);
    shared += Math.max(0, Math.min(end - shift, edge.length) - Math.max(start - shift, 0));
  }
  return shared;
}

/** The slides that close one gap, or two at once. */
function slidesOf(faces: Face[]): Point[] {
  return faces.flatMap(({ outward: a, excess: first }, i) => [
    [first * a[0], first * a[1]] as Point,
    ...faces.slice(0, i).flatMap(({ outward: b, excess: second }): Point[] => {
      const turn = a[0] * b[1] - a[1] * b[0];
      if (Math.abs(turn) < 0.1) return [];
      return [[(first * b[1] - second * a[1]) / turn, (second * a[0] - first * b[0]) / turn]];
    }),
  ]);
}

/** Between equal gains, down and left wins: so a row closes up piece by piece. */
function betterSlides(faces: Face[], reach: number, slack: number): Point[] {
  const now = sharedAfter([0, 0], faces, slack);
  return slidesOf(faces.slice(0, NEAREST_FACES))
    .map((slide) => ({ slide, gain: Math.round((sharedAfter(slide, faces, slack) - now) / (100 * slack)) }))
    .filter(({ slide: [x, y], gain }) => Math.hypot(x, y) <= reach && (gain > 0 || (gain === 0 && x + y < -2 * slack)))
    .sort((a, b) => b.gain - a.gain || a.slide[0] + a.slide[1] - b.slide[0] - b.slide[1])
    .map(({ slide }) => slide);
}

export class EdgeSharer {
  private readonly partOf: (placement: Placement) => { part: Part; edges: [Point, Point][] };
  private work = 0;

  constructor(private readonly job: Job) {
    this.partOf = preparedParts(job, (part) => ({ part, edges: longEdges(part) }));
  }

  /** The sheet's placements, in the same order. Pinned ones stay. */
  placements(used: UsedSheet): Placement[] {
    const ground = groundOf(this.job, used);
    if (!ground || this.work > MOST_WORK) return used.placements;
    const pieces = used.placements.map((placement) => this.sliderAt(placement));
    for (let pass = 0; pass < PASSES; pass++) if (!this.slideEach(pieces, ground)) break;
    return pieces.map(({ placement }) => placement);
  }

  private sliderAt(placement: Placement): Slider {
    const { part, edges } = this.partOf(placement);
    return { ...pieceOf(part, placement), edges: edges.map((ends) => placedEdge(ends, placement)) };
  }

  private fits(piece: Piece, others: Piece[], ground: Ground): boolean {
    this.work += WORK_OF_A_VERTEX * piece.part.outline.length;
    const { minX, minY, maxX, maxY } = grownBox(boxOf(piece), this.job.spacing);
    const isNear = ({ placed: { box } }: Piece): boolean =>
      box[0] <= maxX && box[1] <= maxY && box[2] >= minX && box[3] >= minY;
    return (
      !others.some((other) => isNear(other) && pairFault(this.job, ground, piece, other)) &&
      groundFaults(this.job, ground, piece).next().done === true
    );
  }

  /** Says whether any piece moved. */
  private slideEach(pieces: Slider[], ground: Ground): boolean {
    const { spacing } = this.job;
    const slack = (TOLERANCE * ground.width) / 2;
    const boxes = pieces.map(boxOf);
    const reaches = boxes.map((box) => REACH * sizeOf(box));
    // A piece slides once in a pass, so it stays within its grown box.
    const near = boxFinder(boxes.map((box, i) => grownBox(box, reaches[i])));
    const corner = (i: number): number => boxes[i].minX + boxes[i].minY;
    let moved = false;
    for (const i of [...pieces.keys()].sort((a, b) => corner(a) - corner(b))) {
      const { placement, edges } = pieces[i];
      if (placement.pinned || edges.length === 0 || this.work > MOST_WORK) continue;
      const others = near(grownBox(boxes[i], reaches[i] + spacing)).flatMap((j) => (j === i ? [] : pieces[j]));
      for (const other of others) this.work += WORK_OF_A_NEIGHBOUR + edges.length * other.edges.length;
      const slides = betterSlides(facesOf(pieces[i], others, spacing, reaches[i], slack), reaches[i], slack);
      for (const [dx, dy] of slides.slice(0, TRIES)) {
        const [x, y] = [placement.x + dx, placement.y + dy].map((value) => +value.toPrecision(14));
        const piece = this.sliderAt({ ...placement, x, y });
        if (!this.fits(piece, others, ground)) continue;
        pieces[i] = piece;
        moved = true;
        break;
      }
    }
    return moved;
  }
}
