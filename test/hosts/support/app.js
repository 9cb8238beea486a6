// One small TypeScript app, with named exports, a barrel and an alias, which every host must run alike.
const { PRINT } = require('./project');

const noted = (name, code) => ({ [`src/${name}`]: `((globalThis as any).loaded ??= []).push('${name}');\n${code}` });

/** `app` is how the entry names src/app.ts, which differs between hosts as it does for any import. */
const appOf = (app = './app.ts') => ({
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      allowJs: true,
      target: 'es2022',
      module: 'commonjs',
      outDir: 'out',
      types: [],
      paths: { '@/*': ['./src/*'] },
    },
  },
  ...noted('views/about-us.ts', `export const AboutUs = (): string => 'about';`),
  ...noted('views/home.ts', `export default (): string => 'home';`),
  'src/views/props.ts': 'export interface Props { title: string }',
  ...noted('ui/card.ts', `export type Size = 1 | 2; export class Card { size: Size = 2; } export const gap = 4;`),
  ...noted('ui/unused.ts', 'export const unused = 0;'),
  'src/app.ts': `import * as pages from './views/*';
    import { Card, gap, type Size } from '@/ui/*?shape=merge';
    import type { Props } from './views/*';
    const size: Size = new Card().size, props: Props = { title: pages.AboutUs() };
    export default { keys: Object.keys(pages), home: pages.Home(), props, size, gap, loaded: (globalThis as any).loaded };`,
  'src/main.js': `import app from '${app}'; ${PRINT} print(app);`,
});

const RESULT = {
  keys: ['AboutUs', 'Home'],
  home: 'home',
  props: { title: 'about' },
  size: 2,
  gap: 4,
  loaded: ['views/about-us.ts', 'views/home.ts', 'ui/card.ts'],
};

module.exports = { appOf, RESULT };
