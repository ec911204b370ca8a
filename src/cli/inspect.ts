// `islenest inspect`
import type { Command } from 'commander';
import { counted, measure } from '../formats/figures.js';
import { formatJson } from '../formats/json.js';
import { areaWithHoles, boundsOf, heightOf, lengthOf, type Ring } from '../geometry/ring.js';
import { printable } from '../job/errors.js';
import type { Job } from '../job/job.js';
import { sheetOutline } from '../job/stock.js';
import { type JobFlags, readJobWith, withJobFlags } from './job-flags.js';
import { formatTable } from './table.js';

function sizeOf(ring: Ring): string {
  const box = boundsOf(ring);
  return `${measure(lengthOf(box))} × ${measure(heightOf(box))}`;
}

function stockLines({ strip, sheets }: Job): string[] {
  if (strip) return [`strip: width ${measure(strip.width)}`];
  const lines = sheets?.map((sheet) => {
    const details = [sizeOf(sheetOutline(sheet)), `${sheet.quantity ?? 'any number'} in store`];
    if (sheet.defects?.length) details.push(counted(sheet.defects.length, 'defect'));
    return `sheet ${printable(sheet.id)}: ${details.join(', ')}`;
  });
  return lines ?? ['stock: none given'];
}

function describe(job: Job): string {
  const rows = job.parts.map(({ id, quantity, outline, holes, rotations, mirror }) => [
    printable(id),
    String(quantity),
    sizeOf(outline),
    measure(areaWithHoles(outline, holes)),
    String(outline.length),
    String(holes.length),
    `${rotations}${mirror ? ', mirrored too' : ''}`,
  ]);
  const pieces = job.parts.reduce((sum, { quantity }) => sum + quantity, 0);
  return [
    `${job.name ? `${printable(job.name)}: ` : ''}${counted(job.parts.length, 'part type')}, ${counted(pieces, 'piece')}`,
    `units: ${printable(job.units ?? 'not stated')}, spacing ${job.spacing}, margin ${job.margin}`,
    ...stockLines(job),
    '',
    formatTable([['part', 'quantity', 'size', 'area', 'vertices', 'holes', 'rotations'], ...rows]),
  ].join('\n');
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('show how the input was read')
    .argument('<file...>', 'as for solve')
    .option('--json', 'print it as a job');
  withJobFlags(command).action(async (files: string[], flags: JobFlags & { json?: boolean }) => {
    const job = await readJobWith(files, flags);
    process.stdout.write(flags.json ? formatJson(job) : `${describe(job)}\n`);
  });
}
