const fs = require('node:fs');
const path = require('node:path');
const { lack } = require('../../../scripts/programs');
const { write } = require('../../support/tree');
const { start } = require('./project');

const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
if (!executablePath) lack('there is no chromium on PATH, and CHROMIUM is not set.');

const args = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
const launch = () => nodeRequire(__filename, 'playwright-core').chromium.launch({ executablePath, args });

/** Opens a project under Vite's dev server. The story is given a function that waits for the page's captions. */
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

function vueSeesNewFile(root) {
  const part = (name) => ({ [`ui/${name}.vue`]: `<template><figcaption>${name}</figcaption></template>` });
  write(root, part('a'), {
    'package.json': { type: 'module' },
    'index.html': '<main></main><script type="module" src="/main.js"></script>',
    'vite.config.js': `import vue from '@vitejs/plugin-vue'; import wildcard from 'babel-plugin-wildcard/vite';
        export default { plugins: [vue(), wildcard()], resolve: { alias: { '@': import.meta.dirname } } };`,
    'App.vue': `<script setup>import * as ui from '@/ui/*.vue';</script><template><component :is="it" v-for="it in ui" /></template>`,
    'main.js': `import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('main');`,
  });
  return inBrowser(root, async (shows) => {
    await shows('a');
    write(root, part('b'));
    await shows('a,b');
  });
}

module.exports = { describeInBrowser: executablePath ? describe : describe.skip, inBrowser, launch, vueSeesNewFile };
