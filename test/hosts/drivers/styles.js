// node styles.js <serve | watch>: prints the classes in the CSS behind src/main.js, each time that Vite has new CSS.
const tool = require('./tool');

const print = (css) => console.log(`RESULT "${[...new Set(css.match(/(?<=\.)is-[a-z]+/g))].join()}"`);
const fail = (error) => console.log(`FAILED ${error.message}`);

async function watch(vite) {
  const report = {
    name: 'report',
    writeBundle: (_, bundle) =>
      print(
        Object.values(bundle)
          .map(({ source }) => source ?? '')
          .join(),
      ),
  };
  const build = { watch: {}, rollupOptions: { input: 'src/main.js' } };
  const watcher = await vite.build({ logLevel: 'silent', plugins: [report], build });
  watcher.on('event', (event) => event.code === 'ERROR' && fail(event.error));
}

// As a browser does, it asks for the modules again only when the server tells it to.
async function serve(vite) {
  const server = await vite.createServer({ logLevel: 'silent', server: { middlewareMode: true, ws: false } });
  async function load(url, seen = new Set()) {
    if (seen.has(url)) return '';
    seen.add(url);
    const { code } = await server.transformRequest(url);
    const imports = [...code.matchAll(/^import .*?['"](\/src\/[^'"]+)/gm)].map(([, imported]) => load(imported, seen));
    return code + (await Promise.all(imports)).join();
  }
  const run = () => load('/src/main.js').then(print, fail);
  (server.environments?.client.hot ?? server.hot).send = ({ type }) => /reload|update/.test(type) && run();
  await run();
}

import(new URL('dist/node/index.js', require('node:url').pathToFileURL(tool.resolve('vite/package.json')))).then(
  process.argv[2] === 'serve' ? serve : watch,
);
