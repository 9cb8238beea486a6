// Real templates from npm, set up as a new user would.
const fs = require('node:fs');
const path = require('node:path');
const { programOf } = require('../../../scripts/programs');
const { read, rename, tree, write } = require('../../support/tree');
const { run, tarball } = require('../support/package');
const { start } = require('../support/project');

const NODE = programOf('NODE_22');
// The templates' ranges are resolved as on this day, so that a new release elsewhere can't fail the tests.
const BEFORE = '--before=2026-12-23';
const ENV = {
  program: '/bin/sh',
  PATH: `${path.dirname(NODE ?? '')}:${process.env.PATH}`,
  npm_config_local_prefix: undefined,
  NEXT_TELEMETRY_DISABLED: '1',
  EXPO_NO_TELEMETRY: '1',
  EXPO_OFFLINE: '1',
  NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: Buffer.alloc(32).toString('base64'),
};

function unpack(name, folder = '') {
  const parent = tree({ 'tmp/': '' });
  run(parent, 'tar', 'xzf', run(parent, 'npm', 'pack', '--silent', '--prefer-offline', name).trim());
  rename(parent, path.join('package', folder), 'app');
  const root = path.join(parent, 'app');
  for (const it of ['gitignore', '_gitignore'].filter((file) => fs.existsSync(path.join(root, file))))
    rename(root, it, '.gitignore');
  return root;
}

function edit(root, name, from, to) {
  expect(read(root, name)).toMatch(from);
  write(root, { [name]: read(root, name).replace(from, to) });
}

const built = (root, folder) =>
  fs
    .readdirSync(path.join(root, folder), { recursive: true })
    .filter((name) => /\.(js|html)$/.test(name))
    .map((name) => read(root, `${folder}/${name}`))
    .join();
const component = (name) => `export function ${name}() {\n  return <p>part-${name}</p>;\n}\n`;
const LIST = '{Object.entries(parts).map(([key, Part]) => <Part key={key} />)}';

const TEMPLATES = {
  "create-vite's React": {
    open: () => unpack('create-vite@9.4.1', 'template-react-ts'),
    change(root) {
      write(root, { 'src/parts/first.tsx': component('First') });
      edit(
        root,
        'src/App.tsx',
        /import reactLogo.*\nimport viteLogo.*/,
        `import { React as reactLogo, Vite as viteLogo } from './assets/*.svg'\nimport * as parts from './parts/*'`,
      );
      edit(root, 'src/App.tsx', /<h1>/, `${LIST}<h1>`);
    },
    add: { 'src/parts/second.tsx': component('Second') },
    build: 'npm run build',
    checks: 'npm run lint',
    output: 'dist',
  },
  "create-vite's Vue": {
    open: () => unpack('create-vite@9.4.1', 'template-vue-ts'),
    change(root) {
      write(root, { 'src/components/First.vue': '<template><p>part-First</p></template>' });
      edit(
        root,
        'src/App.vue',
        /import HelloWorld.*/,
        `import { HelloWorld } from './components/*.vue'\nimport * as parts from './components/!(Hello*).vue'`,
      );
      edit(root, 'src/App.vue', /<HelloWorld/, '<component :is="it" v-for="it in parts" /><HelloWorld');
    },
    add: { 'src/components/Second.vue': '<template><p>part-Second</p></template>' },
    build: 'npm run build',
    output: 'dist',
  },
  'Next.js': {
    open: () =>
      write(unpack('create-next-app@16.4.3', 'dist/templates/app/ts'), {
        // The template's own layout fetches fonts from the network.
        'app/layout.tsx':
          'export default function Layout({ children }: { children: React.ReactNode }) {\n  return <html lang="en"><body>{children}</body></html>;\n}\n',
        'package.json': {
          scripts: { build: 'next build', lint: 'eslint' },
          dependencies: { next: '16', react: '19', 'react-dom': '19' },
          devDependencies: {
            typescript: '5',
            '@types/node': '22',
            '@types/react': '19',
            eslint: '9',
            'eslint-config-next': '16',
          },
        },
      }),
    change(root) {
      write(root, { 'parts/first.tsx': component('First') });
      edit(root, 'app/page.tsx', /^/, 'import * as parts from "@/parts/*";\n');
      edit(root, 'app/page.tsx', /<\/main>/, `${LIST}</main>`);
    },
    add: { 'parts/second.tsx': component('Second') },
    build: 'npm run build',
    checks: 'npx tsc && npm run lint -- --max-warnings 0',
    output: '.next/server/app',
  },
  Expo: {
    open: () => unpack('expo-template-default@57.0.28'),
    change(root) {
      const names = 'AnimatedIcon, HintRow, ThemedText, ThemedView, WebBadge';
      write(root, { 'src/parts/first.tsx': component('First') });
      edit(
        root,
        'src/app/index.tsx',
        /(import .* '@\/components\/.*\n)+/,
        `import { ${names} } from '@/components/*';\nimport * as parts from '@/parts/*';\n`,
      );
      edit(root, 'src/app/index.tsx', /<AnimatedIcon/, `${LIST}<AnimatedIcon`);
      // `expo start` writes this.
      write(root, { 'expo-env.d.ts': '/// <reference types="expo/types" />' });
    },
    add: { 'src/parts/second.tsx': component('Second') },
    build: 'npx expo export --platform ios --platform web --no-bytecode --no-minify',
    checks: 'npx babel-wildcard types && npx tsc',
    output: 'dist',
  },
  'Jest, in JavaScript': {
    open: () =>
      write(path.join(tree({ 'tmp/': '' }), 'app'), {
        'package.json': {
          scripts: { test: 'jest --no-watchman' },
          jest: { collectCoverage: true },
          devDependencies: { jest: '30', '@babel/preset-env': '7' },
        },
        'babel.config.js': `module.exports = {\n  presets: [['@babel/preset-env', { targets: { node: 'current' } }]],\n};\n`,
        'src/parts/first.js': `export const First = 'part-First';`,
        'src/all.js': `export { First } from './parts/first';`,
        'out/': '',
        'src/all.test.js': `import * as all from './all'; test('lists', () => require('fs').writeFileSync('out/all.js', Object.values(all).join()));`,
      }),
    change: (root) => edit(root, 'src/all.js', /.*/, `export * from './parts/*';`),
    add: { 'src/parts/second.js': `export const Second = 'part-Second';` },
    build: 'npm test',
    output: 'out',
  },
};

(NODE ? test : test.skip).each(Object.keys(TEMPLATES))(
  'the %s template',
  async (name) => {
    const { open, change, add, build, checks = 'true', output } = TEMPLATES[name];
    const root = open();
    async function sh(command, code = 0) {
      const outcome = await start(root, ['-c', command], ENV).done;
      expect({ command, ...outcome }).toEqual({ command, code, output: code === outcome.code ? outcome.output : '' });
      return outcome.output;
    }
    await sh(`npm install --prefer-offline --no-audit --no-fund ${BEFORE} --save-dev @babel/core@7 ${tarball()}`);
    // A test runner alone would get the synced set-up.
    const init = `npx babel-wildcard init${name.startsWith('Jest') ? ' --inline' : ''}`;
    await sh(`${init} --check`, 1);
    expect(await sh(`${init} --yes`)).not.toContain('left alone');
    await sh(`${init} --check`);
    await sh(
      `git init -q && git add -A . && ${init} --yes && git diff --exit-code && test -z "$(git ls-files --others --exclude-standard)"`,
    );

    change(root);
    expect(await sh(build)).not.toContain('babel-plugin-wildcard:');
    await sh(checks);
    expect([...new Set(built(root, output).match(/part-(First|Second)/g))]).toEqual(['part-First']);
    write(root, add);
    await sh(build);
    expect(built(root, output)).toContain('part-Second');
  },
  1_200_000,
);
