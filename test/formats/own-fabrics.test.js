// An order whose fabrics differ in their stripes and folds, or that has one garment in several rows.
import { expect, test } from 'vitest';
import { withFabricOptions } from '../../dist/cli/garment-flags.js';
import { solve, verify } from '../../dist/index.js';
import { matchOfText, textOfMatch } from '../../dist/src/formats/jobs/match-text.js';
import { fabricLinesOf } from '../../dist/src/formats/outputs/fabric-lines.js';
import { Marker } from '../../dist/src/formats/outputs/marker.js';
import { onFabric } from '../../web/page/draft/fabric.ts';
import { line, read } from './files.js';
import { counts, GRAIN, leg, panel, piece, style } from './styles.js';

const TOP = style(
  piece('Body', 'M', leg() + GRAIN, 'Quantity: 1,1', 'Material: Jersey') +
    piece('Band', 'M', leg(100) + GRAIN + line(0, 0, 100, 0, 6), 'Quantity: 1', 'Material: Rib'),
);
const ordered = (list, options) => read({ 'top.dxf': TOP, 'order.csv': list }, { width: 500, ...options }).job;
const COLOURS = 'Colour,Size,Qty\nNavy,M,1\nRed,M,1';
const FABRICS = {
  'Navy Jersey': { repeat: [150, 0] },
  'Red Jersey': { folds: 1 },
  'red jersey': { repeat: [70, 0] },
  'Red Rib': { folds: 2 },
};
const sheetOf = ({ parts }) => ({
  stock: 'strip',
  width: 500,
  length: 9000,
  placements: parts.map(({ id }, i) => ({ part: id, x: 500 * i, y: 0, rotation: 0, mirrored: false })),
});

test('each fabric is counted, matched, nested, drawn and verified by its own repeat and folds', async () => {
  const job = ordered(COLOURS, { fabrics: FABRICS, matchPoint: { '*': 'centre' } });
  expect(job.parts.map(({ material, match, onFold }) => [material, !!match, !!onFold])).toEqual([
    ['Navy Jersey', true, false],
    ['Navy Jersey', true, false],
    ['Navy Rib', false, false],
    ['Red Jersey', true, false],
    ['Red Rib', false, true],
  ]);
  const result = await solve(job, { generations: 0, threads: 1 });
  const [navy, , red] = result.sheets;
  expect(result.sheets.map((sheet) => fabricLinesOf(job, sheet).folds.length)).toEqual([0, 0, 1, 2]);
  expect([navy, red].map((sheet) => fabricLinesOf(job, sheet).stripes[1][0][0])).toEqual([150, 70]);
  expect(new Marker(job).headerOf(red).at(-1)).toBe('Spread folded, repeat 70 mm along from 0 mm');
  expect(verify(job, result).faults).toEqual([]);
  job.strip.fabrics[0].repeat.x = 131;
  expect(verify(job, result).faults.join()).toMatch(/off its match/);
});

test('one fabric may be plain where the others are striped, and an unknown one is refused', () => {
  const { strip } = ordered(COLOURS, { repeat: [70, 0], fabrics: { 'Red Rib': { repeat: [0, 0] } } });
  expect(strip).toEqual({ width: 500, repeat: { x: 70 }, fabrics: [{ material: 'Red Rib' }] });
  expect(() => ordered(COLOURS, { fabrics: { Rib: { folds: 2 } } })).toThrow(
    /"Rib", but the fabrics are "Navy Jersey"/,
  );
});

test('the flags of one fabric stand beside those of all', () => {
  const repeat = new Map(Object.entries({ '': [70, 0], Rib: [0, 0] }));
  expect(withFabricOptions({ repeat, folded: true, folds: new Map([['Rib', 2]]) })).toEqual({
    repeat: [70, 0],
    folds: 1,
    fabrics: { Rib: { repeat: [0, 0], folds: 2 } },
  });
});

test('the page refuses a piece that is moved to a fabric with other folds', () => {
  const choices = { fabrics: { 'Red Jersey': { folds: 1 } } };
  const [job, faults] = [ordered(COLOURS, choices), new Map()];
  onFabric(job, job, choices, faults);
  expect(faults.size).toBe(0);
  onFabric({ ...job, parts: job.parts.map((part) => ({ ...part, material: 'Navy Jersey' })) }, job, choices, faults);
  expect(faults.get('job')).toMatch(/Body.* was moved to a fabric with other folds/);
});

test('a click gives a match point that comes back to the same place, on either hand', () => {
  const [right, left] = ordered(COLOURS).parts;
  expect([right, left].map((part) => textOfMatch([100, 50], part))).toEqual(['25%x25%', '25%x75%']);
  expect(matchOfText('25%x75%', left, true).at).toEqual([100, 50]);
  expect(
    [
      [405, 50],
      [500, 50],
    ].map((at) => textOfMatch(at, right)),
  ).toEqual(['100%x25%', undefined]);
});

test('the header tells the spreader of a marker for plies that lie face to face', () => {
  const job = ordered(COLOURS, { spread: 'face-to-face' });
  expect(new Marker(job).headerOf(sheetOf(job)).at(-1)).toBe('Spread face to face');
});

test('one size in the rows of two orders makes two bundles, and two matched groups', () => {
  const options = { materials: ['Navy Jersey'], repeat: [70, 0], match: 'garment', matchPoint: { '*': 'centre' } };
  const job = ordered('Order,Colour,Size,Qty\n17,Navy,M,1\n18,Navy,M,1', options);
  expect(counts(job)).toHaveLength(4);
  expect(new Marker(job).piecesOf(sheetOf(job)).map(({ tag }) => tag)).toEqual(['M A', 'M A', 'M B', 'M B']);
  expect(new Set(job.parts.map(({ match }) => match.group)).size).toBe(2);
});

test('a drawing in a list with sizes keeps the names of its rows for its labels', () => {
  const plate =
    '<svg xmlns="http://www.w3.org/2000/svg" width="9mm" height="9mm" viewBox="0 0 9 9"><path d="M0 0H9V9Z"/></svg>';
  const list = 'Part,File,Length,Width,Qty\nLeft,plate.svg,,,2\nRight,plate.svg,,,3\nShelf,,300,200,1';
  const { parts, warnings } = read({ 'plate.svg': plate, 'order.csv': list });
  expect(parts.map(({ details }) => details)).toEqual([{ Part: 'Left' }, { Part: 'Right' }, undefined]);
  expect(warnings).toMatch(/line 2 and 1 more: one drawing has several names/);
});

test('a saved job warns when it is given another spread than its pieces were counted for', () => {
  const again = (first, then) => read({ 'job.json': JSON.stringify(ordered(COLOURS, first)) }, then).warnings;
  expect(again({}, { folds: 2 })).toMatch(/"Body", "Band": the job counts it for single plies/);
  expect(again({}, { spread: 'face-to-face' })).toMatch(/single plies/);
  expect(again({ fabrics: { 'Red Jersey': { folds: 1 } } }, { folds: 0 })).toMatch(/^piece "Body": .* lack pieces/);
  expect(again({ folds: 2 }, { folds: 2 }) + again({ spread: 'face-to-face' }, {})).toBe('');
});

test('a piece that two plies leave over adds no garment to the header', () => {
  const pieces = piece('Leg', 'M', leg() + GRAIN, 'Quantity: 1,1') + piece('Belt', 'M', panel() + GRAIN, 'Quantity: 1');
  const { job } = read({ 'shorts.dxf': style(pieces) }, { width: 500, spread: 'face-to-face' });
  expect(job.parts.map(({ garment }) => garment.each)).toEqual([1, 0.5]);
  expect(new Marker(job).headerOf(sheetOf(job))[1]).toBe('Sizes M:1 (A)');
});

test('with a nap, only the pieces of a folded fabric may take either hand', () => {
  const { parts } = ordered(COLOURS, { oneWay: true, fabrics: { 'Red Jersey': { folds: 1 } } });
  expect(parts.filter(({ mirror }) => mirror).map(({ material }) => material)).toEqual(['Red Jersey']);
});
