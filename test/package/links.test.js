// Every link and picture in the README and the docs leads somewhere, and the manual's index lists every page.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';

const docs = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const proseOf = (path) => readFileSync(path, 'utf8').replace(/```.*?```/gs, '');
const linksOf = (path) => [...proseOf(path).matchAll(/\]\(([^)\s]+)\)/g)].map((match) => match[1]);
const anchorsOf = (path) =>
  [...proseOf(path).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(['README.md', ...docs.map((name) => `docs/${name}`)])('the links of %s lead somewhere', (page) => {
  const path = join(ROOT, page);
  const isBroken = (link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(path), file) : path;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  };
  expect(linksOf(path).filter((link) => !/^https?:/.test(link) && isBroken(link))).toEqual([]);
});

test('the index lists every page', () => {
  const listed = ['README.md', ...linksOf(join(ROOT, 'docs/README.md'))];
  expect(docs.filter((name) => !listed.includes(name))).toEqual([]);
});
