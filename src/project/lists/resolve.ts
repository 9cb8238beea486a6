// Finds the files that a `@wildcard` comment matches, with the plugin's own resolver.
import path from 'node:path';
import { findDoubt, findSlip } from '../../core/check/findings';
import type { FileContext } from '../../core/config';
import { isScriptFile, realPath, splitName } from '../../core/fs';
import { once } from '../../core/lazy';
import { combine } from '../../core/options';
import { NodeError, type WildcardSyntax } from '../../core/parse/syntax';
import { resolveImport } from '../../core/resolution';
import { literalPrefix } from '../../core/resolve/base/locate';
import type { ListRules } from '../../core/resolve/files/scan';
import { splitSpecifier } from '../../core/resolve/glob/specifier';
import type { ResolvedImport } from '../../service';
import { findProjectStyle } from '../import-style';
import { ASSET, commentOptions, findFile, type ListFile, type WildcardComment } from '../sync';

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

/** Its one value lists the matched files. */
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
