// Follows the Dockerfile's steps on this machine, with a folder for each stage and this Node as the base image.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { DockerfileParser } from 'dockerfile-ast';
import { ROOT, run } from '../support/cli.js';
import { DEPLOY, succeeded } from './tools.js';

/** .dockerignore leaves out everything, then names what goes in. */
function copyContext(folder) {
  const lines = readFileSync(join(ROOT, '.dockerignore'), 'utf8').split('\n');
  for (const name of readdirSync(ROOT).filter((each) => lines.includes(`!${each}`))) {
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
}

function copy(sources, target) {
  for (const source of sources) {
    const into = sources.length > 1 ? join(target, basename(source)) : target;
    cpSync(source, into, { recursive: true, verbatimSymlinks: true });
  }
}

/** Without what `npm test` adds, which would lend the build this checkout's packages. */
function buildEnvironment() {
  const path = process.env.PATH.split(':').filter((folder) => !folder.includes('node_modules'));
  const inherited = Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|npm_config_local_prefix)$/.test(name));
  return { ...Object.fromEntries(inherited), PATH: path.join(':'), npm_config_prefer_offline: 'true' };
}

/** Resolves to the last stage, which alone is kept: its `root` folder, `workdir`, `env`, `user` and `entrypoint`. */
export async function buildImage(folder) {
  const context = join(folder, 'context');
  copyContext(context);
  const stages = {};
  let stage;
  for (const step of DockerfileParser.parse(readFileSync(join(DEPLOY, 'Dockerfile'), 'utf8')).getInstructions()) {
    const text = step.getArgumentsContent();
    const words = step.getArguments().map((word) => word.getValue());
    switch (step.getKeyword()) {
      case 'FROM': {
        const name = words[2] ?? 'image';
        stage = { root: join(folder, name), workdir: '/', env: {} };
        stages[name] = stage;
        break;
      }
      case 'WORKDIR':
        stage.workdir = resolve(stage.workdir, text);
        mkdirSync(join(stage.root, stage.workdir), { recursive: true });
        break;
      case 'COPY': {
        const from = step.getFromFlag() ? stages[step.getFromFlag().getValue()].root : context;
        const sources = words.slice(0, -1).map((source) => join(from, source));
        copy(sources, join(stage.root, resolve(stage.workdir, words.at(-1))));
        break;
      }
      case 'RUN': {
        const env = { ...buildEnvironment(), ...stage.env };
        await succeeded(run('sh', ['-c', text], { cwd: join(stage.root, stage.workdir), env }));
        break;
      }
      case 'ENV':
        for (const property of step.getProperties()) stage.env[property.getName()] = property.getValue();
        break;
      case 'USER':
        stage.user = text;
        break;
      case 'ENTRYPOINT':
        stage.entrypoint = JSON.parse(text);
        break;
      case 'CMD':
        break;
      default:
        throw new Error(`cannot follow ${step.getKeyword()}`);
    }
  }
  for (const name of readdirSync(folder).filter((each) => each !== basename(stage.root))) {
    rmSync(join(folder, name), { recursive: true });
  }
  return stage;
}
