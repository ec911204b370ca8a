// `npm run pictures -- [NAME…]` draws the manual's pictures anew, into docs/images. The searches are counted, and so repeat.
import { writeFileSync } from 'node:fs';
import { STEPS } from './steps.js';
import { TRADES } from './trades.js';

const wanted = process.argv.slice(2);
for (const [name, draw] of Object.entries({ ...TRADES, ...STEPS }))
  if (wanted.length === 0 || wanted.includes(name)) writeFileSync(`docs/images/${name}.svg`, await draw());
