// Checks that what another process sends fits the problem.

import { POSE_SIZE, SHEET, UNPLACED } from '../../kernel/shared/pose-fields.js';
import type { Elite, Task } from '../../src/evolution/messages.js';
import { InputError } from '../../src/job/errors.js';
import { GENE_SIZE, type Genes, PIECE, SHAPE, STOCK } from '../../src/placement/genes.js';
import type { Layout } from '../../src/problem/layout.js';
import type { Problem } from '../../src/problem/problem.js';

/** Minutes of one thread, and far more than an island asks for. */
const MOST_WORK = 1e10;

function checkGenes({ pieces, shapes, stocks }: Problem, genes: Genes): void {
  let fits = genes.length === pieces.length * GENE_SIZE;
  const seen = new Uint8Array(pieces.length);
  for (let at = 0; fits && at < genes.length; at += GENE_SIZE) {
    const piece = genes[at + PIECE];
    fits = seen[piece] === 0 && shapes[genes[at + SHAPE]]?.kind === pieces[piece] && genes[at + STOCK] in stocks;
    seen[piece] = 1;
  }
  if (!fits) throw new InputError("a sequence does not list the job's pieces");
}

export function checkLayout({ pieces, stocks }: Problem, { score, sheets, poses }: Layout): void {
  const fits =
    poses.length === pieces.length * POSE_SIZE &&
    Object.values(score).every(Number.isFinite) &&
    sheets.every((stock) => stock in stocks) &&
    poses.every((value, at) =>
      at % POSE_SIZE === SHEET ? value === UNPLACED || value in sheets : Number.isFinite(value),
    );
  if (!fits) throw new InputError('a layout does not fit the job');
}

export function checkTask(problem: Problem, task: Task): void {
  if (task.kind === 'place') checkGenes(problem, task.genes);
  else if (task.work >= 0 && task.work <= MOST_WORK && task.progress >= 0 && task.progress <= 1) {
    checkLayout(problem, task.layout);
  } else throw new InputError("a refine task's work or progress is out of range");
}

export function checkElite(problem: Problem, elite: Elite): Elite {
  checkLayout(problem, elite.layout);
  if (elite.genes.length > 0) checkGenes(problem, elite.genes);
  return elite;
}
