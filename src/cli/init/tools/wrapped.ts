// The hosts whose whole config goes through `withWildcard`.
import { lineEndOf } from '../../../core/fs';
import { isRecord } from '../../../core/guards';
import { takeKey, treeOf } from '../editor/json';
import { Unclear } from '../editor/lists';
import type { ConfigScript } from '../editor/script';
import { NAME, type Setup } from '../setup';
import { inTests, judgeTests, listConfigs, type Tool } from './tool';

const requireOf = (entry: string): string => `const { withWildcard } = require('${NAME}/${entry}');`;
const linesOf = (entry: string): string => `${requireOf(entry)}\nmodule.exports = withWildcard(config);`;

function wrapFiles(setup: Setup, tool: string, entry: string, files: readonly string[], isOptional = false): void {
  for (const file of files.filter((own) => !setup.mentions(own, new RegExp(`${NAME}/${entry}`)))) {
    const wrap = (script: ConfigScript): void => {
      script.wrap(
        script.exported(),
        isOptional ? 'withWildcard' : script.import(`${NAME}/${entry}`, 'withWildcard', true),
      );
      if (isOptional) script.declareBefore(script.exported(), optionalWrapper(file.endsWith('ts')));
    };
    setup.need(tool, file, linesOf(entry), () => setup.editScript(file, wrap));
  }
}

/** `next start` loads the config too, and a production install has no devDependencies. */
function optionalWrapper(isTypeScript: boolean): string[] {
  const typed = (name: string, type: string): string => (isTypeScript ? `${name}: ${type}` : name);
  return [
    `// A production install may lack ${NAME}, and can start without it.`,
    `const withWildcard = (${typed('config', 'object')}) => async (${typed('...args', 'unknown[]')}) => {`,
    `  const own = await (typeof config === 'function' ? config(...args) : config);`,
    `  const adapter = await import('${NAME}/next').catch(() => undefined);`,
    `  return adapter ? adapter.withWildcard(own) : own;`,
    `};`,
  ];
}

function setUpNext(setup: Setup): void {
  const isStarted = setup.commandsOf(['start']).some(({ program, args }) => program === 'next' && args[0] !== 'dev');
  const startsInProduction = isStarted && setup.isInProduction('next') && !setup.isInProduction(NAME);
  const files = setup.configs('next.config');
  const head = startsInProduction ? optionalWrapper(false).join('\n') : `import { withWildcard } from '${NAME}/next';`;
  if (files.length === 0) setup.create('Next.js', 'next.config.mjs', `${head}\n\nexport default withWildcard({});\n`);
  wrapFiles(setup, 'Next.js', 'next', files, startsInProduction);
}

export const NEXT: Tool = {
  name: 'Next.js',
  programs: ['next'],
  configs: ['next.config'],
  least: ['next', '16'],
  isUsed: (setup) => setup.has('next'),
  // It gets a config that loads without us, so a production install is no obstacle.
  packages: [],
  setUp: setUpNext,
  judge({ args: [verb] }, _, usual) {
    if (verb === 'typegen') return undefined;
    return verb === 'start' ? { ...usual, kind: 'output' } : { ...usual, readsTypes: verb === 'build' };
  },
};

function setUpMetro(setup: Setup): void {
  const files = setup.configs('metro.config');
  wrapFiles(setup, 'Metro', 'metro', files);
  if (files.length > 0) return;
  const file = setup.commonJs('metro.config');
  const defaults = setup.has('expo') ? 'expo/metro-config' : setup.has('react-native') && '@react-native/metro-config';
  const head = defaults ? `const { getDefaultConfig } = require('${defaults}');\n` : '';
  const text = `${head}${requireOf('metro')}\n\nmodule.exports = withWildcard(${defaults ? 'getDefaultConfig(__dirname)' : '{}'});\n`;
  if (!('metro' in setup.manifest) && !setup.list().includes('metro.config.json')) setup.create('Metro', file, text);
  else setup.advise('Metro', `Its config is in JSON. Move that to ${file}, with:`, linesOf('metro'));
}

export const METRO: Tool = {
  name: 'Metro',
  programs: ['expo', 'react-native', 'metro'],
  configs: ['metro.config'],
  packages: [],
  // A library has react-native among its devDependencies, and builds nothing with Metro.
  isUsed: (setup) =>
    setup.configs('metro.config').length > 0 || setup.has('metro') || setup.isInProduction('expo', 'react-native'),
  setUp: setUpMetro,
};

/** JSON can't call a function, so such a config moves to a script. */
function moveJestConfig(setup: Setup): void {
  const [json] = setup.existing(['jest.config.json']);
  let config = '{}';
  if (json) {
    const { offset, length } = treeOf(setup.read(json));
    const text = setup.read(json).replace(/^\ufeff/, ' ');
    const after = text.slice(offset + length).trim();
    config = text.slice(0, offset + length).trim() + (after && ` ${after}${lineEndOf(text)}`);
    setup.changes.set(json, undefined);
    for (const [name, line] of setup.scripts)
      if (line.includes(json)) setup.setLine('Jest', name, line.replaceAll(json, 'jest.config.cjs'));
  } else if ('jest' in setup.manifest) {
    if (!isRecord(setup.manifest.jest)) throw new Unclear('its "jest" names another file');
    const { rest, value } = takeKey(setup.read('package.json'), 'jest');
    config = value;
    setup.changes.set('package.json', rest);
  }
  const lines = [requireOf('jest'), '', `module.exports = withWildcard(${config});`, ''];
  setup.changes.set('jest.config.cjs', lines.join(lineEndOf(config)));
}

function setUpJest(setup: Setup, tool: Tool): void {
  const named = listConfigs(setup, tool);
  const files = named.filter((file) => !file.endsWith('.json'));
  wrapFiles(setup, 'Jest', 'jest', files);
  for (const file of named.filter((own) => own.endsWith('.json') && own !== 'jest.config.json'))
    setup.advise('Jest', `${file} can't call a function. Make it a .cjs file, with:`, linesOf('jest'));
  if (setup.configs('jest.config').length > 0 || (files.length > 0 && !('jest' in setup.manifest))) return;
  // A project that is to use synced lists gains too little from the adapter to have its config moved.
  if (setup.obstacle !== undefined && !setup.sources.wildcards.some(inTests(setup))) return setup.leave('Jest');
  const [file = 'package.json'] = setup.existing(['jest.config.json']);
  setup.need('Jest', file, linesOf('jest'), () => moveJestConfig(setup));
}

export const JEST: Tool = {
  name: 'Jest',
  programs: ['jest'],
  configs: ['jest.config'],
  least: ['jest', '27'],
  isUsed: (setup, isShown) =>
    (isShown || 'jest' in setup.manifest || setup.list().includes('jest.config.json')) && !setup.has('react-scripts'),
  setUp: setUpJest,
  judge: judgeTests,
};
