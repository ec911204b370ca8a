// Small pictures: of a part or a piece of stock, and of a sheet with its pieces.
import { useEffect, useRef } from 'preact/hooks';
import { boundsOf, grownBox, heightOf, lengthOf, type Ring } from '../../../src/geometry/ring.js';
import type { Job } from '../../../src/job/job.js';
import type { UsedSheet } from '../../../src/job/result.js';
import { paint } from './paint.js';
import { pathData, sheetScene } from './scene.js';

const MOST = { rings: 60, vertices: 200 };
const SHEET_PIXELS = { width: 84, height: 48 };
/** A picture waits for its sheet to stop changing, the longer the more it costs. */
const MILLISECONDS_PER_PIECE = 0.2;

/** The first ring is the outline. */
export function RingsThumbnail({ rings, colour }: { rings: Ring[]; colour: string }) {
  const box = boundsOf(rings[0]);
  const frame = grownBox(box, Math.max(lengthOf(box), heightOf(box)) / 20);
  const thinned = rings
    .slice(0, MOST.rings)
    .map((ring) => ring.filter((_, i) => i % Math.ceil(ring.length / MOST.vertices) === 0));
  return (
    <svg
      class="thumbnail"
      viewBox={`${frame.minX} ${-frame.maxY} ${lengthOf(frame)} ${heightOf(frame)}`}
      aria-hidden="true"
    >
      <path d={pathData(thinned)} fill={colour} transform="scale(1 -1)" />
    </svg>
  );
}

/** It is painted when it comes into sight. */
export function SheetThumbnail({ job, used }: { job: Job; used: UsedSheet }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = SHEET_PIXELS;
  useEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context) return undefined;
    let timer: number | undefined;
    const draw = (): void => {
      const scene = sheetScene(job, used, '');
      const { box } = scene;
      const scale = Math.min((width - 2) / lengthOf(box), (height - 2) / heightOf(box));
      const [left, top] = [(width - scale * (box.minX + box.maxX)) / 2, (height + scale * (box.minY + box.maxY)) / 2];
      paint(context, { ...scene, small: true }, { scale, left, top }, false);
    };
    const watching = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      watching.disconnect();
      timer = setTimeout(draw, MILLISECONDS_PER_PIECE * used.placements.length);
    });
    watching.observe(context.canvas);
    return () => {
      watching.disconnect();
      clearTimeout(timer);
    };
  }, [job, used.placements]);
  const [across, down] = [width, height].map((pixels) => Math.round(pixels * devicePixelRatio));
  return <canvas ref={canvas} width={across} height={down} style={SHEET_PIXELS} />;
}
