// What `init` knows of each tool. A program that isn't here is reported as not known.
import type { Command } from '../commands';
import type { Setup } from '../setup';
import { BABEL, REGISTER } from './babel';
import { bundler, RULES } from './bundlers';
import { BUN } from './bun';
import { ESBUILD } from './esbuild';
import { NODE } from './node';
import { IN_DECLARATIONS, inTests, type Judgement, listConfigs, loadedBy, type Tool } from './tool';
import { TYPESCRIPT } from './typescript';
import { JEST, METRO, NEXT } from './wrapped';

const VITE = ['vite', '5'] as const;

/** The subcommands that Vite and its frameworks share. */
function judgeVite({ args: [verb = ''] }: Command, _: Setup, usual: Judgement): Judgement | undefined {
  if (/^(prepare|typegen|sync)$/.test(verb)) return undefined;
  if (/^(check|typecheck)$/.test(verb)) return { tool: 'TypeScript', kind: 'types' };
  return verb === 'preview' ? { ...usual, kind: 'output' } : usual;
}

/** React Router loads its routes with no plugins. */
function judgeReactRouter(command: Command, setup: Setup): Judgement | undefined {
  const except = { where: 'in routes.ts', meets: loadedBy(setup, setup.configs('app/routes', 'src/routes')) };
  return judgeVite(command, setup, { tool: 'Vite', kind: 'adapter', except });
}

/** Nitro builds Nuxt's server, with plugins of its own. */
function judgeNuxt(command: Command, setup: Setup, usual: Judgement): Judgement | undefined {
  const hasPlugin = setup.configs('nuxt.config').some((file) => setup.mentions(file, /wildcard\/rollup/));
  const server = setup.sources.files.filter((file) => file.slice(setup.root.length + 1).split(/[\\/]/)[0] === 'server');
  return judgeVite(command, setup, {
    ...usual,
    except: hasPlugin ? undefined : { where: 'in server/', meets: loadedBy(setup, server) },
  });
}

/** tsup's declarations, and tsdown's for CommonJS, are made by a pass that runs no plugin. */
function judgeLibraryBuild({ program, args }: Command, setup: Setup, usual: Judgement): Judgement {
  const has = (setting: RegExp): boolean =>
    setting.test(args.join(' ')) || setup.configs(`${program}.config`).some((file) => setup.mentions(file, setting));
  const hasDts = has(/\bdts\b(?!\s*:\s*false)/);
  const isAlone = program === 'tsup' ? hasDts : has(/\bcjs\b/) && (hasDts || setup.mentions('package.json', /"types"/));
  return isAlone ? { ...usual, except: IN_DECLARATIONS, readsTypes: true } : usual;
}

const judgeVitest: Tool['judge'] = (_, setup) => ({
  tool: setup.tools.has('Vitest') ? 'Vitest' : 'Vite',
  kind: 'adapter',
  meets: inTests(setup),
});
const judgeAstro: Tool['judge'] = (command, ...rest) => (command.args[0] ? judgeVite(command, ...rest) : undefined);

const vite = bundler('vite', ['plugins']);
const framework = bundler('vite', ['vite', 'plugins']);
const rollup = bundler('rollup', ['plugins'], true);

const NO_ADAPTER = 'nest ng react-scripts parcel swc unbuild svelte-package ts-node ts-node-dev ts-node-esm deno';
const NO_CODE =
  'echo true exit rm rimraf del del-cli cp cpy copyfiles mv mkdir mkdirp shx chmod touch sleep wait-on git husky lint-staged ' +
  'simple-git-hooks patch-package changeset svelte-kit babel-wildcard bpwc prettier eslint oxlint biome stylelint';

/** Hosts are set up in this order. Babel's set-up depends on the others, so it is the last of them. */
// prettier-ignore
export const TOOLS: readonly Tool[] = [
  { name: 'Vite', programs: ['vite'], configs: ['vite.config'], least: VITE, setUp: vite, judge: judgeVite },
  { name: 'Vitest', programs: ['vitest'], configs: ['vitest.config'], least: VITE, setUp: vite, judge: judgeVitest,
    // It reads Vite's config where it has none of its own.
    isUsed: (setup, isShown, tool) => (setup.tools.has('Vite') ? listConfigs(setup, tool).length > 0 : isShown) },
  { name: 'React Router', programs: ['react-router'], judge: judgeReactRouter },
  { name: 'Astro', programs: ['astro'], configs: ['astro.config'], least: VITE, setUp: framework, judge: judgeAstro },
  { name: 'Nuxt', programs: ['nuxt', 'nuxi'], configs: ['nuxt.config'], least: VITE, setUp: framework, judge: judgeNuxt },
  { name: 'Rollup', programs: ['rollup'], configs: ['rollup.config'], least: ['rollup', '3'], setUp: rollup },
  { name: 'Rolldown', programs: ['rolldown'], configs: ['rolldown.config'], setUp: rollup },
  { name: 'tsdown', programs: ['tsdown'], configs: ['tsdown.config'], judge: judgeLibraryBuild,
    setUp: bundler('rollup', ['plugins']) },
  { name: 'tsup', programs: ['tsup'], configs: ['tsup.config'], judge: judgeLibraryBuild,
    setUp: bundler('esbuild', ['esbuildPlugins']) },
  { name: 'webpack', programs: ['webpack', 'webpack-dev-server'], least: ['webpack', '4'], setUp: bundler('loader', RULES),
    configs: ['webpack.config', 'webpack.config.babel', 'webpack.common', 'webpack.base'] },
  { name: 'Rspack', programs: ['rspack'], packages: ['@rspack/cli'], configs: ['rspack.config'],
    setUp: bundler('loader', RULES) },
  { name: 'Rsbuild', programs: ['rsbuild'], packages: ['@rsbuild/core'], configs: ['rsbuild.config'],
    setUp: bundler('loader', ['tools', 'rspack', ...RULES]) },
  ESBUILD, BUN, NEXT, METRO, JEST, REGISTER, NODE, BABEL, TYPESCRIPT,
  { name: 'Tools with no adapter', programs: NO_ADAPTER.split(' '),
    judge: ({ program }) => ({ tool: program, kind: 'plain' }) },
  { name: 'Servers', programs: ['serve', 'http-server', 'sirv', 'react-router-serve'],
    judge: ({ program }) => ({ tool: program, kind: 'output' }) },
  { name: 'Tools that compile nothing', programs: NO_CODE.split(' '), judge: () => undefined },
];
