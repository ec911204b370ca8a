import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderOutput } from '../../src/formats/outputs/outputs.ts';
import { InputError } from '../../src/job/errors.ts';
import { block, dxf, example, line, read, rectangle, svg } from './files.js';

const RUNS = Number(process.env.ISLENEST_FUZZ_RUNS ?? 400);
const WORDS = [
  '',
  '0',
  '-1',
  '1',
  '2',
  '42',
  '70',
  '1e-12',
  '1e8',
  '1e308',
  'NaN',
  '__proto__',
  '"',
  '<',
  'z',
  'A',
  'INSERT',
  '\0',
];

const CURVES = `${rectangle(0, 0, 90, 90)} 0 INSERT 2 b 10 20 20 20 41 2 50 30 70 2 44 30 0 ELLIPSE 10 50 20 70 11 9 21 1 40 0.5 41 0 42 6.2832
  0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 2 41 1 10 5 20 5 10 9 20 9 10 15 20 5 0 SPLINE 70 1 11 130 21 0 11 100 21 30 11 100 21 -30
  0 POLYLINE 70 1 0 VERTEX 10 200 20 0 42 1 0 VERTEX 10 260 20 0 0 SEQEND 0 MTEXT 10 5 20 80 40 2 71 5 1 a\\Pb`;
const PIECE = `0 TEXT 1 Piece~Name:~a 0 TEXT 1 Quantity:~1,1 ${rectangle(0, 0, 50, 80, 1)} ${line(0, 0, 0, 80, 6)} ${line(5, 5, 9, 40, 7)} 0 POINT 8 4 10 9 20 0 30 3 50 90`;

function binary(text) {
  const rows = text.trim().split('\n');
  const tags = rows
    .filter((_, i) => i % 2 === 0)
    .map(Number)
    .flatMap((code, i) => {
      const value = rows[2 * i + 1];
      const data =
        code < 10 ? Buffer.from(`${value}\0`) : code < 60 ? new Float64Array([value]) : new Int16Array([value]);
      return [new Int16Array([code]), data].map((part) => Buffer.from(part.buffer, part.byteOffset, part.byteLength));
    });
  return Buffer.concat([Buffer.from('AutoCAD Binary DXF\r\n\x1a\0'), ...tags]).toString('latin1');
}

const SEEDS = {
  'curves.dxf': dxf(CURVES, { blocks: block('b', '0 CIRCLE 40 3') }),
  'loose.dxf': String(example('bracket.dxf')),
  'binary.dxf': binary(String(example('bracket.dxf'))),
  'garment.dxf': dxf('0 TEXT 1 Units:~METRIC', { blocks: block('a', PIECE) }),
  'shapes.svg':
    svg(`<style>g > .a {stroke: #f00}</style><symbol id="s" viewBox="0 0 9 9"><rect width="8" height="6" rx="2"/></symbol>
    <use href="#s" x="300" width="40" height="40"/><g transform="rotate(20 5 5) scale(2)"><path class="a" d="M 0 0 h 60 a 30 20 5 0 1 0 60 C 40 70 20 50 0 60 z"/>
    <polyline points="5 5 9 9 20 5"/><circle cx="30" cy="30" r="5"/><text x="9" y="20" font-size="3">a<tspan y="25">b</tspan></text></g>`),
  'order.csv': 'Order 1;;\nfile;qty;rotations;mirror\n"a.dxf";3;0 180;yes\na;1;any;no\n',
  'job.json': JSON.stringify(read({ 'a.dxf': example('bracket.dxf') }, { tolerance: 5 }).job),
  'esicup.xml': `<nesting><problem><lot><piece id="a" quantity="2"><orientation><enumeration angle="90"/></orientation><component idPolygon="p"/></piece></lot></problem>
    <polygons><polygon id="p"><lines><segment x0="0" y0="0"/><segment x0="9" y0="0"/><segment x0="0" y0="5"/></lines></polygon></polygons></nesting>`,
};

const edit = fc.tuple(
  fc.noBias(fc.nat(1e6)),
  fc.oneof(fc.constantFrom(...WORDS), fc.integer({ min: -99, max: 300 }).map(String), fc.nat(1e6)),
);

test.each(Object.keys(SEEDS))('every mutation of %s gives a job that can be written, or a clear refusal', (name) => {
  const readText = (text) =>
    read({ [name]: Buffer.from(text, 'latin1'), ...(name === 'order.csv' && { 'a.dxf': dxf(rectangle(0, 0, 9, 9)) }) });
  expect(readText(SEEDS[name]).parts.length).toBeGreaterThan(0);
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
    const tokens = SEEDS[name].match(name === 'binary.dxf' ? /./gs : /[\w.-]+|\W/g);
    const spots = [...tokens.keys()].filter((i) => /\S/.test(tokens[i]));
    for (const [at, word] of edits)
      tokens[spots[at % spots.length]] = typeof word === 'string' ? word : tokens[word % tokens.length];
    let job;
    try {
      ({ job } = readText(tokens.join('')));
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    const placements = job.parts.map(({ id }) => ({ part: id, x: 0, y: 0, rotation: 30, mirrored: true }));
    const result = { density: 0, unplaced: [], sheets: [{ stock: 'strip', length: 99, width: 99, placements }] };
    for (const out of ['n.dxf', 'n.svg'])
      expect(renderOutput(job, result, out)[0].content).not.toMatch(/[ \n]-?(NaN|Infinity)[ "]|\n [1-5]\d\r\nNaN/);
  });
  fc.assert(property, { seed: 6, numRuns: RUNS, endOnFailure: true });
});
