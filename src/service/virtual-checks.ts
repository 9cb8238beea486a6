// A virtual module's errors and warnings. They come from the importer as it is saved, which has the lines to point at.
import path from 'node:path';
import { findProblemWithFiles } from '../core/check';
import type { Wanted } from '../core/codegen/virtual-module';
import { WildcardError } from '../core/errors';
import type { Exports } from '../core/exports';
import { realPath } from '../core/fs';
import { exportedNames } from '../core/parse/declarations';
import { NodeError, type WildcardSyntax } from '../core/parse/syntax';
import type { Expanded } from '../core/resolution';
import { modulesOf, type Value } from '../core/resolve/members/values';
import type { Analysis, ResolvedImport } from './analysis';
import { createScriptEdits, type TransformInput } from './write';

const isStar = ({ node }: WildcardSyntax): boolean => node.type === 'ExportAllDeclaration';

/** The importer's wildcards that one module speaks for: its own, and for an `export *` the others, which may clash with it. */
export function findSaved(own: WildcardSyntax, { imports, syntaxError }: Analysis): ResolvedImport[] {
  if (syntaxError) return [];
  return imports.filter(({ syntax }) => syntax.specifier === own.specifier || (isStar(own) && isStar(syntax)));
}

/** Whether a file exports another value than a member under the member's key. */
function exportsRival(
  file: string,
  [key, member]: readonly [string, Value],
  importer: string,
  lookup: Exports,
): boolean {
  const theirs = lookup.origins(file, key).filter(({ isType }) => !isType);
  if (theirs.length === 0 || member.kind !== 'module') return theirs.length > 0;
  const ours = lookup.origins(realPath(path.resolve(importer, '..', member.path)), member.importedName);
  return theirs.some(({ id }) => ours.every((origin) => origin.id !== id));
}

/** In place, a member hides its namesake from an ordinary `export *`. From a virtual module, each would hide the other. */
function refuseRivals({ values: [value], wildcard }: Expanded, { scripts, imports }: Analysis): void {
  const { exports: lookup } = wildcard;
  if (value?.kind !== 'object' || !lookup) return;
  for (const { ast, filename, frame } of scripts) {
    const own = exportedNames(ast.program.body, lookup.babel().types);
    for (const node of ast.program.body) {
      if (node.type !== 'ExportAllDeclaration' || node.exportKind === 'type') continue;
      if (imports.some(({ syntax }) => syntax.node === node)) continue;
      const file = lookup.target(node.source.value, filename);
      const rival = file && value.members.find((it) => !own.has(it[0]) && exportsRival(file, it, filename, lookup));
      if (!rival) continue;
      const message = `This and a wildcard both export "${rival[0]}". Say which you mean, with export { ${rival[0]} } from.`;
      throw new WildcardError(`${filename}: ${frame(new NodeError(node, message))}`);
    }
  }
}

/** An outline doesn't show how the importer tests for a key, so only the files are checked. */
function checkOutline(resolved: ResolvedImport & Expanded, { filename }: TransformInput): void {
  const problem = findProblemWithFiles(resolved, resolved.script);
  if (problem) throw new WildcardError(`${filename}: ${problem.message}`);
}

export function checkVirtualModule(
  resolved: ResolvedImport,
  wanted: readonly Wanted[],
  importer: Analysis,
  input: TransformInput,
): asserts resolved is ResolvedImport & Expanded {
  const saved = findSaved(resolved.syntax, importer);
  for (const script of importer.scripts) createScriptEdits(input, importer.config!, script, saved);
  // Only another loader could read the importer, as with MDX.
  if (resolved.status === 'failed') throw new WildcardError(`${input.filename}: ${resolved.error.message}`);
  if (saved.length === 0) checkOutline(resolved, input);
  if (isStar(resolved.syntax) && saved.length > 0) refuseRivals(resolved, importer);
  // The importer reads members by name, as it wouldn't have if it had known that they are lazy.
  const read = wanted.find(({ key }) => key !== undefined);
  if (read && modulesOf([resolved.values[read.binding]!]).some(({ load }) => load === 'lazy')) {
    throw new WildcardError(
      `${input.filename} was cached before package.json set "load". Edit it, or run "babel-wildcard clear-cache".`,
    );
  }
}
