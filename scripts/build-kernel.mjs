// Compiles kernel/ to WebAssembly. The compiler is slow to load, so its output is kept by the sources' hash.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const MODULES = ['placement', 'refine'];
const CACHE = 'node_modules/.cache/islenest-kernel';
const FLAGS = '-O3 --shrinkLevel 0 --noAssert --uncheckedBehavior always --enable simd --runtime stub --debug'.split(
  ' ',
);

/** In expressions. */
const LARGEST_INLINED = 400;

const sources = [
  ...readdirSync('kernel', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join('kernel', name))
    .sort(),
  'scripts/build-kernel.mjs',
  'node_modules/assemblyscript/package.json',
];
const built = join(
  CACHE,
  sources.reduce((hash, file) => hash.update(readFileSync(file)), createHash('sha256')).digest('hex'),
);

/** Node 20 does not inline WebAssembly calls, and the compiler inlines only tiny ones. @param {string} file */
async function inlineCalls(file) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(readFileSync(file));
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals);
  binaryen.setDebugInfo(true);
  binaryen.setAlwaysInlineMaxSize(LARGEST_INLINED);
  binaryen.setOneCallerInlineMaxSize(LARGEST_INLINED);
  module.runPasses(['inlining-optimizing']);
  writeFileSync(file, module.emitBinary());
}

if (!existsSync(built)) {
  const { main } = await import('assemblyscript/asc');
  const draft = join(CACHE, 'draft');
  rmSync(CACHE, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  for (const name of MODULES) {
    const { error } = await main([`kernel/${name}/index.ts`, '--outFile', join(draft, `${name}.wasm`), ...FLAGS], {
      stderr: process.stderr,
    });
    if (error) process.exit(1);
    await inlineCalls(join(draft, `${name}.wasm`));
  }
  renameSync(draft, built);
}
cpSync(built, 'dist/kernel', { recursive: true });
