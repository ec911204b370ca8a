// A sheet of each walk-through's example, from a short search.
import { readJob } from '../../src/formats/jobs/disk.js';
import type { ReadOptions } from '../../src/formats/jobs/read-job.js';
import { boundsOf, type Point, type Ring } from '../../src/geometry/ring.js';
import { markBoxes } from '../../src/job/edges.js';
import type { Job } from '../../src/job/job.js';
import type { UsedSheet } from '../../src/job/result.js';
import { searchHere } from '../stepper.js';
import { INK, type Mark, middleOf, picture, piecesOf, RED, rectangle, sheetPanel } from './panels.js';

const circle = ([x, y]: Point, radius: number): Ring =>
  Array.from({ length: 24 }, (_, i) => [
    x + radius * Math.cos((i * Math.PI) / 12),
    y + radius * Math.sin((i * Math.PI) / 12),
  ]);

/** The cuts, flaws and registration marks. */
function besidePieces(job: Job, { stock, length, width, cuts = [] }: UsedSheet): Mark[] {
  const flaws = job.sheets?.find(({ id }) => id === stock)?.defects ?? [];
  const dots = markBoxes(job, boundsOf(rectangle(0, 0, length, width)));
  return [
    { rings: cuts.map(({ from, to }) => [from, to]), open: true, width: 1.2 },
    { rings: flaws.map((flaw) => circle(middleOf(flaw), length / 70)), stroke: RED, width: 2 },
    {
      rings: dots.map(({ minX, minY, maxX, maxY }) =>
        circle([(minX + maxX) / 2, (minY + maxY) / 2], (maxX - minX) / 2),
      ),
      fill: INK,
    },
  ];
}

const fullestSheet = (file: string, options: ReadOptions, generations: number) => async (): Promise<string> => {
  const job = await readJob(`examples/${file}`, options);
  const { sheets } = searchHere(job, { generations, lanes: 1 });
  const [sheet] = sheets.toSorted((a, b) => b.placements.length - a.placements.length);
  return picture([[sheetPanel('', sheet, [...piecesOf(job, sheet.placements), ...besidePieces(job, sheet)])]], 480);
};

export const TRADES = {
  garments: fullestSheet(
    'garment/t-shirt.dxf',
    { sizes: { S: 1, L: 3 }, materials: ['Jersey'], width: 1600, spacing: 3 },
    8,
  ),
  metal: fullestSheet(
    'metal/order.csv',
    { materials: ['S235 8'], sheets: [{ id: 'sheet', length: 2000, width: 1000 }], spacing: 10, margin: 10 },
    4,
  ),
  board: fullestSheet(
    'board/banded-kitchen.csv',
    {
      materials: ['White 18'],
      sheets: [{ id: 'sheet', length: 2800, width: 2070 }],
      spacing: 4,
      margin: 10,
      stages: 3,
    },
    3,
  ),
  glass: fullestSheet('glass-windows.json', {}, 3),
  print: fullestSheet(
    'print/order.csv',
    {
      border: 2,
      sheets: [{ id: 'sheet', length: 450, width: 320 }],
      spacing: 4,
      margin: 5,
      registration: { kind: 'dots' },
    },
    4,
  ),
};
