// The no-fit polygons and layouts that others published in the ESICUP files, as outside oracles.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { EDGE_SIZE, EDGES_AT } from '../../kernel/shared/no-fit-fields.ts';
import { readEsicup, ringOfPolygon } from '../../src/formats/jobs/esicup.ts';
import { parseXml, select } from '../../src/formats/text/xml.ts';
import { bodyOf } from '../../src/geometry/body.ts';
import { convexParts } from '../../src/geometry/convex-parts.ts';
import { minkowskiSum } from '../../src/geometry/minkowski.ts';
import { posed, turned } from '../../src/geometry/pose.ts';
import { areaWithHoles, boundsOf, ringContains, wound } from '../../src/geometry/ring.ts';
import { parseJob } from '../../src/job/parse-job.ts';
import { parseResult } from '../../src/job/result.ts';
import { intrudes, PlacedSolid, Solid } from '../../src/job/solid.ts';
import { verifyLayout } from '../../src/job/verify.ts';
import { outside } from '../support/outside.js';

const WITH_VALID_LAYOUTS = [
  'albano/albano',
  'dagli/dagli',
  'dighe/dighe2',
  'fu/fu',
  'marques/marques',
  'shapes/shapes1',
  'shirts/shirts',
  'trousers/trousers',
];
const load = (context, name) => parseXml(readFileSync(outside(context, 'data/esicup/2d_irregular', `${name}.xml`)));

/**
 * The files cut turned vertices down to whole numbers, so nearly all their turned pairs are off: fu's polygon for
 * two equal squares is no square. Of the upright pairs, marques rounds crossings to one decimal, and two of each
 * shapes file belong to other parts.
 */
const FAULTY_UPRIGHT_PAIRS = { 'marques/marques': 32, 'shapes/shapes0': 2, 'shapes/shapes1': 2 };

const SCALE = 1e5;
/** Of the strip's width. */
const AGREEMENT = 1e-4;

const middle = ([a, b]) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

function distanceTo(edges, [x, y]) {
  const each = edges.map(([[ax, ay], [bx, by]]) => {
    const t = Math.min(
      Math.max(((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0, 0),
      1,
    );
    return Math.hypot(ax + t * (bx - ax) - x, ay + t * (by - ay) - y);
  });
  return Math.min(...each);
}

function ourEdges(fixed, moving) {
  const [a, b] = [fixed, turned(moving, 180)].map((ring) => [
    wound(ring, 'ccw').map((point) => point.map((value) => value * SCALE)),
  ]);
  const noFit = minkowskiSum(bodyOf(a, convexParts(a)), bodyOf(b, convexParts(b)));
  const edges = [];
  for (let at = noFit[EDGES_AT]; at < noFit.length; at += EDGE_SIZE) {
    const [x, y, ux, uy, length] = noFit.subarray(at);
    edges.push([
      [x / SCALE, y / SCALE],
      [(x + ux * length) / SCALE, (y + uy * length) / SCALE],
    ]);
  }
  return edges;
}

/** Compares both boundaries. Where they part, the outlines themselves must say that ours is right. */
function compare(fixed, moving, published, slack) {
  const ours = ourEdges(fixed, moving);
  const theirs = published.map((point, i) => [point, published[(i + 1) % published.length]]);
  const [ground, solid] = [new PlacedSolid(new Solid([fixed])), new Solid([moving])];
  const overlapsAt = ([x, y], by) => {
    const piece = new PlacedSolid(solid, { x, y, rotation: 0, mirrored: false });
    return intrudes(piece, ground, by) || intrudes(ground, piece, by);
  };
  const onlyOurs = [...ours.flat(), ...ours.map(middle)].filter((point) => distanceTo(theirs, point) > slack);
  const onlyTheirs = [...published, ...theirs.map(middle)].filter((point) => distanceTo(ours, point) > slack);
  const touchesAt = ([x, y]) =>
    new Set(
      cornersAround(x, y, slack / 2)
        .concat([[x, y]])
        .map((point) => overlapsAt(point, slack / 100)),
    ).size > 1;
  expect(onlyOurs.filter((point) => overlapsAt(point, slack / 2))).toEqual([]);
  expect(onlyTheirs.filter(touchesAt)).toEqual([]);
  if (onlyTheirs.length > 0) return 'file is wrong';
  return onlyOurs.some((point) => ringContains(published, point))
    ? 'file lacks a pocket'
    : onlyOurs.length > 0
      ? 'file is wrong'
      : 'same';
}

/** The files place each turned outline by the corner of its box. */
function atOrigin(ring) {
  const { minX, minY } = boundsOf(ring);
  return ring.map(([x, y]) => [x - minX, y - minY]);
}

const cornersAround = (x, y, by) => [
  [x - by, y - by],
  [x + by, y - by],
  [x + by, y + by],
  [x - by, y + by],
];

test.for([...WITH_VALID_LAYOUTS, 'shapes/shapes0', 'swim/swim'])(
  'no-fit polygons agree with those published for %s',
  (name, context) => {
    const root = load(context, name);
    const polygons = new Map(
      select(root, 'polygons', 'polygon').map((polygon) => [polygon.attributes.id, ringOfPolygon(polygon)]),
    );
    const slack = AGREEMENT * readEsicup(root).strip.width;
    const verdicts = select(root, 'nfps', 'nfp').map((nfp) => {
      const rings = ['staticPolygon', 'orbitingPolygon', 'resultingPolygon'].map((role) => {
        const { idPolygon, angle = 0 } = select(nfp, role)[0].attributes;
        return turned(polygons.get(idPolygon), Number(angle));
      });
      const isTurned = nfp.children.some(({ attributes }) => Number(attributes.angle ?? 0) !== 0);
      return `${isTurned ? 'turned' : 'upright'}: ${compare(atOrigin(rings[0]), atOrigin(rings[1]), rings[2], slack)}`;
    });
    const count = (verdict) => verdicts.filter((each) => each === verdict).length;
    expect(count('upright: same')).toBeGreaterThan(0);
    expect(count('upright: file is wrong')).toBe(FAULTY_UPRIGHT_PAIRS[name] ?? 0);
  },
);

function publishedResults(root, job) {
  const wanted = (solution) => /GLSHA|SAHA/.test(select(solution, 'extraInfo', 'Algorithm')[0]?.text);
  const area = job.parts.reduce((sum, part) => sum + part.quantity * areaWithHoles(part.outline, []), 0);
  return select(root, 'solutions', 'solution')
    .filter(wanted)
    .map((solution) => {
      const placements = select(solution, 'placement').map(({ attributes: { idPiece, x, y, angle } }) => ({
        part: idPiece,
        x: +x,
        y: +y,
        rotation: +angle,
      }));
      const length = boundsOf(
        placements.flatMap((pose) => posed(job.parts.find(({ id }) => id === pose.part).outline, pose)),
      ).maxX;
      return parseResult({
        density: area / (length * job.strip.width),
        sheets: [{ width: job.strip.width, length, placements }],
      });
    });
}

test.for(WITH_VALID_LAYOUTS)('the published layouts of %s are valid, and not with a piece nudged', (name, context) => {
  const root = load(context, name);
  const job = parseJob(readEsicup(root));
  const results = publishedResults(root, job);
  expect(results.length).toBeGreaterThan(0);
  for (const result of results) {
    expect(verifyLayout(job, result).faults).toEqual([]);
    const [{ placements }] = result.sheets;
    const piece = placements.toSorted((a, b) => a.x - b.x)[placements.length >> 1];
    // A piece may have play on one side, but not on all.
    const faults = cornersAround(piece.x, piece.y, 0.01 * job.strip.width).flatMap(([x, y]) => {
      Object.assign(piece, { x, y });
      return verifyLayout(job, result).faults;
    });
    expect(faults.join()).toMatch(/overlap/);
  }
});
