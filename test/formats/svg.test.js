import { expect, test } from 'vitest';
import { read, readSvg, svg } from './files.js';

const BOX = '<rect x="10" y="10" width="96" height="48"/>';

test.each([
  ['width="200mm" height="100mm" viewBox="0 0 400 200"', '48x24'],
  ['width="4in" height="2in" viewBox="0 0 288 144"', '33.9x16.9'],
  ['width="20cm" viewBox="0 0 200 100"', '96x48'],
  ['width="400" height="300"', '25.4x12.7'],
  ['width="400mm" height="300mm"', '25.4x12.7'],
  ['width="100%" height="100%" viewBox="0 0 400 300"', '25.4x12.7'],
  ['width="400mm" height="100mm" viewBox="0 0 200 200"', '48x24'],
  ['width="400mm" height="100mm" viewBox="0 0 200 200" preserveAspectRatio="none"', '192x24'],
])('the root %s sets the scale', (root, size) => {
  expect(read({ 'a.svg': svg(BOX, root) }).sizes).toEqual([size]);
});

test('--units applies only to a drawing that states none, and each guess is told', () => {
  expect(read({ 'a.svg': svg(BOX, '') }).warnings).toMatch(/a.svg: .*96 px/);
  expect(read({ 'a.svg': svg(BOX, '') }, { units: 'cm' })).toMatchObject({ sizes: ['960x480'], warnings: '' });
  expect(readSvg(BOX, { units: 'cm' })).toMatchObject({
    sizes: ['96x48'],
    warnings: expect.stringMatching(/not apply/),
  });
});

test('a drawing is read as it looks, with y up', () => {
  const [{ outline }] = readSvg('<path d="M0 0h30L0 20z"/>').parts;
  expect(outline.map(String).sort()).toEqual(['0,0', '0,20', '30,20']);
});

test.each([
  ['<path d="M0 0h60a30 30 0 010 60H0z"/>', 3600 + 450 * Math.PI],
  ['<path d="M0 0h60a30 30 0 000 60H0z"/>', 3600 - 450 * Math.PI],
  ['<path transform="scale(-1 1)" d="M0 0h60a1 1 0 010 60H0z"/>', 3600 + 450 * Math.PI],
  ['<path d="M0 0h30a30 30 0 11-30-30z"/>', 675 * Math.PI],
  ['<path d="M0 0a40 20 90 010 80z"/>', 400 * Math.PI],
  ['<path d="M0 0q30-60 60 0t60 0v50H0z"/>', 6000],
  ['<path d="M0 0c0-40 60-40 60 0s-60 40-60 0"/>', 2880],
  ['<g transform="skewX(30) rotate(20 5 5)"><ellipse rx="4cm" ry="10"/></g>', (38400 / 25.4) * Math.PI],
  ['<rect width="100" height="60" ry="50"/>', 1500 * Math.PI],
  ['<path fill="red" stroke="none" d="M0 0h60v30"/>', 900],
])('%s has its true area, or a little more', (shape, area) => {
  const ratio = readSvg(shape).found[0].area / area;
  expect(ratio).toBeGreaterThan(1 - 1e-9);
  expect(ratio).toBeLessThan(1.004);
});

test('use, symbol and inner svg place and scale what they show', () => {
  const { sizes } = readSvg(`<symbol id="s" viewBox="0 0 10 10"><rect width="10" height="5"/></symbol>
    <use href="#s" width="40" height="40"/><use href="#s" x="100" width="40" height="40"/>
    <svg y="200" width="30" height="30" viewBox="0 0 3 3"><rect width="1" height="2"/></svg>`);
  expect(sizes).toEqual(['2 of 40x20', '10x20']);
});

test('what is hidden, only defined or the page is no part', () => {
  const other = 'x="300" width="5" height="5"';
  const { sizes, warnings } =
    readSvg(`<style>.off, g > #b {display: none} rect.on {display: inline} @media print {rect {display: none}}</style>
    <rect width="100%" height="100%"/><clipPath><rect ${other}/></clipPath><marker><rect ${other}/></marker>
    <rect class="x off" ${other} display="inline"/><g><rect id="b" ${other}/></g><rect ${other} opacity="0"/>
    <g visibility="hidden"><rect ${other}/><rect class="off on" visibility="visible" width="20" height="10"/></g>`);
  expect(sizes).toEqual(['20x10']);
  expect(warnings).toMatch(/hidden, 4 times, first <rect> on line 3.*the page/s);
});

test('a plate that fills its page is a part when it is alone, or when that is asked for', () => {
  const page = '<rect width="1000" height="1000"/>';
  expect(readSvg(page).sizes).toEqual(['1000x1000']);
  expect(readSvg(page + BOX, { keepPage: true }).found).toMatchObject([{ size: '1000x1000', holes: 1 }]);
});

test("Illustrator's entities are read, but none that multiply or point outside", () => {
  const declaring = (entities) => ({ 'a.svg': `<!DOCTYPE svg [${entities}]>${svg('<rect width="&w;" height="5"/>')}` });
  expect(read(declaring('<!ENTITY w "12">')).sizes).toEqual(['12x5']);
  expect(() => read(declaring('<!ENTITY v "1"><!ENTITY w "&v;&v;">'))).toThrow(/entity/);
  expect(() => read(declaring('<!ENTITY w SYSTEM "width.txt">'))).toThrow(/entity/);
});

test('a link to another file is reported and not followed', () => {
  const { sizes, warnings } = read({ 'a.svg': svg(`${BOX}<use href="b.svg#p"/><image href="b.png"/>`) });
  expect(sizes).toEqual(['96x48']);
  expect(warnings).toMatch(/not in the file.*<image>/s);
});

test('use that recurses or multiplies past the limit is refused', () => {
  expect(() => readSvg('<g id="a"><use href="#a"/></g>')).toThrow(/"a" on line 1 contains itself/);
  const levels = Array.from({ length: 30 }, (_, i) => `<g id="g${i + 1}">${`<use href="#g${i}"/>`.repeat(10)}</g>`);
  expect(() => readSvg(`<defs><circle id="g0" r="1"/>${levels.join('')}</defs><use href="#g30"/>`)).toThrow(/limit/);
  expect(() => readSvg(`${'<g>'.repeat(20000)}${'</g>'.repeat(20000)}`)).toThrow(/deeper than the limit/);
});

test('a faulty element is named', () => {
  expect(() => readSvg('\n<path id="p" d="M0 0L5"/>')).toThrow(/a.svg: <path> "p" on line 2: its path data/);
  expect(() => readSvg('<rect width="wide" height="1"/>')).toThrow(/"wide" is not a length/);
});

test.each([
  ['<!-- Generator: Adobe Illustrator 27.0.0, SVG Export Plug-In -->', 'viewBox="0 0 612 792"', '33.9x16.9'],
  ['', 'id="Layer_1" data-name="Layer 1" width="612px" height="792px"', '33.9x16.9'],
  ['', 'inkscape:version="0.48.4 r9939" width="744" height="1052"', '27.1x13.5'],
  ['', 'inkscape:version="0.91 r13725" width="210mm" height="297mm"', '27.1x13.5'],
  ['', 'inkscape:version="0.91 r13725" width="210mm" viewBox="0 0 210 297"', '96x48'],
  ['<!-- Generator: Adobe Illustrator 27 -->', 'inkscape:version="1.3" width="744"', '25.4x12.7'],
])('the pixels of %s %s are known', (comment, root, size) => {
  expect(read({ 'a.svg': comment + svg(BOX, root) }).sizes).toEqual([size]);
});

test('units can be forced and a scale given, for all files or for one', () => {
  const files = { 'in/a.svg': svg(BOX, 'width="50cm" viewBox="0 0 200 200"'), 'b.svg': svg(BOX) };
  expect(read(files, { forceUnits: 'mm', scale: 2 }).sizes).toEqual(['192x96', '192x96']);
  expect(read(files, { files: { 'a.svg': { forceUnits: 'cm' }, 'b.svg': { scale: 0.5 } } }).sizes).toEqual([
    '960x480',
    '48x24',
  ]);
  expect(read(files, { files: { 'c.svg': { scale: 2 } } }).warnings).toMatch(/"c.svg", but no such file/);
  expect(() => read(files, { scale: 0 })).toThrow(/scale must be/);
});

test('a size that is absurd for the stock, and a unit that is not known, are told of', () => {
  expect(readSvg(BOX, { width: 1500 }).warnings).toBe('');
  expect(readSvg(BOX, { width: 1500, scale: 1 / 25.4 }).warnings).toMatch(
    /a.svg: .*only 3.78 × 1.89 mm.*--force-units in/,
  );
  expect(readSvg(BOX, { width: 500, scale: 25.4 }).kinds).toEqual(['size']);
  const job = JSON.stringify({ units: 'cubits', parts: readSvg(BOX).parts });
  expect(read({ 'a.json': job }).warnings).toMatch(/"cubits" is not known/);
});

test('dashes, widths and fills are kept, in millimetres', () => {
  const body = `<g transform="scale(2)" stroke-width=".1"><rect width="50" height="50" fill="tan"/>
    <path d="M9 9h20" style="stroke-dasharray: 3, 1px 2"/><path d="M9 19h20" stroke-dasharray="4 0"/></g>`;
  const { cuts, marks } = readSvg(body).parts[0].drawing;
  expect(cuts[0][0]).toMatchObject({ width: 0.2, fill: { colour: '#d2b48c' } });
  expect(marks.map(({ dashes }) => dashes)).toEqual([undefined, [6, 2, 4, 6, 2, 4]]);
});

test.each([
  'fill-opacity="0" stroke="none" fill="red"',
  'stroke-opacity="0"',
  'stroke="rgba(0, 0, 0, 0)"',
  'stroke="#0000"',
])('a shape with %s is not seen', (paint) =>
  expect(readSvg(`<rect width="500" height="400" ${paint}/>${BOX}`).sizes).toEqual(['96x48']),
);

test('a clip path hides what lies outside it, and one that cuts a shape is told of, as is a mask', () => {
  const clipped = (width, body) =>
    readSvg(`<clipPath id="c"><rect width="${width}" height="99"/></clipPath><g clip-path="url(#c)">${body}</g>`);
  expect(clipped(200, `${BOX}<rect x="300" width="9" height="9"/>`)).toMatchObject({ sizes: ['96x48'], kinds: [] });
  expect(clipped(50, BOX).kinds).toEqual(['clip']);
  expect(readSvg(`<mask id="m"/><g mask="url(#m)">${BOX}</g>`).kinds).toEqual(['clip']);
});

test("Corel's and Illustrator's layers have their names, and spans their order", () => {
  const layers = `<switch><foreignObject requiredExtensions="x"/><g i:extraneous="self"><g id="My_x0020_parts">${BOX}</g>
    <g id="_x32__words"><text x="20" y="30">a<tspan>b<tspan>c</tspan></tspan> d<tspan x="20" dy="9">e</tspan>f</text></g></g></switch>`;
  const { cuts, texts } = readSvg(layers).parts[0].drawing;
  expect([cuts[0][0].layer, texts[0].layer, ...texts.map(({ text }) => text)]).toEqual([
    'My parts',
    '2_words',
    'abc d',
    'ef',
  ]);
});
