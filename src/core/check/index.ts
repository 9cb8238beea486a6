// Checks a wildcard against its importer. What is surely wrong stops the build, and what may be right is a warning.
import type { NodePath } from '@babel/traverse';
import { WildcardError } from '../errors';
import type { Parsed } from '../parse';
import { exportedNames } from '../parse/declarations';
import { type ImportBinding, NodeError } from '../parse/syntax';
import { follower, plainReads } from '../parse/uses';
import { modulesOf, type Value } from '../resolve/members/values';
import type { Wildcard } from '../resolve/wildcard';
import { findUnnamedIgnored, findWrongFile, type Reach } from './files';
import { inspect } from './findings';
import { listMissingKeys } from './missing-keys';
import { findMistake } from './mistakes';
import type { Checked, Problem } from './problem';
import { destructure, findUses, hasUnseenUses } from './reads';
import { findJumpedKeys, listWarnings } from './warnings';

/** Finding the uses of a name takes a crawl of the scope, which a plain import by name is spared. */
const MAY_MISUSE_MEMBER = /\.\s*default\b|\[\s*['"`]default|[{,]\s*default\s*:|\blazy\s*\(/;

/** The members that `export *` passes on. The module's own exports shadow them. */
function listStarred({ wildcard }: Checked, value: Value, file: Parsed): Value[] {
  if (value.kind !== 'object') return [value];
  const own = exportedNames(file.ast.program.body, wildcard.exports!.babel().types);
  return [{ ...value, members: value.members.filter(([key]) => key !== 'default' && !own.has(key)), types: undefined }];
}

function* checkBinding(
  checked: Checked,
  binding: ImportBinding,
  value: Value,
  file: Parsed,
): Generator<Problem | undefined> {
  const { syntax, wildcard } = checked;
  const isPlainMember = value.kind === 'module' && file.code !== '' && !MAY_MISUSE_MEMBER.test(file.code);
  const uses: NodePath[] | undefined = isPlainMember ? undefined : findUses(checked, binding, file);
  const reads = uses?.map(follower(value)) ?? [];
  const keyReads = reads.flatMap(destructure);

  const isSeen = uses !== undefined && !hasUnseenUses(checked, wildcard.scanned!.importer);
  const whole = syntax.node.type === 'ExportAllDeclaration' ? listStarred(checked, value, file) : [value];
  const reach: Reach = {
    value,
    used: isSeen && value.kind !== 'module' ? [...new Set(keyReads.flatMap(({ at }) => at ?? []))] : whole,
    isStatic: () => isSeen && syntax.form === 'import' && uses.length > 0 && plainReads(uses, value).every(Boolean),
  };

  if (value.kind === 'object' || value.kind === 'pool') yield* listMissingKeys(checked, keyReads);
  yield uses && findMistake(checked, binding, value, reads);
  const wrongFile = findWrongFile(checked, reach);
  if (wrongFile !== undefined) yield { node: syntax.source, message: wrongFile };
  if (syntax.node.type !== 'ExportAllDeclaration') yield findJumpedKeys(syntax, reach.used);
}

function* listProblems(checked: Checked, file: Parsed): Generator<Problem | undefined> {
  const { syntax, values, findings, wildcard } = checked;
  // A dialect keeps its own tool's rules.
  if (!wildcard.scanned) return;
  const message = findings.slip ?? findings.empty;
  if (message !== undefined) yield { node: syntax.source, message };
  for (const [at, binding] of syntax.bindings.entries())
    if (!binding.isType) yield* checkBinding(checked, binding, values[at]!, file);
}

/** The first error that points at the specifier, and so is about the files and not about a line of the importer. */
export function findProblemWithFiles(checked: Checked, file: Parsed): Problem | undefined {
  return [...listProblems(checked, file)].find((it) => it?.node === checked.syntax.source && !it.mayBeRight);
}

/** Throws the first error. Without `warn`, it doesn't look for what only deserves a warning. */
export function checkWildcard(checked: Checked, file: Parsed, warn?: (message: string, line: number) => void): void {
  const warnings: Problem[] = [];
  for (const problem of listProblems(checked, file)) {
    if (problem?.mayBeRight) warnings.push(problem);
    else if (problem) throw new NodeError(problem.node, problem.message);
  }
  if (!warn) return;
  for (const message of listWarnings(checked)) warnings.push({ node: checked.syntax.source, message });
  for (const { node, message } of warnings) warn(message, node.loc?.start.line ?? 1);
}

/** For a pattern that stands in no script. `loaded` has the files that it loads, by their paths from the importer. */
export function checkPattern(wildcard: Wildcard, specifier: string, loaded: readonly string[]): void {
  const scanned = { ...wildcard.scanned!, specifier };
  const paths = new Set(loaded);
  const modules = modulesOf([wildcard.select({ kind: 'effects' })]).filter(({ path }) => paths.has(path));
  const value: Value = { kind: 'effects', modules };
  const findings = inspect(scanned, [value], true);
  const reach = { value, used: [value], isStatic: () => false };
  const message = findings.slip ?? findings.empty ?? findUnnamedIgnored(scanned, findings, reach);
  if (message !== undefined) throw new WildcardError(message);
}
