// `babel-wildcard types` against `tsc`, on a generated project of 5,000 files and 200 wildcards.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folder, race, range, report } = require('./support');

const declaration = (
  name,
  isDefault,
) => `export interface Props${name} { id: number; tags: string[]; onPick?(tag: string): void }
export ${isDefault ? 'default ' : ''}function part${name}({ id, tags, onPick }: Props${name}): string[] {
  return tags.filter((tag) => tag.length > id).map((tag) => (onPick?.(tag), label(tag, id)));
}
`;
const part = (at, functions) =>
  `import { label } from '../../shared';\n${range(functions)
    .map((n) => declaration(`${at}_${n}`, n === 0))
    .join('')}`;

const INLINE = (feature) => ({
  [`src/f${feature}/index.ts`]: `import * as parts from './parts/*'; export const first: string[] = parts.Part0({ id: 1, tags: [] });`,
});

function generate(functions, features = 200, index = INLINE) {
  return folder({
    'package.json': {},
    'babel.config.json': { presets: [require.resolve('@babel/preset-typescript')], plugins: [require.resolve('..')] },
    'tsconfig.json': {
      compilerOptions: {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        module: 'preserve',
        target: 'es2022',
        types: [],
        rootDirs: ['.', '.wildcard/types'],
      },
      include: ['src', '.wildcard/**/*'],
    },
    'src/shared.ts': 'export const label = (tag: string, at: number): string => tag + at;',
    ...Object.fromEntries(
      range(features).flatMap((feature) => [
        ...Object.entries(index(feature)),
        ...range(24).map((at) => [`src/f${feature}/parts/part-${at}.ts`, part(at, functions)]),
      ]),
    ),
  });
}

async function compare(functions) {
  const cwd = generate(functions);
  const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
  const types = () => assert.match(node(path.join(__dirname, '../dist/cli.js'), 'types'), /^200 wildcards/);
  function fromNothing() {
    fs.rmSync(path.join(cwd, '.wildcard'), { recursive: true });
    const start = performance.now();
    types();
    return performance.now() - start;
  }
  types();
  const tsc = (name) => () => void node(path.join(__dirname, `../test/hosts/node_modules/${name}/bin/tsc`));
  const ms = await race(
    { fromNothing, five: tsc('typescript-5'), seven: tsc('typescript-7') },
    { rounds: 7, warmUp: 1 },
  );
  report(`types, files of ${1 + 4 * functions} lines`, ms.fromNothing, ms.five, 'tsc 5.9', 0.2);
  report('', ms.fromNothing, ms.seven, 'tsc 7 (native)', 0.2);
}

// The time of tsc grows with the size of the files, and ours hardly does.
module.exports = async () => {
  await compare(1);
  await compare(5);
};
module.exports.generate = generate;
