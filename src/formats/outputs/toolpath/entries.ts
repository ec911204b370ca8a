// Where each closed loop starts, chosen for the least travel in the given order.
import { type Arc, type Curve, endsOf, isWhole, onArc, TURN } from '../../../geometry/curves.js';
import { distance, type Point } from '../../../geometry/ring.js';
import type { ToolPath } from './bodies.js';
import { stretchesOf, strokesOf } from './stretches.js';

const MOST_ENTRIES = 12;

export function endsOfPath({ strokes }: ToolPath): [Point, Point] {
  const { curves } = strokes[strokes.length - 1];
  return [endsOf(strokes[0].curves[0])[0], endsOf(curves[curves.length - 1])[1]];
}

function wholeArcOf({ strokes: [{ curves }, other] }: ToolPath): Arc | undefined {
  return !other && curves.length === 1 && curves[0].kind === 'arc' && isWhole(curves[0]) ? curves[0] : undefined;
}

const startsOf = (curve: Curve): Point[] => (curve.kind === 'lines' ? curve.points.slice(0, -1) : [endsOf(curve)[0]]);
const turnedArc = (arc: Arc, entry: number): Arc => ({ ...arc, start: arc.start + (entry * TURN) / MOST_ENTRIES });
/** Which of `count` corners an entry stands for. */
const cornerOf = (entry: number, count: number): number => Math.floor((entry * count) / Math.min(count, MOST_ENTRIES));

function entriesOf(path: ToolPath): Point[] {
  if (!path.closed) return [endsOfPath(path)[0]];
  const arc = wholeArcOf(path);
  if (arc) return Array.from({ length: MOST_ENTRIES }, (_, entry) => onArc(arc, turnedArc(arc, entry).start));
  const corners = path.strokes.flatMap(({ curves }) => curves.flatMap(startsOf));
  if (corners.length === 0) return [endsOfPath(path)[0]];
  return corners.slice(0, MOST_ENTRIES).map((_, entry) => corners[cornerOf(entry, corners.length)]);
}

function startedAt(path: ToolPath, entry: number): ToolPath {
  if (entry === 0) return path;
  const arc = wholeArcOf(path);
  if (arc) return { ...path, strokes: [{ ...path.strokes[0], curves: [turnedArc(arc, entry)] }] };
  const stretches = stretchesOf(path.strokes);
  const first = cornerOf(entry, stretches.length);
  return { ...path, strokes: strokesOf(stretches.slice(first).concat(stretches.slice(0, first))) };
}

export function withNearEntries(paths: ToolPath[], start: Point): ToolPath[] {
  /** For each path and entry, the entry of the path before it on the shortest way there. */
  const cameFrom = new Uint8Array(paths.length * MOST_ENTRIES);
  let [exits, ways] = [[start], [0]];
  for (const [i, path] of paths.entries()) {
    const entries = entriesOf(path);
    ways = entries.map((point, entry) => {
      let least = Infinity;
      for (let before = 0; before < exits.length; before++) {
        const way = ways[before] + distance(exits[before], point);
        if (way >= least) continue;
        least = way;
        cameFrom[i * MOST_ENTRIES + entry] = before;
      }
      return least;
    });
    exits = path.closed ? entries : [endsOfPath(path)[1]];
  }
  const started = [...paths];
  for (let i = paths.length - 1, entry = ways.indexOf(Math.min(...ways)); i >= 0; i--) {
    started[i] = startedAt(paths[i], entry);
    entry = cameFrom[i * MOST_ENTRIES + entry];
  }
  return started;
}
