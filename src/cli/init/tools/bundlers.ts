// The hosts that take a plugin or a rule in a list.
import path from 'node:path';
import type { ConfigScript } from '../editor/script';
import { NAME, type Setup } from '../setup';
import { listConfigs, type Tool } from './tool';

type Entry = 'vite' | 'rollup' | 'esbuild' | 'loader';

const RULE = `{ test: /\\.([cm]?[jt]sx?|vue|svelte|s[ac]ss)$/, exclude: /node_modules/, enforce: 'pre', loader: '${NAME}/loader' }`;
export const RULES = ['module', 'rules'];

export const importOf = (entry: Entry): string =>
  entry === 'loader' ? '' : `import wildcard from '${NAME}/${entry}';\n`;
export const itemOf = (entry: Entry, script?: ConfigScript): string =>
  entry === 'loader' ? RULE : `${script?.import(`${NAME}/${entry}`, 'wildcard') ?? 'wildcard'}()`;
export const signOf = (entry: Entry): RegExp =>
  new RegExp(`${NAME}/${entry === 'loader' ? '(loader|webpack)' : entry}`);

/** Whether a config builds on another of these, and so gets the adapter from there. */
function extendsOther(setup: Setup, file: string, others: readonly string[]): boolean {
  const stems = others.map((other) => path.parse(other).name).filter((stem) => stem !== path.parse(file).name);
  return stems.some((stem) => setup.mentions(file, new RegExp(`['"]\\./${stem.replace(/\W/g, '\\$&')}(\\.\\w+)?['"]`)));
}

/** Gives a host's `setUp`. `list` is the path to the list in its config. With `needsFlag`, it reads no config unless it is told to. */
export function bundler(entry: Entry, list: readonly string[], needsFlag = false): NonNullable<Tool['setUp']> {
  const setting = list.reduceRight((inner, key) => `{ ${key}: ${inner} }`, `[${itemOf(entry)}]`);
  const lines = importOf(entry) + setting;
  return (setup, tool) => {
    const [files, stem] = [listConfigs(setup, tool), tool.configs![0]!];
    const bases = [...files, ...setup.configs('vite.config')];
    for (const file of files.filter((own) => !setup.mentions(own, signOf(entry)) && !extendsOther(setup, own, bases))) {
      const add = (script: ConfigScript): void =>
        script.add(script.exported(), list, itemOf(entry, script), entry === 'esbuild');
      setup.need(tool.name, file, lines, () => setup.editScript(file, add));
    }
    if (files.length > 0) return;
    if (needsFlag || tool.programs[0]! in setup.manifest || setup.existing([`${stem}.json`]).length > 0)
      return setup.advise(tool.name, `It takes a plugin only from a script, such as ${stem}.mjs. Add:`, lines);
    const text = `${importOf(entry)}${importOf(entry) && '\n'}export default ${setting};\n`;
    setup.create(tool.name, `${stem}.mjs`, text);
  };
}
