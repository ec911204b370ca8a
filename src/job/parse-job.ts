// The one gate that every job passes, whatever it was read from.

import { flatten } from '../geometry/flatten.js';
import { areaWithHoles, boundsOf, cornersOf, heightOf, lengthOf, type Ring, signedArea } from '../geometry/ring.js';
import { checkEdges } from './check-edges.js';
import { checkSawRules } from './check-saw-rules.js';
import { checkDirections } from './directions.js';
import type { Drawing } from './drawing.js';
import { InputError, quoted, within } from './errors.js';
import { checkFabric, widestSpacing } from './fabric-check.js';
import { type Job, jobSchema, type Part, type Sheet } from './job.js';
import { LIMITS } from './limits.js';
import { checkOutline, withoutTwins } from './outline-check.js';
import { checkPlanRules } from './plan-rules.js';
import { parseWith } from './schema-errors.js';
import { sheetOutline } from './stock.js';

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const verticesIn = (rings: unknown[]): number => rings.reduce<number>((sum, ring) => sum + listOf(ring).length, 0);

export function refuseBeyond(count: number, limit: number, what: string): void {
  if (count > limit) throw new InputError(`too many ${what}: ${count}, and the limit is ${limit}`);
}

/** Counts before the schema looks at each point, so that an oversized job is refused at once. */
function checkSizes(data: unknown): void {
  const { parts, sheets } = (data ?? {}) as Record<string, unknown>;
  refuseBeyond(listOf(parts).length, LIMITS.partTypes, 'part types');
  for (const [kind, entries] of Object.entries({ part: parts, sheet: sheets })) {
    for (const entry of listOf(entries)) {
      const { id, outline, holes, defects } = (entry ?? {}) as Record<string, unknown>;
      const name = `${kind} ${quoted(typeof id === 'string' ? id : '')}`;
      const vertices = verticesIn([outline].concat(listOf(defects)));
      within(name, () => {
        refuseBeyond(vertices, LIMITS.verticesPerPart, 'vertices');
        refuseBeyond(vertices + verticesIn(listOf(holes)), LIMITS.verticesWithSmallHoles, 'vertices');
      });
    }
  }
}

/** The search never looks into a hole that is smaller than every part. */
function checkSearchedVertices(parts: Part[]): void {
  const smallest = Math.min(...parts.map(({ outline, holes }) => areaWithHoles(outline, holes)));
  for (const { id, outline, holes } of parts) {
    const searched = [outline, ...holes.filter((hole) => Math.abs(signedArea(hole)) >= smallest)];
    within(`part ${quoted(id)}`, () => refuseBeyond(verticesIn(searched), LIMITS.verticesPerPart, 'vertices'));
  }
}

function refuseRepeatedIds(entries: { id: string }[], kind: string): void {
  const seen = new Set<string>();
  for (const { id } of entries) {
    if (seen.has(id)) throw new InputError(`two ${kind}s have the id ${quoted(id)}`);
    seen.add(id);
  }
}

/** An outline that was edited without its drawing would be nested as one shape and cut as another. */
function checkDrawing(outline: Ring, { cuts }: Drawing): void {
  const box = boundsOf(outline);
  const slack = Math.max(lengthOf(box), heightOf(box)) / 100;
  const matches = (loops: Drawing['cuts']): boolean => {
    const curves = loops.flat().flatMap((stroke) => stroke.curves);
    const drawn = boundsOf(curves.flatMap((curve) => cornersOf(boundsOf(flatten(curve, slack / 4)))));
    return (['minX', 'minY', 'maxX', 'maxY'] as const).every((side) => Math.abs(drawn[side] - box[side]) <= slack);
  };
  // The outline of a rigid group lies round all its cuts.
  if (!matches(cuts.slice(-1)) && !matches(cuts)) {
    throw new InputError('its "drawing" does not match its outline: remove the one, or correct the other');
  }
}

function tidyPart(part: Part, { artworkFiles = {} }: Job): Part {
  const outline = withoutTwins(part.outline);
  const holes = part.holes.map(withoutTwins);
  checkOutline(outline, holes);
  if (part.drawing) checkDrawing(outline, part.drawing);
  const artwork = part.drawing?.artwork;
  if (!artwork) return { ...part, outline, holes };
  if (!Object.hasOwn(artworkFiles, artwork.file)) throw new InputError(`"artworkFiles" has no ${quoted(artwork.file)}`);
  if (part.mirror) throw new InputError('it has artwork, so it cannot be mirrored');
  return { ...part, outline, holes, fillHoles: false };
}

function tidyRing(ring: Ring): Ring {
  const tidy = withoutTwins(ring);
  checkOutline(tidy);
  return tidy;
}

function tidySheet(sheet: Sheet): Sheet {
  const sides = [sheet.length, sheet.width].filter((side) => side !== undefined).length;
  if (sides !== (sheet.outline ? 0 : 2)) throw new InputError('give either a length and a width, or an outline');
  return {
    ...sheet,
    ...(sheet.outline && { outline: tidyRing(sheet.outline) }),
    ...(sheet.defects && { defects: sheet.defects.map((ring, i) => within(`defect ${i + 1}`, () => tidyRing(ring))) }),
  };
}

function checkProportions(job: Job): void {
  const sheets = (job.sheets ?? []).map((sheet) => ({ name: `sheet ${quoted(sheet.id)}`, ring: sheetOutline(sheet) }));
  const parts = job.parts.map((part) => ({ name: `part ${quoted(part.id)}`, ring: part.outline }));
  const width = job.strip?.width ?? Math.min(...sheets.map(({ ring }) => heightOf(boundsOf(ring))));
  const refuseOver = (size: number, name: string): void => {
    if (size <= LIMITS.aspect * width) return;
    throw new InputError(`${name} is over the limit of ${LIMITS.aspect} times the stock's width: check the units`);
  };
  refuseOver(widestSpacing(job), 'spacing');
  refuseOver(job.allowance ?? 0, 'allowance');
  for (const { name, ring } of [...sheets, ...parts]) {
    const box = boundsOf(ring);
    refuseOver(Math.max(lengthOf(box), heightOf(box)), name);
  }
}

/** Checks a job and fills in its defaults. Throws an `InputError` that names the part and the cause. */
export function parseJob(data: unknown): Job {
  checkSizes(data);
  const job = parseWith(jobSchema, data);
  const pieces = job.parts.reduce((sum, part) => sum + part.quantity, 0);
  refuseBeyond(pieces, LIMITS.pieces, 'pieces');
  if (job.strip && job.sheets) throw new InputError('give "strip" or "sheets", not both');
  refuseRepeatedIds(job.parts, 'part');
  checkSearchedVertices(job.parts);
  job.parts = job.parts.map((part) => within(`part ${quoted(part.id)}`, () => tidyPart(part, job)));
  if (job.sheets) {
    refuseRepeatedIds(job.sheets, 'sheet');
    job.sheets = job.sheets.map((sheet) => within(`sheet ${quoted(sheet.id)}`, () => tidySheet(sheet)));
    const unpriced = job.sheets.find((sheet) => sheet.cost === undefined);
    if (unpriced && job.sheets.some((sheet) => sheet.cost !== undefined)) {
      throw new InputError(`sheet ${quoted(unpriced.id)} has no cost: give one for every sheet or for none`);
    }
  }
  checkProportions(job);
  if (job.plan) checkPlanRules(job.plan, job.parts);
  checkEdges(job);
  checkSawRules(job);
  checkFabric(job);
  checkDirections(job);
  return job;
}
