// Where an import meant something else to versions 5 to 7 of the package that this one succeeds. What is said of them
// here is as in lib/index.js of 5.0.0, 6.0.0 and 7.0.0.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type * as t from '@babel/types';
import { type Config, configWithoutBabel, loadConfigAsync } from '../../core/config';
import { ignoreUserError } from '../../core/errors';
import { Disk, isRelative, relativePath, splitName, statKind } from '../../core/fs';
import { isRecord } from '../../core/guards';
import { babelCore } from '../../core/lazy';
import { formatList, plural } from '../../core/messages';
import { MODULE_EXTENSIONS, optionsOf } from '../../core/options';
import { parseScripts } from '../../core/parse/scripts';
import { ordinaryEntry } from '../../core/resolve/base/bare';
import { findPackage } from '../../core/resolve/base/packages';
import { hasPattern } from '../../core/resolve/glob/specifier';
import { toKey } from '../../core/resolve/members/keys';
import { shown, type WorkspaceFile } from '../../project/workspace';
import { prefilter, type ResolvedImport } from '../../service';

export interface Difference {
  readonly specifier: string;
  readonly line: number;
  /** The versions that it differs from. */
  readonly versions: '5 to 7' | '5 and 6' | '7';
  /** What differs, and what to write. */
  readonly message: string;
  /** The specifier that gives the folder's files, for an import that is no longer a wildcard. */
  readonly write?: string;
}

const OLD_EXTENSIONS = ['js', 'jsx', 'es6', 'es'];
/** A plugin's key is its name, or else the path of its file. */
const ALIAS_PLUGIN = /(^|babel-plugin-)[\w-]*(root-import|root-slash-import|module-resolver|alias|tsconfig-paths)/;

const takesNamespace = (node: t.Node): node is t.ImportDeclaration =>
  node.type === 'ImportDeclaration' &&
  node.importKind !== 'type' &&
  node.specifiers.some(({ type }) => type === 'ImportNamespaceSpecifier');

/** The names in a folder that they took. They looked for a pattern's parts anywhere in a name, less its extension. */
function listOldMembers(folder: string, pattern: string, { context }: Config, disk: Disk): string[] {
  const exts = context.settings.exts ?? OLD_EXTENSIONS;
  const fits = (stem: string): boolean => {
    let at = 0;
    return pattern.split('*').every((part) => (at = stem.indexOf(part, at)) >= 0 && (at += part.length) >= 0);
  };
  return (ignoreUserError(() => disk.peek(folder)) ?? [])
    .map(({ spelling }) => spelling)
    .filter((name) => exts.includes(splitName(name).ext) && fits(splitName(name).stem));
}

/** The files that version 7 took for a wildcard, if it knew the syntax: an import, with stars in the last segment alone. */
export function listTakenByVersion7({ syntax, wildcard }: ResolvedImport, config: Config): string[] {
  const [folder] = wildcard?.bases ?? [];
  const pattern = wildcard?.pattern ?? '/';
  if (syntax.node.type !== 'ImportDeclaration' || !folder || syntax.specifier.includes('?') || /[/{(]/.test(pattern))
    return [];
  return listOldMembers(folder, pattern, config, new Disk()).map((name) => path.join(folder, name));
}

/** The start of a name that `useCamelCase` put in lower case. A digit or a later dash made it run on past a capital. */
function findOldFirstWord(stem: string): string {
  const [whole = '', word = ''] = /([A-Za-z\d]+)[-_]?/.exec(stem) ?? [];
  if (/^[A-Z]/.test(word)) return /^[A-Z]([a-z]+|[A-Z]*(?![a-z]))/.exec(word)![0];
  return whole === word ? (/^[a-z]+(?=[A-Z])/.exec(word)?.[0] ?? word) : word;
}

/** They dropped letters outside ASCII, and began camel case in another way. */
function keyDiffers(name: string, { context }: Config): boolean {
  const { stem } = splitName(name);
  const style = optionsOf(context.settings).case;
  if (style !== 'pascal' && style !== 'camel') return false;
  const pascal = (stem.match(/[A-Za-z\d]+/g) ?? []).map((word) => word[0]!.toUpperCase() + word.slice(1)).join('');
  const start = style === 'camel' ? findOldFirstWord(stem).toLowerCase() : '';
  return start + pascal.slice(start.length) !== toKey([stem], style);
}

/** A wrong name stops the build, so only the two forms that took a whole folder can gain or lose members in silence. */
function compareMembers({ syntax, wildcard }: ResolvedImport, config: Config, disk: Disk): string[] {
  const { node, specifier } = syntax;
  const [folder] = wildcard?.bases ?? [];
  if (node.type !== 'ImportDeclaration' || !wildcard?.pattern || !folder || specifier.includes('?')) return [];
  const isForEffects = node.specifiers.length === 0 && hasPattern(specifier) && /^[^/{(]+$/.test(wildcard.pattern);
  const isObject = takesNamespace(node) && !hasPattern(specifier);
  if (!isForEffects && !isObject) return [];

  const before = listOldMembers(folder, wildcard.pattern, config, disk);
  if (before.length === 0) return [];
  const now = wildcard
    .files()
    .map((file) => relativePath(folder, path.resolve(config.context.importer, '..', file)).slice(2));
  const [old, topNames] = [new Set(before), new Set(now.map((file) => file.split('/')[0]!))];
  const gained = now.filter((file) => !old.has(file.split('/')[0]!));
  const lost = before.filter((name) => !topNames.has(name));
  const renamed = isObject ? before.filter((name) => topNames.has(name) && keyDiffers(name, config)) : [];
  const indexed = before.filter((name) => isObject && now.includes(`${name}/index.js`));
  return [
    gained.length > 0 && `It now also takes ${formatList(gained)}. To leave a file out, use "exclude".`,
    lost.length > 0 &&
      `It no longer takes ${formatList(lost)}. "babel-wildcard explain ${shown(config.context.importer)}" says why.`,
    renamed.length > 0 && `The key is spelt another way for ${formatList(renamed)}. Change its uses, or set "rename".`,
    indexed.length > 0 &&
      `The member for ${formatList(indexed)} now holds that folder's files, not its index's exports. See "mergeIndex".`,
    isForEffects && before.length > 1 && 'The files now load in order of path, and did so in reverse.',
  ].filter((sentence) => sentence !== false);
}

/** They cut the pattern off a default import, and so left an import of the folder. Version 7 did so for `* as` too. */
function compareEntry(
  { syntax, wildcard }: ResolvedImport,
  { context }: Config,
): Pick<Difference, 'versions' | 'message'> | undefined {
  const { node, specifier } = syntax;
  const [folder] = wildcard?.bases ?? [];
  const [, typed] = /^([^*{?]+)\/[^/?*]*\*[^/?]*$/.exec(specifier) ?? [];
  if (node.type !== 'ImportDeclaration' || !folder || !typed || !(isRelative(typed) || context.moduleResolver))
    return undefined;
  const takesDefault = node.specifiers.some(({ type }) => type === 'ImportDefaultSpecifier');
  if (!takesDefault && !(takesNamespace(node) && statKind(path.join(folder, 'index.js')) === 'file')) return undefined;
  const entry = [folder, path.join(folder, 'index')]
    .flatMap((stem) => MODULE_EXTENSIONS.map((ext) => `${stem}.${ext}`))
    .find((file) => statKind(file) === 'file');
  if (entry === undefined || entry === context.importer) return undefined;
  const [now, before] = takesDefault ? ['an array of modules', 'default export'] : ["the folder's members", 'exports'];
  return {
    versions: takesDefault ? '5 to 7' : '7',
    message: `It now gives ${now}, and gave the ${before} of ${shown(entry)}. For that, write '${typed}', and add import '${specifier}' if the other files must still load.`,
  };
}

/** Runs the config's alias plugins over one import, to see whether they turn it into a relative one. */
async function rewriteByPlugins(specifier: string, { options }: Config): Promise<string | undefined> {
  // Any other plugin is left out, since it may write files of its own.
  const plugins = (options.plugins ?? []).filter(
    (plugin: unknown) => isRecord(plugin) && ALIAS_PLUGIN.test(String(plugin.key)),
  );
  if (plugins.length === 0) return undefined;
  let declaration: t.Statement | undefined;
  const observer = { visitor: {}, pre: (file: { ast: t.File }): void => void ([declaration] = file.ast.program.body) };
  const source = `import * as all from ${JSON.stringify(specifier)}; export default all;`;
  await babelCore()
    .transformAsync(source, { ...options, code: false, presets: [], plugins: [observer, ...plugins] })
    .catch(() => undefined);
  const rewritten = declaration?.type === 'ImportDeclaration' ? declaration.source.value : specifier;
  return isRelative(rewritten) ? rewritten : undefined;
}

/** They expanded `import * as` of any folder. Version 7 made an exception for one with an index.js. */
async function compareOrdinary(node: t.ImportDeclaration, config: Config, disk: Disk): Promise<Difference | undefined> {
  const { importer } = config.context;
  const specifier = node.source.value;
  const isPath = /^[./]/.test(specifier);
  const seen = isPath ? specifier : await rewriteByPlugins(specifier, config);
  const folder = seen === undefined ? undefined : path.join(importer, '..', seen);
  const members = folder === undefined ? [] : listOldMembers(folder, '*', config, disk);
  // Nobody can have relied on an object with no members.
  if (folder === undefined || members.length === 0) return undefined;

  const relative = relativePath(path.dirname(importer), folder);
  const entry = ordinaryEntry(isRelative(specifier) ? specifier : relative, config.context, disk);
  // This is a bare folder. It comes here from a file that was skipped, whose wildcards are unknown.
  if (isRelative(specifier) && entry === undefined && node.specifiers.length === 1) return undefined;
  const isKnownPath = isRelative(specifier) || ordinaryEntry(specifier, config.context, disk) !== undefined;
  const write = `${isKnownPath ? specifier.replace(/\/$/, '') : relative}/*`;
  const versions = statKind(path.join(folder, 'index.js')) === 'file' ? '5 and 6' : '5 to 7';
  const cause =
    entry !== undefined
      ? `because of ${shown(entry)}, which a host may load for it`
      : node.specifiers.length > 1
        ? 'because a default import stands in it'
        : isPath
          ? "because a path that starts with / isn't read from the importer's folder"
          : 'because only another Babel plugin knows its alias';
  const orAlias = isPath || isKnownPath ? '' : `, or give the plugin's "alias" option the same alias`;
  return {
    specifier,
    line: node.loc?.start.line ?? 1,
    versions,
    message: `Not a wildcard, ${cause}. They expanded it to ${plural(members.length, 'file')}. For the folder's files, write '${write}'${orAlias}.`,
    write,
  };
}

/** The file's imports that may name a folder of the project, and aren't wildcards. Few files are parsed for this. */
async function compareOrdinaries(
  file: string,
  { text, analysis }: WorkspaceFile,
  disk: Disk,
  env: string | undefined,
): Promise<Difference[]> {
  const mayBeFolder = (specifier: string): boolean =>
    /^[./]/.test(specifier)
      ? statKind(path.join(file, '..', specifier)) === 'folder'
      : !isBuiltin(specifier) && !ignoreUserError(() => findPackage(specifier, file, disk));
  const candidates = /\*\s*(as\b|\/)/.test(text) ? prefilter(text).folders.filter(mayBeFolder) : [];
  if (candidates.length === 0 || analysis.syntaxError) return [];
  const input = { filename: file, hostContext: { host: 'tool', env } };
  const config =
    analysis.config ?? (await loadConfigAsync(input, disk.cache).catch(() => configWithoutBabel(input, disk.cache)));
  const scripts = analysis.config
    ? analysis.scripts
    : parseScripts(babelCore(), text, config.options, { isWholeFile: true });
  const nodes = scripts
    .flatMap((script) => script.ast.program.body)
    .filter(takesNamespace)
    .filter((node) => candidates.includes(node.source.value))
    .filter((node) => !analysis.imports.some(({ syntax }) => syntax.node === node));
  const differences = await Promise.all(nodes.map((node) => compareOrdinary(node, config, disk)));
  return differences.filter((difference) => difference !== undefined);
}

/** It throws if the file must be parsed to tell, and doesn't parse. */
export async function findDifferences(
  file: string,
  source: WorkspaceFile,
  disk: Disk,
  env: string | undefined,
): Promise<Difference[]> {
  const { imports, config, syntaxError } = source.analysis;
  const ofWildcards = (syntaxError ? [] : imports).flatMap((resolved): Difference | [] => {
    const { specifier, source: node } = resolved.syntax;
    const { versions, message } = compareEntry(resolved, config!) ?? {
      versions: '5 to 7',
      message: compareMembers(resolved, config!, disk).join(' '),
    };
    return message ? { specifier, line: node.loc?.start.line ?? 1, versions, message } : [];
  });
  return [...ofWildcards, ...(await compareOrdinaries(file, source, disk, env))];
}
