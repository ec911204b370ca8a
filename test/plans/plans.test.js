import { describe, expect, test } from 'vitest';
import { familyHere } from '../../bench/family.ts';
import { plan, render, verify } from '../../index.ts';
import { planSummary } from '../../src/formats/outputs/plan/ticket.ts';
import { parseJob } from '../../src/job/parse-job.ts';
import { Planner } from '../../src/plans/planner.ts';
import { rectangle } from '../support/jobs.js';

const options = { generations: 1, population: 4, lanes: 1 };
const planned = (job, carry) => familyHere(new Planner(parseJob(job), options), 2e4, carry);

/** Two panels lie across the strip with no waste, so a garment takes its panel's length. */
const panels = (lengths, material) =>
  Object.entries(lengths).map(([set, length]) => ({
    id: `${material ?? 'panel'} ${set}`,
    set,
    quantity: 2,
    outline: rectangle(length, 50),
    ...(material && { material }),
  }));
const cloth = (rules, parts = panels({ S: 60, M: 70, L: 80 })) => ({
  units: 'cm',
  strip: { width: 100 },
  parts,
  plan: { mostLayers: 50, mostLength: 300, endLoss: 4, setup: 1000, overrun: 0, ...rules },
});
const cartons = (order, rules) => ({
  sheets: [{ id: 'board', length: 30, width: 20 }],
  parts: Object.keys(order).map((id) => ({ id, outline: rectangle(10, 10) })),
  plan: { order, ...rules },
});

describe('planning', () => {
  test('finds the two ratios that an order was made of', async () => {
    // 37 layers of S + 2 M + L, and 11 of 3 S + L.
    const job = cloth({ order: { S: 70, M: 74, L: 48 } });
    const { lays, cost, bound } = await planned(job);
    expect(lays).toHaveLength(2);
    expect(cost).toBeCloseTo(70 * 60 + 74 * 70 + 48 * 80 + 48 * 4 + 2000, 0);
    expect(bound).toBeLessThan(cost);
  });

  test('fills every place of two press runs where the order allows it, with one nest for designs of one size', async () => {
    // 7,000 sheets of 3 a + 2 b + c, and 1,300 of b + c + 4 d.
    const job = cartons({ a: 21_000, b: 15_300, c: 8_300, d: 5_200 }, { mostLays: 2 });
    expect(await planned(job)).toMatchObject({ cost: 8_300, bound: 8_300, stats: { nests: 1 } });
  });

  test('lets colours share a lay, gives each material its own, and goes on from its state alone', async () => {
    const colours = { navy: { S: 20, M: 20 }, red: { S: 7, M: 7 } };
    const parts = [...panels({ S: 60, M: 70 }, 'shell'), ...panels({ S: 30, M: 35 }, 'lining')];
    const job = cloth({ order: { S: 27, M: 27 }, colours }, parts);
    const found = await planned(job);
    expect(found.lays.map(({ sheet, colours }) => [sheet.material, colours])).toEqual([
      ['shell', { navy: 20, red: 7 }],
      ['lining', { navy: 20, red: 7 }],
    ]);
    const taken = ({ state }) => new Planner(parseJob(job), options, JSON.parse(JSON.stringify(state)));
    expect(await planned(job, taken)).toEqual(found);
  });

  test('counts two layers for each garment face to face, and lets one piece serve two', async () => {
    const garment = { style: 'top', piece: 'back', size: 'M', each: 0.5 };
    const parts = [{ id: 'back', set: 'M', outline: rectangle(200, 100), garment }];
    const { lays } = await planned(cloth({ order: { M: 40 }, faceToFace: true }, parts));
    expect(lays).toMatchObject([{ layers: 40, sets: { M: 2 }, sheet: { placements: [{ part: 'back' }] } }]);
  });

  test.each([
    [{ order: { S: 5000 }, mostLays: 2 }, /needs 20 lays .* "mostLays" is 2/],
    [{ order: { L: 5 }, mostLength: 75 }, /set "L" alone takes a length of 80.* "mostLength" is 75/],
    [{ order: { S: 47, M: 43 }, mostLays: 1 }, /"mostLays", 1, and "overrun", 0: the fewest lays found are 2/],
    [{ order: { S: 1e8 } }, /the limit for a plan is 2000/],
    [{ order: { XL: 5 } }, /"XL", which is no set/],
    [{ order: { S: 5 }, colours: { red: { S: 4 } } }, /colours add up to 4/],
  ])('refuses %j with the limit that stops it', async (rules, message) => {
    await expect((async () => planned(cloth(rules)))()).rejects.toThrow(message);
  });

  test('gives a valid plan when it is stopped at once', async () => {
    const job = cloth({ order: { S: 70, M: 74, L: 48 } });
    const found = await plan(job, { threads: 1, signal: AbortSignal.abort() });
    expect(found.stats.stoppedBy).toBe('interrupted');
    expect(verify(job, found).faults).toEqual([]);
  });
});

describe('a plan', () => {
  const job = cloth({ order: { S: 10, M: 20 }, colours: { navy: { S: 6, M: 12 }, '=red': { S: 4, M: 8 } } });
  const across = (part, x) => [0, 50].map((y) => ({ part, x, y, rotation: 0, mirrored: false }));
  const placements = [...across('panel S', 0), ...across('panel M', 60), ...across('panel M', 130)];
  const sheet = { stock: 'strip', width: 100, length: 200, placements };
  const lay = { layers: 10, colours: { navy: 6, '=red': 4 }, sets: { S: 1, M: 2 }, sheet };
  const of = (...lays) => ({ format: 'islenest-lays/1', lays });

  test.each([
    [{ ...lay, colours: { navy: 7, '=red': 3 } }, /"S" in "=red": 3 made, 4 ordered/],
    [{ ...lay, layers: 11 }, /colours do not add up to 11/],
    [{ ...lay, layers: 60 }, /60 layers, and the most is 50/],
    [{ ...lay, sheet: { ...sheet, length: 301 } }, /301 long/],
    [{ ...lay, sheet: { ...sheet, placements: placements.slice(1) } }, /lay 1: part "panel S": 1 accounted for, 2/],
    [{ ...lay, sheet: { ...sheet, placements: [...across('panel S', 9), ...placements.slice(2)] } }, /overlap/],
    [{ ...lay, sets: { ...lay.sets, XL: 1 } }, /no set "XL"/],
  ])('is checked whole (%#)', (broken, fault) => {
    expect(verify(job, of(lay))).toEqual({ valid: true, faults: [], density: 1 });
    expect(verify(job, of(broken)).faults.join('\n')).toMatch(fault);
  });

  test('has a ticket with the metres of each colour and each garment, and a file for each marker', () => {
    const [{ content }] = render(job, of(lay), 'ticket.csv');
    expect(content).toContain('total,,navy,,,,,,,,,,,,,12.24,m,');
    expect(content).toContain(`lay,,"'=red",1,1,"S: 1, M: 2",4,200,cm,100,,,,,,8.16,m,`);
    expect(content).toContain('set,,navy,,,,,,,,M,12,12,0,0.714,8.568,m,');
    const other = { ...lay, sets: { S: 1 }, sheet: { ...sheet, placements: placements.slice(0, 2) } };
    const names = render(job, of(lay, lay, other), 'top.blocks.dxf').map(({ name }) => name);
    expect(names).toEqual(['top-m1.blocks.dxf', 'top-m2.blocks.dxf']);
  });

  test('has a label for each stack of a lay, and for each piece of a run', () => {
    const rowsOf = (...args) => `${render(...args, 'a.labels.csv')[0].content}`.trim().split('\n').slice(1);
    expect(rowsOf(job, of(lay, lay))).toHaveLength(12);
    const board = { stock: 'board', length: 30, width: 20, placements: across('tea', 0).slice(0, 1) };
    const run = (layers) => of({ layers, sets: { tea: 1 }, sheet: board });
    expect(rowsOf(cartons({ tea: 7 }), run(7)).at(-1)).toMatch(/^7,7,1,,tea,7,7,/);
    const warnings = [];
    render(cartons({ tea: 7 }), run(30_000), 'a.labels.csv', { onWarning: (text) => warnings.push(text) });
    expect(warnings.join()).toMatch(/a-m1.labels.csv: its 30000 pieces are too many to label/);
  });

  test('says on its ticket that the cloth lies folded', () => {
    expect(planSummary(parseJob({ ...job, strip: { width: 100, folds: 2 } }), of(lay))).toMatch(
      /^1 lay of tubular fabric, /,
    );
  });
});
