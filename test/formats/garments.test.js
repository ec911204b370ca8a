import { expect, test } from 'vitest';
import { block, dxf, line, read, rectangle } from './files.js';

const texts = (...all) => all.map((text) => `0 TEXT 8 1 10 0 20 0 40 5 1 ${text.replaceAll(' ', '~')} `).join('');
const piece = (name, size, ...more) =>
  block(
    name + size,
    rectangle(0, 0, 50, 30, 1) + line(5, 5, 20, 5, 7) + texts(`Piece Name: ${name}`, `Size: ${size}`, ...more),
  );
const STYLE = dxf(texts('Units: METRIC'), {
  blocks: [
    piece('Leg', 'S'),
    piece('Leg', 'M', 'Quantity: 2', 'Fabric: Twill'),
    piece('Leg', 'L'),
    piece('Loop', 'M', 'Material: Twill'),
    piece('Bag', '', 'Material: Lining'),
  ].join(''),
});
const marker = (options) => read({ 'style.dxf': STYLE }, options);
const summary = (options) =>
  marker(options).parts.map(({ id, quantity, rotations }) => `${quantity} ${id} at ${rotations}`);

test('a ratio multiplies the pieces of each size, and those of no size for every garment', () => {
  const expected = ['2 Leg S at 0,180', '6 Leg L at 0,180', '1 Loop S at 0,180', '3 Loop L at 0,180', '4 Bag at 0,180'];
  expect(summary({ sizes: ['s:1', 'L:3'] })).toEqual(expected);
  expect(summary({ sizes: { S: 1, M: 0, L: 3 } })).toEqual(expected);
  expect(summary({ sizes: ['S', 'L', 'L:2'] })).toEqual(expected);
  expect(marker({ sizes: ['S'] }).warnings).toMatch(/"Loop": it is drawn in size "M" only, and is cut in that size/);
});

test("each piece has its fabric, which a list's material adds to", () => {
  expect(marker({ sizes: ['L'] }).parts.map(({ material }) => material)).toEqual(['Twill', 'Twill', 'Lining']);
  const { parts } = read({ 'style.dxf': STYLE, 'o.csv': 'file,qty,fabric\nstyle,1,Navy' }, { sizes: ['L'] });
  expect(parts.map(({ material }) => material)).toEqual(['Navy Twill', 'Navy Twill', 'Navy Lining']);
});

test('face to face, garments that keep to one way need no more pieces than those that may turn', () => {
  const count = (options) =>
    marker({ spread: 'face-to-face', ...options }).parts.reduce((sum, { quantity }) => sum + quantity, 0);
  for (const sizes of [['S:2', 'L:2'], ['L:6'], ['L:3']])
    expect(count({ sizes, sameWay: true })).toBe(count({ sizes }));
});

test('one-way fabric, garments that keep to one way, and tilt become angles', () => {
  expect(summary({ sizes: ['S:2'], oneWay: true, sameWay: true }).join()).not.toMatch(/180|turned/);
  expect(summary({ sizes: ['S:1', 'L:3'], sameWay: true })).toEqual([
    '2 Leg S at 0,180',
    '2 Leg L at 0,180',
    '4 Leg L turned at 180,0',
    '1 Loop S at 0,180',
    '1 Loop L at 0,180',
    '2 Loop L turned at 180,0',
    '2 Bag at 0,180',
    '2 Bag turned at 180,0',
  ]);
  expect(summary({ sizes: ['S'], oneWay: true, tilt: 3 })[0]).toBe('2 Leg S at 0,-1.5,1.5,-3,3');
  expect(marker({ oneWay: true, mirror: true }).parts.some(({ mirror }) => mirror)).toBe(false);
});

test.each([
  [{ sizes: ['XL:1'] }, /no size "XL", only S, M, L/],
  [{ sizes: ['S:1.5'] }, /whole number of garments/],
  [{ sizes: ['S:0'] }, /no garment/],
  [{ tilt: -1 }, /tilt must be from 0/],
])('%j is refused', (options, cause) => {
  expect(() => marker(options)).toThrow(cause);
});
