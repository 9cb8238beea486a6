// esbuild and `Bun.build`, which have no config, only scripts that call them.
import path from 'node:path';
import { isScriptFile } from '../../../core/fs';
import type { Setup } from '../setup';
import { importOf, itemOf, signOf } from './bundlers';
import { listRuns, type Tool } from './tool';

const CALLS = /(from\s*|require\()['"]esbuild['"][^]*\b(build|context)(Sync)?\(|\bBun\.build\(/;

export function findScripts(setup: Setup, text: RegExp): string[] {
  const run = listRuns(setup, ['node', 'tsx', 'bun']).flatMap(({ args }) =>
    args.map((arg) => path.posix.normalize(arg)),
  );
  const names = new Set([...setup.list(), ...setup.list('scripts').map((name) => `scripts/${name}`), ...run]);
  return setup
    .existing([...names].filter((name) => isScriptFile(name) && !name.startsWith('..') && !setup.isOutput(name)))
    .filter((file) => setup.mentions(file, text));
}

/** Whether a script of the project's own is a build by esbuild. One that starts other programs may do anything. */
export const callsEsbuild = (setup: Setup, file: string): boolean =>
  findScripts(setup, CALLS).includes(path.posix.normalize(file)) &&
  !setup.mentions(file, /child_process|execa|['"](zx|typescript)['"]/);

export const ESBUILD: Tool = {
  name: 'esbuild',
  programs: ['esbuild'],
  steps: /^esbuild$/,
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
