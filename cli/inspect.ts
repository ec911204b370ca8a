// `islenest inspect`
import type { Command } from 'commander';
import { saveFile } from '../src/formats/jobs/disk.js';
import { counted, measure, sizeOf } from '../src/formats/outputs/figures.js';
import { partsSvg } from '../src/formats/outputs/parts-svg.js';
import { formatJson } from '../src/formats/text/json.js';
import { areaWithHoles } from '../src/geometry/ring.js';
import { InputError, printable } from '../src/job/errors.js';
import type { Job } from '../src/job/job.js';
import { sheetOutline } from '../src/job/stock.js';
import { checkOutputs } from './deliver.js';
import { type JobFlags, readJobWith, withJobFlags } from './job-flags.js';
import { formatTable } from './table.js';

function stockLines({ strip, sheets }: Job): string[] {
  if (strip) return [`strip: width ${measure(strip.width)}`];
  const lines = sheets?.map((sheet) => {
    const details = [sizeOf(sheetOutline(sheet)), `${sheet.quantity ?? 'any number'} in store`];
    if (sheet.material) details.push(printable(sheet.material));
    if (sheet.cost !== undefined) details.push(`cost ${sheet.cost}`);
    if (sheet.defects?.length) details.push(counted(sheet.defects.length, 'defect'));
    return `sheet ${printable(sheet.id)}: ${details.join(', ')}`;
  });
  return lines ?? ['stock: none given'];
}

/** The layers and colours that were read as cuts and as markings, by the names that the layer flags take. */
function layerLines({ parts }: Job): string[] {
  const drawings = parts.flatMap(({ drawing }) => drawing ?? []);
  const roles = {
    cut: drawings.flatMap(({ cuts }) => cuts.flat()),
    marked: drawings.flatMap(({ marks, texts }) => [...marks, ...texts]),
  };
  return Object.entries(roles).flatMap(([role, pens]) => {
    const names = new Set(pens.map(({ layer = '0', colour }) => `${printable(layer)}${colour ? ` (${colour})` : ''}`));
    return names.size > 0 ? [`layers ${role}: ${[...names].join(', ')}`] : [];
  });
}

function describe(job: Job): string {
  const rows = job.parts.map(({ id, quantity, outline, holes, rotations, mirror, drawing }) => [
    printable(id),
    String(quantity),
    sizeOf(outline),
    measure(areaWithHoles(outline, holes)),
    String(outline.length),
    String(holes.length),
    String(drawing ? drawing.marks.length + drawing.texts.length : 0),
    `${rotations}${mirror ? ', mirrored too' : ''}`,
  ]);
  const pieces = job.parts.reduce((sum, { quantity }) => sum + quantity, 0);
  return [
    `${job.name ? `${printable(job.name)}: ` : ''}${counted(job.parts.length, 'part type')}, ${counted(pieces, 'piece')}`,
    `units: ${printable(job.units ?? 'not stated')}, spacing ${job.spacing}, margin ${job.margin}`,
    ...stockLines(job),
    ...layerLines(job),
    '',
    formatTable([['part', 'quantity', 'size', 'area', 'vertices', 'holes', 'markings', 'rotations'], ...rows]),
  ].join('\n');
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('show how the input was read')
    .argument('<file...>', 'as for solve')
    .option('--json', 'print it as a job')
    .option('-o, --out <file.svg>', 'also draw the parts, with their markings', (path: string) => [path]);
  withJobFlags(command).action(async (files: string[], flags: JobFlags & { json?: boolean }) => {
    const pictures = flags.out ?? [];
    if (!pictures.every((path) => /\.svg$/i.test(path)))
      throw new InputError('inspect draws SVG: --out must end in .svg');
    await checkOutputs(pictures, files);
    const job = await readJobWith(files, flags);
    for (const path of pictures) await saveFile(path, partsSvg(job));
    process.stdout.write(flags.json ? formatJson(job) : `${describe(job)}\n`);
  });
}
