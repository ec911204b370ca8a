// `islenest inspect`
import type { Command } from 'commander';
import type { Overview, StrokeGroup } from '../src/formats/drawings/choices.js';
import { saveFile } from '../src/formats/jobs/disk.js';
import { fabricInWords } from '../src/formats/outputs/fabric-lines.js';
import { counted, measure, sizeOf } from '../src/formats/outputs/figures.js';
import { partsSvg } from '../src/formats/outputs/parts-svg.js';
import { formatJson } from '../src/formats/text/json.js';
import { ShownLengths } from '../src/formats/text/lengths.js';
import { areaWithHoles } from '../src/geometry/ring.js';
import { InputError, printable } from '../src/job/errors.js';
import type { Job } from '../src/job/job.js';
import { sheetOutline } from '../src/job/stock.js';
import { checkOutputs } from './deliver.js';
import { type JobFlags, readJobWith, withJobFlags } from './job-flags.js';
import { asPlan, hasPlanFlags, type PlanFlags, withPlanFlags } from './plan-flags.js';
import { formatTable } from './table.js';

function stockLines(job: Job): string[] {
  const { strip, sheets } = job;
  if (strip)
    return [
      [`strip: width ${new ShownLengths(job).figure(strip.width)}`, ...fabricInWords(job, strip)].join(', '),
      ...(strip.fabrics ?? []).map(
        (fabric) => `  ${printable(fabric.material)}: ${fabricInWords(job, fabric).join(', ') || 'open and plain'}`,
      ),
    ];
  const lines = sheets?.map((sheet) => {
    const details = [sizeOf(job, sheetOutline(sheet)), `${sheet.quantity ?? 'any number'} in store`];
    if (sheet.material) details.push(printable(sheet.material));
    if (sheet.cost !== undefined) details.push(`cost ${sheet.cost}`);
    if (sheet.defects?.length) details.push(counted(sheet.defects.length, 'defect'));
    return `sheet ${printable(sheet.id)}: ${details.join(', ')}`;
  });
  return lines ?? ['stock: none given'];
}

/** Each group's name is what `--role` takes. */
function rolesTable(groups: StrokeGroup[]): string[] {
  const several = groups.some(({ file }) => file !== groups[0].file);
  // A style is read once for each colour.
  const distinct = new Map(groups.map((group) => [JSON.stringify([group.file, group.id]), group]));
  const rows = [...distinct.values()].map(({ file, id, strokes, role, reason }) => [
    printable(file),
    printable(id),
    String(strokes),
    role,
    reason,
  ]);
  const table = [['file', 'layer+colour+line', 'strokes', 'role', 'why'], ...rows].map((row) =>
    row.slice(several ? 0 : 1),
  );
  return groups.length > 0 ? [formatTable(table), ''] : [];
}

function describe(job: Job, groups: StrokeGroup[]): string {
  const shown = new ShownLengths(job);
  const stated = (['material', 'priority'] as const).filter((key) => job.parts.some((part) => part[key]));
  const rows = job.parts.map(({ id, quantity, outline, holes, fillHoles, rotations, mirror, drawing, ...rest }) => [
    printable(id),
    String(quantity),
    ...stated.map((key) => printable(String(rest[key] ?? ''))),
    sizeOf(job, outline),
    measure(shown.area(areaWithHoles(outline, holes))),
    String(outline.length),
    `${holes.length}${fillHoles === false && holes.length > 0 ? ', kept empty' : ''}`,
    String(drawing ? drawing.marks.length + drawing.texts.length : 0),
    `${rotations}${mirror ? ', mirrored too' : ''}${rest.onFold ? ', on the fold' : ''}${rest.match ? ', matched' : ''}`,
  ]);
  const pieces = job.parts.reduce((sum, { quantity }) => sum + quantity, 0);
  return [
    `${job.name ? `${printable(job.name)}: ` : ''}${counted(job.parts.length, 'part type')}, ${counted(pieces, 'piece')}`,
    `units: ${printable(shown.unit ?? 'not stated')}, spacing ${shown.figure(job.spacing, 12)}, margin ${shown.figure(job.margin, 12)}`,
    ...stockLines(job),
    '',
    ...rolesTable(groups),
    formatTable([
      ['part', 'quantity', ...stated, 'size', 'area', 'vertices', 'holes', 'markings', 'rotations'],
      ...rows,
    ]),
  ].join('\n');
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('show how the input was read')
    .argument('<file...>', 'as for solve')
    .option('--json', 'print it as a job')
    .option(
      '-o, --out <file.svg>',
      'also draw the parts, and each drawing with its lines by their roles',
      (path: string) => [path],
    );
  withPlanFlags(withJobFlags(command)).action(
    async (files: string[], flags: JobFlags & PlanFlags & { json?: boolean }) => {
      const pictures = flags.out ?? [];
      if (!pictures.every((path) => /\.svg$/i.test(path)))
        throw new InputError('inspect draws SVG: --out must end in .svg');
      await checkOutputs(pictures, files);
      const groups: StrokeGroup[] = [];
      const overviews: Overview[] = [];
      const draw = async (job?: Job): Promise<void> => {
        for (const path of pictures) await saveFile(path, partsSvg(job, overviews));
      };
      const listeners = {
        onGroup: (group: StrokeGroup) => void groups.push(group),
        onOverview: pictures.length > 0 ? (overview: Overview) => void overviews.push(overview) : undefined,
      };
      const job = await readJobWith(files, { ...(hasPlanFlags(flags) ? asPlan(flags) : flags), ...listeners }).catch(
        async (error) => {
          // The roles and the picture show why a drawing is refused.
          if (!flags.json) process.stdout.write(rolesTable(groups).join('\n'));
          if (overviews.length > 0) await draw();
          throw error;
        },
      );
      await draw(job);
      process.stdout.write(flags.json ? formatJson(job) : `${describe(job, groups)}\n`);
    },
  );
}
