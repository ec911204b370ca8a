import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { circle, dxf, line, rectangle } from '../formats/files.js';
import { islenest, scratch } from '../support/cli.js';

test('inspect prints the roles and draws them apart, with the flags of each file', async () => {
  const drawing = dxf(rectangle(0, 0, 4, 2) + circle(1, 1, 0.5, 'A') + line(0, -1, 4, -1, 'DIM'));
  const cwd = scratch({ 'a.dxf': drawing, 'b.dxf': drawing });
  const flags = ['--role', 'A=mark', '--force-units', 'a.dxf=in', '--scale', 'b.dxf=10', '--out', 'p.svg'];
  const { status, stdout } = await islenest(['inspect', 'a.dxf', 'b.dxf', ...flags], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/a.dxf +A\+#000000\+solid +1 +mark +you said so.*DIM\S+ +1 +ignore.*101.6 × 50.8.*40 × 20/s);
  expect(readFileSync(join(cwd, 'p.svg'), 'utf8')).toMatch(/class="ignore".*class="mark".*class="cut"/s);
});

test('a refused drawing is still drawn, with its fault', async () => {
  const half = [line(0, 0, 50, -30), line(50, -30, 100, 0), line(0, 0, 70, 30), line(-9, 0, 109, 0)];
  const cwd = scratch({ 'a.dxf': dxf(half.join('')) });
  const { status, stderr } = await islenest(['inspect', 'a.dxf', '--out', 'p.svg'], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining('open between (70, 30) and (100, 0)')]);
  expect(readFileSync(join(cwd, 'p.svg'), 'utf8')).toContain('class="broken"');
});
