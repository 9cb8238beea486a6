const fs = require('node:fs');
const path = require('node:path');
const { read, remove, write } = require('../support/tree');
const { bin, example, start } = require('./support/project');

const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
if (!executablePath)
  process.stderr.write('Skipping the browser tests: there is no chromium on PATH, and CHROMIUM is not set.\n');

async function inBrowser(root, story) {
  const server = start(root, [bin('vite/bin/vite.js'), '--host', '127.0.0.1', '--port', '0']);
  await server.until(/127\.0\.0\.1:\d+\//);
  const args = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
  const browser = await nodeRequire(__filename, 'playwright-core').chromium.launch({ executablePath, args });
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

(executablePath ? describe : describe.skip)('under the dev server, with no restart', () => {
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

  test('a Vue component sees a new file under an alias', async () => {
    const part = (name) => ({ [`ui/${name}.vue`]: `<template><figcaption>${name}</figcaption></template>` });
    const root = write(example('icons'), part('a'), {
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
