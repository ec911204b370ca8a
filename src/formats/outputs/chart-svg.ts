// Step charts of density, such as the convergence of the islands.
import type { Point } from '../../geometry/ring.js';
import type { Result } from '../../job/result.js';
import { escapeXml } from '../text/xml.js';
import { percent } from './figures.js';

export interface Series {
  name: string;
  /** x, and a density from 0 to 1. The last density holds to the chart's end. */
  points: Point[];
}

export interface Chart {
  title: string;
  xLabel: string;
  xEnd: number;
  series: Series[];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [800, 440, 64, 630, 48, 388];
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#56b4e9', '#e69f00'];

/** Round values that span `low` to `high`. */
function ticks(low: number, high: number): number[] {
  const rough = (high - low || 1) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  const last = Math.max(Math.ceil(high / step - 1e-9), first + 1);
  return Array.from({ length: last - first + 1 }, (_, i) => +((first + i) * step).toPrecision(12));
}

export function chartSvg({ title, xLabel, xEnd, series }: Chart): string {
  const densities = series.flatMap(({ points }) => points.map(([, density]) => 100 * density));
  const ys = densities.length > 0 ? ticks(Math.min(...densities), Math.max(...densities)) : ticks(0, 100);
  const xs = ticks(0, xEnd).filter((tick) => tick <= xEnd);
  const px = (x: number): string => (LEFT + (x / (xEnd || 1)) * (RIGHT - LEFT)).toFixed(1);
  const py = (y: number): string => (BOTTOM - ((y - ys[0]) / (ys[ys.length - 1] - ys[0])) * (BOTTOM - TOP)).toFixed(1);
  const lines = series.map(({ name, points }, i) => {
    const path = points.map(([x, density], k) =>
      k === 0 ? `M${px(x)} ${py(100 * density)}` : `H${px(x)}V${py(100 * density)}`,
    );
    const pen = `fill="none" stroke="${COLOURS[i % COLOURS.length]}" stroke-width="2"${i % 2 ? ' stroke-dasharray="6 3"' : ''}`;
    const y = TOP + 8 + i * Math.min(22, (BOTTOM - TOP) / series.length);
    return `<path d="${path.join('')}H${RIGHT}M${RIGHT + 14} ${y}h21" ${pen}/>
<text x="${RIGHT + 41}" y="${y + 4}">${escapeXml(name)}: ${percent(points.at(-1)?.[1] ?? 0)}</text>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12" fill="#1d242c">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    `<text x="${LEFT}" y="28" font-size="16" font-weight="bold">${escapeXml(title)}</text>`,
    ...ys.map(
      (y) =>
        `<path d="M${LEFT} ${py(y)}H${RIGHT}" stroke="#e2e2de"/><text x="${LEFT - 8}" y="${py(y)}" dy="4" text-anchor="end">${y}</text>`,
    ),
    ...xs.map(
      (x) =>
        `<path d="M${px(x)} ${BOTTOM}v5" stroke="#8a8a85"/><text x="${px(x)}" y="${BOTTOM + 19}" text-anchor="middle">${x}</text>`,
    ),
    `<text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 12}" text-anchor="middle">${escapeXml(xLabel)}</text>`,
    `<text transform="translate(18 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">best density, %</text>`,
    ...lines,
    '</svg>\n',
  ].join('\n');
}

/** Each island's best density: by generation for the genetic algorithms, by time where refinement follows. */
export function convergenceSvg({ history, stats }: Result, name?: string): string {
  const timed = stats?.algorithm === 'auto';
  const islands = [...new Set(history.map(({ island }) => island))].sort();
  const series = islands.map((island) => ({
    name: `island ${island}`,
    points: history
      .filter((row) => row.island === island)
      .map((row): Point => [timed ? row.seconds : row.generation, row.density]),
  }));
  const ends = series.map(({ points }) => points[points.length - 1][0]);
  return chartSvg({
    title: name ? `${name}: convergence` : 'Convergence',
    xLabel: timed ? 'seconds' : 'generation',
    xEnd: Math.max((timed ? stats.seconds : stats?.generations) ?? 0, ...ends),
    series,
  });
}
