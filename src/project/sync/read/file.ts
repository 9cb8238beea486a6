// Reads a file that has `@wildcard` comments.
import type { TransformOptions } from '@babel/core';
import { type FileContext, loadConfigAsync } from '../../../core/config';
import { messageOf, WildcardError } from '../../../core/errors';
import { type Disk, isComponentFile } from '../../../core/fs';
import { babelCore } from '../../../core/lazy';
import { MAX_LIST_MIB } from '../../../core/limits';
import { combine, type Options, optionsOf, readQuery, type Settings } from '../../../core/options';
import { parseScripts, type Script } from '../../../core/parse/scripts';
import { NodeError } from '../../../core/parse/syntax';
import { splitSpecifier } from '../../../core/resolve/glob/specifier';
import { isNativeModule } from '../../../core/resolve/members/specifier';
import type { Git } from '../../git';
import { type CompilerOptions, findCompilerOptions } from '../../import-style';
import { readComments, type WildcardComment } from './comments';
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
