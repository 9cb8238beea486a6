// The hosts whose whole config goes through `withWildcard`.
import { lineEndOf } from '../../../core/fs';
import { isRecord } from '../../../core/guards';
import { listConfigs } from '../detect/hosts';
import { namesConfig } from '../detect/scripts';
import { takeKey, treeOf } from '../edit/json';
import { Unclear } from '../edit/lists';
import type { ConfigScript } from '../edit/script';
import { type Host, NAME } from '../hosts/host';
import type { Setup } from './setup';

export const NO_CONFIG = 'We found no config of a usual name. In yours, add:';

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

/** `next start` and a server of your own load the config too, and a production install has no devDependencies. */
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

function planNext(setup: Setup, files: readonly string[]): void {
  const startsInProduction = setup.isInProduction('next') && !setup.isInProduction(NAME);
  const head = startsInProduction ? optionalWrapper(false).join('\n') : `import { withWildcard } from '${NAME}/next';`;
  if (files.length === 0) setup.create('Next.js', 'next.config.mjs', `${head}\n\nexport default withWildcard({});\n`);
  wrapFiles(setup, 'Next.js', 'next', files, startsInProduction);
}

function planMetro(setup: Setup, files: readonly string[], hasJson: boolean): void {
  if (files.length > 0) return wrapFiles(setup, 'Metro', 'metro', files);
  const file = setup.commonJs('metro.config');
  const defaults = setup.has('expo') ? 'expo/metro-config' : setup.has('react-native') && '@react-native/metro-config';
  const head = defaults ? `const { getDefaultConfig } = require('${defaults}');\n` : '';
  const text = `${head}${requireOf('metro')}\n\nmodule.exports = withWildcard(${defaults ? 'getDefaultConfig(__dirname)' : '{}'});\n`;
  if (!hasJson) setup.create('Metro', file, text);
  else setup.advise('Metro', `Its config is in JSON. Move that to ${file}, with:`, linesOf('metro'));
}

/** JSON can't call a function, so such a config moves to a script. */
function moveJestConfig(setup: Setup): void {
  const [json] = setup.existing('jest.config.json');
  let config = '{}';
  if (json) {
    if (setup.mentions('package.json', /jest\.config\.json/))
      throw new Unclear("package.json names it, and JSON can't call a function");
    const { offset, length } = treeOf(setup.read(json));
    const text = setup.read(json).replace(/^\ufeff/, ' ');
    const after = text.slice(offset + length).trim();
    config = text.slice(0, offset + length).trim() + (after && ` ${after}${lineEndOf(text)}`);
    setup.changes.set(json, undefined);
  } else if ('jest' in setup.manifest) {
    if (!isRecord(setup.manifest.jest)) throw new Unclear('its "jest" names another file');
    const { rest, value } = takeKey(setup.read('package.json'), 'jest');
    config = value;
    setup.changes.set('package.json', rest);
  }
  const lines = [requireOf('jest'), '', `module.exports = withWildcard(${config});`, ''];
  setup.changes.set('jest.config.cjs', lines.join(lineEndOf(config)));
}

function planJest(setup: Setup, files: readonly string[]): void {
  if (files.length > 0) return wrapFiles(setup, 'Jest', 'jest', files);
  const [file = 'package.json'] = setup.existing('jest.config.json');
  setup.need('Jest', file, linesOf('jest'), () => moveJestConfig(setup));
}

export function planWrapper(setup: Setup, host: Host, entry: string): void {
  const configs = listConfigs(setup, host);
  const scripts = configs.filter((file) => !file.endsWith('.json'));
  const hasNone = configs.length === 0 && !(host.key !== undefined && host.key in setup.manifest);
  if (hasNone && namesConfig(setup, entry)) setup.advise(host.name, NO_CONFIG, linesOf(entry));
  else if (entry === 'next') planNext(setup, scripts);
  else if (entry === 'jest') planJest(setup, scripts);
  else planMetro(setup, scripts, configs.length > 0 || 'metro' in setup.manifest);
}
