// What is worth saying about a wildcard's files, though the build can go on.
import path from 'node:path';
import { splitName } from '../../disk/paths';
import { quoted, some } from '../../errors';
import type { Exports } from '../../exports';
import type { Located } from '../../project/project';
import type { Scan } from '../files/scan';
import { leavesOf, type Module, type Value } from './values';

export function emptyWarning(specifier: string, { matches, passedOver }: Scan): string | undefined {
  if (matches.length > 0) return undefined;
  const missed = passedOver.filter((file) => file.reason === 'extension');
  const exts = [...new Set(missed.map((file) => splitName(file.relativePath.split('/').at(-1)!).ext))];
  const list = /(?<![?*+@!\\])\(([^()|]*(?:\|[^()|]*)+)\)/.exec(specifier);
  if (list)
    return `"${specifier}" matches nothing, as ${list[0]} is plain text. For a list, write {${list[1]!.replaceAll('|', ',')}}.`;
  if (exts.length === 0) return undefined;
  return (
    `"${specifier}" matches nothing, as it passed over files with the extension ${quoted(exts)}. ` +
    'End the pattern with the extension, or add it to "exts".'
  );
}

export const modulesOf = (values: readonly Value[]): Module[] =>
  values.flatMap(leavesOf).filter((leaf): leaf is Module => leaf.kind === 'module');

export function unfitWarning(specifier: string, modules: readonly Module[]): string | undefined {
  const files = [...new Set(modules.filter((module) => module.unfit).map((module) => module.path))];
  if (files.length === 0) return undefined;
  const [has, its] = files.length === 1 ? ['has', 'its'] : ['have', 'their'];
  return (
    `In "${specifier}", ${some(files, 10)} ${has} no default export, and no one export under ${its} own name. ` +
    'Use import=* for whole modules, shape=merge for their names, or "exclude".'
  );
}

/** By hand, `./a` would load a.web.js where the host's extensions say so. */
export function suffixWarning(
  specifier: string,
  modules: readonly Module[],
  { matches }: Scan,
  { host, settings, told }: Located,
): string | undefined {
  const platforms = settings.platforms ?? host.platforms ?? [];
  const suffixes = told.suffixes?.filter((it) => !platforms.includes(it)) ?? [];
  if (suffixes.length === 0) return undefined;
  const used = new Set(modules.map((module) => splitName(module.below).stem));
  const suffixOf = (file: string): string => splitName(splitName(file).stem).ext;
  const files = matches
    .map((match) => match.relativePath)
    .filter((file) => suffixes.includes(suffixOf(file)) && used.has(splitName(splitName(file).stem).stem));
  if (files.length === 0) return undefined;
  return (
    `In "${specifier}", each of ${some(files)} is a member beside its plain namesake, which to ${host.name} it replaces. ` +
    `To make them one, set the "platforms" option to [${quoted([...new Set([...platforms, ...files.map(suffixOf)])])}].`
  );
}

const TEST = /(^|\/)__tests__\/|\.(test|spec|stories)\.[^/]+$/;

export function testsWarning(specifier: string, { matches }: Scan): string | undefined {
  const tests = matches.map((match) => match.relativePath).filter((file) => TEST.test(file));
  if (tests.length === 0 || tests.length === matches.length) return undefined;
  const globs = new Set(
    tests.map((file) => `exclude=${TEST.exec(file)![2] ? `*.${TEST.exec(file)![2]}` : '__tests__'}`),
  );
  return `"${specifier}" takes in test or story files: ${some(tests)}. Leave them out with ${[...globs].join('&')} in its query, or with the "exclude" option.`;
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
  return `In "${specifier}", ${some(files)} exports "then", so the promise of its import() would never settle. Rename that export.`;
}
