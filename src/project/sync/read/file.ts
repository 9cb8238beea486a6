// Reads a file that has `@wildcard` comments, and finds the files that each comment matches.
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import { findDoubt, findSlip } from '../../../core/check/findings';
import { type FileContext, loadConfigAsync } from '../../../core/config';
import { messageOf, WildcardError } from '../../../core/errors';
import { type Disk, isComponentFile, isScriptFile, realPath, splitName } from '../../../core/fs';
import { babelCore, once } from '../../../core/lazy';
import { MAX_LIST_MIB } from '../../../core/limits';
import { combine, type Options, optionsOf, readQuery, type Settings } from '../../../core/options';
import { parseScripts, type Script } from '../../../core/parse/scripts';
import { NodeError, type WildcardSyntax } from '../../../core/parse/syntax';
import { resolveImport } from '../../../core/resolution';
import { literalPrefix } from '../../../core/resolve/base/locate';
import type { ListRules } from '../../../core/resolve/files/scan';
import { splitSpecifier } from '../../../core/resolve/glob/specifier';
import { isNativeModule } from '../../../core/resolve/members/specifier';
import type { ResolvedImport } from '../../../service';
import type { Git } from '../../git';
import { type CompilerOptions, findCompilerOptions, findProjectStyle } from '../../import-style';
import { readComments, type WildcardComment } from './comments';
import { ASSET, findFile } from './targets';
import { findPaths, type ModulePath } from './paths';
import { TOO_DEEP, Tree } from './tree';

/** What the lists of one run share. */
export interface SyncContext {
  readonly disk: Disk;
  readonly git: Git;
  /** Babel's `envName`. */
  readonly env?: string;
  /** By real path, texts that have gained a comment and aren't saved yet. They differ from the files in nothing else. */
  readonly unsaved?: ReadonlyMap<string, string>;
  /** The inner lists whose new entries aren't saved, as under `--check`. */
  readonly pending?: ReadonlySet<string>;
}

/** A file that holds one synced list or more. */
export interface ListFile extends SyncContext {
  readonly file: string;
  readonly text: string;
  readonly script: Script;
  readonly tree: Tree;
  readonly context: FileContext;
  /** Its tsconfig's, if one covers it. */
  readonly compilerOptions: CompilerOptions | undefined;
  readonly comments: readonly WildcardComment[];
  /** Comments whose form isn't the file's module format. */
  readonly foreign: readonly WildcardComment[];
  readonly paths: readonly ModulePath[];
  /** Gives the file as it would be with another text. It throws if that doesn't parse. */
  withText(text: string): ListFile;
}

function fitsFormat({ form }: WildcardComment, { ast, code }: Script, context: FileContext, disk: Disk): boolean {
  const { body } = ast.program;
  if (form === undefined) return true;
  if (body.some((node) => /^(Import|Export)/.test(node.type))) return form !== 'require';
  if (form === 'require') return !isNativeModule(context, disk);
  const statements = body.map(({ start, end }) => code.slice(start!, end!)).join('\n');
  return (
    !context.importer.endsWith('.cjs') && (isNativeModule(context, disk) || !/\bexports\b|\brequire\(/.test(statements))
  );
}

/** Runs an action, and gives any error that points at a node its code frame. */
export function framed<Result>(script: Script, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof NodeError ? new WildcardError(script.frame(error)) : error;
  }
}

function parse(text: string, options: TransformOptions): Script {
  try {
    return parseScripts(babelCore(), text, options)[0]!;
  } catch (error) {
    // The parser calls itself for each level.
    throw /call stack size/.test(messageOf(error)) ? new WildcardError(TOO_DEEP) : error;
  }
}

/** With `"moduleSuffixes": [".ios", ""]`, map.ios.ts and map.ts share one entry, as they do under Metro. */
function withSuffixes(context: FileContext, { moduleSuffixes = [] }: CompilerOptions = {}): FileContext {
  const platforms = moduleSuffixes.filter((suffix) => suffix.startsWith('.')).map((suffix) => suffix.slice(1));
  if (platforms.length === 0 || context.host.platforms) return context;
  return { ...context, settings: combine({ platforms }, context.settings) };
}

export async function readListFile(file: string, text: string, shared: SyncContext): Promise<ListFile> {
  const { disk, env } = shared;
  if (isComponentFile(file))
    throw new WildcardError("A component can't be a synced list. Move the @wildcard comment to a script.");
  if (text.length > MAX_LIST_MIB * 2 ** 20)
    throw new WildcardError(
      `It is larger than ${MAX_LIST_MIB} MiB, which is the limit for a synced list. Move the list to a file of its own.`,
    );
  const config = await loadConfigAsync({ filename: file, hostContext: { host: 'source', env } }, disk.cache);
  const compilerOptions = findCompilerOptions(file, disk);
  const context = withSuffixes(config.context, compilerOptions);
  function withText(text: string): ListFile {
    const script = parse(text, config.options);
    const tree = new Tree(script.ast.program);
    const all = framed(script, () => readComments(text, script.ast, babelCore()));
    const fits = (comment: WildcardComment): boolean => fitsFormat(comment, script, context, disk);
    const comments = all.filter(fits);
    const foreign = all.filter((comment) => !fits(comment));
    const paths = findPaths(tree, text);
    return { ...shared, file, text, script, tree, context, compilerOptions, comments, foreign, paths, withText };
  }
  return withText(text);
}

/** The options that a comment's config and query set. */
export const settingsOf = ({ specifier }: WildcardComment, { context }: ListFile): Settings =>
  combine(context.settings, readQuery(splitSpecifier(specifier).query).settings);

export const commentOptions = (comment: WildcardComment, listFile: ListFile): Options =>
  optionsOf(settingsOf(comment, listFile));

/** The paths that show how to spell a new one: best, those that start as the pattern does, and end as most of those do. */
function listSamples({ specifier: pattern }: WildcardComment, { paths }: ListFile): string[] {
  const all = paths.flatMap(({ specifier, callee }) => (callee === undefined ? specifier : []));
  const prefix = `${literalPrefix(splitSpecifier(pattern).path)}/`;
  const own = paths.flatMap(({ specifier }) =>
    specifier.startsWith(prefix) && !ASSET.test(specifier) ? specifier : [],
  );
  const withExtension = own.filter(isScriptFile);
  if (own.length === 0) return all;
  return withExtension.length * 2 > own.length ? withExtension : own.filter((specifier) => !isScriptFile(specifier));
}

function contextOf(comment: WildcardComment, listFile: ListFile): FileContext {
  const { file, disk, context } = listFile;
  const { host: name, importExt, keptAsJsx } = findProjectStyle(file, listSamples(comment, listFile), disk);
  const host = { ...context.host, importExt, keptAsJsx, inPlace: name === 'bundled-source' };
  return { ...context, host, settings: combine(context.settings, { exclude: comment.excluded }) };
}

/** What git ignores is left out, unless the pattern names it. */
function createListRules(comment: WildcardComment, listFile: ListFile): ListRules {
  const { specifier } = comment;
  const { file: importer, git, disk } = listFile;
  const listed = once(() => new Set(listFile.paths.map((listedPath) => findFile(listedPath.specifier, listFile))));
  const includesIgnored = once(() => commentOptions(comment, listFile).includeIgnored);
  const words = new Set(splitSpecifier(specifier).path.split(/[/.{},()|*@]+/));
  const last = path.posix.basename(splitSpecifier(specifier).path);
  const realFolders = new Map<string, string>();
  const named = new Map<string, boolean>();

  /** Git doesn't follow a link, so it is asked about the real folder. */
  function findReal(folder: string): string {
    if (!realFolders.has(folder)) realFolders.set(folder, realPath(folder));
    return realFolders.get(folder)!;
  }

  /** As `./generated/*` and `*.gen.ts` do: any file that fits would be ignored, and git has none that does. */
  function namesIgnored(base: string, ext: string): boolean {
    const [start = '', end = ''] = last.split(/\*+/);
    const fits = (name: string): boolean => name.startsWith(start) && name.endsWith(ext) && name.includes(end);
    const files = disk.peek(base).flatMap(({ name, spelling }) => (fits(name) ? path.join(base, spelling) : []));
    const stem = path.join(base, last.replace(/\*+/g, 'any'));
    return (
      files.every((file) => file === importer || git.ignores(file)) && git.findIgnored([stem, stem + ext]).size > 0
    );
  }

  function ignores(file: string, below: string): boolean {
    const name = path.basename(file);
    if (includesIgnored() || words.has(splitName(name).stem)) return false;
    if (!git.ignores(path.join(findReal(path.dirname(file)), name))) return false;
    const base = findReal(file.slice(0, -below.length));
    const ext = path.extname(file);
    if (!named.has(base + ext)) named.set(base + ext, namesIgnored(base, ext));
    return !named.get(base + ext);
  }

  return { has: (file) => listed().has(file), ignores };
}

/** Resolves a comment with the plugin's own resolver. Its one value lists the matched files. */
export function resolveComment(comment: WildcardComment, listFile: ListFile): ResolvedImport {
  const { node, specifier } = comment;
  const isModule = listFile.script.ast.program.sourceType === 'module';
  const form = comment.form ?? (isModule ? 'import' : 'require');
  const bindings = [{ selection: { kind: 'effects' }, node }] as const;
  const list = createListRules(comment, listFile);
  const syntax: WildcardSyntax = { node, source: node, specifier, form, bindings, list };
  const resolved = {
    ...resolveImport({ syntax }, contextOf(comment, listFile), listFile.disk.fork()),
    script: listFile.script,
  };
  const failed = (message: string): ResolvedImport => ({
    ...resolved,
    status: 'failed',
    error: new NodeError(node, message),
  });
  if (resolved.status === 'ordinary') return failed(`"${specifier}" names one module, and so is no wildcard.`);
  const scanned = resolved.status === 'expanded' ? resolved.wildcard.scanned : undefined;
  const objection = scanned && (findSlip(scanned) ?? findDoubt(scanned));
  return objection === undefined ? resolved : failed(objection);
}
