// Draws layouts as captioned panels of one small SVG. Lengths are the job's, and y runs upward.
import { flattenAll } from '../../src/geometry/flatten.js';
import { posed } from '../../src/geometry/pose.js';
import { boundsOf, cornersOf, type Point, type Ring } from '../../src/geometry/ring.js';
import type { Job } from '../../src/job/job.js';
import type { UsedSheet } from '../../src/job/result.js';

export const FILLS = ['#a9d3ea', '#f5b3c8', '#b9e6b0', '#f7dc9a', '#c7bdf0', '#f3c09b', '#a8e2d8'];
export const GREY = '#d5d5d0';
export const RED = '#d62718';
export const INK = '#333';

/** Rings or lines in one style, or a text at a point. */
export type Mark =
  | { rings: Ring[]; fill?: string; stroke?: string; width?: number; dashed?: boolean; open?: boolean }
  | { text: string; at: Point };

export interface Panel {
  caption?: string;
  length: number;
  width: number;
  marks: Mark[];
}

type Placement = UsedSheet['placements'][number];

const PAD = 10;
const CAPTION = 20;

export const rectangle = (x: number, y: number, length: number, width: number): Ring =>
  cornersOf({ minX: x, minY: y, maxX: x + length, maxY: y + width });

export function middleOf(ring: Ring): Point {
  const { minX, minY, maxX, maxY } = boundsOf(ring);
  return [(minX + maxX) / 2, (minY + maxY) / 2];
}

const partNumber = (job: Job, { part }: Placement): number => job.parts.findIndex(({ id }) => id === part);

export function ringsOf(job: Job, placement: Placement): Ring[] {
  const { outline, holes } = job.parts[partNumber(job, placement)];
  return [outline, ...holes].map((ring) => posed(ring, placement));
}

/** Each part has a colour of its own, unless `fillOf` gives another. */
export function piecesOf(job: Job, placements: Placement[], fillOf?: (placement: Placement) => string): Mark[] {
  return placements.flatMap((placement): Mark[] => {
    const part = partNumber(job, placement);
    const creases = (job.parts[part].drawing?.marks ?? [])
      .filter(({ operation }) => operation === 'crease')
      .map(({ curves }) => posed(flattenAll(curves, 0.5), placement));
    const fill = fillOf?.(placement) ?? FILLS[part % FILLS.length];
    return [
      { rings: ringsOf(job, placement), fill },
      { rings: creases, open: true, dashed: true },
    ];
  });
}

export function sheetPanel(
  caption: string,
  { length, width }: { length: number; width: number },
  marks: Mark[],
): Panel {
  return { caption, length, width, marks: [{ rings: [rectangle(0, 0, length, width)], fill: '#f6f6f2' }, ...marks] };
}

function drawn(mark: Mark, onPage: (point: Point) => Point): string {
  if ('text' in mark) {
    const [x, y] = onPage(mark.at);
    return `<text x="${x.toFixed(1)}" y="${(y + 4.5).toFixed(1)}" text-anchor="middle" stroke="none">${mark.text}</text>`;
  }
  const { rings, fill = 'none', stroke, width, dashed, open } = mark;
  const paths = rings.map((ring) => {
    // Vertices under two pixels apart would only make the file larger.
    const kept: Point[] = [];
    for (const point of ring.map(onPage))
      if (ring.length < 9 || !kept.slice(-1).some(([x, y]) => Math.hypot(x - point[0], y - point[1]) < 2))
        kept.push(point);
    return `M${kept.map((point) => point.map((value) => +value.toFixed(1)).join(' ')).join(' ')}${open ? '' : 'Z'}`;
  });
  const style = [
    stroke && ` stroke="${stroke}"`,
    width && ` stroke-width="${width}"`,
    dashed && ' stroke-dasharray="4 3"',
  ];
  return paths.length > 0 ? `<path d="${paths.join('')}" fill="${fill}"${style.filter(Boolean).join('')}/>` : '';
}

/** All panels have one scale, at which the longest row is `pixels` wide. */
export function picture(rows: Panel[][], pixels = 760): string {
  const scale = Math.min(
    ...rows.map((row) => (pixels - 2 * PAD * row.length) / row.reduce((sum, { length }) => sum + length, 0)),
  );
  const lines: string[] = [];
  let top = PAD;
  for (const row of rows) {
    if (row.some(({ caption }) => caption)) top += CAPTION;
    let left = PAD;
    for (const { caption, length, width, marks } of row) {
      if (caption)
        lines.push(`<text x="${left.toFixed(1)}" y="${(top - 7).toFixed(1)}" stroke="none">${caption}</text>`);
      lines.push(...marks.map((mark) => drawn(mark, ([x, y]) => [left + x * scale, top + (width - y) * scale])));
      left += length * scale + 2 * PAD;
    }
    top += Math.max(...row.map(({ width }) => width)) * scale + PAD;
  }
  const size = `width="${pixels}" height="${Math.ceil(top)}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${pixels} ${Math.ceil(top)}" font-family="sans-serif" font-size="13">`,
    `<rect ${size} fill="#fff"/><g fill="${INK}" fill-rule="evenodd" stroke="${INK}" stroke-width="0.6" stroke-linejoin="round">`,
    ...lines.filter(Boolean),
    '</g></svg>\n',
  ].join('\n');
}
