// esbuild and Bun, which have no config for a plugin, only scripts that call them.
import { isScriptFile } from '../../../core/fs';
import { NAME, type Setup } from '../setup';
import { importOf, itemOf, signOf } from './bundlers';
import { loadedBy, type Tool } from './tool';

const CALLS = /(from\s*|require\()['"]esbuild['"][^]*\b(build|context)(Sync)?\(|\bBun\.build\(/;
const PRELOAD = `import { plugin } from 'bun';\n${importOf('esbuild')}\nplugin(wildcard());\n`;
const BUNFIG = 'preload = ["./wildcard.preload.mjs"]\n\n[test]\npreload = ["./wildcard.preload.mjs"]\n';

function findScripts(setup: Setup, text: RegExp): string[] {
  const names = [...setup.list(), ...setup.list('scripts').map((name) => `scripts/${name}`)];
  return setup.existing(names.filter(isScriptFile)).filter((file) => setup.mentions(file, text));
}

export const ESBUILD: Tool = {
  name: 'esbuild',
  programs: ['esbuild'],
  least: ['esbuild', '0.17'],
  isUsed: (setup) => findScripts(setup, CALLS).length > 0,
  setUp(setup) {
    for (const file of findScripts(setup, CALLS).filter((own) => !setup.mentions(own, signOf('esbuild'))))
      setup.need('esbuild', file, `${importOf('esbuild')}{ plugins: [wildcard()] }`, () =>
        setup.editScript(file, (script) => {
          const item = itemOf('esbuild', script);
          // esbuild gives a file to the first plugin that loads it.
          for (const config of script.buildOptions()) script.add(config, ['plugins'], item, true);
        }),
      );
  },
  judge: () => ({ tool: "esbuild's command line", kind: 'plain' }),
};

export const BUN: Tool = {
  name: 'Bun',
  programs: ['bun'],
  isUsed: (setup) =>
    setup.has('@types/bun', 'bun-types') || (setup.has('bun') && setup.mentions('package.json', /[" ]bun /)),
  isGlobal: true,
  // Bun reads bunfig.toml whatever it runs.
  steps: /^bun\b/i,
  setUp(setup) {
    const taken = setup.existing(['bunfig.toml', 'wildcard.preload.mjs']);
    const hasPlugin = findScripts(setup, new RegExp(`${NAME}/esbuild[^]*\\bplugin\\(`)).length > 0;
    if (hasPlugin && taken.includes('bunfig.toml') && setup.mentions('bunfig.toml', /preload/)) return;
    const byHand = 'Put this in wildcard.preload.mjs, and list that under "preload" in bunfig.toml:';
    if (taken.length > 0 && !setup.blocked.has('Bun')) return setup.advise('Bun', byHand, PRELOAD.trim());
    setup.create('Bun', 'bunfig.toml', BUNFIG);
    setup.create('Bun', 'wildcard.preload.mjs', PRELOAD);
  },
  judge(command, setup, usual) {
    const [verb = ''] = command.args.filter((arg) => !arg.startsWith('-') && arg !== 'run');
    if (verb === 'build') return { tool: 'bun build', kind: 'plain' };
    if (verb === 'test') return { ...usual, meets: loadedBy(setup, setup.sources.tests) };
    if (setup.isOutput(verb)) return { ...usual, kind: 'output' };
    if (setup.existing([verb]).some((file) => setup.mentions(file, signOf('esbuild'))))
      return { tool: 'esbuild', kind: 'adapter' };
    const isSource = setup.existing([verb]).length > 0 && !setup.build.some(({ script }) => script === command.script);
    if (!isSource) return { tool: `bun ${verb}`, kind: 'unknown' };
    return { ...usual, kind: setup.tools.has('Bun') ? 'adapter' : 'plain', meets: loadedBy(setup, [verb]) };
  },
};
