// ESLint's config.
import { OUTPUT } from '../../../service';
import { setValue } from '../edit/json';
import type { ConfigScript } from '../edit/script';
import { NAME } from '../hosts/host';
import type { Setup } from './setup';

const RESOLVER = `'${NAME}/eslint': {}`;
const IGNORES = `{ ignores: ['${OUTPUT}/'] }`;
const WITH_IMPORT = [
  'eslint-plugin-import',
  ...['next', 'expo', 'airbnb', 'airbnb-base', 'standard'].map((it) => `eslint-config-${it}`),
];

/** ESLint merges objects of settings, but a list replaces the one before it. */
function addResolver(script: ConfigScript, plugin: string, mayHaveOthers: boolean): string | undefined {
  const lists = script.properties(`${plugin}/resolver-next`);
  const objects = script.properties(`${plugin}/resolver`);
  const create = (): string => `${script.import(`${NAME}/eslint`, 'createWildcardResolver', true)}()`;
  if (lists.length > 0) {
    const item = create();
    return void lists.forEach((list) => script.add(list, [], item));
  }
  if (objects.length > 0) return void objects.forEach((object) => script.set(object, [], RESOLVER));
  if (plugin === 'import' || mayHaveOthers)
    return `{ settings: { '${plugin}/resolver': { ${RESOLVER}${plugin === 'import' ? ', node: {}' : ''} } } }`;
  return `{ settings: { 'import-x/resolver-next': [${create()}, ${script.import('eslint-plugin-import-x', 'createNodeResolver', true)}()] } }`;
}

function planOldEslint(setup: Setup, plugin: string, lines: string): void {
  const [file = 'eslintConfig' in setup.manifest ? 'package.json' : undefined] = setup.existing(
    ...['.js', '.cjs', '.yaml', '.yml', '.json', ''].map((ext) => `.eslintrc${ext}`),
  );
  if (file === undefined || setup.mentions(file, new RegExp(`${NAME}/eslint`))) return;
  const at = [...(file === 'package.json' ? ['eslintConfig'] : []), 'settings', `${plugin}/resolver`];
  const isFirst = !setup.mentions(file, new RegExp(`${plugin}/resolver`));
  setup.need('ESLint', file, lines, () => {
    if (file.endsWith('js'))
      return setup.editScript(file, (script) => script.set(script.exported(), at, RESOLVER, `${RESOLVER}, node: {}`));
    const ours = `${NAME}/eslint`;
    setup.edit(file, (text) =>
      isFirst ? setValue(text, at, { [ours]: {}, node: {} }) : setValue(text, [...at, ours], {}),
    );
  });
}

export function planEslint(setup: Setup): void {
  const plugin = setup.has('eslint-plugin-import-x') ? 'import-x' : setup.has(...WITH_IMPORT) ? 'import' : undefined;
  const lines = `{ settings: { '${plugin}/resolver': { ${RESOLVER}, node: {} } } }`;
  const [file] = setup.existing('eslint.config.*');
  // The old kind of config skips dot-folders by itself.
  if (file === undefined) return plugin ? planOldEslint(setup, plugin, lines) : undefined;
  if (!setup.mentions(file, /\.wildcard\b/))
    setup.need('ESLint', file, IGNORES, () => setup.editScript(file, (script) => script.addBlock(IGNORES)), false);
  if (!plugin || setup.mentions(file, new RegExp(`${NAME}/eslint`))) return;
  setup.need('ESLint', file, lines, () =>
    setup.editScript(file, (script) => {
      const block = addResolver(script, plugin, setup.mentions(file, /[cC]onfigs\.typescript/));
      if (block) script.addBlock(block);
    }),
  );
}
