// Explains one file in full.
import path from 'node:path';
import { checkWildcard } from '../../core/check';
import type { Config } from '../../core/config';
import { messageOf, WildcardError } from '../../core/errors';
import { Disk, statKind } from '../../core/fs';
import { listOf } from '../../core/guards';
import { NodeError } from '../../core/parse/syntax';
import { ordinaryEntry } from '../../core/resolve/base/bare';
import type { Reason } from '../../core/resolve/files/scan';
import { REASONS } from '../../core/advice';
import { leavesOf, type Module, pathsOf, type Value } from '../../core/resolve/members/values';
import { printable } from '../../project/commands';
import { describeChange, describeQuestions } from '../../project/lists/messages';
import { hasComment, syncLists, type SyncResult } from '../../project/lists';
import { findProjectRoot } from '../../project/root';
import { readScript } from '../../project/sources';
import { describeLists, type ListReport, type Standing } from './list';
import { listErrors, shown } from '../../project/workspace';
import { type Analysis, listMembers, type ResolvedImport, Service } from '../../service';
import { envAdvice } from '../env';
import { listTakenByVersion7 } from './old-versions';

interface ExplainedMember {
  readonly key: string | null;
  readonly file: string;
  /** The export that it is, unless that is the default. It is `null` if none fits. */
  readonly export?: string | null;
  readonly type?: true;
  /** Only a plain pattern's members have one. */
  readonly standing?: Standing;
}

interface PassedOverFile {
  readonly file: string;
  readonly reason: Reason;
  readonly takenByVersion7?: true;
}

export interface Explanation {
  readonly specifier: string;
  readonly line: number;
  /** It is a `@wildcard` comment. */
  readonly synced?: true;
  readonly lookedIn: readonly string[];
  /** A file has no key if it clashes with another, or if the form gives none. */
  readonly members: readonly ExplainedMember[];
  readonly passedOver: readonly PassedOverFile[];
  /** It is set for a comment with a plain pattern. */
  readonly list?: Omit<ListReport, 'standings'>;
  readonly error?: string;
}

/** Each file's key, with a dot between levels. */
function keysOf(value: Value, above?: string): [file: string, key: string][] {
  if (value.kind === 'context') return value.entries.map(({ module, key }) => [module.path, key]);
  if (value.kind !== 'object' || (value.plain && above !== undefined))
    return above === undefined ? [] : pathsOf(value).map((file) => [file, above]);
  const below = [...value.members, ...(value.types ?? [])].flatMap(([key, member]) =>
    keysOf(member, above === undefined ? key : `${above}.${key}`),
  );
  return [...(value.entry ? keysOf(value.entry, above) : []), ...below];
}

function describeExport(module: Module | undefined): Pick<ExplainedMember, 'export' | 'type'> {
  if (!module || (module.importedName === 'default' && !module.missingExport && !module.isType)) return {};
  return { export: module.missingExport ? null : module.importedName, type: module.isType || undefined };
}

/** Under shape=merge, the keys are the names that were asked for. */
function namesOf(resolved: ResolvedImport): [Module, string][] {
  return resolved.syntax.bindings.flatMap(({ selection }, at): [Module, string][] => {
    const value = resolved.status === 'expanded' ? resolved.values[at] : undefined;
    return selection.kind === 'member' && value?.kind === 'module' && value.joins ? [[value, selection.key]] : [];
  });
}

/** The imports of folders that are left alone, and the file that each one loads instead. */
function foldersOf({ scripts, imports, config }: Analysis): { specifier: string; line: number; entry: string }[] {
  return scripts
    .flatMap((script) => script.ast.program.body)
    .flatMap((node) => {
      if (!config || !('source' in node) || !node.source || imports.some(({ syntax }) => syntax.node === node))
        return [];
      const entry = ordinaryEntry(node.source.value, config.context, new Disk());
      return entry === undefined
        ? []
        : { specifier: node.source.value, line: node.loc?.start.line ?? 1, entry: shown(entry) };
    });
}

/** The same analysis, with each wildcard at which a build would stop marked as failed. */
export function withBuildErrors(analysis: Analysis): Analysis {
  const imports = analysis.imports.map((resolved): ResolvedImport => {
    try {
      if (resolved.status === 'expanded' && !analysis.syntaxError) checkWildcard(resolved, resolved.script);
      return resolved;
    } catch (error) {
      if (!(error instanceof NodeError)) throw error;
      return { ...resolved, status: 'failed', error };
    }
  });
  return { ...analysis, imports };
}

/** A synced list has no `config`, as version 7 had no such thing. */
function explanationOf(resolved: ResolvedImport, folder: string, config?: Config): Explanation {
  const takenBefore = new Set(config && listTakenByVersion7(resolved, config).map(shown));
  const { syntax, wildcard, dependencies } = resolved;
  const show = (file: string): string => shown(path.resolve(folder, file)) + (file.endsWith('/') ? '/' : '');
  const listed = listMembers(resolved);
  const keyed = listed ? keysOf(listed) : [];
  const named = namesOf(resolved);
  const modules = new Map(
    (listed && !syntax.dialect ? leavesOf(listed) : []).map((leaf) => [
      leaf.path,
      leaf.kind === 'module' ? leaf : undefined,
    ]),
  );
  const hasKey = new Set([...keyed.map(([file]) => file), ...named.map(([module]) => module.path)]);
  const unkeyed = (wildcard?.files() ?? []).filter((file) => !hasKey.has(file));
  return {
    specifier: syntax.specifier,
    line: syntax.source.loc?.start.line ?? 1,
    lookedIn: [...new Set(wildcard?.bases ?? dependencies.existence)].map(shown),
    members: [
      ...keyed.map(([file, key]) => ({ key, file: show(file), ...describeExport(modules.get(file)) })),
      ...named.map(([module, key]) => ({
        key,
        file: show(module.path),
        ...describeExport(module),
        export: module.importedName,
      })),
      ...unkeyed.map((file) => ({ key: null, file: show(file) })),
    ],
    passedOver: (wildcard?.passedOver() ?? []).map((other) => ({
      file: show(other.path),
      reason: other.reason,
      takenByVersion7: takenBefore.has(show(other.path)) || undefined,
    })),
    error: resolved.status === 'failed' ? resolved.error.message : undefined,
  };
}

/** A plain pattern gives no keys, since its entries name the members. */
function withList(explanation: Explanation, { standings, ...list }: ListReport, folder: string): Explanation {
  const members = [...standings].map(([file, standing]) => ({
    key: null,
    file: shown(path.resolve(folder, file)),
    standing,
  }));
  return { ...explanation, members, list };
}

function explainComments({ file, imports, input }: SyncResult): Explanation[] {
  const [folder, reports] = [path.dirname(file), input ? describeLists(input) : []];
  return imports.map((resolved, at) => {
    const explanation: Explanation = { ...explanationOf(resolved, folder), synced: true };
    return reports[at] ? withList(explanation, reports[at], folder) : explanation;
  });
}

/** A file's inline wildcards and its `@wildcard` comments, in order. */
export function explainWildcards(
  file: string,
  { imports, config }: Analysis,
  result: SyncResult | undefined,
): Explanation[] {
  return [
    ...imports.map((resolved) => explanationOf(resolved, path.dirname(file), config)),
    ...(result ? explainComments(result) : []),
  ].sort((a, b) => a.line - b.line);
}

function table(title: string, rows: readonly (readonly [string, string])[]): string[] {
  const width = rows.reduce((widest, [left]) => Math.max(widest, printable(left).length), 0);
  return rows.length === 0
    ? []
    : [`  ${title}`, ...rows.map(([left, right]) => `    ${printable(left).padEnd(width)}  ${printable(right)}`)];
}

function noteOn({ export: name, type }: ExplainedMember): string {
  if (name === undefined) return '';
  if (name === null) return '  (no export fits)';
  if (name === '*') return type ? '  (only types)' : '  (the whole module)';
  return `  (${type ? 'the type' : 'export'} ${name})`;
}

export const formatHeading = ({ specifier, line, synced }: Explanation, file: string): string =>
  `${file}:${line}  ${specifier}${synced ? '  (a synced list)' : ''}`;

function formatTemplate({ template = [], why, entries, others }: NonNullable<Explanation['list']>): string[] {
  if (why !== undefined) return [`  The list is only checked, as ${why}.`];
  const fit = `${entries - others.length} of ${entries} ${entries === 1 ? 'entry' : 'entries'}`;
  return [
    `  Template, which fits ${fit}`,
    ...template.flatMap((text) => text.split(/\r\n?|\n/)).map((line) => `    ${line}`),
    ...(others.length > 0 ? [`  Written in another way: ${others.join(', ')}`] : []),
  ];
}

function textOf(explanation: Explanation, file: string): string {
  const { lookedIn, members, passedOver, list } = explanation;
  return [
    formatHeading(explanation, file),
    `  Looked in ${lookedIn.join(', ') || 'no folder'}`,
    ...(list ? formatTemplate(list) : []),
    ...(members.length === 0
      ? ['  No members']
      : table(
          'Members',
          members.map((member) => [member.standing ?? member.key ?? '(no key)', member.file + noteOn(member)]),
        )),
    ...table(
      'Passed over',
      passedOver.map((other) => [
        other.file,
        REASONS[other.reason] + (other.takenByVersion7 ? '. Version 7 took it' : ''),
      ]),
    ),
  ].join('\n');
}

export async function explainFile(name: string, json: boolean, env?: string): Promise<number> {
  const file = path.resolve(name);
  const source = statKind(file) === 'file' ? readScript(file) : undefined;
  if (source === undefined)
    throw new WildcardError(`There is no file at ${file}. Name the file that holds the import, or a folder.`);
  const input = { source, filename: file, hostContext: { host: 'tool', env } };
  const analysis = await new Service().analyzeAsync({ ...input, isWholeFile: true, types: 'seen', thorough: true });
  const found = withBuildErrors(analysis);
  const root = findProjectRoot(path.dirname(file), 'package');
  const [result] = hasComment(file) && !found.syntaxError ? await syncLists(root, [file], { writes: false, env }) : [];
  const wildcards = explainWildcards(file, found, result);
  const error = found.syntaxError ? messageOf(found.syntaxError) : undefined;
  // In a synced list, an import of a folder is plainly meant for its index.
  const folders = wildcards.some(({ list }) => list) ? [] : foldersOf(found);
  const advice = await envAdvice([{ analysis: found }]);
  const texts = [
    ...(wildcards.length > 0 || error
      ? wildcards.map((wildcard) => textOf(wildcard, shown(file)))
      : [`${shown(file)} has no wildcard.`]),
    ...folders.map(
      ({ specifier, line, entry }) =>
        `${shown(file)}:${line}  ${specifier}\n  Not a wildcard, because of ${entry}. For the folder's files, write '${specifier.replace(/\/$/, '')}/*'.`,
    ),
    ...(result?.change ? [describeChange(result.file, result.change, false)] : []),
    ...listOf(describeQuestions(result?.questions)),
    ...(result?.warnings ?? []),
    ...(advice ? [advice] : []),
  ];
  const report = {
    file: shown(file),
    wildcards,
    folders: folders.length > 0 ? folders : undefined,
    note: advice,
    error,
  };
  if (json || texts.length > 0) console.log(json ? JSON.stringify(report, null, 2) : texts.join('\n\n'));
  const errors = [...listErrors(found), ...(result?.error ? [`${shown(file)}: ${result.error}`] : [])];
  for (const message of errors) console.error(`\n${message}`);
  return errors.length > 0 ? 1 : 0;
}
