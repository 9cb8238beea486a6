// Gives a host its adapter, in the way that its row names.
import path from 'node:path';
import { listConfigs, signOf } from '../detect/hosts';
import { namesConfig } from '../detect/scripts';
import type { ConfigScript } from '../edit/script';
import { RULE } from '../hosts';
import { type Adapter, type Host, NAME } from '../hosts/host';
import type { Setup } from './setup';
import { NO_CONFIG, planWrapper } from './wrapped';

const importOf = (entry: string): string => (entry === 'loader' ? '' : `import wildcard from '${NAME}/${entry}';\n`);
const itemOf = (entry: string, script?: ConfigScript): string =>
  entry === 'loader' ? RULE : `${script?.import(`${NAME}/${entry}`, 'wildcard') ?? 'wildcard'}()`;

const isIn = (setup: Setup, file: string, { entry }: Adapter): boolean => setup.mentions(file, signOf(entry));

/** Whether a config builds on another of these, and so gets the adapter from there. */
function extendsOther(setup: Setup, file: string, others: readonly string[]): boolean {
  const stems = others.map((other) => path.parse(other).name).filter((stem) => stem !== path.parse(file).name);
  return stems.some((stem) => setup.mentions(file, new RegExp(`['"]\\./${stem.replace(/\W/g, '\\$&')}(\\.\\w+)?['"]`)));
}

function planItem(setup: Setup, host: Host, adapter: Adapter & { kind: 'item' }): void {
  const { name, key, newConfig } = host;
  const { entry, list } = adapter;
  const setting = list.reduceRight((inner, own) => `{ ${own}: ${inner} }`, `[${itemOf(entry)}]`);
  const lines = importOf(entry) + setting;
  const configs = listConfigs(setup, host);
  const scripts = configs.filter((file) => !file.endsWith('.json'));
  const bases = [...scripts, ...setup.existing('vite.config.*')];
  // esbuild gives a file to the first plugin that loads it.
  const add = (script: ConfigScript): void =>
    script.add(script.exported(), list, itemOf(entry, script), entry === 'esbuild');
  for (const file of scripts.filter((own) => !isIn(setup, own, adapter) && !extendsOther(setup, own, bases)))
    setup.need(name, file, lines, () => setup.editScript(file, add));
  if (scripts.length > 0) return;
  // Vitest looks for its config in the folders above too, and a new one here would hide that.
  const [above] = host.isTestRunner
    ? setup.existing(...host.configs!.flatMap((own) => [`../${own}`, `../../${own}`]))
    : [];
  if (above) return isIn(setup, above, adapter) ? undefined : setup.advise(name, `In ${above}, add:`, lines);
  if (newConfig === undefined || namesConfig(setup, name.toLowerCase())) return setup.advise(name, NO_CONFIG, lines);
  if (configs.length > 0 || (key !== undefined && key in setup.manifest))
    return setup.advise(name, `It takes a plugin only from a script, such as ${newConfig}. Add:`, lines);
  setup.create(name, newConfig, `${importOf(entry)}${importOf(entry) && '\n'}export default ${setting};\n`);
}

function planCalls(setup: Setup, host: Host, adapter: Adapter): void {
  function add(script: ConfigScript): void {
    const item = itemOf(adapter.entry, script);
    for (const options of script.buildOptions()) script.add(options, ['plugins'], item, true);
  }
  const lines = `${importOf(adapter.entry)}{ plugins: [wildcard()] }`;
  for (const file of listConfigs(setup, host).filter((own) => !isIn(setup, own, adapter)))
    setup.need(host.name, file, lines, () => setup.editScript(file, add));
}

export function planAdapter(setup: Setup, host: Host): void {
  const { name, adapter } = host;
  if (adapter?.kind === 'item') return planItem(setup, host, adapter);
  if (adapter?.kind === 'call') return planCalls(setup, host, adapter);
  if (adapter?.kind === 'wrapper') return planWrapper(setup, host, adapter.entry);
  if (!adapter || listConfigs(setup, host).some((file) => isIn(setup, file, adapter))) return;
  if (adapter.kind === 'lines')
    return setup.served.has(name) ? undefined : setup.advise(name, `In ${adapter.where}, add:`, adapter.lines);
  // Parcel takes our transformer by its path, and in a workspace we may be installed further up.
  const isHere = adapter.entry !== 'parcel' || setup.existing(`node_modules/${NAME}/package.json`).length > 0;
  const isTaken = !isHere || setup.existing(...Object.keys(adapter.files)).length > 0;
  for (const [file, text] of Object.entries(adapter.files)) {
    if (isTaken) setup.advise(name, `In ${file}, add:`, text.trim());
    else setup.create(name, file, text);
  }
}
