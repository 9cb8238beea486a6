// The hosts that take a plugin or a rule in a list.
import path from 'node:path';
import { Disk, isScriptFile } from '../../core/fs';
import type { ConfigScript } from './script';
import { NAME, type Setup } from './setup';

interface BundlerSpec {
  readonly tool: string;
  readonly command: string;
  /** Its configs, less their extensions. */
  readonly stems: readonly string[];
  readonly entry: 'vite' | 'rollup' | 'esbuild' | 'loader';
  readonly list: readonly string[];
  /** Its command takes all it needs from flags unless it is told of a config, so a new one would go unread. */
  readonly needsFlag?: boolean;
}

const RULE = `{ test: /\\.([cm]?[jt]sx?|vue|svelte)$/, exclude: /node_modules/, enforce: 'pre', loader: '${NAME}/loader' }`;
const RULES = ['module', 'rules'];
const webpackStems = ['config', 'config.babel', 'common', 'base'].map((name) => `webpack.${name}`);

const BUNDLERS: readonly BundlerSpec[] = [
  { tool: 'Vite', command: 'vite', stems: ['vite.config'], entry: 'vite', list: ['plugins'] },
  { tool: 'Vitest', command: 'vitest', stems: ['vitest.config'], entry: 'vite', list: ['plugins'] },
  { tool: 'Astro', command: 'astro', stems: ['astro.config'], entry: 'vite', list: ['vite', 'plugins'] },
  { tool: 'Nuxt', command: 'nuxt', stems: ['nuxt.config'], entry: 'vite', list: ['vite', 'plugins'] },
  { tool: 'Rollup', command: 'rollup', stems: ['rollup.config'], entry: 'rollup', list: ['plugins'], needsFlag: true },
  {
    tool: 'Rolldown',
    command: 'rolldown',
    stems: ['rolldown.config'],
    entry: 'rollup',
    list: ['plugins'],
    needsFlag: true,
  },
  { tool: 'tsdown', command: 'tsdown', stems: ['tsdown.config'], entry: 'rollup', list: ['plugins'] },
  { tool: 'tsup', command: 'tsup', stems: ['tsup.config'], entry: 'esbuild', list: ['esbuildPlugins'] },
  { tool: 'webpack', command: 'webpack', stems: webpackStems, entry: 'loader', list: RULES },
  { tool: 'Rspack', command: 'rspack', stems: ['rspack.config'], entry: 'loader', list: RULES },
  {
    tool: 'Rsbuild',
    command: 'rsbuild',
    stems: ['rsbuild.config'],
    entry: 'loader',
    list: ['tools', 'rspack', ...RULES],
  },
];

const importOf = (entry: BundlerSpec['entry']): string =>
  entry === 'loader' ? '' : `import wildcard from '${NAME}/${entry}';\n`;
const itemOf = (entry: BundlerSpec['entry'], script?: ConfigScript): string =>
  entry === 'loader' ? RULE : `${script?.import(`${NAME}/${entry}`, 'wildcard') ?? 'wildcard'}()`;
const settingOf = ({ entry, list }: Pick<BundlerSpec, 'entry' | 'list'>): string =>
  list.reduceRight((inner, key) => `{ ${key}: ${inner} }`, `[${itemOf(entry)}]`);
const signOf = (entry: BundlerSpec['entry']): RegExp =>
  new RegExp(`${NAME}/${entry === 'loader' ? '(loader|webpack)' : entry}`);

/** The configs that the package's scripts name for a command. */
function namedConfigs(setup: Setup, command: string): string[] {
  const flag = new RegExp(`(?:^|[\\s&])${command}\\s(?:[^&|;]*\\s)?(?:--config|-c)[ =]([^\\s&|;]+)`);
  return setup.existing(setup.scripts.flatMap(([, line]) => flag.exec(line)?.[1] ?? []).map(path.normalize));
}

function planBundler(setup: Setup, bundler: BundlerSpec): void {
  const { tool, stems, entry, list, command } = bundler;
  const files = [...new Set([...setup.configs(...stems), ...namedConfigs(setup, command)])];
  if (files.length === 0 && !setup.runs(command)) return;
  setup.tools.add(tool);
  const lines = importOf(entry) + settingOf(bundler);
  if (files.length === 0) {
    const file = `${stems[0]}.mjs`;
    const hasOther = command in setup.manifest || setup.existing([`${stems[0]}.json`]).length > 0;
    if (tool === 'Vitest' && setup.tools.has('Vite')) return;
    if (bundler.needsFlag || hasOther)
      return setup.advise(tool, `It takes a plugin only from a script, such as ${file}. Add:`, lines);
    const text = `${importOf(entry)}${importOf(entry) && '\n'}export default ${settingOf(bundler)};\n`;
    return setup.need(tool, file, lines, () => setup.changes.set(file, text));
  }
  const others = [...files, ...setup.configs('vite.config')].map((file) => path.parse(file).name);
  for (const file of files) {
    // One that builds on another of these gets it from there.
    const extendsOther = others.some(
      (stem) =>
        stem !== path.parse(file).name &&
        setup.mentions(file, new RegExp(`['"]\\./${stem.replace(/\W/g, '\\$&')}(\\.\\w+)?['"]`)),
    );
    if (extendsOther || setup.mentions(file, signOf(entry))) continue;
    setup.need(tool, file, lines, () =>
      setup.editScript(file, (script) =>
        script.add(script.exported(), list, itemOf(entry, script), entry === 'esbuild'),
      ),
    );
  }
}

/** esbuild and Bun have no config, only scripts that call them. */
export function findBuildScripts(setup: Setup): void {
  const calls = /(from\s*|require\()['"]esbuild['"][^]*\b(build|context)(Sync)?\(|\bBun\.build\(/;
  for (const file of listTopScripts(setup)) if (setup.mentions(file, calls)) setup.buildScripts.add(file);
}

function listTopScripts(setup: Setup): string[] {
  return ['', 'scripts/'].flatMap((folder) =>
    new Disk()
      .peek(path.join(setup.root, folder))
      .filter(({ kind, name }) => kind === 'file' && isScriptFile(name))
      .map(({ spelling }) => folder + spelling),
  );
}

function planBuildScripts(setup: Setup): void {
  const files = listTopScripts(setup);
  const lines = importOf('esbuild') + settingOf({ entry: 'esbuild', list: ['plugins'] });
  for (const file of setup.buildScripts) {
    setup.tools.add('esbuild');
    if (setup.mentions(file, signOf('esbuild'))) continue;
    setup.need('esbuild', file, lines, () =>
      setup.editScript(file, (script) => {
        const item = itemOf('esbuild', script);
        // esbuild gives a file to the first plugin that loads it.
        for (const config of script.buildOptions()) script.add(config, ['plugins'], item, true);
      }),
    );
  }
  if (setup.runs('esbuild')) {
    setup.tools.add('esbuild');
    setup.advise('esbuild', 'Its command line takes no plugin. Call build() from a script, with:', lines);
  }

  const [bunfig] = setup.existing(['bunfig.toml']);
  if (!setup.has('@types/bun', 'bun-types') && !(setup.has('bun') && setup.runs('bun'))) return;
  setup.tools.add('Bun');
  if (
    bunfig &&
    setup.mentions(bunfig, /preload/) &&
    files.some((file) => setup.mentions(file, new RegExp(`${NAME}/esbuild[^]*\\bplugin\\(`)))
  )
    return;
  const preload = `import { plugin } from 'bun';\n${importOf('esbuild')}\nplugin(wildcard());\n`;
  const toml = 'preload = ["./wildcard.preload.mjs"]\n\n[test]\npreload = ["./wildcard.preload.mjs"]\n';
  if (bunfig || setup.existing(['wildcard.preload.mjs']).length > 0)
    return setup.advise(
      'Bun',
      'Put this in wildcard.preload.mjs, and list that under "preload" in bunfig.toml:',
      preload.trim(),
    );
  setup.need('Bun', 'bunfig.toml', toml, () =>
    setup.changes.set('bunfig.toml', toml).set('wildcard.preload.mjs', preload),
  );
}

export function planBundlers(setup: Setup): void {
  for (const bundler of BUNDLERS) planBundler(setup, bundler);
  planBuildScripts(setup);
  if (setup.tools.has('Nuxt') && setup.changes.size > 0) {
    const lines = `import serverWildcard from '${NAME}/rollup';\n{ nitro: { rollupConfig: { plugins: [serverWildcard()] } } }`;
    setup.advise('Nuxt', 'For wildcards in server routes too, add:', lines, false);
  }
  for (const [name, tool] of [
    ['react-scripts', 'Create React App'],
    ['parcel', 'Parcel'],
  ] as const) {
    if (setup.has(name))
      setup.advise(tool, `It has no room for an adapter, so its cache goes stale. See docs/hosts.md in ${NAME}.`);
  }
  if (setup.has('sass', 'sass-embedded') && setup.changes.size > 0) {
    const lines = `import { wildcardImporters } from '${NAME}/sass';\n{ importers: wildcardImporters() }`;
    setup.advise('Sass', "For wildcards in stylesheets too, add this to Sass's options:", lines, false);
  }
}
