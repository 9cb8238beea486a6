// How to write an import that a person will keep, so that the project's own tools resolve it with no help from us.
import path from 'node:path';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import type { HostSettings } from '../core/config';
import { ignoreUserError } from '../core/errors';
import { readExportSource } from '../core/exports/source';
import { findSpecifiers } from '../core/exports/specifiers';
import {
  byName,
  isDeclarationFile,
  isRelative,
  isScriptFile,
  isTypeScriptFile,
  splitName,
  type Disk,
} from '../core/fs';
import { isRecord } from '../core/guards';
import { followsNode, includesFile, readNearestTsconfigs } from '../core/resolve/base/tsconfig';
import { isNativeModule } from '../core/resolve/members/specifier';

export type CompilerOptions = NonNullable<TsConfigJsonResolved['compilerOptions']>;
type ExtensionStyle = NonNullable<HostSettings['importExt']>;

export const allowsTsExtensions = (options: CompilerOptions): boolean =>
  Boolean(options.allowImportingTsExtensions ?? options.rewriteRelativeImportExtensions);

const NEIGHBOURS = 20;

/** What a specifier in a file shows of its project's way with extensions, if anything. `./a.js` for a.js shows little. */
function readStyle(specifier: string, file: string, disk: Disk): ExtensionStyle | 'named' | undefined {
  if (!isRelative(specifier)) return undefined;
  const target = path.resolve(file, '..', specifier);
  const entries = byName(ignoreUserError(() => disk.peek(path.dirname(target))) ?? []);
  const name = path.basename(target);
  if (isScriptFile(name)) return !/\.[cm]?js$/.test(name) ? 'keep' : entries.has(name) ? 'named' : 'js';
  return entries.get(name)?.kind === 'file' || (!entries.has(name) && /[*?{(]|\.(json|css|svg|vue)$/.test(specifier))
    ? undefined
    : 'strip';
}

function firstStyle(specifiers: readonly string[], file: string, disk: Disk): ExtensionStyle | 'named' | undefined {
  let style: ExtensionStyle | 'named' | undefined;
  for (const specifier of specifiers.filter((typed) => !/[*?{]/.test(typed))) {
    style = readStyle(specifier, file, disk) ?? style;
    if (style !== undefined && style !== 'named') break;
  }
  return style;
}

/** The compiler options that hold for a file, if a tsconfig covers its language. Its `rootDirs` are absolute. */
export function findCompilerOptions(file: string, disk: Disk): CompilerOptions | undefined {
  const family = readNearestTsconfigs(file, disk);
  const tsconfig = (family.length > 1 && family.find((member) => includesFile(member, file))) || family[0];
  const options = tsconfig?.config.compilerOptions;
  if (!tsconfig || !(isTypeScriptFile(file) || options?.allowJs)) return undefined;
  return { ...options, rootDirs: options?.rootDirs?.map((folder) => path.resolve(tsconfig.path, '..', folder)) };
}

const emitsScripts = ({ noEmit, emitDeclarationOnly }: CompilerOptions): boolean => !noEmit && !emitDeclarationOnly;

function isCompiledByBabel(file: string, disk: Disk): boolean {
  const manifest = disk.findUp(path.dirname(file), ['package.json']);
  const { dependencies, devDependencies } = (manifest && ignoreUserError(() => disk.json(manifest))) || {};
  return [dependencies, devDependencies].some((list) => isRecord(list) && '@babel/cli' in list);
}

/** What the project's tsconfig and dependencies say, and whether its tools would refuse any other style. */
function readToolStyle(file: string, isNative: boolean, disk: Disk): { style: ExtensionStyle; isRequired: boolean } {
  if (isNative && isCompiledByBabel(file, disk)) return { style: 'js', isRequired: false };
  const options = findCompilerOptions(file, disk);
  if (!options) return { style: isNative ? 'keep' : 'strip', isRequired: false };
  const compiled = allowsTsExtensions(options) ? 'keep' : 'js';
  if (followsNode(options)) return { style: compiled, isRequired: isNative };
  if (isNative && emitsScripts(options)) return { style: compiled, isRequired: false };
  return { style: isNative && !isTypeScriptFile(file) ? 'keep' : 'strip', isRequired: false };
}

/** An import of a JSX file ends in `.js` only where a compiler gives it that name, or TypeScript resolves it. */
function listKeptAsJsx(file: string, disk: Disk): string[] {
  if (isCompiledByBabel(file, disk)) return [];
  const options = findCompilerOptions(file, disk);
  if (!options || !emitsScripts(options)) return ['jsx'];
  return options.jsx === 'preserve' ? ['jsx', 'tsx'] : [];
}

const listImports = (file: string, disk: Disk): string[] =>
  findSpecifiers(readExportSource(file, disk.cache).text ?? '').flatMap(({ specifier, isCall }) =>
    isCall ? [] : specifier,
  );

/**
 * The host settings under which a file's generated imports are written as its project writes them. The best evidence is
 * `samples`, which are the file's own specifiers. Then come what its tools require, and the files beside it.
 */
export function findProjectStyle(file: string, samples: readonly string[], disk: Disk): HostSettings {
  const isNative = ignoreUserError(() => isNativeModule({ importer: file, hostSettings: {} }, disk)) ?? false;
  const fromNeighbours = (): ExtensionStyle | 'named' | undefined => {
    const files = disk
      .peek(path.dirname(file))
      .filter(({ kind, name }) => kind === 'file' && isScriptFile(name) && !isDeclarationFile(name));
    const alike = files.filter(
      ({ name }) => isTypeScriptFile(name) === isTypeScriptFile(file) && !splitName(name).stem.endsWith('.config'),
    );
    return firstStyle(
      alike.slice(0, NEIGHBOURS).flatMap(({ real }) => listImports(real, disk)),
      file,
      disk,
    );
  };
  let style = firstStyle(samples, file, disk);
  if (style === undefined || style === 'named') {
    const tools = readToolStyle(file, isNative, disk);
    style ??= tools.isRequired ? tools.style : (fromNeighbours() ?? tools.style);
    if (style === 'named') style = tools.style !== 'strip' ? tools.style : isTypeScriptFile(file) ? 'js' : 'keep';
  }
  // Node can't load an ES module whose imports have no extension, so a bundler must be reading it.
  if (style === 'strip') return isNative ? { host: 'bundled-source', importExt: style } : { host: 'source' };
  return { host: 'source', importExt: style, keptAsJsx: style === 'js' ? listKeptAsJsx(file, disk) : undefined };
}
