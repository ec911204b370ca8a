// Leaves out each straight stretch that an earlier path has cut.
import { boxFinder } from '../../../geometry/box-finder.js';
import { lines } from '../../../geometry/curves.js';
import { boundsOf, cross, distance, grownBox, type Point } from '../../../geometry/ring.js';
import type { ToolPath } from './bodies.js';
import { type Stretch, stretchesOf, strokesOf } from './stretches.js';

type Span = [from: number, to: number];

/** In tolerances. Lines that only cross or touch have less in common. */
const SHORTEST_SHARED = 20;

/** The part of the first line, in distances from its start, along which the second runs. */
function sharedSpan([a, b]: Point[], [c, d]: Point[], tolerance: number): Span[] {
  const length = distance(a, b);
  const along = ([x, y]: Point): number => ((x - a[0]) * (b[0] - a[0]) + (y - a[1]) * (b[1] - a[1])) / length;
  const [start, end] = [along(c), along(d)];
  const span: Span = [Math.max(Math.min(start, end), 0), Math.min(Math.max(start, end), length)];
  if (!(span[1] - span[0] > SHORTEST_SHARED * tolerance)) return [];
  const [startOff, endOff] = [cross(a, b, c) / length, cross(a, b, d) / length];
  const isClose = (at: number): boolean =>
    Math.abs(startOff + ((at - start) / (end - start)) * (endOff - startOff)) <= tolerance;
  return span.every(isClose) ? [span] : [];
}

/** What is left of a line, with nothing in place of each gap. */
function remainder(stretch: Stretch, [a, b]: Point[], shared: Span[], tolerance: number): (Stretch | undefined)[] {
  const length = distance(a, b);
  const at = (way: number): Point => [a[0] + ((b[0] - a[0]) * way) / length, a[1] + ((b[1] - a[1]) * way) / length];
  const left: (Stretch | undefined)[] = [];
  let done = 0;
  for (const [from, to] of shared.sort((p, q) => p[0] - q[0])) {
    if (from - done > tolerance) left.push({ ...stretch, curve: lines(at(done), at(from)) });
    left.push(undefined);
    done = Math.max(done, to);
  }
  if (length - done > tolerance) left.push({ ...stretch, curve: lines(at(done), b) });
  return left;
}

function openPaths(loop: ToolPath, left: (Stretch | undefined)[]): ToolPath[] {
  const gap = left.indexOf(undefined);
  if (gap < 0) return [loop];
  const runs: Stretch[][] = [];
  for (const stretch of [...left.slice(gap), ...left.slice(0, gap)]) {
    if (stretch) runs[runs.length - 1].push(stretch);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0).map((run) => ({ ...loop, strokes: strokesOf(run), closed: false }));
}

/** Lines within `tolerance` of each other count as one. */
export function withoutRepeatedCuts(loops: ToolPath[], tolerance: number): ToolPath[] {
  const stretches = loops.map(({ strokes }) => stretchesOf(strokes));
  const straight = stretches.flat().flatMap(({ curve }) => (curve.kind === 'lines' ? [curve.points] : []));
  const near = boxFinder(straight.map(boundsOf));
  let count = 0;
  return loops.flatMap((loop, i) => {
    const left = stretches[i].flatMap((stretch) => {
      if (stretch.curve.kind !== 'lines') return [stretch];
      const [own, line] = [count++, stretch.curve.points];
      const shared = near(grownBox(boundsOf(line), tolerance)).flatMap((other) =>
        other < own ? sharedSpan(line, straight[other], tolerance) : [],
      );
      return shared.length > 0 ? remainder(stretch, line, shared, tolerance) : [stretch];
    });
    return openPaths(loop, left);
  });
}
