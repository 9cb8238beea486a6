// The hosts that `init` knows, in the order in which it sets them up.
import { type Adapter, type Host, NAME } from './host';

export const RULE = `{ test: /\\.([cm]?[jt]sx?|vue|svelte|s[ac]ss)$/, exclude: /node_modules/, enforce: 'pre', loader: '${NAME}/loader' }`;

const item = (entry: string, ...list: string[]): Adapter => ({ kind: 'item', entry, list });
const byHand = (entry: string, where: string, lines: string): Adapter => ({ kind: 'lines', entry, where, lines });
/** `dev` is never run in production, even by a script named `start`. */
const runBy = (program: string, ...packages: string[]): Host['production'] => ({
  packages,
  command: new RegExp(`(?<![\\w.-])(${program})(?![\\w/-]| dev)`),
});

/** A server of the package's own may start a bundler as middleware, unless a framework wrote it. */
const SERVER = '(node|nodemon|tsx|ts-node|bun)(?!.*\\.output/)';
const OWN_BABEL = ['next', 'gatsby', 'react-scripts', '@docusaurus/core'];
const BUN_PRELOAD = `import { plugin } from 'bun';

// A production install may lack ${NAME}.
const adapter = await import('${NAME}/esbuild').catch(() => undefined);
if (adapter) plugin(adapter.default());
`;
const VITE = ['vite', '5'] as const;
const BABEL_LOADER = { with: ['babel-loader'] };
const OWN_WEBPACK = ['@nestjs/cli', '@angular/cli', 'react-scripts', '@vue/cli-service', 'gatsby'];
const WEBPACK_CONFIGS = ['', '.babel', '.base', '.common', '.dev', '.prod'].flatMap((kind) => [
  `webpack.config${kind}.*`,
  ...(kind ? [`webpack${kind}.*`] : ['.webpack/webpack.config.*', '.webpack/webpackfile.*']),
]);

// prettier-ignore
export const HOSTS: readonly Host[] = [
  { name: 'Vite', packages: ['vite'], beside: 'index.html', sharesConfigWith: 'vitest', configs: ['vite.config.*'], newConfig: 'vite.config.mjs',
    least: VITE, production: runBy(`vite|react-router|${SERVER}`, 'vite'), adapter: item('vite', 'plugins') },
  { name: 'Vitest', isTestRunner: true, packages: ['vitest'], unless: ['@angular/cli'], configs: ['vitest.config.*'],
    fallback: ['vite.config.*'], newConfig: 'vitest.config.mjs', least: VITE, adapter: item('vite', 'plugins') },
  { name: 'Astro', packages: ['astro'], configs: ['astro.config.*'], newConfig: 'astro.config.mjs',
    least: VITE, production: runBy('astro', 'astro'), adapter: item('vite', 'vite', 'plugins') },
  { name: 'Nuxt', packages: ['nuxt'], configs: ['nuxt.config.*', '.config/nuxt.*', '.config/nuxt.config.*'],
    newConfig: 'nuxt.config.mjs', least: VITE, production: runBy('nuxt|nuxi', 'nuxt'), adapter: item('vite', 'vite', 'plugins') },
  { name: 'WXT', packages: ['wxt'], configs: ['wxt.config.*', '.config/wxt.*'],
    adapter: byHand('vite', 'wxt.config.ts', `import wildcard from '${NAME}/vite';\n{ vite: () => ({ plugins: [wildcard()] }) }`) },
  { name: 'electron-vite', packages: ['electron-vite'], configs: ['electron.vite.config.*'],
    adapter: byHand('vite', 'each part of electron.vite.config.ts', `import wildcard from '${NAME}/vite';\n{ plugins: [wildcard()] }`) },

  { name: 'Rollup', configs: ['rollup.config.*'], least: ['rollup', '3'],
    production: runBy('rollup', 'rollup'), adapter: item('rollup', 'plugins') },
  { name: 'Rolldown', configs: ['rolldown.config.*'], production: runBy('rolldown', 'rolldown'), adapter: item('rollup', 'plugins') },
  { name: 'tsdown', packages: ['tsdown'], configs: ['tsdown.config.*', 'tsdown.config.json'], key: 'tsdown',
    newConfig: 'tsdown.config.mjs', production: runBy('tsdown', 'tsdown'), adapter: item('rollup', 'plugins') },
  { name: 'tsup', packages: ['tsup'], configs: ['tsup.config.*', 'tsup.config.json'], key: 'tsup',
    newConfig: 'tsup.config.mjs', production: runBy('tsup', 'tsup'), adapter: item('esbuild', 'esbuildPlugins') },
  { name: 'esbuild', text: /(from\s*|require\()['"]esbuild['"][^]*\b(build|context)(Sync)?\(|\bBun\.build\(/,
    least: ['esbuild', '0.17'], production: { packages: ['esbuild'], command: /\b(node|tsx|bun)\b/ }, adapter: { kind: 'call', entry: 'esbuild' } },

  { name: 'webpack', packages: ['webpack-cli'], unless: OWN_WEBPACK, configs: WEBPACK_CONFIGS, least: ['webpack', '4'],
    production: runBy(`webpack|webpack-dev-server|${SERVER}`, 'webpack'), oneLine: BABEL_LOADER, adapter: item('loader', 'module', 'rules') },
  { name: 'Rspack', packages: ['@rspack/cli'], unless: OWN_WEBPACK, configs: ['rspack.config.*'],
    production: runBy(`rspack|${SERVER}`, '@rspack/cli'), oneLine: BABEL_LOADER, adapter: item('loader', 'module', 'rules') },
  { name: 'Rsbuild', packages: ['@rsbuild/core'], configs: ['rsbuild.config.*'], newConfig: 'rsbuild.config.mjs',
    production: runBy('rsbuild', '@rsbuild/core'), adapter: item('loader', 'tools', 'rspack', 'module', 'rules') },
  { name: 'Vue CLI', packages: ['@vue/cli-service'], configs: ['vue.config.*'], oneLine: { with: ['@vue/cli-plugin-babel'] },
    adapter: byHand('loader', 'vue.config.js', `{ configureWebpack: { module: { rules: [${RULE}] } } }`) },
  { name: 'Gatsby', packages: ['gatsby'], configs: ['gatsby-node.*'], oneLine: {},
    adapter: byHand('loader', 'gatsby-node.js', `exports.onCreateWebpackConfig = ({ actions }) =>\n  actions.setWebpackConfig({ module: { rules: [${RULE}] } });`) },
  { name: 'Docusaurus', packages: ['@docusaurus/core'], oneLine: {},
    adapter: byHand('loader', 'babel.config.js', `{ presets: ['@docusaurus/babel/preset'], plugins: ['wildcard'] }`) },
  { name: 'Parcel', packages: ['parcel'], configs: ['.parcelrc'], production: runBy('parcel', 'parcel'),
    adapter: { kind: 'files', entry: 'parcel', files: {
      '.parcelrc': `{\n  "extends": "@parcel/config-default",\n  "transformers": { "*.{js,mjs,cjs,jsx,ts,tsx}": ["./node_modules/${NAME}/parcel.js", "..."] }\n}\n` } } },

  // Bun reads bunfig.toml whatever it runs, and is installed apart from the package.
  { name: 'Bun', packages: ['@types/bun', 'bun-types'], unless: ['@nestjs/cli'], text: /\/esbuild['"][^]*\bplugin\(/, production: { command: /\bbunx?\b/ },
    adapter: { kind: 'files', entry: 'esbuild', files: {
      'bunfig.toml': 'preload = ["./wildcard.preload.mjs"]\n\n[test]\npreload = ["./wildcard.preload.mjs"]\n',
      'wildcard.preload.mjs': BUN_PRELOAD } } },
  // Next.js gets a config that loads without us, so a production install is no obstacle.
  { name: 'Next.js', packages: ['next'], configs: ['next.config.*'], least: ['next', '16'], adapter: { kind: 'wrapper', entry: 'next' } },
  { name: 'Metro', packages: ['metro'], appPackages: ['expo', 'react-native'], key: 'metro', needsPlugin: true, adapter: { kind: 'wrapper', entry: 'metro' },
    configs: ['metro.config.*', 'metro.config.json', '.config/metro.*', '.config/metro.json'] },
  { name: 'Jest', isTestRunner: true, packages: ['jest'], unless: ['react-scripts'], configs: ['jest.config.*', 'jest.config.json'], key: 'jest',
    least: ['jest', '27'], oneLine: { without: ['ts-jest', '@swc/jest', 'next'] }, adapter: { kind: 'wrapper', entry: 'jest' } },

  // Any script may load @babel/register, so with that in a production install, every one counts.
  { name: '@babel/register', packages: ['@babel/register'], unless: OWN_BABEL, hook: { testRunners: ['mocha', 'ava', 'tap', 'tape', 'jasmine'] },
    oneLine: {}, needsPlugin: true, production: { packages: ['@babel/register'], command: /./ } },
  { name: 'Babel', packages: ['@babel/cli', '@babel/node', 'babelify', 'gulp-babel', 'grunt-babel'], unless: OWN_BABEL, oneLine: {}, needsPlugin: true,
    least: ['@babel/core', '7.22'], production: runBy('babel|babel-node', '@babel/cli', '@babel/node') },
  // It is a host only where a person has given it the hook.
  { name: 'Node', hook: { testRunners: [] }, text: new RegExp(`${NAME}/node\\b`) },
];
