import path from 'node:path';
import { messageOf, WildcardError } from '../errors';
import { Disk, kindOf } from '../disk';
import type { Reason } from '../resolve/files/scan';
import { leavesOf, type Module, pathsOf, type Value } from '../resolve/members/values';
import { ordinaryEntry } from '../resolve/base/bare';
import { type Finding, offerOf, type Survey, surveyAsync } from '../survey';
import { envAdvice } from './env';
import { readScript } from './pass';
import { errorsOf, shown } from './workspace';

const REASONS: Record<Reason, string> = {
  pattern: "doesn't match the pattern",
  extension: 'its extension isn\'t in the pattern or in "exts"',
  exclude: 'left out by "exclude"',
  importer: 'the importer itself',
  declaration: 'a declaration file',
  litter: "a system's or an editor's own file",
  dangling: 'a link to nothing',
  special: 'not a regular file',
  hidden: "hidden or node_modules, and the pattern doesn't name it",
  cycle: 'a link back to a folder above it',
  'no-entry': 'a folder with no entry file; ** looks inside',
  shadowed: 'a file of the same name wins',
  platform: 'for another platform',
};

interface Member {
  readonly key: string | null;
  readonly file: string;
  /** The export that it is, unless that is the default. It is `null` if none fits. */
  readonly export?: string | null;
  readonly type?: true;
}

interface Explanation {
  readonly specifier: string;
  readonly line: number;
  readonly lookedIn: readonly string[];
  /** A file has no key if it clashes with another, or if the form gives none. */
  readonly members: readonly Member[];
  readonly passedOver: readonly { readonly file: string; readonly reason: Reason }[];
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

function takeOf(module: Module | undefined): Pick<Member, 'export' | 'type'> {
  if (!module || (module.take === 'default' && !module.unfit && !module.isType)) return {};
  return { export: module.unfit ? null : module.take, type: module.isType || undefined };
}

/** Under shape=merge, the keys are the names that were asked for. */
function namesOf(finding: Finding): [Module, string][] {
  return finding.site.asks.flatMap(({ want }, at): [Module, string][] => {
    const value = finding.status === 'expanded' ? finding.values[at] : undefined;
    return want.kind === 'member' && value?.kind === 'module' && value.joins ? [[value, want.key]] : [];
  });
}

/** The imports of folders that are left alone, and the file that each one loads instead. */
function foldersOf({ scripts, findings, config }: Survey): { specifier: string; line: number; entry: string }[] {
  return scripts
    .flatMap((script) => script.ast.program.body)
    .flatMap((node) => {
      if (!config || !('source' in node) || !node.source || findings.some(({ site }) => site.node === node)) return [];
      const entry = ordinaryEntry(node.source.value, config.project, new Disk());
      return entry === undefined
        ? []
        : { specifier: node.source.value, line: node.loc?.start.line ?? 1, entry: shown(entry) };
    });
}

function explanationOf(finding: Finding, folder: string): Explanation {
  const { site, wildcard, reads } = finding;
  const show = (file: string): string => shown(path.resolve(folder, file)) + (file.endsWith('/') ? '/' : '');
  const offer = offerOf(finding);
  const keyed = offer ? keysOf(offer) : [];
  const named = namesOf(finding);
  const modules = new Map(
    (offer && !site.dialect ? leavesOf(offer) : []).map((it) => [it.path, it.kind === 'module' ? it : undefined]),
  );
  const hasKey = new Set([...keyed.map(([file]) => file), ...named.map(([module]) => module.path)]);
  const unkeyed = (wildcard?.files() ?? []).filter((file) => !hasKey.has(file));
  return {
    specifier: site.specifier,
    line: site.source.loc?.start.line ?? 1,
    lookedIn: [...new Set(wildcard?.bases ?? reads.probes)].map(shown),
    members: [
      ...keyed.map(([file, key]) => ({ key, file: show(file), ...takeOf(modules.get(file)) })),
      ...named.map(([module, key]) => ({ key, file: show(module.path), ...takeOf(module), export: module.take })),
      ...unkeyed.map((file) => ({ key: null, file: show(file) })),
    ],
    passedOver: (wildcard?.passedOver() ?? []).map((it) => ({ file: show(it.path), reason: it.reason })),
    error: finding.status === 'failed' ? finding.error.message : undefined,
  };
}

function table(title: string, rows: readonly (readonly [string, string])[]): string[] {
  const printable = (text: string): string => (/\p{Cc}/u.test(text) ? JSON.stringify(text) : text);
  const width = rows.reduce((widest, [left]) => Math.max(widest, printable(left).length), 0);
  return rows.length === 0
    ? []
    : [`  ${title}`, ...rows.map(([left, right]) => `    ${printable(left).padEnd(width)}  ${printable(right)}`)];
}

function noteOn({ export: name, type }: Member): string {
  if (name === undefined) return '';
  if (name === null) return '  (no export fits)';
  return name === '*'
    ? type
      ? '  (only types)'
      : '  (the whole module)'
    : `  (${type ? 'the type' : 'export'} ${name})`;
}

function textOf({ specifier, line, lookedIn, members, passedOver }: Explanation, file: string): string {
  return [
    `${file}:${line}  ${specifier}`,
    `  Looked in ${lookedIn.join(', ') || 'no folder'}`,
    ...(members.length === 0
      ? ['  No members']
      : table(
          'Members',
          members.map((it) => [it.key ?? '(no key)', it.file + noteOn(it)]),
        )),
    ...table(
      'Passed over',
      passedOver.map((it) => [it.file, REASONS[it.reason]]),
    ),
  ].join('\n');
}

export async function explain(name: string, json: boolean, env?: string): Promise<number> {
  const file = path.resolve(name);
  const source = kindOf(file) === 'file' ? readScript(file) : undefined;
  if (source === undefined)
    throw new WildcardError(`There is no file at ${file}. Name the file that holds the import.`);
  const found = await surveyAsync({
    source,
    filename: file,
    scene: { host: 'tool', env },
    isWholeFile: true,
    types: 'seen',
    thorough: true,
  });
  const wildcards = found.findings
    .map((finding) => explanationOf(finding, path.dirname(file)))
    .sort((a, b) => a.line - b.line);
  const error = found.syntaxError ? messageOf(found.syntaxError) : undefined;
  const folders = foldersOf(found);
  const advice = await envAdvice(found);
  const texts = [
    ...(wildcards.length > 0 || error
      ? wildcards.map((it) => textOf(it, shown(file)))
      : [`${shown(file)} has no wildcard.`]),
    ...folders.map(
      ({ specifier, line, entry }) =>
        `${shown(file)}:${line}  ${specifier}\n  Not a wildcard, because of ${entry}. For the folder's files, write '${specifier.replace(/\/$/, '')}/*'.`,
    ),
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
  const errors = errorsOf(found);
  for (const message of errors) console.error(`\n${message}`);
  return errors.length > 0 ? 1 : 0;
}
