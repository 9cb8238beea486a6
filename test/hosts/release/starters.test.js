// `init`, its suggestion and `expand`, on official starters and on small projects of common kinds.
const fs = require('node:fs');
const path = require('node:path');
const { programOf } = require('../../../scripts/programs');
const { read, tree, write } = require('../../support/tree');
const { tarball } = require('../support/package');
const { start, toolsIn } = require('../support/project');

const NODE = programOf('NODE_24');
const TOOLS = toolsIn('starters');
// The starters' ranges are resolved as on this day, so that a new release elsewhere can't fail the tests.
const NPM = '--prefer-offline --no-audit --no-fund --before=2026-12-24';
const ENV = {
  program: '/bin/sh',
  PATH: `${path.dirname(NODE ?? '')}:${process.env.PATH}`,
  npm_config_local_prefix: undefined,
  CI: '1',
  DO_NOT_TRACK: '1',
};

const pinned = (...names) =>
  Object.fromEntries(names.map((name) => [name, require('../../tools/starters/package.json').devDependencies[name]]));
const TSCONFIG = {
  compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [], rootDir: 'src', outDir: 'dist' },
  include: ['src'],
};
const SHOW_BUNDLE = (folder) => `find ${folder} -name '*.js' | xargs cat`;

// `checks` are the project's own scripts. `show` runs the program, or prints its bundle. `entry` is a file that it loads.
// Under the synced set-up, `guard` is the script that gets the check.
const PROJECTS = {
  'create-vue': {
    create: 'create-vue app --ts --router --vitest --eslint',
    checks: 'npm run build && npm run test:unit && npm run lint',
    show: SHOW_BUNDLE('dist'),
    entry: 'src/main.ts',
    isInline: true,
  },
  SvelteKit: {
    create:
      'sv create app --template minimal --types ts --add eslint vitest=usages:unit --no-install --no-download-check',
    checks: 'npm run build && npm run check && npm test && npm run lint',
    show: SHOW_BUNDLE('.svelte-kit/output/server'),
    entry: 'src/routes/+page.ts',
    isInline: true,
  },
  Nest: {
    create: 'nest new app --type esm --skip-git --skip-install -p npm --no-observe --skip-skills',
    checks: 'npm run build && npm test && npm run lint',
    show: 'PORT=0 npm run start:prod',
    entry: 'src/main.ts',
    // The server stops once it has started.
    ending: 'process.exit(0);',
    guard: 'lint',
    startsInProduction: true,
  },
  'tsc with tsx': {
    files: {
      'package.json': {
        type: 'module',
        scripts: { build: 'tsc', dev: 'tsx src/main.ts', start: 'node dist/main.js' },
        devDependencies: pinned('typescript', 'tsx'),
      },
      'tsconfig.json': TSCONFIG,
      'src/commands/add.ts': `export const add = 'add';`,
      'src/main.ts': 'export {};',
    },
    checks: 'npm run build && npm run dev',
    entry: 'src/main.ts',
    startsInProduction: true,
  },
  Mocha: {
    files: {
      'package.json': { type: 'module', scripts: { test: 'mocha' }, devDependencies: pinned('mocha') },
      'src/rules/short.js': `export default 'short';`,
      'src/main.js': '',
      'test/main.js': `import '../src/main.js'; it('loads', () => {});`,
    },
    checks: 'npm test',
    show: 'npm test',
    entry: 'src/main.js',
    guard: 'test',
  },
  'a CommonJS server': {
    files: {
      'package.json': {
        scripts: {
          start: 'cross-env NODE_ENV=production node server.js',
          dev: 'cross-env NODE_ENV=development nodemon server.js',
          test: 'node --test',
        },
        dependencies: pinned('cross-env'),
        devDependencies: pinned('nodemon'),
      },
      'models/user.js': `module.exports = 'user';`,
      'server.js': `require('node:http');`,
      'server.test.js': `require('node:test')('loads', () => require('./server'));`,
    },
    checks: 'npm test',
    entry: 'server.js',
    guard: 'test',
    startsInProduction: true,
  },
  'a workspace': {
    files: {
      'package.json': {
        workspaces: ['packages/*'],
        scripts: { build: 'npm run build -w app', start: 'npm start -w app' },
        devDependencies: pinned('typescript', 'tsx'),
      },
      'packages/ui/package.json': {
        name: 'ui',
        version: '1.0.0',
        type: 'module',
        exports: './src/main.ts',
        scripts: { check: 'tsc --noEmit' },
      },
      'packages/ui/tsconfig.json': TSCONFIG,
      'packages/ui/src/parts/card.ts': `export const card = 'card';`,
      'packages/ui/src/main.ts': 'export {};',
      'packages/app/package.json': {
        name: 'app',
        type: 'module',
        scripts: { build: 'tsc --noEmit', start: 'tsx src/main.ts' },
        dependencies: { ui: '*' },
      },
      'packages/app/tsconfig.json': TSCONFIG,
      'packages/app/src/main.ts': `import 'ui';`,
    },
    folder: 'packages/ui/',
    checks: 'npm run build && npm run check -w ui',
    entry: 'src/main.ts',
  },
};

const MEMBERS = {
  '.ts': `export default 'added-later';\n`,
  '.js': `export default 'added-later';\n`,
  commonjs: `module.exports = 'added-later';\n`,
};

(NODE ? test : test.skip).each(Object.keys(PROJECTS))(
  '%s',
  async (name) => {
    const {
      create,
      files,
      folder = '',
      checks,
      show = 'npm start',
      entry,
      ending = '',
      isInline,
      guard,
      startsInProduction,
    } = PROJECTS[name];
    const root = path.join(tree({ 'tmp/': '', 'app/': '' }), 'app');
    async function sh(command, code = 0) {
      const outcome = await start(root, ['-c', `exec </dev/null; ${command}`], ENV).done;
      expect({ command, ...outcome }).toEqual({ command, code, output: code === outcome.code ? outcome.output : '' });
      return outcome.output;
    }
    const ours = (command, code) => sh(`cd ./${folder} && npx babel-wildcard ${command}`, code);
    const put = (file, text) => write(root, { [folder + file]: text });
    if (create) await sh(`cd .. && rmdir app && ${TOOLS}/.bin/${create}`);
    else write(root, files, { '.gitignore': 'node_modules\ndist\n' });
    const original =
      (fs.existsSync(path.join(root, folder + entry)) ? read(root, folder + entry) : '') + `\n${ending}\n`;
    put(entry, original);
    await sh(`npm install ${NPM} --save-dev @babel/core@7 ${tarball()}`);

    // Its own scripts pass before and after, and it starts in a production install.
    await sh(`${checks} && git init -q && git add -A .`);
    if (folder)
      expect(await sh('npx babel-wildcard init --yes')).toMatch(/packages\/app\n.*packages\/ui\n(?![^]*Now )/);
    const said = await ours('init --yes');
    const setUp = (await sh('git diff --name-only')).split('\n').filter(Boolean);
    expect(said).toContain(`The set-up is ${isInline ? 'inline' : 'synced'}`);
    expect(said).not.toMatch(/left alone|doesn't find/);
    const added = (await sh('git diff --unified=0')).match(/^\+[^+].*/gm) ?? [];
    if (!isInline)
      expect(added).toEqual(guard ? [expect.stringMatching(`"${guard}": ?"babel-wildcard sync --check && `)] : []);
    await ours('init --check');
    await sh(checks);
    if (startsInProduction)
      await sh(`cp -R . ../production && cd ../production && npm ci --omit=dev ${NPM} && ${show}`);

    // What it suggests works.
    for (const [, file, text] of said.matchAll(/Make (\S+):\n {4}(.*)/g)) put(file, `${text}\n`);
    const [, where = '.', line] = /[Ii]n a file (?:in (\S+)\/|beside package\.json):\n {4}(.*)/.exec(said);
    const specifier = /'(.*)'/.exec(line)[1];
    const [names, isCommonJs] = [/(?:as |const |\{ )([\w, ]+?) (?:from|=|\})/.exec(line)[1], line.includes('require')];
    const ext = path.extname(entry);
    const load = (from) => (isCommonJs ? `require('${from}');` : `import '${from}';`);
    const use = (text, values) => {
      const shown = /\* as|const /.test(text) ? `Object.values(${values})` : values;
      const log = `(globalThis as unknown as { console: { log(...values: unknown[]): void } }).console.log`;
      put(`${where}/use${ext}`, `${text}\n\n${ext === '.ts' ? log : 'console.log'}(${shown});\n`);
    };
    put(
      entry,
      `${load(`./${path.posix.relative(path.posix.dirname(entry), `${where}/use`)}${isInline ? '' : '.js'}`)}\n${original}`,
    );
    use(line, names);
    expect(said.includes('@wildcard')).toBe(!isInline);
    if (!isInline) await ours('sync');
    await sh(`${checks} && ${show}`);

    // A new file is in the next build.
    const members = path.posix.join(where, specifier.split('/')[1]);
    put(`${members}/AddedLater${ext}`, MEMBERS[isCommonJs ? 'commonjs' : ext]);
    if (guard) expect(await sh(`npm run ${guard}`, 1)).toContain('lacks ./AddedLater');
    if (!isInline) await ours('sync');
    expect(await sh(`${checks} && ${show}`)).toContain('added-later');

    // An inline wildcard has a host, or the check names it.
    if (isInline) await ours('init --check');
    else {
      const pattern = `./${specifier.split('/')[1]}/*?exclude=index`;
      use(isCommonJs ? `const all = require('${pattern}');` : `import * as all from '${pattern}';`, 'all');
      expect(await ours('init --check', 1)).toMatch(new RegExp(`use\\${ext}:1: .*(needs a build|can't be compiled)`));
    }

    // It works the same with none of ours.
    await ours('expand . --write');
    await sh(
      `${setUp.length > 0 ? `git checkout -- ${setUp.join(' ')} &&` : ''} rm -rf .wildcard && npm uninstall ${NPM} babel-plugin-wildcard`,
    );
    expect(await sh(`${checks} && ${show}`)).toContain('added-later');
  },
  1_200_000,
);
