// What on disk may stop a wildcard's build. These facts go into its digest, so a cached importer is checked again
// when they change. `index.ts` weighs them against the importer's uses.
import path from 'node:path';
import { isScriptFile, nfc, splitName } from '../fs';
import { isString } from '../guards';
import { formatList, quoted } from '../messages';
import type { Match, PassedOver } from '../resolve/files/scan';
import { findTestSuffix, isTestSuffix, listTestKinds } from '../resolve/files/unmeant';
import { parseGlob } from '../resolve/glob/parse';
import { asList, splitSpecifier, splitTyped, without } from '../resolve/glob/specifier';
import { adviseOnMissingSlash, extsMayMend } from '../advice';
import { listValueExports } from '../resolve/members/choose-export';
import { displayPath } from '../resolve/members/tree';
import { type Module, modulesOf, pathsOf, type Value } from '../resolve/members/values';
import type { Scanned } from '../resolve/wildcard';
import { findIgnored } from './ignored';

export interface Findings {
  /** The specifier surely doesn't say what was meant. */
  readonly slip?: string;
  /** Nothing matches, though the folder isn't merely waiting for its first file. */
  readonly empty?: string;
  /** A file that is named like a test may be none. */
  readonly doubt?: string;
  /** Of the selected files, by their paths from the importer: those that git ignores, among others that it doesn't. */
  readonly ignored?: readonly string[];
  /** Likewise, those that load by `import()` and export `then`. */
  readonly thenables?: readonly string[];
}

const nameOf = ({ relativePath }: PassedOver): string => path.posix.basename(relativePath);

/** A comma outside braces and a space inside them are plain text, which is a slip unless a file's name has it. */
function findListSlip({ specifier, index, query }: Scanned): string | undefined {
  if (!specifier.includes(',')) return undefined;
  const { matches, passedOver } = index.scan;
  const isInNoName = (text: string): boolean =>
    ![...matches, ...passedOver].some((file) => nfc(file.relativePath).includes(text));
  const exclusions = query.settings.exclude?.filter(isString) ?? [];

  for (const glob of exclusions) {
    const hasPlainComma = parseGlob(glob).some((token) => token.kind === 'text' && token.text.includes(','));
    if (hasPlainComma && isInNoName(','))
      return `exclude=${glob} leaves nothing out, as its comma is plain text. For a list, write exclude={${glob.replace(/, +/g, ',')}}.`;
  }
  for (const glob of [index.bases[0]!.pattern, ...exclusions]) {
    const starts = parseGlob(glob).flatMap((token) =>
      token.kind === 'group' && token.operator === '{' ? token.options.map(([first]) => first) : [],
    );
    if (starts.some((first) => first?.kind === 'text' && first.text.startsWith(' ') && isInNoName(first.text)))
      return `An alternative of ${glob} matches nothing, as it starts with a space. Write ${glob.replace(/([{,]) +/g, '$1')}.`;
  }
  return undefined;
}

/** `'./ui*'` for `'./ui/*'`, or `(a|b)` for `{a,b}`. */
function findPatternSlip({ specifier, index }: Scanned): string | undefined {
  if (index.scan.matches.length > 0) return undefined;
  const slash = adviseOnMissingSlash(index.bases, specifier);
  if (slash !== undefined) return `"${specifier}" matches nothing. ${slash}`;
  const [list, items] = /(?<![?*+@!\\])\(([^()|]*(?:\|[^()|]*)+)\)/.exec(index.bases[0]!.pattern) ?? [];
  if (items === undefined) return undefined;
  return `"${specifier}" matches nothing, as ${list} is plain text. For a list, write {${items.replaceAll('|', ',')}}.`;
}

export const findSlip = (scanned: Scanned): string | undefined => findListSlip(scanned) ?? findPatternSlip(scanned);

/** The specifier with another last segment. In `'./dir'` and `'./dir/**'`, that is a `*` which isn't written. */
function withLastSegment({ specifier, isBare }: Scanned, change: (last: string) => string): string {
  const { path: typed, query } = splitSpecifier(specifier);
  const segments = splitTyped(typed.replace(/\/$/, ''));
  const last = isBare || segments.at(-1) === '**' ? '*' : segments.pop()!;
  return [...segments, change(last)].join('/') + (query && `?${query}`);
}

function describeOnlyTests(scanned: Scanned, tests: readonly PassedOver[]): string {
  const kinds = [...new Set(tests.flatMap((file) => listTestKinds(file.relativePath)))];
  const suffixes = kinds.filter(isTestSuffix);
  /** `a*.js` becomes `a*.test.js`. */
  function withSuffix(last: string): string {
    const [, start = '*', extension = ''] = /^(.*?\*)(\..+)?$/.exec(last) ?? [];
    return `${start}.${asList(suffixes)}${extension}`;
  }
  const wanted = withLastSegment(scanned, (last) => (suffixes.length > 0 ? withSuffix(last) : `${kinds[0]}/${last}`));
  return (
    `"${scanned.specifier}" matches only tests, stories or mocks, which are left out unless the pattern names them: ` +
    `${formatList(tests.map((file) => file.relativePath))}. To import them, write '${wanted}'.`
  );
}

function describeOtherExtensions(scanned: Scanned, missed: readonly PassedOver[]): string {
  const start = `"${scanned.specifier}" matches nothing, as it passed over files with`;
  const exts = [...new Set(missed.map((file) => splitName(nameOf(file)).ext))].filter(Boolean);
  if (exts.length === 0) return `${start} no extension. For those, add "" to the "exts" option.`;
  const hasOwnExtension = !missed.some(extsMayMend);
  const stemOf = (last: string): string => (hasOwnExtension ? last.replace(/\.?(\b\w+|\{[\w,]+\})$/, '') : last);
  const wanted = withLastSegment(scanned, (last) => `${stemOf(last)}.${asList(exts)}`);
  return (
    `${start} the extension ${quoted(exts)}. ` +
    `For those, write '${wanted}'${hasOwnExtension ? '' : ', or add to the "exts" option'}. ` +
    `If it may be empty, add exclude=*.${asList(exts)} to its query.`
  );
}

/** What keeps a folder in git until it has its first file. */
const PLACEHOLDER = /^(readme|(un)?licen[cs]e|copying)\b/i;

function findEmpty(scanned: Scanned): string | undefined {
  const { matches, passedOver } = scanned.index.scan;
  if (matches.length > 0 || passedOver.some(({ reason }) => reason === 'platform')) return undefined;
  const tests = passedOver.filter(({ reason }) => reason === 'test');
  if (tests.length > 0) return describeOnlyTests(scanned, tests);
  const missed = passedOver.filter((file) => file.reason === 'extension' && !PLACEHOLDER.test(nameOf(file)));
  if (missed.length > 0) return describeOtherExtensions(scanned, missed);
  if (!scanned.isBare) return undefined;
  return (
    `The folder "${scanned.specifier}" has no index file, and no other file to import. ` +
    `Add one, or if it may be empty, write '${withLastSegment(scanned, (last) => last)}'.`
  );
}

/** config.test.js may be the config for tests, if it stands beside config.production.js and exports as a member does. */
export function findDoubt(scanned: Scanned): string | undefined {
  const { scan, lookup } = scanned.index;
  const tests = scan.passedOver.flatMap(({ reason, match }) =>
    reason === 'test' && match && /\.(test|cy)\.\w+$/.test(match.relativePath) ? match : [],
  );
  if (tests.length === 0) return undefined;
  /** `d/config`, for d/config.production.js. */
  const familyOf = ({ relativePath }: Match): string | undefined => /^(.*[^/])\.[^./]+\.\w+$/.exec(relativePath)?.[1];
  const plain = scan.matches.filter((match) => findTestSuffix(match.relativePath) === undefined);
  const siblings = new Map(plain.map((match) => [familyOf(match), match]));
  function exportsAsMember(match: Match): boolean {
    const file = match.entry.real;
    const sibling = siblings.get(familyOf(match))?.entry.real;
    if (sibling === undefined || !isScriptFile(file) || !lookup.source(file).mentions('export')) return false;
    const isAlike = (name: string): boolean => name === 'default' || lookup.names(sibling).has(name);
    return lookup.summary(file).format === 'commonjs' || listValueExports(file, lookup).some(isAlike);
  }

  const test = tests.find(exportsAsMember);
  if (!test) return undefined;
  const taking = withLastSegment(scanned, (last) => `{${last},${splitName(test.entry.name).stem}}`);
  return (
    `${displayPath(test)} is named like a test, but it stands beside ${siblings.get(familyOf(test))!.entry.name}, and has a default export or one of the same name. ` +
    `To import it, write '${taking}'. To leave it out, write '${without(scanned.specifier, [test.relativePath])}'.`
  );
}

/** `import()` takes anything with a `then` for a promise, and waits for it to call back. */
function findThenables(
  { index: { lookup }, importer, form, readsExports }: Scanned,
  values: readonly Value[],
): string[] {
  function exportsThen(module: Module): boolean {
    const file = path.resolve(importer, '..', module.path);
    const mayExport = isScriptFile(file) && lookup.source(file).likelyExports()?.includes('then') !== false;
    return mayExport && lookup.origins(file, 'then').some((origin) => !origin.isType);
  }
  const isPromised = ({ load }: Module): boolean => readsExports && (form === 'import()' || load === 'async');
  return modulesOf(values)
    .filter((module) => isPromised(module) && exportsThen(module))
    .map((module) => module.path);
}

/** `takesAll` is false where only names are imported. Those are checked one by one as they are selected. */
export function inspect(scanned: Scanned, values: readonly Value[], takesAll: boolean): Findings {
  // A name may stand for a subfolder, whose files then load without being named.
  const unnamed = values.filter((value) => value.kind !== 'module' && value.kind !== 'string');
  const ignored = unnamed.length > 0 ? findIgnored(scanned) : new Set<string>();
  return {
    slip: findSlip(scanned),
    empty: takesAll ? findEmpty(scanned) : undefined,
    doubt: unnamed.length > 0 ? findDoubt(scanned) : undefined,
    ignored: ignored.size > 0 ? unnamed.flatMap(pathsOf).filter((file) => ignored.has(file)) : [],
    thenables: findThenables(scanned, values),
  };
}
