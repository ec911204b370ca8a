// `npm start`: nests the garment example into out/, or runs the command line on the arguments given.
import { mkdirSync } from 'node:fs';

const [first] = process.argv.slice(2);
if (first === undefined || (first.startsWith('-') && first !== '--help')) {
  mkdirSync('out', { recursive: true });
  const outputs = ['json', 'svg', 'chart.svg'].flatMap((ending) => ['--out', `out/shirt-marker.${ending}`]);
  process.argv.splice(2, 0, 'solve', 'examples/shirt-marker.json', '--time', '10', ...outputs);
}
await import('../dist/cli/main.js');
