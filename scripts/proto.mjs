// Lints proto/, and writes its TypeScript types to proto/gen or to the folder given.
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';

const folder = process.argv[2] ?? 'proto/gen';
const files = readdirSync('proto/islenest/v1').map((name) => `islenest/v1/${name}`);
/** @param {string} tool @param {string[]} args */
const run = (tool, ...args) => execFileSync(`node_modules/.bin/${tool}`, args, { stdio: 'inherit' });

run('buf', 'lint', 'proto');
run('buf', 'format', '--diff', '--exit-code', 'proto');
rmSync(folder, { recursive: true, force: true });
// These must agree with the loader's options in services/wire/proto.ts.
const shape = ['--longs=Number', '--enums=String', '--defaults'];
const output = ['--grpcLib=@grpc/grpc-js', '--importFileExtension=.js', `--outDir=${folder}`];
run('proto-loader-gen-types', ...shape, ...output, '--includeDirs=proto', '--', ...files);
