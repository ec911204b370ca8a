// Fits an earlier layout to a revised order, which may count other garments as those that begin turned.
import { groupedBy } from '../basics/grouped.js';
import { facesForward, labelName } from './directions.js';
import type { Job, Part } from './job.js';
import type { Placement } from './result.js';
import { partsById } from './sheet-check.js';

/** The placed copies of one piece in one size. Either of its parts is missing where no garment begins that way. */
interface Copies {
  parts: [plain?: Part, turned?: Part];
  placements: Placement[];
}

const anyPart = ({ parts }: Copies): Part => (parts[0] ?? parts[1]) as Part;
const eachOf = (copies: Copies): number => anyPart(copies).garment?.each ?? 1;

function copiesIn(job: Job, placements: Placement[]): Copies[] {
  const byName = new Map<string, Copies>();
  for (const part of job.parts.filter(({ faces, garment }) => faces === 'garment' && garment)) {
    const copies = byName.get(labelName(part)) ?? { parts: [], placements: [] };
    copies.parts[part.garment?.turned ? 1 : 0] = part;
    byName.set(labelName(part), copies);
  }
  for (const each of placements) {
    const part = partsById(job).get(each.part);
    const names = part ? [labelName(part)] : [each.part, each.part.replace(/(.*) turned\b/, '$1')];
    names.flatMap((name) => byName.get(name) ?? [])[0]?.placements.push(each);
  }
  return [...byName.values()];
}

const isAsOrdered = ({ parts, placements }: Copies): boolean =>
  [...groupedBy(placements, ({ part }) => part)].every(
    ([id, { length }]) => length <= (parts.find((part) => part?.id === id)?.quantity ?? 0),
  );

/** For the pieces of one size and fabric. The plain parts take whole garments, first those that face forward. */
function newIds(pieces: Copies[]): [Placement, string][] {
  const facing = ({ placements }: Copies, way: boolean) => placements.filter((each) => facesForward(each) === way);
  const most = (count: (copies: Copies) => number): number =>
    Math.max(...pieces.map((copies) => Math.ceil(count(copies) / eachOf(copies))));
  const room = Math.min(...pieces.map((copies) => Math.floor((copies.parts[0]?.quantity ?? 0) / eachOf(copies))));
  const forward = Math.min(
    room,
    most((copies) => facing(copies, true).length),
  );
  return pieces.flatMap((copies) =>
    [true, false].flatMap((way) =>
      facing(copies, way).map((placement, copy): [Placement, string] => {
        const isPlain = copy < eachOf(copies) * (way ? forward : room - forward);
        return [placement, (copies.parts[isPlain ? 0 : 1] ?? anyPart(copies)).id];
      }),
    ),
  );
}

/** Only ids change, and only in sizes whose placed pieces the job's parts cannot hold as they are named. */
export function withGarmentsRegrouped<R extends { sheets: { placements: Placement[] }[] }>(job: Job, result: R): R {
  if (!job.parts.some(({ faces }) => faces === 'garment')) return result;
  const placed = result.sheets.flatMap(({ placements }) => placements);
  const sizes = groupedBy(copiesIn(job, placed), (copies) => {
    const { garment, material } = anyPart(copies);
    return JSON.stringify([garment?.style, garment?.size, garment?.number, material]);
  });
  const ids = new Map([...sizes.values()].filter((pieces) => !pieces.every(isAsOrdered)).flatMap(newIds));
  const sheets = result.sheets.map((used) => ({
    ...used,
    placements: used.placements.map((each) => ({ ...each, part: ids.get(each) ?? each.part })),
  }));
  return { ...result, sheets };
}
