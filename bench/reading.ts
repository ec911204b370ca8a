// How the time to read a drawing grows with the number of its loose segments.
import { jobFromFiles } from '../src/formats/jobs/read-job.js';
import type { Point } from '../src/geometry/ring.js';
import { OPTIONS, printTable } from './harness.js';

const COUNTS = [10_000, 25_000, 50_000, 100_000];
const SIDES = 100;
const REPEATS = 3;
/** A prime, so that stepping by it visits every segment once, far from its neighbours. */
const STRIDE = 7919;

/** The edges of star-shaped parts, all different, in a scattered order and in both directions. */
function looseSegments(count: number): [Point, Point][] {
  const corner = (part: number, i: number): Point => {
    const radius = 30 + part / 100 + 5 * (i % 2);
    const angle = (2 * Math.PI * i) / SIDES;
    return [100 * (part % 32) + radius * Math.cos(angle), 100 * (part >> 5) + radius * Math.sin(angle)];
  };
  return Array.from({ length: count }, (_, k) => {
    const edge = (k * STRIDE) % count;
    const [from, to] = [edge, edge + 1].map((i) => corner(Math.floor(edge / SIDES), i % SIDES));
    return k % 3 ? [from, to] : [to, from];
  });
}

const FORMATS: Record<string, (segments: [Point, Point][]) => string> = {
  dxf: (segments) => {
    const entities = segments.map(([a, b]) => `0\nLINE\n10\n${a[0]}\n20\n${a[1]}\n11\n${b[0]}\n21\n${b[1]}\n`);
    return `0\nSECTION\n2\nENTITIES\n${entities.join('')}0\nENDSEC\n0\nEOF\n`;
  },
  svg: (segments) => {
    const elements = segments.map(([a, b]) => `<line x1="${a[0]}" y1="${a[1]}" x2="${b[0]}" y2="${b[1]}"/>`);
    return `<svg stroke="black">${elements.join('\n')}</svg>`;
  },
};

function secondsToRead(format: string, count: number): number {
  const file = { name: `loose.${format}`, bytes: Buffer.from(FORMATS[format](looseSegments(count))) };
  const times = Array.from({ length: REPEATS }, () => {
    const start = performance.now();
    const { parts } = jobFromFiles([file], { units: 'mm' });
    if (parts.length !== count / SIDES) throw new Error(`${parts.length} parts were read of ${count / SIDES}`);
    return (performance.now() - start) / 1000;
  });
  return Math.min(...times);
}

export async function run(): Promise<void> {
  const counts =
    OPTIONS.only
      ?.split(',')
      .map(Number)
      .filter((count) => count > 0 && count % SIDES === 0) ?? [];
  const rows = Object.keys(FORMATS).flatMap((format) =>
    (counts.length > 0 ? counts : COUNTS).map((count) => {
      const seconds = secondsToRead(format, count);
      return [format.toUpperCase(), count, seconds.toFixed(2), ((1e6 * seconds) / count).toFixed(1)];
    }),
  );
  printTable(`Reading loose segments (best of ${REPEATS})`, [
    ['format', 'segments', 'seconds', 'µs a segment'],
    ...rows,
  ]);
}
