// The hosts whose whole config goes through `withWildcard`.
import { lineEndOf } from '../../core/fs';
import { isRecord } from '../../core/guards';
import { setValue, takeKey, treeOf } from './json';
import { Unclear } from './lists';
import { NAME, type Setup } from './setup';

const requireOf = (entry: string): string => `const { withWildcard } = require('${NAME}/${entry}');`;
const linesOf = (entry: string): string => `${requireOf(entry)}\nmodule.exports = withWildcard(config);`;

function wrapFiles(setup: Setup, tool: string, entry: string, files: readonly string[]): void {
  setup.tools.add(tool);
  for (const file of files.filter((it) => !setup.mentions(it, new RegExp(`${NAME}/${entry}`)))) {
    setup.need(tool, file, linesOf(entry), () =>
      setup.editScript(file, (script) =>
        script.wrap(script.exported(), script.import(`${NAME}/${entry}`, 'withWildcard', true)),
      ),
    );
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

export function planNext(setup: Setup, startsInProduction: boolean): void {
  if (!setup.has('next')) return;
  const files = setup.configs('next.config');
  wrapFiles(setup, 'Next.js', 'next', startsInProduction ? [] : files);
  for (const file of startsInProduction ? files.filter((it) => !setup.mentions(it, /\bwithWildcard\b/)) : []) {
    setup.need('Next.js', file, linesOf('next'), () =>
      setup.editScript(file, (script) => {
        script.wrap(script.exported(), 'withWildcard');
        script.declareBefore(script.exported(), optionalWrapper(file.endsWith('ts')));
      }),
    );
  }
  const head = startsInProduction ? optionalWrapper(false).join('\n') : `import { withWildcard } from '${NAME}/next';`;
  const text = `${head}\n\nexport default withWildcard({});\n`;
  if (files.length === 0)
    setup.need('Next.js', 'next.config.mjs', text, () => setup.changes.set('next.config.mjs', text));
}

export function planMetro(setup: Setup): void {
  const files = setup.configs('metro.config');
  // A library has react-native among its devDependencies, and builds nothing with Metro.
  const { dependencies } = setup.manifest;
  if (
    files.length === 0 &&
    !setup.has('metro') &&
    !(isRecord(dependencies) && (dependencies.expo ?? dependencies['react-native']))
  )
    return;
  wrapFiles(setup, 'Metro', 'metro', files);
  if (files.length > 0) return;
  const file = setup.commonJs('metro.config');
  const defaults = setup.has('expo')
    ? 'expo/metro-config'
    : setup.has('react-native')
      ? '@react-native/metro-config'
      : undefined;
  const head = defaults ? `const { getDefaultConfig } = require('${defaults}');\n` : '';
  setup.need('Metro', file, linesOf('metro'), () => {
    if ('metro' in setup.manifest || setup.existing(['metro.config.json']).length > 0)
      throw new Unclear("Metro's config is in JSON");
    setup.changes.set(
      file,
      `${head}${requireOf('metro')}\n\nmodule.exports = withWildcard(${defaults ? 'getDefaultConfig(__dirname)' : '{}'});\n`,
    );
  });
}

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
    for (const [name, line] of setup.scripts.filter(([, it]) => it.includes(json)))
      setup.edit('package.json', (it) => setValue(it, ['scripts', name], line.replaceAll(json, 'jest.config.cjs')));
  } else if ('jest' in setup.manifest) {
    if (!isRecord(setup.manifest.jest)) throw new Unclear('its "jest" names another file');
    const { rest, value } = takeKey(setup.read('package.json'), 'jest');
    config = value;
    setup.changes.set('package.json', rest);
  }
  const lineEnd = lineEndOf(config);
  setup.changes.set(
    'jest.config.cjs',
    [requireOf('jest'), '', `module.exports = withWildcard(${config});`, ''].join(lineEnd),
  );
}

export function planJest(setup: Setup): void {
  const named = setup.existing(
    setup.scripts.flatMap(
      ([, line]) => /\bjest\b[^&|;]*\s(?:--config|-c)[ =](?:\.\/)?([^\s&|;]+)/.exec(line)?.[1] ?? [],
    ),
  );
  const files = [...new Set([...setup.configs('jest.config'), ...named.filter((file) => !file.endsWith('.json'))])];
  const hasJson = 'jest' in setup.manifest || setup.existing(['jest.config.json']).length > 0;
  if ((files.length === 0 && !hasJson && !setup.has('jest') && !setup.runs('jest')) || setup.has('react-scripts'))
    return;
  wrapFiles(setup, 'Jest', 'jest', files);
  for (const file of named.filter((it) => it.endsWith('.json') && it !== 'jest.config.json'))
    setup.advise('Jest', `${file} can't call a function. Make it a .cjs file, with:`, linesOf('jest'), true, file);
  if (setup.configs('jest.config').length > 0 || (files.length > 0 && !('jest' in setup.manifest))) return;
  // A project with synced barrels gains too little from the adapter to have its config moved.
  if (setup.usesBarrels) return void setup.needs.push({ tool: 'Jest', isVital: false, isUnmet: true });
  setup.need('Jest', setup.existing(['jest.config.json'])[0] ?? 'package.json', linesOf('jest'), () =>
    moveJestConfig(setup),
  );
}
