// Synced lists under real tools, and under a watcher.
const { execFileSync } = require('node:child_process');
const { read, remove, rename, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { tool } = require('../support/hosts');
const { CLI, node, project, projectWith, resultOf, start, toolsIn } = require('../support/project');

const library = (...items) => projectWith(toolsIn('libraries'), ...items);
const CLEAN = { code: 0, output: '' };
const PLAIN = `// @wildcard './*'\n`;
const each = (names, line) => names.map((name) => `${line(name)}\n`).join('');
const filesOf = (names, file) => Object.assign({}, ...names.map(file));

const route = (name) => ({
  [`routes/${name}.js`]: `module.exports = require('express').Router().get('/', (_, response) => response.send('${name}'));`,
});
const NAMES = ['auth', 'items', 'users'];
const ROUTER = {
  ...filesOf(NAMES, route),
  'router.js': `// @wildcard './routes/*'
const router = require('express').Router();
${each(NAMES, (name) => `const ${name} = require('./routes/${name}');`)}
${each(NAMES, (name) => `router.use('/${name}', ${name});`)}router.use((_, response) => response.send('none'));
module.exports = router;
`,
};

test('an Express router serves a new route, and loses a deleted one', async () => {
  const root = library(ROUTER, route('blog-posts'), {
    'main.js': `const server = require('express')().use(require('./router')).listen(0, '127.0.0.1', async () => {
      const get = (name) => fetch('http://127.0.0.1:' + server.address().port + '/' + name).then((response) => response.text());
      console.log('RESULT ' + JSON.stringify([await get('blog-posts'), await get('items')]));
      process.exit();
    });`,
  });
  expect(await cli(root, 'sync', '--check')).toEqual({
    code: 1,
    output: expect.stringContaining('lacks ./routes/blog-posts.js'),
  });
  expect(await cli(root, 'sync')).toEqual({
    code: 0,
    output: expect.stringContaining(`line 9: router.use('/blog-posts', blogPosts);`),
  });
  expect(resultOf(await node(root, ['main.js']))).toEqual(['blog-posts', 'items']);
  remove(root, 'routes/items.js');
  await cli(root, 'sync');
  expect(resultOf(await node(root, ['main.js']))).toEqual(['blog-posts', 'none']);
});

test("a Nest module's providers gain a service, which tsc builds and Nest injects", async () => {
  const service = ([file, name]) => ({
    [`src/services/${file}.service.ts`]: `import { Injectable } from '@nestjs/common';\n@Injectable()\nexport class ${name}Service { name = '${file}'; }`,
  });
  const services = [
    ['auth', 'Auth'],
    ['mail', 'Mail'],
    ['users', 'Users'],
  ];
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'commonjs',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
    outDir: 'dist',
    types: ['node'],
  };
  const root = library(filesOf([...services, ['blog-posts', 'BlogPosts']], service), {
    'tsconfig.json': { compilerOptions, include: ['src'] },
    'src/services/blog-posts.service.spec.ts': 'export {};',
    'src/app.module.ts': `// @wildcard './services/*.service.ts'
import { Logger, Module } from '@nestjs/common';
${each(services, ([file, name]) => `import { ${name}Service } from './services/${file}.service';`)}
@Module({ providers: [Logger, AuthService, MailService, UsersService], exports: [AuthService] })
export class AppModule {}
`,
    'src/main.ts': `import { NestFactory } from '@nestjs/core';
      import { AppModule } from './app.module';
      import { BlogPostsService } from './services/blog-posts.service';
      NestFactory.createApplicationContext(AppModule, { logger: false }).then((app) => console.log('RESULT ' + JSON.stringify(app.get(BlogPostsService).name)));`,
  });
  expect((await cli(root, 'sync')).code).toBe(0);
  expect(read(root, 'src/app.module.ts')).toContain(
    '[Logger, AuthService, BlogPostsService, MailService, UsersService], exports: [AuthService]',
  );
  expect(await node(root, [tool(root, 'typescript/bin/tsc')])).toEqual(CLEAN);
  expect(resultOf(await node(root, ['dist/main.js']))).toBe('blog-posts');
});

test('Prettier and two import sorters have nothing to say after a sync', async () => {
  const names = ['button', 'card', 'dialog'];
  const part = (name) => ({
    [`src/ui/${name}.js`]: `export const ${name.replace(/[-_]/, '')} = 1;\n\nexport default 1;\n`,
  });
  const root = library(filesOf(names, part), {
    'package.json': { type: 'module' },
    '.prettierrc': { singleQuote: true, plugins: ['@ianvs/prettier-plugin-sort-imports'] },
    'eslint.config.js': `import sort from 'eslint-plugin-simple-import-sort';
      export default { files: ['src/*.js'], plugins: { sort }, rules: { 'sort/imports': 'error', 'sort/exports': 'error' } };`,
    'src/all.js': `// @wildcard './ui/*'\n\n${each(names, (name) => `import ${name} from './ui/${name}';`)}\nexport default [\n${each(names, (name) => `  { name: '${name}', part: ${name} },`)}];\n`,
    'src/index.js': `// @wildcard './ui/*'\n\n${each(names, (name) => `export * from './ui/${name}';`)}`,
    'src/merged.js': `// @wildcard export * from './ui/*?shape=merge'\n\n${each(names, (name) => `export * from './ui/${name}';`)}`,
  });
  write(root, filesOf(['alert', 'button-group', 'cards', 'zone'], part));
  expect((await cli(root, 'sync')).output).toContain('3 changed');
  expect(await node(root, [tool(root, 'prettier/bin/prettier.cjs'), '--list-different', 'src'])).toEqual(CLEAN);
  expect(await node(root, [tool(root, 'eslint/bin/eslint.js'), 'src'])).toEqual(CLEAN);
});

test('explain shows a template, how many entries fit it, and what is missing', async () => {
  const root = project(ROUTER, route('blog-posts'));
  expect((await cli(root, 'explain', 'router.js')).output).toMatch(
    /a synced list[^]*fits 3 of 3 entries\n +const myFile = require\('\.\/routes\/my-file'\);\n +router\.use\('\/my-file', myFile\);[^]*missing +routes\/blog-posts\.js/,
  );
  write(root, { 'router.js': ROUTER['router.js'].replace(`'/users', `, '$&guard, ') });
  const { code, output } = await cli(root, 'explain', 'router.js', '--json');
  expect([code, output]).toEqual([1, expect.stringContaining('"why": "its entries differ in more than their names"')]);
});

test('watch keeps re-exports current, and only reports on a list that runs', async () => {
  const root = project(ROUTER, ['ui/a.js', 'ui/c.js'], {
    'ui/index.js': PLAIN + each(['a', 'c'], (name) => `export { default as ${name} } from './${name}';`),
  });
  const before = read(root, 'ui/index.js');
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('Watching');
  write(root, 'ui/b.js');
  await watcher.until('added ./b.js');
  write(root, route('blog'));
  await watcher.until('router.js: It lacks ./routes/blog.js');
  remove(root, 'ui/b.js');
  await watcher.until('removed ./b');
  expect([read(root, 'ui/index.js'), read(root, 'router.js')]).toEqual([before, ROUTER['router.js']]);
});

test('when files go for a while, a watcher leaves each line that it would not write again', async () => {
  const lists = {
    'named/index.js': `// @wildcard export * from './*'\nexport { Home } from './home';\n`,
    'ordered/index.js': `// @wildcard export * from './*?shape=merge'\n${each(['c', 'a', 'b'], (name) => `export * from './${name}';`)}`,
    'noted/index.js': `${PLAIN}export * from './a';\n/** @deprecated */\nexport * from './b';\nexport * from './c';\n`,
  };
  const parts = (folder) =>
    filesOf(['a', 'b', 'c'], (name) => ({ [`${folder}/${name}.js`]: `export const ${name} = 1;` }));
  const root = project(lists, parts('ordered'), parts('noted'), {
    'named/home.js': 'export const Home = 1; export default 2;',
  });
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('Watching');
  const gone = ['named/home.js', 'ordered/a.js', 'noted/b.js'];
  for (const name of gone) rename(root, name, `${name}~`);
  while (watcher.output().match(/No file is at/g)?.length !== 3) await watcher.until('No file is at');
  for (const name of gone) rename(root, `${name}~`, name);
  write(root, { 'last/index.js': `// @wildcard export * from './*'\n` }, 'last/a.js');
  await watcher.until('Synced last/index.js');
  expect(Object.keys(lists).map((name) => read(root, name))).toEqual(Object.values(lists));
});

test('a watcher mends a name only if it would mend it back', async () => {
  const KEYED = `// @wildcard export * from './*'\n`;
  const root = project({
    'both/index.js': `${KEYED}export { Home } from './home';\n`,
    'both/home.js': 'export const Home = 1; export default 2;',
    'one/index.js': `${KEYED}export { default as Home } from './home';\n`,
    'one/home.js': 'export default 1;',
  });
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('Watching');
  write(root, { 'both/home.js': 'export const Hom = 1; export default 2;' });
  await watcher.until('has no export "Home"');
  write(root, { 'one/home.js': 'export const Home = 1;' });
  await watcher.until('mended ./home');
  expect([read(root, 'both/index.js'), read(root, 'one/index.js')]).toEqual(
    Array(2).fill(`${KEYED}export { Home } from './home';\n`),
  );
});

test('watch rests through a rebase, and then catches up', async () => {
  const line = (name) => `export { default as ${name} } from './${name}';\n`;
  const root = project(['ui/a.js'], { 'ui/index.js': PLAIN + line('a'), '.gitignore': 'node_modules\n' });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], { cwd: root, stdio: 'pipe' });
  const commit = (...files) => {
    write(root, ...files);
    git('add', '.');
    git('commit', '-m', 'Change');
  };
  git('init');
  commit();
  // The first commit forgets its line, so that a watcher has something to write between the steps.
  commit('ui/b.js');
  commit('ui/c.js', { 'ui/index.js': PLAIN + line('a') + line('b') + line('c') });
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('Watching');
  git('rebase', '--force-rebase', '--exec', 'sleep 1.5', '--exec', `echo 'export default 1' > ui/d.js`, 'HEAD~2');
  expect(git('log', '--oneline').toString().trim().split('\n')).toHaveLength(3);
  await watcher.until('added ./d.js');
  expect(read(root, 'ui/index.js')).toBe(PLAIN + ['a', 'b', 'c', 'd'].map(line).join(''));
});
