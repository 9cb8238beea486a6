const { read, remove, write } = require('../../support/tree');
const { describeInBrowser, inBrowser, vueSeesNewFile } = require('../support/browser');
const { example } = require('../support/project');

describeInBrowser('under the dev server, with no restart', () => {
  test.each([false, true])(
    'an icon that is dropped into the folder appears on the page (bundledDev: %s)',
    async (bundledDev) => {
      const root = example('icons');
      const config = read(root, 'vite.config.js').replace(
        'plugins:',
        `experimental: { bundledDev: ${bundledDev} }, plugins:`,
      );
      write(root, { 'vite.config.js': config });
      await inBrowser(root, async (shows) => {
        await shows('ArrowUp,Circle');
        write(root, { 'icons/new-dot.svg': read(root, 'icons/circle.svg') });
        await shows('ArrowUp,Circle,NewDot');
        remove(root, 'icons/circle.svg');
        await shows('ArrowUp,NewDot');
      });
    },
  );

  test('a Vue component sees a new file under an alias', () => vueSeesNewFile(example('icons')));
});
