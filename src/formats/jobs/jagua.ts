// Reads the strip packing instances of jagua-rs and sparrow.
import { z } from 'zod';
import { cornersOf, type Ring } from '../../geometry/ring.js';
import type { JobInput } from '../../job/job.js';
import { parseWith } from '../../job/schema-errors.js';

/** Points are checked with the rest of the job. */
const ring = z.custom<Ring>(Array.isArray, 'must be a list of points');

const shapeSchema = z.discriminatedUnion(
  'type',
  [
    z.object({ type: z.literal('simple_polygon'), data: ring }),
    z.object({ type: z.literal('polygon'), data: z.object({ outer: ring, inner: z.array(ring).default([]) }) }),
    z.object({
      type: z.literal('rectangle'),
      data: z.object({ x_min: z.number(), y_min: z.number(), width: z.number(), height: z.number() }),
    }),
  ],
  { error: 'must be "simple_polygon", "polygon" or "rectangle"' },
);

const instanceSchema = z.object({
  name: z.string().optional(),
  strip_height: z.number().optional(),
  items: z.array(
    z.object({
      id: z.union([z.number(), z.string()], { error: 'must be a number or a string' }),
      demand: z.int().min(0),
      allowed_orientations: z.array(z.number()).nullish(),
      shape: shapeSchema,
    }),
  ),
});

function ringsOf(shape: z.output<typeof shapeSchema>): { outline: Ring; holes?: Ring[] } {
  if (shape.type === 'simple_polygon') return { outline: shape.data };
  if (shape.type === 'polygon') return { outline: shape.data.outer, holes: shape.data.inner };
  const { x_min: minX, y_min: minY, width, height } = shape.data;
  return { outline: cornersOf({ minX, minY, maxX: minX + width, maxY: minY + height }) };
}

export function isJagua(data: unknown): boolean {
  return typeof data === 'object' && data !== null && 'items' in data && !('parts' in data);
}

export function readJagua(data: unknown): JobInput {
  const { name, strip_height: width, items } = parseWith(instanceSchema, data);
  return {
    name,
    strip: width === undefined ? undefined : { width },
    parts: items.map(({ id, demand, allowed_orientations: angles, shape }) => ({
      id: String(id),
      quantity: demand,
      rotations: angles?.length === 0 ? [0] : (angles ?? 'any'),
      ...ringsOf(shape),
    })),
  };
}
