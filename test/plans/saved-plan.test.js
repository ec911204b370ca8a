// A saved plan gives more files later, for the same markers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { islenest, scratch } from '../support/cli.js';
import { rectangle } from '../support/jobs.js';

const placements = [{ part: 'tea', x: 0, y: 0, rotation: 0, mirrored: false }];
const FILES = {
  'job.json': { sheets: [{ id: 'board', length: 30, width: 20 }], parts: [{ id: 'tea', outline: rectangle(10, 10) }] },
  'plan.json': {
    format: 'islenest-lays/1',
    lays: [{ layers: 70, sets: { tea: 1 }, sheet: { stock: 'board', length: 30, width: 20, placements } }],
  },
};

test('--from writes the ticket of a saved plan, and refuses it for a revised order', async () => {
  const cwd = scratch(FILES);
  const from = (order) =>
    islenest(['plan', 'job.json', '--order', order, '--from', 'plan.json', '--out', 'ticket.csv'], { cwd });
  expect((await from('tea:70')).status).toBe(0);
  expect(readFileSync(join(cwd, 'ticket.csv'), 'utf8')).toMatch(/total,+70,sheets/);
  expect(await from('tea:71')).toMatchObject({ status: 2, stderr: expect.stringMatching(/70 made, 71 ordered/) });
}, 60_000);
