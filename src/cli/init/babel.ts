// The Babel config, and @babel/register.
import path from 'node:path';
import { loadConfigAsync } from '../../core/config';
import { statKind, upwards } from '../../core/fs';
import { addStrings, setValue } from './json';
import { NAME, type Setup } from './setup';

const LINE = `"plugins": ["wildcard"]`;

function planCommands(setup: Setup, tool: string, change: (line: string) => string): void {
  for (const [name] of setup.scripts) {
    const line = setup.scriptLine(name);
    const changed = change(line);
    if (changed === line) continue;
    setup.need(tool, 'package.json', `"${name}": ${JSON.stringify(changed)}`, () =>
      setup.edit('package.json', (text) => setValue(text, ['scripts', name], changed)),
    );
  }
}

export function planRegister(setup: Setup): void {
  if (!setup.has('@babel/register')) return;
  const swap = (text: string): string => text.replace(/@babel\/register(?![\w/-])/g, `${NAME}/register`);
  const files = setup.existing([
    '.mocharc.json',
    '.mocharc.js',
    '.mocharc.cjs',
    '.mocharc.yml',
    '.mocharc.yaml',
    'nodemon.json',
    'index.js',
    'server.js',
    'register.js',
  ]);
  setup.tools.add('@babel/register');
  planCommands(setup, '@babel/register', swap);
  for (const file of files.filter((it) => setup.mentions(it, /@babel\/register(?![\w/-])/)))
    setup.need('@babel/register', file, `${NAME}/register`, () => setup.edit(file, swap));
  const isKnown =
    setup.mentions('package.json', new RegExp(`${NAME}/register`)) ||
    files.some((it) => setup.mentions(it, /\/register/));
  if (!isKnown && !setup.needs.some(({ tool }) => tool === '@babel/register'))
    setup.advise('@babel/register', 'Wherever you load it, load this in its place:', `${NAME}/register`, false);
}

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
  return [
    setup.commonJs('babel.config'),
    `module.exports = {\n  presets: [${preset}],\n  plugins: ['wildcard'],\n};\n`,
  ];
}

export async function planBabel(setup: Setup): Promise<void> {
  const json = setup.existing(['babel.config.json', '.babelrc', '.babelrc.json']);
  const scripts = setup.configs('babel.config', '.babelrc');
  const [file = 'babel' in setup.manifest ? 'package.json' : undefined] = [...scripts, ...json];
  const isRun =
    setup.tools.has('Metro') ||
    setup.has('@babel/cli', '@babel/node', '@babel/register', 'babelify') ||
    setup.runs('babel');
  const isVital = isRun || (file !== undefined && setup.tools.size === 0);
  if (!isVital && (file === undefined || setup.tools.has('Next.js'))) return;
  setup.tools.add('Babel');
  if ([...scripts, ...json].some((it) => setup.mentions(it, new RegExp(`['"](babel-plugin-)?wildcard['"]`)))) return;
  if (/"(babel-plugin-)?wildcard"/.test(JSON.stringify(setup.manifest.babel ?? {}))) return;
  // A preset, or a monorepo's config, may have it already.
  const config = await loadConfigAsync({
    filename: path.join(setup.root, 'index.js'),
    hostContext: { host: 'tool' },
  }).catch(() => undefined);
  if (config?.hasPlugin) return;

  setup.need(
    'Babel',
    file ?? '.babelrc',
    LINE,
    () => {
      if (file === undefined) setup.changes.set(...newConfig(setup));
      else if (scripts.includes(file))
        setup.editScript(file, (script) => script.add(script.exported(), ['plugins'], "'wildcard'"));
      else if (file === 'package.json')
        setup.edit(file, (text) => addStrings(text, ['babel', 'plugins'], ['wildcard']));
      else setup.edit(file, (text) => addStrings(text, ['plugins'], ['wildcard']));
    },
    isVital,
  );
}
