// Small drawings made of text, and the measures of what is read from them.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { jobFromFiles } from '../../src/formats/jobs/read-job.ts';
import { areaWithHoles, boundsOf, heightOf, lengthOf } from '../../src/geometry/ring.ts';
import { ROOT } from '../support/cli.js';

export const EXAMPLES = join(ROOT, 'examples/shop');
export const example = (name) => readFileSync(join(EXAMPLES, name));

export const svg = (body, root = 'width="1000mm" height="1000mm" viewBox="0 0 1000 1000"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${root} fill="none" stroke="black">${body}</svg>`;

/** Codes and values between spaces. A tilde is a space within a value. */
export function dxf(entities, { header = '9 $INSUNITS 70 4', tables = '', blocks = '' } = {}) {
  const sections = Object.entries({ HEADER: header, TABLES: tables, BLOCKS: blocks, ENTITIES: entities });
  const text = `${sections.map(([name, body]) => `0 SECTION 2 ${name} ${body} 0 ENDSEC`).join(' ')} 0 EOF`;
  return `${text.split(/\s+/).join('\n').replaceAll('~', ' ')}\n`;
}

export const line = (x1, y1, x2, y2, layer = '0') => `0 LINE 8 ${layer} 10 ${x1} 20 ${y1} 11 ${x2} 21 ${y2} `;
export const rectangle = (x, y, w, h, layer = '0') =>
  `0 LWPOLYLINE 8 ${layer} 70 1 10 ${x} 20 ${y} 10 ${x + w} 20 ${y} 10 ${x + w} 20 ${y + h} 10 ${x} 20 ${y + h} `;
export const circle = (x, y, r, layer = '0') => `0 CIRCLE 8 ${layer} 10 ${x} 20 ${y} 40 ${r} `;
export const polygon = (numbers) => `0 LWPOLYLINE 70 1 ${numbers.map((n, i) => `${i % 2 ? 20 : 10} ${n}`).join(' ')} `;
export const block = (name, body, base = '') => `0 BLOCK 2 ${name} ${base} ${body} 0 ENDBLK `;

/** The job of these files, by name, with its `warnings` and with `found`: each part's measures, the largest first. */
export function read(files, options = {}) {
  const [warnings, doubts, groups] = [[], [], []];
  const listeners = { onDoubt: (doubt) => doubts.push(doubt), onGroup: (group) => groups.push(group) };
  const inputs = Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));
  const job = jobFromFiles(inputs, { ...options, ...listeners, onWarning: (message) => warnings.push(message) });
  const found = job.parts.map(({ outline, holes, quantity }) => {
    const size = [lengthOf, heightOf].map((side) => +side(boundsOf(outline)).toFixed(1)).join('x');
    return { size, quantity, holes: holes.length, area: areaWithHoles(outline, holes) };
  });
  found.sort((a, b) => b.area - a.area);
  const sizes = found.map(({ size, quantity }) => (quantity === 1 ? size : `${quantity} of ${size}`));
  return {
    job,
    parts: job.parts,
    found,
    sizes,
    doubts,
    groups,
    kinds: doubts.map(({ kind }) => kind),
    warnings: warnings.join('\n'),
  };
}

export const readSvg = (body, options) => read({ 'a.svg': svg(body) }, options);
export const readDxf = (entities, sections, options) => read({ 'a.dxf': dxf(entities, sections) }, options);

/** The first of the commands that runs with these arguments, or else the running test is skipped. */
export function tool(context, commands, args) {
  const found = commands.find((command) => spawnSync(command, args).status === 0);
  context.skip(!found, `needs ${commands[0]} ${args.join(' ')}`);
  return found;
}

export const python = (context) => tool(context, ['python3', '/usr/bin/python3'], ['-c', 'import ezdxf, shapely']);
