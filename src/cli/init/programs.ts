// What each program that a script may run makes of a wildcard. One that isn't listed is reported as not known.
import path from 'node:path';
import { ignoreUserError } from '../../core/errors';
import { Disk, isScriptFile } from '../../core/fs';
import { isString } from '../../core/guards';
import { readTsconfigFamily, type TsconfigFile } from '../../core/resolve/base/tsconfig';
import { isBefore } from '../../service';
import type { Command } from './commands';
import { NAME, type Setup } from './setup';

export interface ScriptStep {
  readonly command: Command;
  /** The name for messages, and for the needs that `Setup` has noted. */
  readonly tool: string;
  readonly role: 'build' | 'test' | 'check' | 'run';
  /**
   * `adapter` and `types` work once those are set up. `hook` is Node, which could take our hook. `output` runs what a
   * build wrote, and `any` doesn't resolve imports at all.
   */
  readonly support: 'adapter' | 'types' | 'hook' | 'barrels' | 'output' | 'any' | 'unknown';
  /** Which wildcards it meets, if not all: those that these files or configs reach, those that are exported, or none. */
  readonly reach?:
    { readonly entries: readonly string[] } | { readonly tsconfigs: readonly TsconfigFile[] } | 'exports' | 'none';
}

type Judgement = Omit<ScriptStep, 'command'>;

const NOT_CODE =
  /^(echo|true|exit|rm|rimraf|del(-cli)?|cp|cpy|copyfiles|mv|mkdirp?|shx|chmod|touch|sleep|wait-on|git|husky|lint-staged|simple-git-hooks|patch-package|prettier|changeset|svelte-kit|babel-wildcard|bpwc)$/;
/** By program, the tool whose adapter serves it. */
const ADAPTED = new Map(
  Object.entries({
    vite: 'Vite',
    'react-router': 'Vite',
    vitest: 'Vitest',
    astro: 'Astro',
    nuxt: 'Nuxt',
    nuxi: 'Nuxt',
    next: 'Next.js',
    expo: 'Metro',
    'react-native': 'Metro',
    metro: 'Metro',
    rollup: 'Rollup',
    rolldown: 'Rolldown',
    tsdown: 'tsdown',
    tsup: 'tsup',
    webpack: 'webpack',
    'webpack-dev-server': 'webpack',
    rspack: 'Rspack',
    rsbuild: 'Rsbuild',
    esbuild: 'esbuild',
    bun: 'Bun',
    jest: 'Jest',
    babel: 'Babel',
    'babel-node': 'Babel',
    parcel: 'Parcel',
  }),
);
const UNADAPTED = /^(nest|ng|react-scripts|swc|unbuild|svelte-package|ts-node(-dev|-esm)?|deno)$/;
const NODE_FLAGS = /^(-[rCew]|--(require|import|loader|conditions|env-file|watch-path|ext|ignore|tsconfig))$/;
const OUTPUT_FOLDER = /^(\.\/)?(dist|build|out|\.output|\.next|node_modules)(\/|$)/;

const valueOfFlag = (args: readonly string[], flag: RegExp): string | undefined =>
  args.find((_, at) => flag.test(args[at - 1] ?? ''));

function readRole({ program, args, script }: Command): ScriptStep['role'] {
  const [verb = ''] = args;
  if (/^(jest|vitest)$/.test(program) || verb === 'test') return 'test';
  if (/^(dev|start|serve|watch|run:\w+)$/.test(verb) || /^(babel-node|webpack-dev-server|ts-node.*)$/.test(program))
    return 'run';
  const isServer = /^(vite|next|parcel|bun|deno)$/.test(program) && verb !== 'build';
  return isServer || /^(dev|start|serve)\b/.test(script) ? 'run' : 'build';
}

function judgeTsc({ program, args }: Command, setup: Setup): Judgement {
  const isSolution = args.some((arg) => /^(-b|--build)$/.test(arg));
  const named = valueOfFlag(args, /^(-p|--project|-b|--build)$/)?.replace(/^-.*/, '') || '.';
  const [file] = setup.existing([named, `${named}/tsconfig.json`]);
  const family = ignoreUserError(() => readTsconfigFamily(file && path.resolve(setup.root, file), new Disk())) ?? [];
  const isOn = (flag: 'noEmit' | 'emitDeclarationOnly', { config }: TsconfigFile): boolean =>
    args.includes(`--${flag}`)
      ? args[args.indexOf(`--${flag}`) + 1] !== 'false'
      : config.compilerOptions?.[flag] === true;
  const isEmpty = ({ config }: TsconfigFile): boolean => config.files?.length === 0 && !config.include?.length;
  const emitting = family.slice(0, isSolution ? undefined : 1).filter((it) => !isEmpty(it) && !isOn('noEmit', it));
  const code = emitting.filter((it) => !isOn('emitDeclarationOnly', it));
  if (family.length === 0) return { tool: program, role: 'build', support: 'unknown' };
  // `expand` after tsc writes the patterns out of its declarations.
  const isExpanded = setup.scripts.some(([, line]) => /(babel-wildcard|bpwc) expand/.test(line));
  if (code.length > 0) return { tool: program, role: 'build', support: 'barrels', reach: { tsconfigs: code } };
  if (emitting.length > 0 && !isExpanded)
    return { tool: `${program}'s declarations`, role: 'build', support: 'barrels', reach: 'exports' };
  return { tool: 'TypeScript', role: 'check', support: 'types' };
}

/** tsup's declarations, and tsdown's for CommonJS, are made by a pass that runs no plugin. */
function bundlesDeclarationsAlone({ program, args }: Command, setup: Setup): boolean {
  const has = (setting: RegExp): boolean =>
    setting.test(args.join(' ')) || setup.configs(`${program}.config`).some((file) => setup.mentions(file, setting));
  const hasDts = has(/\bdts\b(?!\s*:\s*false)/);
  return program === 'tsup'
    ? hasDts
    : program === 'tsdown' && has(/\bcjs\b/) && (hasDts || /"types"/.test(JSON.stringify(setup.manifest)));
}

function judgeNode(command: Command, setup: Setup): Judgement {
  const { program, args, script } = command;
  const isTest = args.includes('--test') || /^(mocha|ava|tap|jasmine|uvu)$/.test(program);
  const role = isTest ? 'test' : 'run';
  const configs = program === 'mocha' || program === 'nodemon' ? setup.list().filter((it) => it.includes(program)) : [];
  const loads = (text: RegExp, files: readonly string[]): boolean =>
    text.test(args.join(' ')) || files.some((file) => setup.mentions(file, text));
  const { main } = setup.manifest;
  const typed =
    args.find((arg, at) => !arg.startsWith('-') && arg !== 'watch' && !NODE_FLAGS.test(args[at - 1] ?? '')) ?? '.';
  const named = typed === '.' && isString(main) ? main : typed;
  const [entry] = isTest
    ? []
    : setup.existing(['', '.js', '/index.js'].map((end) => path.posix.normalize(named + end))).filter(isScriptFile);
  if (loads(/(@babel|wildcard)\/register/, [...configs, ...(entry ? [entry] : [])]))
    return { tool: '@babel/register', role, support: 'adapter' };
  if (entry && setup.buildScripts.has(entry)) return { tool: 'esbuild', role: 'build', support: 'adapter' };
  const isBuilt =
    OUTPUT_FOLDER.test(named) ||
    setup.isIgnored(named) ||
    (/^(\.\/)?lib\//.test(named) && setup.list().includes('src'));
  if (isBuilt) return { tool: 'Node', role, support: 'output' };
  if (!isTest && !entry) return { tool: program, role, support: 'unknown' };

  // The hook sees CommonJS from Node 22.15, but never once tsx has compiled a file to it.
  const isModule = /\.m[jt]s$/.test(named) || (setup.manifest.type === 'module' && !/\.c[jt]s$/.test(named));
  const usesTsx = program === 'tsx' || loads(/\b(tsx|ts-node)(\/|\s|"|'|$)/, configs);
  const isSeen = isModule || (!usesTsx && !isBefore(process.versions.node, '22.15'));
  const isHooked = loads(new RegExp(`${NAME}/node`), configs) || setup.scriptLine(script).includes(`${NAME}/node`);
  const canHook =
    isModule && /^(node|tsx)$/.test(program) && command.end !== undefined && /^(dev|serve|test)\b/.test(script);
  const support = isHooked && isSeen ? 'any' : canHook ? 'hook' : 'barrels';
  return {
    tool: /^(node|nodemon)$/.test(program) ? 'Node' : program,
    role,
    support,
    reach: entry ? { entries: [entry] } : undefined,
  };
}

function judge(command: Command, setup: Setup): Judgement | undefined {
  const { program, args } = command;
  const [verb = ''] = args;
  if (NOT_CODE.test(program)) return undefined;
  if (/^(tsc6?|tsgo|vue-tsc)$/.test(program)) return judgeTsc(command, setup);
  if (program === 'svelte-check' || /^(astro check|nux[ti] typecheck)$/.test(`${program} ${verb}`))
    return { tool: 'TypeScript', role: 'check', support: 'types' };
  if (program === 'eslint' || verb === 'lint') return { tool: 'ESLint', role: 'check', support: 'any' };
  if (/^(oxlint|biome)$/.test(program)) return { tool: program, role: 'check', support: 'any' };
  if (program === 'knip') return { tool: program, role: 'check', support: 'barrels', reach: 'none' };
  if (/^(node|tsx|nodemon|mocha|ava|tap|jasmine|uvu)$/.test(program)) return judgeNode(command, setup);
  if (UNADAPTED.test(program))
    return args.length === 0 && program === 'ng'
      ? undefined
      : { tool: program, role: readRole(command), support: 'barrels' };
  const tool = ADAPTED.get(program);
  if (tool === undefined) return { tool: program, role: 'run', support: 'unknown' };
  if (/^(prepare|typegen|sync)$/.test(verb) || (program === 'astro' && !verb))
    return { tool, role: 'check', support: 'any', reach: 'none' };
  if (verb === 'preview' || (program === 'next' && verb === 'start')) return { tool, role: 'run', support: 'output' };
  if (bundlesDeclarationsAlone(command, setup))
    return { tool: `${tool}'s declarations`, role: 'build', support: 'barrels', reach: 'exports' };
  return { tool, role: readRole(command), support: 'adapter' };
}

export const toSteps = (commands: readonly Command[], setup: Setup): ScriptStep[] =>
  commands.flatMap((command) => {
    const verdict = judge(command, setup);
    return verdict ? [{ command, ...verdict }] : [];
  });
