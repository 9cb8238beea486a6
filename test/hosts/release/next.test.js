const fs = require('node:fs');
const path = require('node:path');
const { programOf } = require('../../../scripts/programs');
const { read, remove, rename, write } = require('../../support/tree');
const { appOf, RESULT } = require('../support/app');
const { describeInBrowser, launch } = require('../support/browser');
const { node, PACKAGE, projectWith, start, toolsIn } = require('../support/project');

const tools = toolsIn('newest');
const NEXT = 'node_modules/next/dist/bin/next';
// A random key would empty the cache at each build, and so hide a stale one.
const ENV = {
  program: programOf('NODE_22'),
  NEXT_TELEMETRY_DISABLED: '1',
  NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: Buffer.alloc(32).toString('base64'),
};

/** Turbopack follows no link out of its root, so this project has the packages in it. */
function project(wrapped, ...items) {
  const root = projectWith(tools);
  for (const link of ['../node_modules', 'node_modules/babel-plugin-wildcard']) fs.rmSync(path.join(root, link));
  require('node:child_process').execFileSync('sh', [
    '-c',
    'cp -al "$0/." "$1" 2>/dev/null || cp -a --remove-destination "$0/." "$1"',
    tools,
    path.join(root, 'node_modules'),
  ]);
  const config = `{ typescript: { ignoreBuildErrors: true }, experimental: { cpus: 1, turbopackFileSystemCacheForBuild: true } }`;
  return write(
    root,
    { 'node_modules/babel-plugin-wildcard': { link: PACKAGE } },
    {
      'next.config.js': `module.exports = ${wrapped ? `require('babel-plugin-wildcard/next').withWildcard(${config}, { exclude: [/draft/] })` : config};`,
      'app/layout.tsx':
        'export default function Layout({ children }: { children: React.ReactNode }) { return <html><body>{children}</body></html>; }',
    },
    ...items,
  );
}

const part = (name, text = name) => ({ [`parts/${name}.tsx`]: `export function ${name}() { return <i>${text}</i>; }` });
const LIST = `import * as parts from '../parts/*'; export default function List() { return <p id="list">{Object.entries(parts).map(([key, Part]) => <Part key={key} />)}</p>; }`;
const PAGES = [
  part('a'),
  part('draft'),
  {
    'app/client.tsx': `'use client';\n${LIST}`,
    'app/server.tsx': LIST,
    'app/page.tsx': `import Client from './client'; import Server from './server'; export default function Page() { return <><Server /><Client /></>; }`,
  },
];
const shown = (root) =>
  [...read(root, '.next/server/app/index.html').matchAll(/<i>(\w+)<\/i>/g)].map((it) => it[1]).join();

(ENV.program ? describe : describe.skip).each(['--turbopack', '--webpack'])('Next.js with %s', (flag) => {
  const build = (root) => node(root, [NEXT, 'build', flag], ENV);

  test('builds the app, and each change shows from a warm cache, in server and client components', async () => {
    const root = project(true, appOf(), PAGES, {
      'app/same/route.ts': `import app from '../../src/app'; export const dynamic = 'force-static'; export const GET = () => Response.json(app);`,
    });
    const built = async () => {
      const { code, output } = await build(root);
      expect(code === 0 && !output.includes('babel-plugin-wildcard:') ? '' : output).toBe('');
      return shown(root);
    };
    expect(await built()).toBe('a,a');
    expect(JSON.parse(read(root, '.next/server/app/same.body'))).toEqual(RESULT);
    write(root, part('b'), part('c'));
    expect(await built()).toBe('a,b,c,a,b,c');
    write(root, { 'parts/b.tsx': 'export function B() { return <i>renamed</i>; }' });
    remove(root, 'parts/c.tsx');
    expect(await built()).toBe('a,renamed,a,renamed');
    rename(root, 'parts', 'away');
    expect((await build(root)).output).toMatch(/No folder found/);
    rename(root, 'away', 'parts');
    expect(await built()).toBe('a,renamed,a,renamed');
  }, 600_000);

  describeInBrowser('next dev', () => {
    test('shows a new file with no restart, and recovers from a missing folder', async () => {
      const root = project(true, PAGES);
      const server = start(root, [NEXT, 'dev', flag, '-H', '127.0.0.1', '-p', '0'], ENV);
      await server.until('Ready');
      const browser = await launch();
      try {
        const page = await browser.newPage();
        page.setDefaultTimeout(60_000);
        const connected = page.waitForEvent('console', (message) => message.text().includes('[HMR] connected'));
        await page.goto(/http:\S+/.exec(server.output())[0]);
        await connected;
        const shows = (text) =>
          page.waitForFunction(
            (wanted) => [...document.querySelectorAll('#list i')].map((it) => it.textContent).join() === wanted,
            text,
          );
        await shows('a,a');
        write(root, { 'lib/index.ts': `// @wildcard export * from './*'\n` }, 'lib/a.ts');
        await server.until('added ./a.ts');
        write(root, part('b'));
        await shows('a,b,a,b');
        rename(root, 'parts', 'away');
        await server.until('No folder found');
        rename(write(root, { 'away/b.tsx': 'export function B() { return <i>back</i>; }' }), 'away', 'parts');
        // After a failed build, Turbopack may leave an open page's client components as they were, so this asks afresh.
        const reloading = setInterval(() => page.reload().catch(() => {}), 3000);
        await shows('a,back,a,back').finally(() => clearInterval(reloading));
      } finally {
        await browser.close();
      }
    }, 300_000);
  });

  test.each(['mjs', 'ts'])(
    'next dev keeps barrels current in a folder with parentheses, by next.config.%s',
    async (ext) => {
      const root = project(true, PAGES, 'lib/a.ts', {
        [`next.config.${ext}`]: `import { withWildcard } from 'babel-plugin-wildcard/next'; export default withWildcard({});`,
        'lib/index.ts': `// @wildcard export * from './*'\n`,
      });
      remove(root, 'next.config.js');
      const app = 'Drive (Work)/web';
      rename(write(root, { '../Drive (Work)/': '' }), '.', `../${app}`);
      const args = [`${app}/${NEXT}`, 'dev', app, flag, '-H', '127.0.0.1', '-p', '0'];
      await start(path.dirname(root), args, ENV).until('added ./a.ts');
      expect(read(root, `../${app}/lib/index.ts`)).toContain(`'./a'`);
    },
  );

  test('a webpack config that Turbopack would ignore is warned of, unless a flag chooses the bundler', async () => {
    const root = project(true, part('a'), {
      'app/page.tsx': LIST,
      'next.config.js': `module.exports = require('babel-plugin-wildcard/next').withWildcard({ typescript: { ignoreBuildErrors: true }, webpack: (it) => it });`,
    });
    expect((await build(root)).output).not.toContain('ignores the');
    expect(await node(root, [NEXT, 'build'], ENV)).toEqual({
      code: 0,
      output: expect.stringContaining('ignores the "webpack" setting'),
    });
  }, 300_000);

  const BABELRC = { '.babelrc': { presets: ['next/babel'], plugins: ['wildcard'] } };

  test('with only a .babelrc, webpack is fresh and Turbopack stops with the line to add', async () => {
    const root = project(false, BABELRC, PAGES);
    const { code, output } = await build(root);
    if (flag === '--turbopack')
      return expect([code, output]).toEqual([1, expect.stringContaining(`require('babel-plugin-wildcard/next')`)]);
    expect(code === 0 ? shown(root) : output).toBe('a,draft,a,draft');
    await build(write(root, part('b')));
    expect(shown(root)).toBe('a,b,draft,a,b,draft');
  }, 300_000);

  test('with a .babelrc and the adapter, it is fresh', async () => {
    const root = project(true, BABELRC, PAGES);
    const { code, output } = await build(root);
    expect(code === 0 ? shown(root) : output).toBe('a,a');
    await build(write(root, part('b')));
    expect(shown(root)).toBe('a,b,a,b');
  }, 300_000);
});
