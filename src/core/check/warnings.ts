// What looks wrong, in a program that may yet be right.
import path from 'node:path';
import { createExporterFinder, type EarlyBarrelRead, findEarlyBarrelReads } from '../exports/barrels';
import { nameOf } from '../exports/module';
import { realPath, relativePath } from '../fs';
import { isString } from '../guards';
import { formatList } from '../messages';
import { optionWithValue } from '../options';
import { type WildcardSyntax, withoutTypes } from '../parse/syntax';
import { natural } from '../resolve/files/order';
import { eagerModulesOf, modulesOf, pathsOf, type Value } from '../resolve/members/values';
import type { Scanned } from '../resolve/wildcard';
import type { Checked, Problem } from './problem';

/** A host may have its own use for `?async`. */
function findBareValue({ specifier, query: { rest, settings } }: Scanned): string | undefined {
  for (const word of rest.split('&')) {
    const name = optionWithValue(word);
    if (name && !settings[name])
      return `In "${specifier}", "${word}" is no option, and so goes to your bundler. Did you mean ${name}=${word}?`;
  }
  return undefined;
}

/** The host may have a parser that we lack. */
function findUnparsed(specifier: string, values: readonly Value[]): string | undefined {
  const reasons = modulesOf(values).flatMap(({ path: file, unparsed }) => (unparsed ? `${file}: ${unparsed}` : []));
  if (reasons.length === 0) return undefined;
  return (
    `In "${specifier}", what to import is a guess where a file doesn't parse. ${formatList([...new Set(reasons)]).replace(/\.$/, '')}. ` +
    'Mend the file, name its export with the "import" option, or import it by hand.'
  );
}

/** Two keys that JavaScript lists the other way round, where that is neither our order nor the numbers' own. */
function jumpedKeys(value: Value): [string, string] | undefined {
  if (value.kind !== 'object') return undefined;
  const keys = value.members.map(([key]) => key);
  const listed = keys.some((key) => /^\d+$/.test(key)) ? Object.keys(Object.fromEntries(value.members)) : keys;
  const at = listed.findIndex((key, i) => key !== keys[i]);
  const isNumeric = at >= 0 && keys.toSorted(natural).every((key, i) => key === listed[i]);
  if (at >= 0 && !isNumeric) return [listed[at]!, keys[at]!];
  return value.members.map(([, member]) => jumpedKeys(member)).find(Boolean);
}

/** `used` has the objects that the code takes whole. It may not care for their order. */
export function findJumpedKeys({ specifier, source }: WildcardSyntax, used: readonly Value[]): Problem | undefined {
  const [first, second] = used.map(jumpedKeys).find(Boolean) ?? [];
  if (first === undefined) return undefined;
  const message =
    `JavaScript lists the integer keys of "${specifier}" out of order: "${first}" before "${second}". ` +
    `Where order matters, use the array: import list from '${specifier}'.`;
  return { node: source, message, mayBeRight: true };
}

/** As in the language, `export *` leaves out `default`. */
function findDefaultKey({ syntax, values: [value] }: Checked): string | undefined {
  const members = syntax.node.type === 'ExportAllDeclaration' && value?.kind === 'object' ? value.members : [];
  const [, member] = members.find(([key]) => key === 'default') ?? [];
  if (!member) return undefined;
  return `export * can't pass on ${formatList(pathsOf(member), 3)}, whose key is "default". Use another "case", or "rename".`;
}

/** With `isObject`, the name is that of an object which the barrel builds, and so no file exports it. */
export function describeEarlyRead(
  { reader, name, exporter }: EarlyBarrelRead,
  barrel: string,
  isObject = false,
): string {
  const shown = (file: string): string => relativePath(path.dirname(barrel), file);
  const start = `${shown(reader)} reads "${name}" from this barrel while it loads, but`;
  return isObject
    ? `${start} that object is built only after all of its files have loaded. Import the file that it needs there, or read "${name}" inside a function.`
    : `${start} ${shown(exporter)} hasn't loaded by then. Import it from ${shown(exporter)} there, or read it inside a function.`;
}

/** All is well if the program reaches the reader before the barrel, which no one file shows. */
function listEarlyReads({ syntax, values }: Checked, { importer, index: { lookup } }: Scanned): string[] {
  const barrel = realPath(importer);
  const kept = withoutTypes(syntax, values);
  const modules = eagerModulesOf({ kind: 'array', items: kept });
  const files = new Map(modules.map((module) => [module.path, realPath(path.resolve(importer, '..', module.path))]));
  const exported = new Map(
    syntax.bindings.flatMap(({ as, isType }, at) => {
      const value = values[at]!;
      if (isType) return [];
      return as ? [[nameOf(as), value] as const] : value.kind === 'object' ? value.members : [];
    }),
  );
  const isMerged = syntax.node.type === 'ExportAllDeclaration' && kept[0]?.kind === 'pool';

  const members = [...new Set(files.values())];
  const findExporters = createExporterFinder(members, lookup);

  function findGiver(name: string): string | undefined {
    if (isMerged) return findExporters(name)[0];
    const value = exported.get(name);
    // An object is only built once all the files have loaded.
    const last = value?.kind === 'module' ? value : value && modules.at(-1);
    return last && files.get(last.path);
  }

  return findEarlyBarrelReads(barrel, members, findGiver, lookup).map((read) =>
    describeEarlyRead(read, barrel, !isMerged && exported.get(read.name)?.kind !== 'module'),
  );
}

export function listWarnings(checked: Checked): string[] {
  const { syntax, values, wildcard } = checked;
  const { scanned } = wildcard;
  if (!scanned) return [wildcard.warning].filter(isString);
  return [
    findBareValue(scanned),
    findUnparsed(syntax.specifier, withoutTypes(syntax, values)),
    findDefaultKey(checked),
    ...(syntax.form === 'export' ? listEarlyReads(checked, scanned) : []),
  ].filter(isString);
}
