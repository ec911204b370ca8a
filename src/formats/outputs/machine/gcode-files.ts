// A result as a file of G-code for each sheet or pattern.
import type { Job } from '../../../job/job.js';
import { patternsOf } from '../../../job/patterns.js';
import type { Result } from '../../../job/result.js';
import { alertsOf, counted, materialOf, patternCaption } from '../figures.js';
import { Lettering } from '../lettering.js';
import type { RenderOptions } from '../options.js';
import type { OutputFile } from '../output-file.js';
import { filesOfPattern } from '../sheet-names.js';
import { gcodeOf } from './gcode.js';
import { letteredPlanner } from './lettered-planner.js';

export function gcodeFiles(job: Job, result: Result, name: string, options: RenderOptions): OutputFile[] {
  const lettering = new Lettering(job, options.font);
  const planner = letteredPlanner(job, options, lettering);
  const files: OutputFile[] = [];
  for (const pattern of patternsOf(result)) {
    const [program, material] = [planner.programOf(pattern.sheet), materialOf(job, pattern.sheet)];
    const { comments, body } = gcodeOf(job, pattern.sheet, program);
    const naming = { material, sheetCount: result.sheets.length, perPattern: options.perPattern };
    for (const file of filesOfPattern(name, pattern, naming)) {
      const run = options.repeats ? `cut ${counted(options.repeats * file.shown.sheets.length, 'sheet')}` : [];
      const captions = [job.name ?? [], patternCaption(job, file.shown), run, alertsOf(result)].flat();
      files[file.index] = { name: file.name, content: comments(captions) + body, ...(material && { material }) };
    }
  }
  planner.warn();
  lettering.warn(options.onWarning);
  return files.filter(Boolean);
}
