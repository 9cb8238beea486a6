// A React and TypeScript app on webpack's dev server, with React Refresh and only one line of ours.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { remove, rename, write } = require('../../support/tree');
const { describeInBrowser, launch } = require('../support/browser');
const { node, projectWith, start, toolsIn } = require('../support/project');

const tools = toolsIn('react');
const WEBPACK = path.join(tools, 'webpack/bin/webpack.js');
const part = (name, text = name) => `export function ${name}() { return <i>${text}</i>; }`;
const page = (name, text) => ({ [`src/pages/${name.toLowerCase()}.tsx`]: part(name, text) });

const APP = {
  '.gitignore': 'node_modules\ndist',
  '.babelrc': {
    presets: [['@babel/preset-react', { runtime: 'automatic' }], '@babel/preset-typescript'],
    plugins: ['wildcard'],
  },
  'webpack.config.js': `const Refresh = require('@pmmmwh/react-refresh-webpack-plugin'), Html = require('html-webpack-plugin');
    module.exports = (_, { mode }) => ({
      entry: './src/main.tsx', cache: { type: 'filesystem' }, resolve: { extensions: ['.tsx', '.ts', '.js'] }, devServer: { host: '127.0.0.1' },
      module: { rules: [{ test: /\\.tsx?$/, loader: 'babel-loader', options: { cacheDirectory: true, plugins: mode === 'development' ? ['react-refresh/babel'] : [] } }] },
      plugins: [new Html({ templateContent: '<main></main>' }), ...(mode === 'development' ? [new Refresh()] : [])],
    });`,
  'src/main.tsx': `import { createRoot } from 'react-dom/client'; import App from './App'; createRoot(document.querySelector('main')!).render(<App />);`,
  'src/App.tsx': `import { useState } from 'react'; import * as pages from './pages/*'; import { Card } from './ui';
    export default function App() {
      const [count, set] = useState(0);
      return <><button onClick={() => set(count + 1)}>{count}</button>{Object.entries(pages).map(([key, Page]) => <Page key={key} />)}<Card /></>;
    }`,
  'src/ui/index.ts': `export * from './*';`,
  'src/ui/base.tsx': part('Base'),
  // It reads its own barrel while it loads.
  'src/ui/card.tsx': `import { memo } from 'react'; import { Base } from '.'; export const Card = memo(Base);`,
  ...page('Home'),
};

describeInBrowser('with one line', () => {
  test('the page follows files and branches and keeps its state, and a warm production build is right', async () => {
    const root = projectWith(tools, APP);
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.test', ...args], {
        cwd: root,
        stdio: 'pipe',
      });
    const commit = () => [git('add', '.'), git('commit', '-m', 'pages')];
    git('init', '-b', 'main');
    commit();
    git('checkout', '-b', 'shop');
    write(root, page('Shop'));
    commit();
    git('checkout', 'main');

    const server = start(root, [WEBPACK, 'serve', '--mode', 'development']);
    await server.until('compiled');
    const browser = await launch();
    try {
      const tab = await browser.newPage();
      const shows = (text) =>
        tab.waitForFunction(
          (wanted) => [...document.querySelectorAll('i')].map((it) => it.textContent).join() === wanted,
          text,
        );
      await tab.goto(/http:\/\/127\S+?\//.exec(server.output())[0]);
      await shows('Home,Base');
      await tab.click('button');
      write(root, page('About'));
      await shows('About,Home,Base');
      write(root, page('About', 'edited'));
      await shows('edited,Home,Base');
      rename(root, 'src/pages', 'src/away');
      await server.until(/in \.\/src\/App\.wildcard\.tsx\n[^]*No folder found/);
      remove(root, 'src/away/about.tsx');
      rename(root, 'src/away', 'src/pages');
      await shows('Home,Base');
      git('checkout', 'shop');
      await shows('Home,Shop,Base');
      expect(await tab.textContent('button')).toBe('1');
      await server.stop();

      for (const [branch, text] of [
        ['shop', 'Home,Shop,Base'],
        ['main', 'Home,Base'],
        ['shop', 'Home,Shop,Base'],
      ]) {
        git('checkout', branch);
        expect((await node(root, [WEBPACK, '--mode', 'production'])).code).toBe(0);
        await tab.goto(String(pathToFileURL(path.join(root, 'dist/index.html'))));
        await shows(text);
      }
    } finally {
      await browser.close();
    }
  }, 300_000);
});
