// Reads a synced barrel: its comments, its lines, and the files that each comment matches.
import path from 'node:path';
import { type FileContext, loadConfigAsync } from '../../core/config';
import { ignoreUserError, WildcardError } from '../../core/errors';
import { resolveImport } from '../../core/resolution';
import {
  byName,
  type Disk,
  isComponentFile,
  isDeclarationFile,
  isInside,
  nfc,
  splitName,
  statKind,
  TEST,
  withoutScriptExtension,
} from '../../core/fs';
import { babelCore } from '../../core/lazy';
import { parseScripts, type Script } from '../../core/parse/scripts';
import { NodeError, type WildcardSyntax } from '../../core/parse/syntax';
import { readTsconfig } from '../../core/resolve/base/tsconfig';
import type { Reason } from '../../core/resolve/files/scan';
import { splitSpecifier } from '../../core/resolve/glob/specifier';
import { isNativeModule } from '../../core/resolve/members/specifier';
import type { ResolvedImport } from '../../service';
import type { GitIgnore } from '../gitignore';
import { findProjectStyle } from '../import-style';
import { readComments, type WildcardComment } from './comments';
import { type Line, readLines } from './statements';

/** What the barrels of one run share. */
export interface SyncContext {
  readonly disk: Disk;
  readonly git: GitIgnore;
  /** Babel's `envName`. */
  readonly env?: string;
}

export interface Barrel {
  readonly file: string;
  readonly text: string;
  readonly disk: Disk;
  readonly script: Script;
  readonly context: FileContext;
  readonly comments: readonly WildcardComment[];
  /** Comments whose form isn't the file's module format. */
  readonly foreign: readonly WildcardComment[];
  readonly lines: readonly Line[];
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

export async function readBarrel(file: string, text: string, { disk, env }: SyncContext): Promise<Barrel> {
  if (isComponentFile(file))
    throw new WildcardError("A component can't be a synced barrel. Move the @wildcard comment to a script.");
  const babel = babelCore();
  // The barrel's own lines show how to spell new ones, but the config is needed to parse them. Any host gives that.
  const { options, context: found } = await loadConfigAsync(
    { filename: file, hostContext: { host: 'source', env } },
    disk.cache,
  );
  const script = parseScripts(babel, text, options, false)[0]!;
  const all = framed(script, () => readComments(text, script.ast, babel));
  const lines = readLines(script, babel.types);
  const samples = [...lines.filter((it) => it.isRemovable), ...lines].map((it) => it.specifier);
  const { host: name, importExt } = findProjectStyle(file, samples, disk);
  const host = { ...found.host, importExt, inPlace: name === 'bundled-source' };
  const context = { ...found, host, settings: found.settings };
  const fits = (comment: WildcardComment): boolean => fitsFormat(comment, script, context, disk);
  return {
    file,
    text,
    disk,
    script,
    context,
    lines,
    comments: all.filter(fits),
    foreign: all.filter((it) => !fits(it)),
  };
}

/** Tests, stories, mocks and what git ignores are left out, unless the pattern names them. */
function createLeaveOut(specifier: string, git: GitIgnore): (file: string, below: string) => Reason | undefined {
  const words = new Set(splitSpecifier(specifier).path.split(/[/.{},()|*@]+/));
  const last = path.posix.basename(splitSpecifier(specifier).path);
  return (file, below) => {
    const [, folder, suffix] = TEST.exec(below) ?? [];
    if ((folder ?? suffix) && !words.has(folder ?? suffix!)) return 'test';
    if (!git.ignores(file) || words.has(splitName(path.basename(file)).stem)) return undefined;
    // The pattern names what git ignores if any file that fits it would be ignored, as in `./generated/*` or `*.gen.ts`.
    const sample = last.replace(/\*+/g, 'any');
    const isNamed = [sample, sample + path.extname(file)].some((it) =>
      git.ignores(path.join(file.slice(0, -below.length), it)),
    );
    return isNamed ? undefined : 'ignored';
  };
}

/** Resolves a comment with the plugin's own resolver. Its one value lists the matched files. */
export function resolveComment(comment: WildcardComment, barrel: Barrel, { git, disk }: SyncContext): ResolvedImport {
  const { node, form, specifier } = comment;
  const bindings = [{ selection: { kind: 'effects' }, node }] as const;
  const syntax: WildcardSyntax = {
    node,
    source: node,
    specifier,
    form,
    bindings,
    leaveOut: createLeaveOut(specifier, git),
  };
  const resolved = { ...resolveImport({ syntax }, barrel.context, disk.fork()), script: barrel.script };
  if (resolved.status !== 'ordinary') return resolved;
  return {
    ...resolved,
    status: 'failed',
    error: new NodeError(node, `"${specifier}" names one module, and so is no wildcard.`),
  };
}

/** A matched file's real path. */
export function memberFile({ file, disk }: Barrel, member: { readonly path: string }): string {
  const slash = member.path.lastIndexOf('/');
  const folder = path.resolve(file, '..', member.path.slice(0, slash));
  const name = member.path.slice(slash + 1);
  return byName(disk.peek(folder)).get(nfc(name))?.real ?? path.join(folder, name);
}
