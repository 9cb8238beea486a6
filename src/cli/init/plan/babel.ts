// The Babel config.
import path from 'node:path';
import { loadConfigAsync } from '../../../core/config';
import { isScriptFile, statKind, upwards } from '../../../core/fs';
import { addStrings } from '../edit/json';
import type { Setup } from './setup';

const LINE = `"plugins": ["wildcard"]`;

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
  if (!setup.hosts.some(({ name }) => name === 'Metro')) return ['.babelrc', `{ ${LINE} }\n`];
  const preset = setup.has('expo') ? expoPreset(setup) : `'module:@react-native/babel-preset'`;
  const text = `module.exports = {\n  presets: [${preset}],\n  plugins: ['wildcard'],\n};\n`;
  return [setup.commonJs('babel.config'), text];
}

function listBabelConfigs(setup: Setup): string[] {
  const files = setup.existing('babel.config.*', '.babelrc.*', 'babel.config.json', '.babelrc', '.babelrc.json');
  return 'babel' in setup.manifest ? [...files, 'package.json'] : files;
}

export async function hasPlugin(setup: Setup): Promise<boolean> {
  const own = /['"](babel-plugin-)?wildcard['"]/;
  const files = listBabelConfigs(setup).filter((name) => name !== 'package.json');
  if (files.some((name) => setup.mentions(name, own)) || own.test(JSON.stringify(setup.manifest.babel ?? {})))
    return true;
  // A preset, or a monorepo's config, may have it.
  const input = { filename: path.join(setup.root, 'index.js'), hostContext: { host: 'tool' } };
  return (await loadConfigAsync(input).catch(() => undefined))?.hasPlugin ?? false;
}

/** Adds our plugin for the hosts that need it. A config that none needs gets it too, for a test that calls Babel. */
export function planBabel(setup: Setup): void {
  const [file] = listBabelConfigs(setup);
  const needing = setup.hosts.filter(({ needsPlugin }) => needsPlugin);
  // Babel would fail to load the config wherever one of them couldn't load us.
  const block = setup.hosts
    .map((host) => (host.needsPlugin || host.oneLine) && setup.blocked.get(host.name))
    .find(Boolean);
  if (block) setup.blocked.set('Babel', block);
  if (needing.length === 0 && (file === undefined || setup.has('next'))) return;
  if (file === undefined) return setup.create('Babel', ...newConfig(setup));
  const at = file === 'package.json' ? ['babel', 'plugins'] : ['plugins'];
  const plan = (): void =>
    isScriptFile(file)
      ? setup.editScript(file, (script) => script.add(script.exported(), at, "'wildcard'"))
      : setup.edit(file, (text) => addStrings(text, at, ['wildcard']));
  setup.need('Babel', file, LINE, plan, needing.length > 0);
}
