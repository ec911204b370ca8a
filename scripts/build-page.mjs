// Bundles the web page into dist/web/page. Its types are checked by `npm run typecheck`.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/**
 * The page takes small helpers from modules that also import the clipper and the XML parser. These two do not
 * declare that they may be left out where unused.
 * @type {import('esbuild').Plugin}
 */
const dropUnused = {
  name: 'drop-unused',
  setup(bundler) {
    bundler.onResolve({ filter: /^(clipper2-ts|saxes)$/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData) return undefined;
      return { ...(await bundler.resolve(path, { kind, resolveDir, pluginData: true })), sideEffects: false };
    });
  },
};

const { metafile } = await build({
  entryPoints: ['main.tsx', 'style.css', 'index.html', 'icon.svg'].map((name) => `web/page/${name}`),
  outdir: 'dist/web/page',
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  metafile: true,
  plugins: [dropUnused],
});

// The licences of the bundled packages ask to go wherever their code does.
const inputs = Object.keys(metafile.outputs['dist/web/page/main.js'].inputs);
const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const licences = [...folders].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${folder.split('node_modules/').pop()}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`),
);
writeFileSync('dist/web/page/licences.txt', licences.join('\n\n'));
