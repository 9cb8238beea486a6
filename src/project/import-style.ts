// How to write an import that a person will keep, so that the project's own tools resolve it with no help from us.
import path from 'node:path';
import type { HostSettings } from '../core/config';
import { ignoreUserError } from '../core/errors';
import { readExportSource } from '../core/exports/source';
import { findStaticLoads } from '../core/exports/specifiers';
import { byName, type Disk, isDeclarationFile, isRelative, isScriptFile, splitName } from '../core/fs';
import { isRecord } from '../core/guards';
import { followsNode, includesFile, readNearestTsconfigs } from '../core/resolve/base/tsconfig';
import { isNativeModule } from '../core/resolve/members/specifier';

type ExtensionStyle = NonNullable<HostSettings['importExt']>;

const NEIGHBOURS = 20;
const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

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

/** What the tools of the project say, and whether they would refuse any other style. */
function readToolStyle(file: string, isNative: boolean, disk: Disk): { style: ExtensionStyle; isRequired: boolean } {
  const manifest = disk.findUp(path.dirname(file), ['package.json']);
  const { scripts, dependencies, devDependencies } = (manifest && ignoreUserError(() => disk.json(manifest))) || {};
  const commands = Object.values(isRecord(scripts) ? scripts : {}).join('\n');
  const isCompiledByBabel =
    /(^|[\s&])babel\s/.test(commands) ||
    [dependencies, devDependencies].some((list) => isRecord(list) && '@babel/cli' in list);
  if (isCompiledByBabel && isNative) return { style: 'js', isRequired: false };

  const family = readNearestTsconfigs(file, disk);
  const tsconfig = family.find((member) => includesFile(member, file)) ?? family[0];
  const options = tsconfig?.config.compilerOptions ?? {};
  const isStripped = /\bnode (?![^&|\n]*(tsx|ts-node|register)\b)[^&|\n]*\.[cm]?ts\b/.test(commands);
  if (!tsconfig || (!isTypeScript(file) && !options.allowJs))
    return { style: (isNative || isStripped) && !isCompiledByBabel ? 'keep' : 'strip', isRequired: isStripped };

  const allowsTs = options.allowImportingTsExtensions ?? options.rewriteRelativeImportExtensions;
  const emits = !options.noEmit && !options.emitDeclarationOnly;
  if (isStripped || (allowsTs && followsNode(options))) return { style: 'keep', isRequired: isNative || isStripped };
  if (followsNode(options)) return { style: 'js', isRequired: isNative };
  if (isNative && emits && (options.outDir || /\btsc\b/.test(commands)))
    return { style: allowsTs ? 'keep' : 'js', isRequired: false };
  return { style: isNative && !isTypeScript(file) ? 'keep' : 'strip', isRequired: false };
}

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
      ({ name }) => isTypeScript(name) === isTypeScript(file) && !splitName(name).stem.endsWith('.config'),
    );
    return firstStyle(
      alike.slice(0, NEIGHBOURS).flatMap(({ real }) => findStaticLoads(readExportSource(real, disk.cache).text)),
      file,
      disk,
    );
  };
  let style = firstStyle(samples, file, disk);
  if (style === undefined || style === 'named') {
    const tools = readToolStyle(file, isNative, disk);
    style ??= tools.isRequired ? tools.style : (fromNeighbours() ?? tools.style);
    if (style === 'named') style = tools.style !== 'strip' ? tools.style : isTypeScript(file) ? 'js' : 'keep';
  }
  // Node can't load an ES module whose imports have no extension, so a bundler must be reading it.
  if (style === 'strip') return isNative ? { host: 'bundled-source', importExt: style } : { host: 'source' };
  return { host: 'source', importExt: style };
}
