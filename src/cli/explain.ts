import path from 'node:path';
import { messageOf, WildcardError } from '../errors';
import { readSource } from '../disk/io';
import { kindOf } from '../disk';
import type { Reason } from '../resolve/files/scan';
import { pathsOf, type Value } from '../resolve/members/values';
import { type Finding, offerOf, surveyAsync } from '../survey';
import { toolOptions } from '../project/search';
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

interface Explanation {
  readonly specifier: string;
  readonly line: number;
  readonly lookedIn: readonly string[];
  /** A file has no key if it clashes with another, or if the form gives none. */
  readonly members: readonly { readonly key: string | null; readonly file: string }[];
  readonly passedOver: readonly { readonly file: string; readonly reason: Reason }[];
  readonly error?: string;
}

/** Each file's key, with a dot between levels. */
function keysOf(value: Value, above?: string): [file: string, key: string][] {
  if (value.kind === 'context') return value.entries.map(({ module, key }) => [module.path, key]);
  if (value.kind !== 'object' || (value.plain && above !== undefined))
    return above === undefined ? [] : pathsOf(value).map((file) => [file, above]);
  const below = value.members.flatMap(([key, member]) => keysOf(member, above === undefined ? key : `${above}.${key}`));
  return [...(value.entry ? keysOf(value.entry, above) : []), ...below];
}

function explanationOf(finding: Finding, folder: string): Explanation {
  const { site, wildcard, reads } = finding;
  const show = (file: string): string => shown(path.resolve(folder, file)) + (file.endsWith('/') ? '/' : '');
  const offer = offerOf(finding);
  const keyed = offer ? keysOf(offer) : [];
  const hasKey = new Set(keyed.map(([file]) => file));
  const unkeyed = (wildcard?.files() ?? []).filter((file) => !hasKey.has(file));
  return {
    specifier: site.specifier,
    line: site.source.loc?.start.line ?? 1,
    lookedIn: [...new Set(wildcard?.bases ?? reads.probes)].map(shown),
    members: [
      ...keyed.map(([file, key]) => ({ key, file: show(file) })),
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

function textOf({ specifier, line, lookedIn, members, passedOver }: Explanation, file: string): string {
  return [
    `${file}:${line}  ${specifier}`,
    `  Looked in ${lookedIn.join(', ') || 'no folder'}`,
    ...(members.length === 0
      ? ['  No members']
      : table(
          'Members',
          members.map((it) => [it.key ?? '(no key)', it.file]),
        )),
    ...table(
      'Passed over',
      passedOver.map((it) => [it.file, REASONS[it.reason]]),
    ),
  ].join('\n');
}

export async function explain(name: string, json: boolean): Promise<number> {
  const file = path.resolve(name);
  const source = kindOf(file) === 'file' ? readSource(file) : undefined;
  if (source === undefined)
    throw new WildcardError(`There is no file at ${file}. Name the file that holds the import.`);
  const found = await surveyAsync({
    source,
    options: toolOptions(file),
    isWholeFile: true,
    withTypes: true,
    thorough: true,
  });
  const wildcards = found.findings
    .map((finding) => explanationOf(finding, path.dirname(file)))
    .sort((a, b) => a.line - b.line);
  const error = found.syntaxError ? messageOf(found.syntaxError) : undefined;
  if (json) console.log(JSON.stringify({ file: shown(file), wildcards, error }, null, 2));
  else if (wildcards.length > 0) console.log(wildcards.map((it) => textOf(it, shown(file))).join('\n\n'));
  else if (!error) console.log(`${shown(file)} has no wildcard.`);
  const errors = errorsOf(found);
  for (const message of errors) console.error(`\n${message}`);
  return errors.length > 0 ? 1 : 0;
}
