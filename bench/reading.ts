// How the time and the memory to read a drawing grow with its loose segments, its style rules and its holes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Point } from '../src/geometry/ring.js';
import { isWanted, OUT, outputOf, printTable } from './harness.js';

const SIDES = 400;
/** A prime, so that stepping by it visits every segment once, far from its neighbours. */
const STRIDE = 7919;

/** The edges of star-shaped parts, all different, in a scattered order and in both directions. */
function looseSegments(count: number): [Point, Point][] {
  const corner = (part: number, i: number): Point => {
    const radius = 30 + part / 200 + 5 * (i % 2);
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

/** As Illustrator writes: a class for each shape. */
function styledSquares(count: number): string {
  const each = (write: (i: number) => string): string => Array.from({ length: count }, (_, i) => write(i)).join('\n');
  const rules = each((i) => `.cls-${i} { fill: none; stroke: #000 }`);
  const squares = each(
    (i) => `<rect class="cls-${i}" x="${20 * (i % 100)}" y="${20 * Math.floor(i / 100)}" width="9" height="9"/>`,
  );
  return `<svg><style>${rules}</style>${squares}</svg>`;
}

function plate(holes: number): string {
  const circles = Array.from(
    { length: holes },
    (_, i) => `<circle cx="${10 * (i % 100) + 10}" cy="${10 * Math.floor(i / 100) + 10}" r="2.5"/>`,
  );
  return `<svg fill="none" stroke="black"><rect width="1010" height="${holes / 10 + 10}"/>${circles.join('\n')}</svg>`;
}

const DRAWINGS: Record<string, { sizes: number[]; draw: (size: number) => string }> = {
  'segments.dxf': { sizes: [48_000, 480_000], draw: (size) => FORMATS.dxf(looseSegments(size)) },
  'segments.svg': { sizes: [48_000, 480_000], draw: (size) => FORMATS.svg(looseSegments(size)) },
  'classes.svg': { sizes: [500, 5000], draw: styledSquares },
  'holes.svg': { sizes: [1000, 10_000], draw: plate },
};

/** In a process of its own, so that the peak is its own. */
async function costOfReading(path: string): Promise<{ seconds: number; megabytes: number }> {
  const script = `const { readJob } = await import(${JSON.stringify(new URL('../index.js', import.meta.url))});
    const before = process.cpuUsage();
    await readJob(process.argv[1], { units: 'mm' });
    const { user, system } = process.cpuUsage(before);
    console.log(JSON.stringify({ seconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1024 }));`;
  return JSON.parse((await outputOf(process.execPath, ['--input-type=module', '-e', script, path])).stdout);
}

export async function run(): Promise<void> {
  mkdirSync(OUT, { recursive: true });
  const rows: (string | number)[][] = [];
  for (const [name, { sizes, draw }] of Object.entries(DRAWINGS).filter(([key]) => isWanted(key))) {
    const costs = [];
    for (const size of sizes) {
      writeFileSync(join(OUT, name), draw(size));
      costs.push(await costOfReading(join(OUT, name)));
    }
    const [small, large] = costs;
    const seconds = costs.map((cost) => cost.seconds.toFixed(2)).join(', ');
    rows.push([
      name,
      sizes.join(', '),
      seconds,
      (large.seconds / small.seconds).toFixed(1),
      Math.round(large.megabytes),
    ]);
  }
  printTable('Reading a drawing, and one ten times as large', [
    ['drawing', 'sizes', 'CPU seconds', 'ratio', 'peak MB'],
    ...rows,
  ]);
}
