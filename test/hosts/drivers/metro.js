// node metro.js <platform> [watch]: builds src/main.js with the project's metro.config.js, and runs the bundle.
const path = require('node:path');
const Metro = require('./tool')('metro');
const evaluate = require('./evaluate');

const [, , platform, watch] = process.argv;

function fail(error) {
  console.log(`FAILED ${error.message}`);
  process.exitCode = 1;
}

async function main() {
  const config = await Metro.loadConfig({ config: path.resolve(process.env.METRO_CONFIG ?? 'metro.config.js') });
  if (!watch)
    return evaluate((await Metro.runBuild(config, { entry: 'src/main.js', platform, dev: true, minify: false })).code);

  // As an app does, this asks the dev server for the bundle again whenever Metro sees a change.
  const { middleware, metroServer } = await Metro.createConnectMiddleware(config, { watch: true });
  const server = require('node:http').createServer((request, response) =>
    middleware(request, response, () => response.end()),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  async function reload() {
    const response = await fetch(
      `http://127.0.0.1:${server.address().port}/src/main.bundle?platform=${platform}&dev=true`,
    );
    const text = await response.text();
    return response.ok ? evaluate(text) : fail(JSON.parse(text));
  }
  let queue = reload();
  const graph = await metroServer.getBundler().getBundler().getDependencyGraph();
  graph.getWatcher().on('change', () => (queue = queue.then(reload)));
}

main().catch(fail);
