// The built page and the examples, read once, at the server's start.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { zipSync } from 'fflate';

const ROOT = dirname(createRequire(import.meta.url).resolve('#package'));

function filesIn(folder: string, extensions: string[]): Map<string, Uint8Array<ArrayBuffer>> {
  const names = readdirSync(join(ROOT, folder)).filter((name) => extensions.includes(extname(name)));
  return new Map(names.sort().map((name) => [name, readFileSync(join(ROOT, folder, name))]));
}

export const pageFiles = filesIn('dist/web/page', ['.html', '.js', '.css', '.svg']);

const EXAMPLE_ENDINGS = ['.json', '.dxf', '.svg'];

/** An example of several files is served as one zip. */
function exampleFolders(): [string, Uint8Array<ArrayBuffer>][] {
  const folders = readdirSync(join(ROOT, 'examples'), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map(({ name }) => {
    const files = filesIn(join('examples', name), [...EXAMPLE_ENDINGS, '.csv', '.pdf', '.png']);
    return [`${name}.zip`, Buffer.from(zipSync(Object.fromEntries(files), { level: 0 }))];
  });
}

export const exampleFiles = new Map([...filesIn('examples', EXAMPLE_ENDINGS), ...exampleFolders()]);
