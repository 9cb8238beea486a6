// node esbuild.js [watch]: builds src/main.js with the options of the project's esbuild.config.cjs, and runs the bundle.
const tool = require('./tool');
const evaluate = require('./evaluate');

function report({ errors, outputFiles }) {
  if (errors.length === 0) return evaluate(outputFiles[0].text);
  console.log(`FAILED ${errors.map(({ text, location }) => `${location?.file}:${location?.line} ${text}`)}`);
  process.exitCode = 1;
}

const config = tool('./esbuild.config.cjs');
const plugins = [...config.plugins, { name: 'run', setup: (build) => build.onEnd(report) }];
tool('esbuild')
  .context({ entryPoints: ['src/main.js'], bundle: true, write: false, logLevel: 'silent', ...config, plugins })
  .then((context) =>
    process.argv[2]
      ? context.watch()
      : context
          .rebuild()
          .catch(() => {})
          .then(() => context.dispose()),
  );
