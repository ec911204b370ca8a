// Holds the final check against GEOS, in both directions. `--seeds` is the number of layouts.
import { compareWithGeos, pythonWithShapely } from './against-geos.js';
import { OPTIONS, printTable } from './harness.js';

export async function run(): Promise<void> {
  const python = pythonWithShapely();
  if (!python) throw new Error('the suite "check" needs Shapely (Debian: python3-shapely)');
  const comparison = compareWithGeos(python, Number(OPTIONS.seeds ?? 100_000));
  printTable('The final check against GEOS', [
    ['GEOS says', 'accepted', 'rejected'],
    ...Object.entries(comparison).map(([verdict, { accepted, rejected }]) => [
      verdict,
      accepted.length,
      rejected.length,
    ]),
  ]);
  const disputed = [...comparison.valid.rejected, ...comparison.invalid.accepted];
  if (disputed.length > 0) throw new Error(`they disagree on the seeds ${disputed.slice(0, 20).join(', ')}`);
}
