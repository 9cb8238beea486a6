// node vite.js <build | watch | serve | load>: builds or serves src/main.js with the project's Vite config, and runs it.
const fs = require('node:fs');
const evaluate = require('./evaluate');

const [, , mode] = process.argv;

function fail(error) {
  console.log(`FAILED ${error.message}`);
  process.exitCode = 1;
}

async function build(vite) {
  const run = () => evaluate(fs.readFileSync('dist/main.js', 'utf8'));
  const lib = { entry: 'src/main.js', formats: ['iife'], name: 'main', fileName: () => 'main.js', cssFileName: 'main' };
  const result = await vite.build({
    logLevel: 'error',
    build: { lib, minify: false, watch: mode === 'watch' ? {} : null },
  });
  if (mode === 'build') return run();
  result.on('event', (event) => (event.code === 'ERROR' ? fail(event.error) : event.code === 'BUNDLE_END' && run()));
}

// The module runner stands in for a browser: it gets the same updates, and runs the entry again.
async function serve(vite) {
  const server = await vite.createServer({ logLevel: 'error', server: { middlewareMode: true, ws: false } });
  const runner = vite.createServerModuleRunner(server.environments.ssr, { hmr: false });
  let queue = Promise.resolve();
  const run = () =>
    (queue = queue
      .then(() => runner.clearCache())
      .then(() => runner.import('/src/main.js'))
      .catch(fail));
  const { hot } = server.environments.ssr;
  const send = hot.send.bind(hot);
  hot.send = (payload, ...rest) => (/reload|update/.test(payload.type) ? run() : send(payload, ...rest));
  await run();
  if (mode === 'load') await Promise.resolve(globalThis.pending).finally(() => server.close());
}

const { pathToFileURL } = require('node:url');

import(new URL('dist/node/index.js', pathToFileURL(require('./tool').resolve('vite/package.json'))))
  .then(mode === 'build' || mode === 'watch' ? build : serve)
  .catch(fail);
