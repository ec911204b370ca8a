// The built page and the examples, read once, at the server's start.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';

const require = createRequire(import.meta.url);
const ROOT = dirname(require.resolve('#package'));

export const VERSION = (require('#package') as { version: string }).version;

function filesIn(folder: string, extensions: string[]): Map<string, Uint8Array<ArrayBuffer>> {
  const names = readdirSync(join(ROOT, folder)).filter((name) => extensions.includes(extname(name)));
  return new Map(names.sort().map((name) => [name, readFileSync(join(ROOT, folder, name))]));
}

export const pageFiles = filesIn('dist/web/page', ['.html', '.js', '.css', '.svg']);
export const exampleFiles = filesIn('examples', ['.json', '.dxf', '.svg']);
