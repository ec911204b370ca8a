// How what is typed on the page becomes a job.
import { expect, test } from 'vitest';
import { parseJob } from '../../dist/src/job/parse-job.js';
import { BLANK_SHEET, FormReader, formOf, placeOf } from '../../web/page/form.ts';
import { rectangle, smallJob } from './support.js';

function read(job, changes) {
  const reader = new FormReader();
  return { job: reader.submission(job, { ...formOf(job), ...changes }).job, faults: [...reader.faults.keys()] };
}

test.for([
  ['2.5', 2.5],
  [' 2,5 ', 2.5],
  ['0,125', 0.125],
  ['1e3', 1000],
  ['1,500', undefined],
  ['0x10', undefined],
  ['-1', undefined],
  ['', undefined],
])('a width of "%s" is %s', ([width, value]) => {
  const { job, faults } = read(parseJob(smallJob()), { width });
  expect(faults.length > 0 ? undefined : job.strip.width).toBe(value);
});

test('a job with remnants, defects and costs passes through unchanged', () => {
  const sheets = [
    { id: 'full', length: 300, width: 100, cost: 9 },
    { id: 'offcut', quantity: 1, cost: 0, outline: rectangle(90, 70), defects: [rectangle(5, 5)] },
  ];
  const job = parseJob(smallJob({ strip: undefined, sheets, spacing: 1.5 }));
  expect(read(job)).toEqual({ job, faults: [] });
});

test('two new sheets of one size get different ids', () => {
  const sheet = { ...BLANK_SHEET, length: '30', width: '20' };
  const { job } = read(parseJob(smallJob()), { stock: 'sheets', sheets: [sheet, sheet] });
  expect(job.sheets.map(({ id }) => id)).toEqual(['30x20', '30x20-2']);
});

test("the server's refusals find their field", () => {
  const refusals = ['part "wedge" is over the limit', 'strip.width must be', 'time must be', 'too many pieces'];
  expect(refusals.map((refusal) => placeOf(refusal, smallJob()))).toEqual(['part:wedge', 'width', 'time', 'job']);
});
