// Runs each task of the guide: it writes the files that are shown, runs the commands, and compares what they print.
const path = require('node:path');
const { read } = require('../../support/tree');
const { CLI, PACKAGE, project, start } = require('../support/project');

const tasks = read(PACKAGE, 'docs/guide.md').split(/^## /m).slice(1);

const named = tasks.map((text) => [text.split('\n')[0], text]);
const snapshot = tasks.find((text) => text.startsWith('Snapshot'));

test.each([...named, ['The same, under jsdom', snapshot.replace('jest --ci', '$& --env=jsdom')]])(
  '%s',
  async (_, text) => {
    const blocks = [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, body]) => ({ language, body }));
    const bodyOf = (language) => blocks.find((it) => it.language === language).body;
    const files = blocks
      .filter(({ language }) => !/^(sh|text)$/.test(language))
      .map(({ body }) => /^\S+ (\S+).*\n([^]*)/.exec(body).slice(1));
    const root = project(Object.fromEntries(files), {
      'package.json': { type: text.includes('in a CommonJS package') ? 'commonjs' : 'module' },
      'node_modules/.bin/jest': { link: '../../../node_modules/jest/bin/jest.js' },
      'node_modules/.bin/babel-wildcard': { link: CLI },
      'node_modules/.bin/tsc': { link: '../../../node_modules/typescript/bin/tsc' },
      'node_modules/.bin/vite': { link: '../../../node_modules/vite/bin/vite.js' },
    });
    const env = {
      program: '/bin/sh',
      PATH: `${path.dirname(process.execPath)}:${process.env.PATH}`,
      npm_config_local_prefix: undefined,
      npm_config_loglevel: 'error',
    };
    expect(await start(root, ['-ec', bodyOf('sh')], env).done).toEqual({ code: 0, output: bodyOf('text') });
  },
);
