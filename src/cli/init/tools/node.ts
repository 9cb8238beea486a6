// Node, and the programs that start it on a file.
import path from 'node:path';
import { isScriptFile } from '../../../core/fs';
import { isString } from '../../../core/guards';
import { isBefore } from '../../../service';
import type { Command } from '../commands';
import { NAME, type Setup } from '../setup';
import { callsEsbuild } from './esbuild';
import { type Judgement, listRuns, loadedBy, type Tool } from './tool';

export const HOOK = `${NAME}/node`;
const TEST_RUNNERS = ['mocha', 'ava', 'tap', 'jasmine', 'uvu'];
const CONFIG = /^\.?(mocha|nodemon)(rc)?\./;
const FLAGS_WITH_VALUES = /^(-[rCew]|--(require|import|loader|conditions|env-file|watch-path|ext|ignore|tsconfig))$/;

function judgeNode(command: Command, setup: Setup): Judgement {
  const { program, args, script } = command;
  const isTest = args.includes('--test') || TEST_RUNNERS.includes(program);
  const [typed = '.', ...more] = args.filter(
    (arg, at) => !arg.startsWith('-') && arg !== 'watch' && !FLAGS_WITH_VALUES.test(args[at - 1] ?? ''),
  );
  const named = path.posix.normalize(typed === '.' && isString(setup.manifest.main) ? setup.manifest.main : typed);
  const spellings = isTest ? [] : [named, `${named}.js`, `${named}/index.js`];
  const entries = setup.existing(spellings.filter(isScriptFile)).slice(0, 1);
  const configs = setup.existing(setup.list().filter((name) => CONFIG.exec(name)?.[1] === program));
  const loads = (text: RegExp, files: readonly string[]): boolean =>
    text.test(args.join(' ')) || files.some((file) => setup.mentions(file, text));
  const meets = loadedBy(setup, isTest ? setup.sources.tests : entries);
  const tool = /^(node|nodemon)$/.test(program) ? 'Node' : program;

  if (loads(/(@babel|wildcard)\/register/, [...configs, ...entries]))
    return { tool: '@babel/register', kind: 'adapter', meets };
  if (entries.some((file) => callsEsbuild(setup, file))) return { tool: 'esbuild', kind: 'adapter' };
  const isInBuild = setup.build.some((own) => own.script === script);
  if (!isTest && setup.isOutput(named) && !isInBuild) return { tool, kind: 'output' };
  // A script of the project's own may do anything in a build. So may a command of a framework's, as in `node ace serve`.
  const isFullName = entries[0] === path.posix.normalize(typed);
  const isSource = entries.length > 0 && !setup.isOutput(named) && !isInBuild && (isFullName || more.length === 0);
  if (!isTest && !isSource)
    return { tool: `${program} ${args.includes(typed) ? typed : args.slice(0, 1).join()}`.trim(), kind: 'unknown' };

  // The hook sees CommonJS from Node 22.15, but never once tsx has compiled a file to it.
  const isModule = /\.m[jt]s$/.test(named) || (setup.manifest.type === 'module' && !/\.c[jt]s$/.test(named));
  const usesTsx = program === 'tsx' || loads(/\b(tsx|ts-node)(\/|\s|"|'|$)/, configs);
  const isSeen = isModule || (!usesTsx && !isBefore(process.versions.node, '22.15'));
  const isHooked =
    setup.scriptLine(script).includes(HOOK) || configs.some((file) => setup.mentions(file, new RegExp(HOOK)));
  if (isHooked && isSeen) return { tool: 'Node', kind: 'adapter', meets };
  const takesHook = program === 'node' && isModule && (isTest || isFullName) && /^(dev|serve|test)\b/.test(script);
  return { tool, kind: 'plain', meets, takesHook };
}

const listHookable = (setup: Setup): Command[] =>
  listRuns(setup, ['node']).filter((command) => judgeNode(command, setup).takesHook);

export const NODE: Tool = {
  name: 'Node',
  programs: ['node', 'tsx', 'nodemon', ...TEST_RUNNERS],
  packages: [],
  isGlobal: true,
  steps: /^Node$/,
  // The hook is for sources that nothing builds, and that nothing runs in production.
  isUsed: (setup) =>
    setup.mentions('package.json', new RegExp(HOOK)) ||
    (listHookable(setup).length > 0 &&
      [...setup.tools].every((name) => /^(Jest|Vitest)$/.test(name)) &&
      listRuns(setup, ['babel']).length === 0),
  setUp(setup) {
    for (const { script, text } of setup.obstacle === undefined ? listHookable(setup) : []) {
      const hooked = text.replace(/(?<=(^|[\s"'])node)(?= )/, ` --import ${HOOK}`);
      setup.setLine('Node', script, setup.scriptLine(script).split(text).join(hooked));
    }
  },
  judge: judgeNode,
};
