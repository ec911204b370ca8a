import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderOutput } from '../../src/formats/outputs/outputs.ts';
import { run, scratch } from '../support/cli.js';
import { rectangle } from '../support/jobs.js';
import { layoutOf } from '../support/layouts.js';
import { python, read } from './files.js';

const through = (...points) => [{ kind: 'lines', points }];
const loop = (ring) => through(...ring, ring[0]);
const row = (y) => through([5, y], [45, y]);
const fill = { colour: '#00ff00', area: 0, rule: 'evenodd', only: true };
const drawing = {
  cuts: [[{ layer: 'Резка', width: 0.25, curves: loop(rectangle(50, 50)) }]],
  marks: [
    { layer: '折弯', lineType: 'HIDDEN', dashes: [4, 2], curves: row(5) },
    { layer: '折弯', lineType: 'HIDDEN', dashes: [8, 4], curves: row(10) },
    { layer: '折弯', dashes: [3, 1, 0, 1], width: 3, curves: row(15) },
    { layer: 'Gravur', fill, curves: loop(rectangle(20, 20, 5, 20)) },
    { layer: 'Gravur', fill, curves: loop(rectangle(10, 10, 10, 25)) },
  ],
};
const ID = '%%c10 a^b 5%';
const { job, result } = layoutOf({ parts: [{ id: ID, outline: rectangle(50, 50), drawing }] }, [
  { part: ID, x: 0, y: 0 },
]);
const written = (name) => renderOutput(job, result, name)[0].content;

test('ezdxf finds the line types, widths, fills and layer names, and has no complaint', async (context) => {
  const file = join(scratch({ 'n.dxf': written('n.dxf') }), 'n.dxf');
  const { stdout } = await run(python(context), [join(import.meta.dirname, 'measure-dxf.py'), file]);
  const { complaints, entities } = JSON.parse(stdout);
  expect(complaints).toEqual([]);
  expect(entities.filter(({ layer }) => !layer.startsWith('ISLENEST'))).toMatchObject([
    { type: 'HATCH', layer: 'Gravur', loops: 2 },
    { layer: '折弯', lineType: 'HIDDEN', dashes: [4, 2] },
    { layer: '折弯', lineType: 'HIDDEN', dashes: [8, 4] },
    { layer: '折弯', lineType: 'DASHED', dashes: [3, 1, 0, 1], width: 3 },
    { layer: 'Резка', dashes: [], width: 0.25 },
  ]);
});

test("a DXF's label escapes what would be a code", () => {
  expect(written('n.dxf')).toContain('\r\n%%%%%%c10 a^ b 5%\r\n');
});

test('the SVG has the dashes and widths, and a filled shape as one path', () => {
  expect(written('n.svg')).toMatch(
    /stroke-dasharray="4 2".*stroke-width="3" stroke-dasharray="3 1 0 1".*stroke-width="0.25"/s,
  );
  expect(written('n.svg')).toMatch(/stroke="none" fill="#00ff00" fill-rule="evenodd" d="M[^M"]+M[^M"]+"/);
});

test.each(['n.dxf', 'n.svg'])('%s reads back with its styles, and its text as typed', (name) => {
  const texts = [{ text: ID, at: [30, 30], along: [2, 0], up: [0, 2], anchor: 'start' }];
  const parts = [{ ...job.parts[0], drawing: { ...drawing, texts } }];
  const again = read({ [name]: renderOutput({ ...job, parts }, result, name)[0].content }).parts[0].drawing;
  const traits = ({ layer, dashes, width, fill }) => [layer, dashes, dashes?.includes(0) && width, fill?.colour].join();
  expect(again.marks.map(traits).sort()).toEqual(drawing.marks.map(traits).sort());
  expect(again.cuts).toMatchObject([[{ layer: 'Резка', width: 0.25 }]]);
  expect(again.texts.map(({ text }) => text)).toEqual([ID]);
});
