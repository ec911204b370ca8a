// Seeded production runs, each with what a person's plain layout takes: a grid, a honeycomb, pairs, kits or stacks.
import { Random } from '../src/basics/random.js';
import { turned } from '../src/geometry/pose.js';
import { cornersOf, type Ring } from '../src/geometry/ring.js';
import type { JobInput } from '../src/job/job.js';

export interface HandMade {
  job: JobInput;
  /** Sheets, or the length of a strip. */
  known: number;
}

type Part = JobInput['parts'][number];

/** A sheet's room, with one spacing added, so that a count is the room over a pitch. */
interface Shop {
  length: number;
  width: number;
  spacing: number;
  sheets: number;
  between(least: number, most: number): number;
  job(parts: Part[], known?: number): HandMade;
  onStrip(parts: Part[], length: number): HandMade;
}

const RIGHT_ANGLES = [0, 90, 180, 270];
const count = (room: number, pitch: number): number => Math.max(Math.floor(room / pitch + 1e-9), 0);
const box = (length: number, width: number, x = 0, y = 0): Ring =>
  cornersOf({ minX: x, minY: y, maxX: x + length, maxY: y + width });
const disc = (diameter: number): Ring =>
  Array.from({ length: 64 }, (_, i) => turned([[diameter / 2, 0]], (360 * i) / 64)[0]);

function honeycomb(along: number, across: number, pitch: number): number {
  const rows = 1 + count(across - pitch, (pitch * Math.sqrt(3)) / 2);
  return Math.ceil(rows / 2) * count(along, pitch) + Math.floor(rows / 2) * count(along - pitch / 2, pitch);
}

function twoBlocks(along: number, across: number, a: number, b: number): number {
  const counts = Array.from(
    { length: count(along, a) + 1 },
    (_, columns) => columns * count(across, b) + count(along - columns * a, b) * count(across, a),
  );
  return Math.max(...counts);
}

function arch(radius: number, thickness: number, half: number): Ring {
  const arc = (r: number): Ring => Array.from({ length: 41 }, (_, i) => turned([[0, r]], half * (i / 20 - 1))[0]);
  return [...arc(radius), ...arc(radius - thickness).reverse()];
}

const KINDS: Record<string, (shop: Shop) => HandMade> = {
  tiles({ length, width, spacing, sheets, between, job }) {
    const [columns, rows] = [Math.floor(between(5, 14)), Math.floor(between(4, 10))];
    const outline = turned(box(length / columns - spacing, width / rows - spacing), between(0, 90));
    return job([{ id: 'tile', quantity: sheets * columns * rows, rotations: 'any', outline }]);
  },
  panels({ length, width, spacing, sheets, between, job }) {
    const [a, b] = [between(250, 450), between(120, 240)];
    const each = Math.max(twoBlocks(length, width, a, b), twoBlocks(width, length, a, b));
    return job([{ id: 'panel', quantity: sheets * each, rotations: [0, 90], outline: box(a - spacing, b - spacing) }]);
  },
  discs({ length, width, spacing, sheets, between, job }) {
    const pitch = between(70, 260);
    const each = Math.max(
      honeycomb(length, width, pitch),
      honeycomb(width, length, pitch),
      count(length, pitch) * count(width, pitch),
    );
    return job([{ id: 'disc', quantity: sheets * each, outline: disc(pitch - spacing) }]);
  },
  'discs on a roll'({ width, spacing, between, onStrip }) {
    const [pitch, columns] = [between(50, 120), Math.floor(between(30, 70))];
    const length = columns * pitch + pitch / 2;
    return onStrip([{ id: 'disc', quantity: honeycomb(length, width, pitch), outline: disc(pitch - spacing) }], length);
  },
  gussets({ length, width, spacing, sheets, between, job }) {
    const [a, b] = [between(110, 260), between(70, 160)];
    const [pitchX, pitchY] = [a + spacing + (spacing * Math.hypot(a, b)) / b, b + spacing];
    const each =
      2 * Math.max(count(length, pitchX) * count(width, pitchY), count(width, pitchX) * count(length, pitchY));
    const outline = turned(
      [
        [0, 0],
        [a, 0],
        [0, b],
      ],
      between(0, 90),
    );
    return job([{ id: 'gusset', quantity: sheets * each, rotations: 'any', outline }]);
  },
  angles({ length, width, spacing, sheets, between, job }) {
    const [side, arm] = [between(110, 220), between(25, 50)];
    const [size, step] = [side + spacing, arm + spacing];
    let each = 0;
    // Nested along the diagonal, these tile the plane.
    for (let i = -200; i < 200; i++) {
      for (let j = -30; j < 30; j++) {
        const [x, y] = [i * step + j * size, i * step + j * (step - size)];
        each += Number(x >= 0 && y >= 0 && x + size <= length && y + size <= width);
      }
    }
    const outline: Ring = [
      [0, 0],
      [side, 0],
      [side, arm],
      [arm, arm],
      [arm, side],
      [0, side],
    ];
    return job([{ id: 'angle', quantity: sheets * each, rotations: RIGHT_ANGLES, outline }]);
  },
  rings({ length, width, spacing, between, job }) {
    const outer = between(200, 320);
    const [middle, core] = [outer - 40.5 - 2 * spacing, outer - 91 - 4 * spacing];
    const quantity = 3 * count(length, outer + spacing) * count(width, outer + spacing);
    const ring = (id: string, diameter: number, hole: number): Part => ({
      id,
      quantity,
      outline: disc(diameter),
      holes: [disc(hole)],
    });
    return job(
      [
        ring('ring', outer, outer - 40),
        ring('middle', middle, middle - 50),
        { id: 'core', quantity, outline: disc(core) },
      ],
      3,
    );
  },
  kits({ length, width, spacing, sheets, between, job }) {
    const [columns, rows, rim] = [Math.floor(between(4, 7)), Math.floor(between(2, 5)), between(25, 50)];
    const [a, b] = [length / columns - spacing, width / rows - spacing];
    const quantity = sheets * columns * rows;
    const pane = box((a - 2 * rim - 3 * spacing) / 2, (b - 2 * rim - 3 * spacing) / 2);
    return job([
      {
        id: 'frame',
        quantity,
        rotations: RIGHT_ANGLES,
        outline: box(a, b),
        holes: [box(a - 2 * rim, b - 2 * rim, rim, rim)],
      },
      { id: 'pane', quantity: 4 * quantity, rotations: RIGHT_ANGLES, outline: pane },
    ]);
  },
  ribs({ length, width, spacing, between, job }) {
    const [radius, thickness, half] = [between(550, 750), between(30, 55), between(25, 38)];
    const [sin, cos] = [Math.sin((half * Math.PI) / 180), Math.cos((half * Math.PI) / 180)];
    const largest = 1.06 * radius;
    const height = largest - (largest - thickness) * cos + spacing;
    const each =
      count(length, 2 * largest * sin + spacing) * (1 + count(width - height, (1.05 * (thickness + spacing)) / cos));
    const rib = (i: number): Part => ({
      id: `rib${i}`,
      rotations: [0, 180],
      outline: arch(radius * (1 + (0.06 * i) / (4 * each)), thickness, half),
    });
    return job(
      Array.from({ length: 4 * each }, (_, i) => rib(i)),
      4,
    );
  },
  'a run and odd pieces'({ length, width, spacing, sheets, between, job }) {
    const pitch = between(120, 260);
    const each = Math.max(honeycomb(length, width, pitch), honeycomb(width, length, pitch));
    const odd = Array.from(
      { length: 12 },
      (_, i): Part => ({
        id: `odd${i}`,
        outline: box(between(0.5, 1) * (length / 4 - spacing), between(0.5, 1) * (width / 3 - spacing)),
      }),
    );
    return job([{ id: 'disc', quantity: sheets * each, outline: disc(pitch - spacing) }, ...odd], sheets + 1);
  },
};

export const HAND_MADE_KINDS = Object.keys(KINDS);

export function handMade(kind: string, seed: number): HandMade {
  const random = new Random(seed * 100 + HAND_MADE_KINDS.indexOf(kind));
  const [length, width] = random.pick([
    [2000, 1000],
    [2500, 1250],
    [2440, 1220],
    [3000, 1500],
  ]);
  const [spacing, margin, sheets] = [random.pick([0, 2, 3, 5]), random.pick([0, 5, 10]), 4 + random.below(14)];
  const common = { name: `${kind.replaceAll(' ', '-')}-${seed}`, spacing, margin };
  const rim = 2 * margin - spacing;
  return KINDS[kind]({
    length: length - rim,
    width: width - rim,
    spacing,
    sheets,
    between: (least, most) => +(least + random.next() * (most - least)).toFixed(1),
    job: (parts, known = sheets) => ({ job: { ...common, sheets: [{ id: 'sheet', length, width }], parts }, known }),
    onStrip: (parts, used) => ({ job: { ...common, strip: { width }, parts }, known: used + rim }),
  });
}

/** Of 4 to 10 types, with shapes from the runs above. */
export function mixedOrder(seed: number, pieces: number): JobInput {
  const random = new Random(seed);
  const shapes = random.shuffle(
    ['tiles', 'panels', 'discs', 'gussets', 'angles', 'kits'].flatMap((kind) =>
      [1, 2].flatMap((i) => handMade(kind, 2 * seed + i).job.parts),
    ),
  );
  const chosen = shapes.slice(0, 4 + random.below(7)).map((part) => ({ part, weight: 0.2 + random.next() }));
  const total = chosen.reduce((sum, { weight }) => sum + weight, 0);
  const parts = chosen.map(({ part, weight }, i) => ({
    ...part,
    id: `${part.id}${i}`,
    quantity: Math.floor((pieces * weight) / total),
  }));
  return {
    name: `mixed-${seed}-${pieces}`,
    spacing: 3,
    margin: 5,
    sheets: [{ id: 'sheet', length: 2500, width: 1250 }],
    parts,
  };
}
