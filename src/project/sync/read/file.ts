// Reads a file that has `@wildcard` comments, and finds the files that each comment matches.
import path from 'node:path';
import { findDoubt, findSlip } from '../../../core/check/findings';
import { type FileContext, loadConfigAsync } from '../../../core/config';
import { ignoreUserError, WildcardError } from '../../../core/errors';
import {
  type Disk,
  isComponentFile,
  isDeclarationFile,
  isInside,
  isScriptFile,
  realPath,
  splitName,
  statKind,
  withoutScriptExtension,
} from '../../../core/fs';
import { babelCore, once } from '../../../core/lazy';
import { combine, type Options, optionsOf, readQuery, type Settings } from '../../../core/options';
import { parseScripts, type Script } from '../../../core/parse/scripts';
import { NodeError, type WildcardSyntax } from '../../../core/parse/syntax';
import { resolveImport } from '../../../core/resolution';
import { literalPrefix } from '../../../core/resolve/base/locate';
import { readTsconfig } from '../../../core/resolve/base/tsconfig';
import type { ListRules } from '../../../core/resolve/files/scan';
import { splitSpecifier } from '../../../core/resolve/glob/specifier';
import { isNativeModule } from '../../../core/resolve/members/specifier';
import type { ResolvedImport } from '../../../service';
import type { Git } from '../../git';
import { findProjectStyle } from '../../import-style';
import { readComments, type WildcardComment } from './comments';
import { ASSET, findFile } from './targets';
import { findPaths, type ModulePath } from './paths';

/** What the barrels of one run share. */
export interface SyncContext {
  readonly disk: Disk;
  readonly git: Git;
  /** Babel's `envName`. */
  readonly env?: string;
  /** By real path, texts that have gained a comment and aren't saved yet. They differ from the files in nothing else. */
  readonly unsaved?: ReadonlyMap<string, string>;
}

/** A file that holds one synced list or more. */
export interface ListFile extends Pick<SyncContext, 'disk' | 'unsaved'> {
  readonly file: string;
  readonly text: string;
  readonly script: Script;
  readonly context: FileContext;
  readonly comments: readonly WildcardComment[];
  /** Comments whose form isn't the file's module format. */
  readonly foreign: readonly WildcardComment[];
  readonly paths: readonly ModulePath[];
  /** Gives the barrel as it would be with another text. It throws if that doesn't parse. */
  withText(text: string): ListFile;
}

/** Compilers copy comments, so a barrel's output has its comment too. */
export function isBuildOutput(file: string, text: string, disk: Disk): boolean {
  if (isDeclarationFile(file) || /^\/\/# sourceMappingURL=/m.test(text)) return true;
  if (/\.[cm]?tsx?$/.test(file)) return false;
  const hasSource = (stem: string, exts: string[]): boolean =>
    exts.some((ext) => statKind(`${stem}.${ext}`) === 'file');
  if (hasSource(withoutScriptExtension(file), ['ts', 'tsx', 'mts', 'cts'])) return true;
  const root = path.dirname(disk.findUp(path.dirname(file), ['package.json', 'tsconfig.json']) ?? file);
  const [top = '', ...below] = path.relative(root, withoutScriptExtension(file)).split(path.sep);
  if (
    /^(dist|build|lib|out|esm?|cjs)$/.test(top) &&
    hasSource(path.join(root, 'src', ...below), ['ts', 'tsx', 'js', 'jsx'])
  )
    return true;
  const configs = disk.peek(root).filter(({ name }) => /^tsconfig.*\.json$/.test(name));
  return configs.some(({ real }) => {
    const outDir = ignoreUserError(() => readTsconfig(real, disk))?.compilerOptions?.outDir;
    return (
      outDir !== undefined && !isInside(path.resolve(root, outDir), root) && isInside(path.resolve(root, outDir), file)
    );
  });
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

export async function readListFile(file: string, text: string, { disk, env, unsaved }: SyncContext): Promise<ListFile> {
  if (isComponentFile(file))
    throw new WildcardError("A component can't be a synced list. Move the @wildcard comment to a script.");
  const babel = babelCore();
  const input = { filename: file, hostContext: { host: 'source', env } };
  const { options, context } = await loadConfigAsync(input, disk.cache);
  function withText(text: string): ListFile {
    const script = parseScripts(babel, text, options)[0]!;
    const all = framed(script, () => readComments(text, script.ast, babel));
    const fits = (comment: WildcardComment): boolean => fitsFormat(comment, script, context, disk);
    const [comments, foreign] = [all.filter(fits), all.filter((comment) => !fits(comment))];
    const paths = findPaths(script.ast.program, text, babel.types);
    return { file, text, disk, unsaved, script, context, comments, foreign, paths, withText };
  }
  return withText(text);
}

/** The options that a comment's config and query set. */
export const settingsOf = ({ specifier }: WildcardComment, { context }: ListFile): Settings =>
  combine(context.settings, readQuery(splitSpecifier(specifier).query).settings);

export const commentOptions = (comment: WildcardComment, barrel: ListFile): Options =>
  optionsOf(settingsOf(comment, barrel));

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

function contextOf(comment: WildcardComment, barrel: ListFile): FileContext {
  const { file, disk, context } = barrel;
  const { host: name, importExt, keptAsJsx } = findProjectStyle(file, listSamples(comment, barrel), disk);
  const host = { ...context.host, importExt, keptAsJsx, inPlace: name === 'bundled-source' };
  return { ...context, host, settings: combine(context.settings, { exclude: comment.excluded }) };
}

/** What git ignores is left out, unless the pattern names it. */
function createListRules(comment: WildcardComment, barrel: ListFile, { git, disk }: SyncContext): ListRules {
  const { specifier } = comment;
  const importer = barrel.file;
  const listed = once(() => new Set(barrel.paths.map((listedPath) => findFile(listedPath.specifier, barrel))));
  const includesIgnored = once(() => commentOptions(comment, barrel).includeIgnored);
  const words = new Set(splitSpecifier(specifier).path.split(/[/.{},()|*@]+/));
  const last = path.posix.basename(splitSpecifier(specifier).path);
  const [realFolders, named] = [new Map<string, string>(), new Map<string, boolean>()];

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
    const [base, ext] = [findReal(file.slice(0, -below.length)), path.extname(file)];
    if (!named.has(base + ext)) named.set(base + ext, namesIgnored(base, ext));
    return !named.get(base + ext);
  }

  return { has: (file) => listed().has(file), ignores };
}

/** Resolves a comment with the plugin's own resolver. Its one value lists the matched files. */
export function resolveComment(comment: WildcardComment, barrel: ListFile, context: SyncContext): ResolvedImport {
  const { node, specifier } = comment;
  const isModule = barrel.script.ast.program.sourceType === 'module';
  const form = comment.form ?? (isModule ? 'import' : 'require');
  const bindings = [{ selection: { kind: 'effects' }, node }] as const;
  const syntax: WildcardSyntax = {
    node,
    source: node,
    specifier,
    form,
    bindings,
    list: createListRules(comment, barrel, context),
  };
  const resolved = {
    ...resolveImport({ syntax }, contextOf(comment, barrel), context.disk.fork()),
    script: barrel.script,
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
