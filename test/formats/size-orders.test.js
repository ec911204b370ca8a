import { expect, test } from 'vitest';
import { dxf, read, rectangle } from './files.js';
import { GRAIN, leg, panel, piece, style } from './styles.js';

const styleIn = (sizes, body = panel(), ...fields) =>
  style(sizes.map((size) => piece('P', size, body + GRAIN, ...fields)).join(''));
const ordered = (list, options, sizes = ['S', 'M', 'L']) =>
  read({ 'polo.dxf': styleIn(sizes), 'order.csv': list }, options);
const summary = ({ parts }) =>
  parts.map(({ quantity, garment, material }) => `${quantity} ${garment?.size} ${material}`).sort();

test.each([
  'File,Size,Colour,Qty\npolo.dxf,M,Navy,1\npolo.dxf,L,Red,2\npolo.dxf,l,Red,1\npolo.dxf,S,Blue,0',
  'Modell;Farbe;Größe;Menge\npolo;Navy;M;1\npolo;Red;L;3',
  'Colour,Size,Qty\nNavy,M,1\nRed,L,3\nTotal,,4',
  'File,Colour,S,M,L,XXL\npolo.dxf,Navy,,1,0,\npolo.dxf,Red,-,0,3,0',
  'Order 17\n\nStyle,Colour,Size M,Size L,Total\npolo,Navy,1,,1\npolo,Red,,3,3\nTotal,,1,3,4',
  'Colour,M,L,Qty\nNavy,1,0,1\nRed,0,3,3',
  ',S,M,L\nNavy,0,1,0\nRed,0,0,3',
  'Size,Navy,Red\nM,1,\nL,,3',
])('%j orders each size in each colour', (list) => {
  const order = ordered(list);
  expect(summary(order)).toEqual(['1 M Navy', '3 L Red']);
  expect(order.warnings).not.toMatch(/not used|units|no order list/);
});

test('sizes may be numbers, also as headings', () => {
  for (const list of [
    'Colour,38,40\nNavy,40,38',
    'File,Colour,38,40\npolo,Navy,40,38',
    'Colour,Size,Qty\nNavy,38,40\nNavy,40,38',
  ])
    expect(summary(ordered(list, {}, ['38', '40']))).toEqual(['38 40 Navy', '40 38 Navy']);
});

test.each([
  ['File,Colour,M,XXL\npolo,Navy,1,2', /no size "XXL", only S, M, L/],
  ['File,Size,Qty\npolo,M,1\npolo,,2', /line 3: it names no size/],
  ['File,Colour,M,L\npolo,Navy,1,some', /line 2: the quantity must be/],
  ['Style,Size,Qty\nA1,M,1\nB2,M,2', /several styles/],
])('%j is refused', (list, cause) => {
  expect(() => ordered(list)).toThrow(cause);
});

test('a total that differs, and sizes that are given twice, are named', () => {
  expect(ordered('Colour,M,L,Total\nNavy,1,2,4').warnings).toMatch(/add up to 3.*total is 4/);
  const twice = ordered('Size,Qty\nM,1', { files: { 'polo.dxf': { sizes: ['L'] } } });
  expect([twice.parts[0].id, twice.warnings]).toEqual(['P M', expect.stringMatching(/--sizes does not apply/)]);
});

test('the garments of one colour take turns in one marker, and a remark is made once for all colours', () => {
  const files = { 'polo.dxf': styleIn(['M', 'L'], leg(), 'Quantity: 2'), 'o.csv': 'Colour,M,L\nNavy,1,1\nRed,1,1' };
  const { parts, warnings, kinds } = read(files, { sameWay: true });
  expect(parts.filter(({ material }) => material === 'Red').map(({ rotations }) => rotations[0])).toEqual([
    0, 0, 180, 180,
  ]);
  expect([warnings.match(/as pairs/g).length, kinds]).toEqual([1, ['pair']]);
});

test('other rows keep their own use of a column of sizes', () => {
  const list = 'File,Size,Qty\npolo.dxf,M,2\nplate.dxf,A4,1\n,300 x 100 mm,3';
  const { sizes } = read({ 'polo.dxf': styleIn(['M', 'L']), 'plate.dxf': dxf(rectangle(0, 0, 50, 50)), 'o.csv': list });
  expect(sizes).toEqual(['2 of 400x200', '3 of 300x100', '50x50']);
});

test('--same-way warns where one garment is cut from two fabrics', () => {
  const blocks = ['Velvet', 'Cord'].map((fabric, i) => piece(`P${i}`, 'M', panel() + GRAIN, `Fabric: ${fabric}`));
  const warningsWith = (options) => read({ 'a.dxf': style(blocks.join('')) }, options).warnings;
  expect(warningsWith({ sameWay: true })).toMatch(/own way.*--one-way/);
  expect(warningsWith({ oneWay: true })).not.toMatch(/own way/);
});
