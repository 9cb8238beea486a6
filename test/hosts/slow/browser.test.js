const path = require('node:path');
const { read, remove, write } = require('../../support/tree');
const { describeInBrowser, launch } = require('../support/browser');
const { example, projectWith, start, toolsIn } = require('../support/project');

async function inBrowser(root, story) {
  const server = start(root, [
    path.join(root, '../node_modules/vite/bin/vite.js'),
    '--host',
    '127.0.0.1',
    '--port',
    '0',
  ]);
  await server.until(/127\.0\.0\.1:\d+\//);
  const browser = await launch();
  try {
    const page = await browser.newPage();
    const connected = page.waitForEvent('console', (message) => message.text().includes('[vite] connected'));
    await page.goto(/http:\S+/.exec(server.output())[0]);
    await connected;
    await story((text) =>
      page.waitForFunction(
        (wanted) => [...document.querySelectorAll('figcaption')].map((it) => it.textContent).join() === wanted,
        text,
      ),
    );
    expect(server.output()).not.toMatch(/restart|could not be resolved|Failed to (run|scan)/);
  } finally {
    await browser.close();
  }
}

describeInBrowser('under the dev server, with no restart', () => {
  test('an icon that is dropped into the folder appears on the page', async () => {
    const root = example('icons');
    await inBrowser(root, async (shows) => {
      await shows('ArrowUp,Circle');
      write(root, { 'icons/new-dot.svg': read(root, 'icons/circle.svg') });
      await shows('ArrowUp,Circle,NewDot');
      remove(root, 'icons/circle.svg');
      await shows('ArrowUp,NewDot');
    });
  });

  test.each(['the newest', '5'])('a Vue component sees a new file under an alias, in Vite %s', async (version) => {
    const part = (name) => ({ [`ui/${name}.vue`]: `<template><figcaption>${name}</figcaption></template>` });
    const root = write(version === '5' ? projectWith(toolsIn('oldest')) : example('icons'), part('a'), {
      'package.json': { type: 'module' },
      'index.html': '<main></main><script type="module" src="/main.js"></script>',
      'vite.config.js': `import vue from '@vitejs/plugin-vue'; import wildcard from 'babel-plugin-wildcard/vite';
        export default { plugins: [vue(), wildcard()], resolve: { alias: { '@': import.meta.dirname } } };`,
      'App.vue': `<script setup>import * as ui from '@/ui/*.vue';</script><template><component :is="it" v-for="it in ui" /></template>`,
      'main.js': `import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('main');`,
    });
    await inBrowser(root, async (shows) => {
      await shows('a');
      write(root, part('b'));
      await shows('a,b');
    });
  });
});
