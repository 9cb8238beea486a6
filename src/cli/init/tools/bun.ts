// Bun, which takes a plugin from a preload.
import { NAME } from '../setup';
import { importOf } from './bundlers';
import { callsEsbuild, findScripts } from './esbuild';
import { inTests, loadedBy, type Tool } from './tool';

const PRELOAD = `import { plugin } from 'bun';\n${importOf('esbuild')}\nplugin(wildcard());\n`;
const BUNFIG = 'preload = ["./wildcard.preload.mjs"]\n\n[test]\npreload = ["./wildcard.preload.mjs"]\n';

export const BUN: Tool = {
  name: 'Bun',
  programs: ['bun'],
  isUsed: (setup, isShown) => setup.has('@types/bun', 'bun-types') || (setup.has('bun') && isShown),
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
    if (verb === 'test') return { ...usual, meets: inTests(setup) };
    if (setup.isOutput(verb)) return { ...usual, kind: 'output' };
    if (setup.existing([verb]).some((file) => callsEsbuild(setup, file))) return { tool: 'esbuild', kind: 'adapter' };
    const isSource = setup.existing([verb]).length > 0 && !setup.build.some(({ script }) => script === command.script);
    if (!isSource) return { tool: `bun ${verb}`, kind: 'unknown' };
    return { ...usual, kind: setup.tools.has('Bun') ? 'adapter' : 'plain', meets: loadedBy(setup, [verb]) };
  },
};
