const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { read, write } = require('../../support/tree');
const { bin, CLI, driver, example, node, PACKAGE, PRINT, project, resultOf } = require('../support/project');

test('the demo shows the source beside its output, and runs it', () => {
  const output = execFileSync(process.execPath, [path.join(PACKAGE, 'scripts/demo.js')], { encoding: 'utf8' });
  expect(output).toMatch(/routes\/\*\*.* │ import [^]*\/admin\/users +Users \(2\) +Benutzer \(2\)/);
});

test('the TypeScript app runs, and passes tsc and ESLint until a member is wrong', async () => {
  const root = example('typescript');
  for (const name of ['typescript', 'typescript-eslint'])
    fs.symlinkSync(path.join(PACKAGE, 'node_modules', name), path.join(root, 'node_modules', name));
  const checks = async () => {
    const runs = [node(root, ['node_modules/typescript/bin/tsc']), node(root, [bin('eslint/bin/eslint.js'), 'src'])];
    return (await Promise.all(runs)).map(({ output }) => output);
  };
  await node(root, [CLI, 'types']);
  expect(await checks()).toEqual(['', '']);
  await node(root, [bin('@babel/cli/bin/babel.js'), 'src', '-d', 'dist', '-x', '.ts']);
  expect((await node(root, ['dist/main.js'])).output).toBe('Commands: add, sayHello\n3.0\nHELLO, WORLD\n');
  write(root, { 'src/main.ts': read(root, 'src/main.ts').replace('commands.add', 'commands.sum') });
  expect(await checks()).toEqual([
    expect.stringContaining("'sum' does not exist"),
    expect.stringContaining("'sum' not found"),
  ]);
});

test('Jest runs code that was written for Vite and webpack', async () => {
  expect(await node(example('dialects'), [bin('jest/bin/jest.js')])).toEqual({
    code: 0,
    output: expect.stringContaining('2 passed'),
  });
});

test("the README's forms compile and run", async () => {
  const [, forms] = /## What you can write\s+```js([^]*?)```/.exec(read(PACKAGE, 'README.md'));
  const [, barrel] = /## Barrels\s+```js([^]*?)```/.exec(read(PACKAGE, 'README.md'));
  const root = project(
    ['pages/home', 'models/user', 'plugins/log', 'api/users/list', 'routes/shop', 'setup/one', 'components/card'].map(
      (name) => `src/${name}.js`,
    ),
    {
      'vite.config.mjs': `import wildcard from 'babel-plugin-wildcard/vite'; export default { plugins: [wildcard()] };`,
      'src/icons/arrow-up.svg': '<svg/>',
      'src/ui/card.js': `export const Card = 'card', CardHeader = 'header';`,
      'src/main.js': `${forms}${barrel}\n${PRINT} print([Home, models.User, plugins[0].id, CardHeader, api.Users.List, typeof icons.arrowUp, await routes.Shop(), loaded.length]);`,
    },
  );
  expect(resultOf(await node(root, [driver('vite'), 'load']))).toEqual([
    'src/pages/home.js',
    'src/models/user.js',
    'src/plugins/log.js',
    'header',
    'src/api/users/list.js',
    'string',
    'src/routes/shop.js',
    7,
  ]);
});
