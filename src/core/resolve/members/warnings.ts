// Warnings about a wildcard's files.
import path from 'node:path';
import type { FileContext } from '../../config';
import type { Exports } from '../../exports';
import { type EarlyBarrelRead, findEarlyBarrelReads } from '../../exports/barrels';
import { nfc, realPath, relativePath, splitName, TEST } from '../../fs';
import { isString } from '../../guards';
import { formatList, quoted } from '../../messages';
import { optionWithValue, type Settings } from '../../options';
import type { Base } from '../base/locate';
import type { Scan } from '../files/scan';
import { parseGlob } from '../glob/parse';
import { adviseOnMissingSlash, extsMayMend } from './absent';
import { eagerModulesOf, type Module, type Value } from './values';

export function emptyWarning(
  specifier: string,
  { matches, passedOver }: Scan,
  bases: readonly Base[],
): string | undefined {
  if (matches.length > 0) return undefined;
  const slash = adviseOnMissingSlash(bases, specifier);
  if (slash !== undefined) return `"${specifier}" matches nothing. ${slash}`;
  const missed = passedOver.filter((file) => file.reason === 'extension');
  const exts = [...new Set(missed.map((file) => splitName(file.relativePath.split('/').at(-1)!).ext))];
  const list = /(?<![?*+@!\\])\(([^()|]*(?:\|[^()|]*)+)\)/.exec(specifier);
  if (list)
    return `"${specifier}" matches nothing, as ${list[0]} is plain text. For a list, write {${list[1]!.replaceAll('|', ',')}}.`;
  if (exts.length === 0) return undefined;
  return (
    `"${specifier}" matches nothing, as it passed over files with the extension ${quoted(exts)}. ` +
    `End the pattern with the extension${missed.some(extsMayMend) ? ', or add it to "exts"' : ''}.`
  );
}

/** `rest` is the part of the query that goes to the host, and `settings` is ours. */
export function bareValueWarning(specifier: string, rest: string, settings: Settings): string | undefined {
  for (const word of rest.split('&')) {
    const name = optionWithValue(word);
    if (name && !settings[name])
      return `In "${specifier}", "${word}" is no option, and so goes to the host. Did you mean ${name}=${word}?`;
  }
  return undefined;
}

/** A comma outside braces and a space inside them are plain text, which is a slip unless a file's name has it. */
export function listWarning(
  specifier: string,
  pattern: string,
  { exclude = [] }: Settings,
  scan: Scan,
): string | undefined {
  const isInNoName = (text: string): boolean =>
    ![...scan.matches, ...scan.passedOver].some((file) => nfc(file.relativePath).includes(text));
  for (const glob of [pattern, ...exclude.filter(isString)].filter((text) => text.includes(','))) {
    const tokens = parseGlob(glob);
    if (
      glob !== pattern &&
      tokens.some((token) => token.kind === 'text' && token.text.includes(',')) &&
      isInNoName(',')
    )
      return `In "${specifier}", exclude=${glob} leaves nothing out, as its comma is plain text. For a list, write exclude={${glob.replace(/, +/g, ',')}}.`;
    const starts = tokens.flatMap((token) =>
      token.kind === 'group' && token.operator === '{' ? token.options.map(([first]) => first) : [],
    );
    if (starts.some((first) => first?.kind === 'text' && first.text.startsWith(' ') && isInNoName(first.text)))
      return `In "${specifier}", an alternative of ${glob} matches nothing, as it starts with a space. Drop the space.`;
  }
  return undefined;
}

/** `bareImport` is the pattern to import for its effects alone, where nothing uses what was imported. */
export function missingExportWarning(
  specifier: string,
  modules: readonly Module[],
  bareImport?: string,
): string | undefined {
  const files = [...new Set(modules.filter((module) => module.missingExport).map((module) => module.path))];
  if (files.length === 0) return undefined;
  const [has, its] = files.length === 1 ? ['has', 'its'] : ['have', 'their'];
  return (
    `In "${specifier}", ${formatList(files, 10)} ${has} no default export, and no one export under ${its} own name. ` +
    (bareImport === undefined
      ? 'Use import=* for whole modules, shape=merge for their names, or "exclude".'
      : `Nothing uses the import, so to run the files, write: import '${bareImport}'.`)
  );
}

export function unparsedWarning(specifier: string, modules: readonly Module[]): string | undefined {
  const files = [...new Set(modules.flatMap(({ path: file, unparsed }) => (unparsed ? `${file}: ${unparsed}` : [])))];
  if (files.length === 0) return undefined;
  return (
    `In "${specifier}", what to import is a guess where a file doesn't parse. ${formatList(files).replace(/\.$/, '')}. ` +
    'Mend the file, name its export with the "import" option, or import it by hand.'
  );
}

export function describeEarlyRead({ reader, name, exporter }: EarlyBarrelRead, barrel: string): string {
  const shown = (file: string): string => relativePath(path.dirname(barrel), file);
  return (
    `${shown(reader)} reads "${name}" from this barrel while it loads, but ${shown(exporter)} hasn't loaded by then. ` +
    `Import "${name}" from ${shown(exporter)} there, or read it inside a function.`
  );
}

/** For a wildcard that is re-exported. `names` has the name that each value is exported as, or none for `export *`. */
export function earlyReadWarnings(
  values: readonly Value[],
  names: readonly (string | undefined)[],
  importer: string,
  lookup: Exports,
): string[] {
  const barrel = realPath(importer);
  const modules = eagerModulesOf({ kind: 'array', items: values });
  const files = new Map(modules.map((module) => [module.path, realPath(path.resolve(importer, '..', module.path))]));
  const gives = (member: string, name: string): boolean =>
    values.some((value, at) => {
      if (names[at] === undefined && value.kind === 'pool')
        return name !== 'default' && lookup.origins(member, name).some((origin) => !origin.isType);
      const given = names[at] === undefined && value.kind === 'object' ? value.members : [[names[at], value] as const];
      // An object is only built once all its files have loaded.
      return given.some(
        ([key, item]) =>
          key === name && files.get((item.kind === 'module' ? item : modules.at(-1))?.path ?? '') === member,
      );
    });
  return findEarlyBarrelReads(barrel, [...new Set(files.values())], gives, lookup).map((read) =>
    describeEarlyRead(read, barrel),
  );
}

/** By hand, `./a` would load a.web.js where the host's extensions say so. */
export function suffixWarning(
  specifier: string,
  modules: readonly Module[],
  { matches }: Scan,
  { host, settings, hostSettings }: FileContext,
): string | undefined {
  const platforms = settings.platforms ?? host.platforms ?? [];
  const suffixes = hostSettings.suffixes?.filter((suffix) => !platforms.includes(suffix)) ?? [];
  if (suffixes.length === 0) return undefined;
  const used = new Set(modules.map((module) => splitName(module.below).stem));
  const suffixOf = (file: string): string => splitName(splitName(file).stem).ext;
  const files = matches
    .map((match) => match.relativePath)
    .filter((file) => suffixes.includes(suffixOf(file)) && used.has(splitName(splitName(file).stem).stem));
  if (files.length === 0) return undefined;
  return (
    `In "${specifier}", each of ${formatList(files)} is a member beside its plain namesake, which to ${host.name} it replaces. ` +
    `To make them one, set the "platforms" option to [${quoted([...new Set([...platforms, ...files.map(suffixOf)])])}].`
  );
}

export function testsWarning(specifier: string, { matches }: Scan): string | undefined {
  const tests = matches.map((match) => match.relativePath).filter((file) => TEST.test(file));
  if (tests.length === 0 || tests.length === matches.length) return undefined;
  const globs = new Set(tests.map((file) => `exclude=${TEST.exec(file)![1] ?? `*.${TEST.exec(file)![2]}`}`));
  return `"${specifier}" takes in test or story files: ${formatList(tests)}. Leave them out with ${[...globs].join('&')} in its query, or with the "exclude" option.`;
}

/** `import()` takes anything with a `then` for a promise, and waits for it to call back. */
export function thenWarning(
  specifier: string,
  modules: readonly Module[],
  importer: string,
  lookup: Exports,
): string | undefined {
  const hasThen = ({ path: file }: Module): boolean =>
    lookup.origins(path.resolve(importer, '..', file), 'then').some((origin) => !origin.isType);
  const files = [...new Set(modules.filter(hasThen).map((module) => module.path))];
  if (files.length === 0) return undefined;
  return `In "${specifier}", ${formatList(files)} exports "then", so the promise of its import() would never settle. Rename that export.`;
}
