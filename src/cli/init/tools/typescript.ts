// What a run of TypeScript's compiler writes.
import path from 'node:path';
import { ignoreUserError } from '../../../core/errors';
import { Disk, isScriptFile } from '../../../core/fs';
import { includesFile, readTsconfigFamily, type TsconfigFile } from '../../../core/resolve/base/tsconfig';
import { type Command, valuesOfFlag } from '../commands';
import { OURS, type Setup } from '../setup';
import { IN_DECLARATIONS, type Judgement, loadedBy, type Tool } from './tool';

const CHECKS: Judgement = { tool: 'TypeScript', kind: 'types' };

function judge({ program, args }: Command, setup: Setup): Judgement {
  const isOn = (flag: 'noEmit' | 'emitDeclarationOnly', tsconfig?: TsconfigFile): boolean =>
    args.includes(`--${flag}`)
      ? args[args.indexOf(`--${flag}`) + 1] !== 'false'
      : tsconfig?.config.compilerOptions?.[flag] === true;
  if (program === 'svelte-check' || isOn('noEmit')) return CHECKS;
  // With -b, each argument that is no flag is a project. Without it, a source among them makes tsc read no config.
  const isSolution = args.some((arg) => /^(-b|--build)$/.test(arg));
  const named = isSolution
    ? args.filter((arg) => !/^(-|(true|false)$)/.test(arg))
    : valuesOfFlag(args, /^(-p|--project)$/);
  const families = (named.length > 0 ? named : ['.']).map((name) => {
    const [file] = args.some(isScriptFile) ? [] : setup.existing([name, `${name}/tsconfig.json`]);
    const family = ignoreUserError(() => readTsconfigFamily(file && path.resolve(setup.root, file), new Disk())) ?? [];
    return family.slice(0, isSolution ? undefined : 1);
  });
  if (families.some(({ length }) => length === 0)) return { tool: program, kind: 'unknown' };
  const isEmpty = ({ config }: TsconfigFile): boolean => config.files?.length === 0 && !config.include?.length;
  const emitting = families.flat().filter((tsconfig) => !isEmpty(tsconfig) && !isOn('noEmit', tsconfig));
  const code = emitting.filter((tsconfig) => !isOn('emitDeclarationOnly', tsconfig));
  const listed = code.flatMap(({ config }) => config.files ?? []);
  const isLoaded = loadedBy(setup, listed);
  const meets: Judgement['meets'] = (found) => code.some((own) => includesFile(own, found.file)) || isLoaded(found);
  if (code.length > 0) return { tool: program, kind: 'plain', meets };
  // `expand` after tsc writes the patterns out of its declarations.
  const isExpanded = setup.mentions('package.json', new RegExp(`${OURS} expand`));
  return emitting.length > 0 && !isExpanded ? { ...CHECKS, except: IN_DECLARATIONS } : CHECKS;
}

const programs = ['tsc', 'tsc6', 'tsgo', 'vue-tsc', 'svelte-check'];
export const TYPESCRIPT: Tool = { name: 'TypeScript', programs, packages: [], least: ['typescript', '5.4'], judge };
