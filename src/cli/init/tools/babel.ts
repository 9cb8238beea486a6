// The Babel config, and @babel/register.
import path from 'node:path';
import { loadConfigAsync } from '../../../core/config';
import { isScriptFile, statKind, upwards } from '../../../core/fs';
import { addStrings } from '../editor/json';
import { NAME, type Setup } from '../setup';
import { listRuns, type Tool } from './tool';

const LINE = `"plugins": ["wildcard"]`;

const ITS_REGISTER = /@babel\/register(?![\w/-])/;
const LOADER = /^(\.mocharc\.\w+|nodemon\.json|(index|server|register)\.js)$/;
const JSON_CONFIGS = ['babel.config.json', '.babelrc', '.babelrc.json'];
const RUNNERS = ['@babel/cli', '@babel/node', '@babel/register', 'babelify'];

export const REGISTER: Tool = {
  name: '@babel/register',
  programs: [],
  isUsed: (setup) => setup.has('@babel/register'),
  packages: ['@babel/register'],
  steps: /^@babel\/register$/,
  setUp(setup, { name }) {
    const swap = (text: string): string => text.replace(new RegExp(ITS_REGISTER, 'g'), `${NAME}/register`);
    const files = setup.existing(setup.list().filter((file) => LOADER.test(file)));
    for (const script of setup.scripts.keys()) setup.setLine(name, script, swap(setup.scriptLine(script)));
    for (const file of files.filter((own) => setup.mentions(own, ITS_REGISTER)))
      setup.need(name, file, `${NAME}/register`, () => setup.edit(file, swap));
    const isKnown = ['package.json', ...files].some((file) => setup.mentions(file, new RegExp(`${NAME}/register`)));
    if (!isKnown && !setup.needs.some(({ tool }) => tool === name))
      setup.advise(name, 'Wherever you load it, load this in its place:', `${NAME}/register`, false);
  },
};

/** npm may keep Expo's preset inside Expo's own folder, and pnpm always hides it. */
function expoPreset({ root }: Setup): string {
  const isAbove = (name: string): boolean =>
    [...upwards(root)].some((folder) => statKind(path.join(folder, 'node_modules', name)) === 'folder');
  return isAbove('expo') && !isAbove('babel-preset-expo')
    ? `require.resolve('babel-preset-expo', { paths: [require.resolve('expo/package.json')] })`
    : `'babel-preset-expo'`;
}

/** Expo and React Native use their preset only while there is no config. */
function newConfig(setup: Setup): [file: string, text: string] {
  if (!setup.tools.has('Metro')) return ['.babelrc', `{ ${LINE} }\n`];
  const preset = setup.has('expo') ? expoPreset(setup) : `'module:@react-native/babel-preset'`;
  const text = `module.exports = {\n  presets: [${preset}],\n  plugins: ['wildcard'],\n};\n`;
  return [setup.commonJs('babel.config'), text];
}

function listBabelConfigs(setup: Setup): string[] {
  const files = [...setup.configs('babel.config', '.babelrc'), ...setup.existing(JSON_CONFIGS)];
  return 'babel' in setup.manifest ? [...files, 'package.json'] : files;
}

const isRun = (setup: Setup): boolean =>
  setup.tools.has('Metro') || setup.has(...RUNNERS) || listRuns(setup, ['babel']).length > 0;

async function setUpBabel(setup: Setup): Promise<void> {
  const files = listBabelConfigs(setup);
  const [file] = files;
  const own = /['"](babel-plugin-)?wildcard['"]/;
  const hasIt = (name: string): boolean => name !== 'package.json' && setup.mentions(name, own);
  if (files.some(hasIt) || own.test(JSON.stringify(setup.manifest.babel ?? {}))) return;
  // A preset, or a monorepo's config, may have it already.
  const input = { filename: path.join(setup.root, 'index.js'), hostContext: { host: 'tool' } };
  if ((await loadConfigAsync(input).catch(() => undefined))?.hasPlugin) return;
  if (file === undefined) return setup.create('Babel', ...newConfig(setup));
  const at = file === 'package.json' ? ['babel', 'plugins'] : ['plugins'];
  const plan = (): void =>
    isScriptFile(file)
      ? setup.editScript(file, (script) => script.add(script.exported(), at, "'wildcard'"))
      : setup.edit(file, (text) => addStrings(text, at, ['wildcard']));
  // Any other host's adapter needs no Babel config.
  setup.need('Babel', file, LINE, plan, isRun(setup) || setup.tools.size === 1);
}

export const BABEL: Tool = {
  name: 'Babel',
  programs: ['babel', 'babel-node'],
  least: ['@babel/core', '7.22'],
  isUsed: (setup) => isRun(setup) || (listBabelConfigs(setup).length > 0 && !setup.tools.has('Next.js')),
  packages: RUNNERS,
  steps: /babel/i,
  setUp: setUpBabel,
};
