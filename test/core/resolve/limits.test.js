const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { errorOf, keys, transform } = require('../../support/compile');
const { cases } = require('../../support/limits');
const { remove, tree } = require('../../support/tree');

test.each(cases)('%s ends with the right output, or an error that names the limit', (_, specifier, plant, expected) => {
  const root = tree();
  plant(root);
  const source = `import * as X from ${JSON.stringify(specifier)};`;
  if (expected instanceof RegExp) expect(errorOf(source, { root })).toMatch(expected);
  else expect(transform(source, { root, babel: { code: false } }).metadata.wildcard[0].files).toHaveLength(expected);
});

test('maxFiles bounds the files matched and the folders walked', () => {
  const files = ['d/a.js', 'd/b.js', 'd/x/c.md', 'd/y/c.md'];
  expect(keys('./d/*.js', { files, options: { maxFiles: 2 } })).toEqual(['A', 'B']);
  expect(errorOf(`import './d/*.js';`, { files, options: { maxFiles: 1 } })).toMatch(/more than 1 files.*"maxFiles"/);
  expect(keys('./d/**', { files, options: { maxFiles: 3 } })).toEqual(['A', 'B']);
  expect(errorOf(`import './d/**';`, { files, options: { maxFiles: 2 } })).toMatch(/more than 2 folders/);
});

test('a folder that vanishes during the scan is empty, and a text that does is an error', () => {
  const root = tree('d/a.js', 'd/sub/b.js', { 't/a.txt': 'a' });
  const vanish = (name) => ({
    root,
    options: { exclude: (file) => file.path.endsWith(name) && Boolean(remove(root, name)) },
  });
  expect(keys('./d/**', vanish('d/sub'))).toEqual(['A']);
  expect(errorOf(`import * as X from './t/*.txt?load=text';`, vanish('t/a.txt'))).toMatch(/a\.txt.*vanished/);
});

(process.platform === 'linux' ? test : test.skip)(
  "a name that isn't UTF-8 is an error, not an import that can't load",
  () => {
    const root = tree('d/a.js');
    fs.writeFileSync(Buffer.from(path.join(root, 'd/caf\xe9.js'), 'latin1'), '');
    expect(errorOf(`import './d/*';`, { root })).toMatch(/Can't read .*caf.*"exclude"/);
  },
);

test('an unreadable folder or text is an error that names it, unless it is excluded', () => {
  const root = tree('d/a.js', 'd/shut/b.js', { 'd/secret.txt': '' });
  fs.chmodSync(root, 0o755);
  for (const name of ['d/shut', 'd/secret.txt']) fs.chmodSync(path.join(root, name), 0);
  // Permissions don't bind root, so the child gives that up once Babel has loaded.
  const script = `const babel = require(${JSON.stringify(require.resolve('@babel/core'))});
    const options = { filename: 'main.js', babelrc: false, configFile: false, plugins: [require(${JSON.stringify(require.resolve('../../..'))})] };
    const attempt = (it) => { try { return babel.transformSync('import * as X from "' + it + '"', options).code; } catch (error) { return error.message; } };
    attempt('./d/a*'); attempt('./gone/*');
    if (process.getuid() === 0) process.setuid(65534);
    console.log(JSON.stringify(['./d/**', './d/s*.txt?load=text&exclude=shut', './d/**?exclude=shut'].map(attempt)));`;
  const { stdout } = spawnSync(process.execPath, ['-e', script], { cwd: root, encoding: 'utf8' });
  fs.chmodSync(path.join(root, 'd/shut'), 0o755);
  expect(JSON.parse(stdout)).toEqual(
    [/Can't read .*shut \(EACCES\)/, /Can't read .*secret\.txt \(EACCES\)/, /import _a from/].map(
      expect.stringMatching,
    ),
  );
});
