import fc from 'fast-check';
import { expect, test } from 'vitest';
import { offset, subtract, unite } from '../../src/geometry/clip.ts';
import { convexParts } from '../../src/geometry/convex-parts.ts';
import { convexHull, signedArea, wound } from '../../src/geometry/ring.ts';
import { simplifyOutward } from '../../src/geometry/simplify.ts';
import { circle, plainShape, rectangle, seeded } from '../support/jobs.js';

const areaOf = (rings) => rings.reduce((sum, ring) => sum + signedArea(ring), 0);

test('a mitred offset of a square is the larger square', () => {
  expect(areaOf(offset([rectangle(1000, 1000)], 100, 2))).toBe(1_440_000);
});

test('convex parts are convex, and add up to the region', () => {
  const property = fc.property(plainShape, ({ outline, holes = [] }) => {
    const rings = [wound(outline, 'ccw'), ...holes.map((hole) => wound(hole, 'cw'))];
    const parts = convexParts(rings);
    expect(areaOf(parts.map(convexHull))).toBe(areaOf(rings));
    expect(subtract(rings, parts)).toEqual([]);
  });
  fc.assert(property, seeded(100));
});

test('simplifying keeps to the number of vertices, and uncovers no more than rounding does', () => {
  const radii = fc.array(fc.integer({ min: 6e5, max: 1e6 }), { minLength: 40, maxLength: 150 });
  const property = fc.property(radii, fc.integer({ min: 12, max: 40 }), (each, atMost) => {
    const outer = circle(1, each.length).map(([x, y], i) => [x * each[i], y * each[i]]);
    const rings = unite([outer, circle(4e5, 30).reverse()]);
    const simplified = simplifyOutward(rings, { exactUpTo: 0, freeGrowth: 0, atMost });
    expect(simplified.flat().length).toBeLessThanOrEqual(atMost + 4);
    expect(subtract(rings, offset(simplified, 2, 2))).toEqual([]);
  });
  fc.assert(property, seeded(40));
});
