// Which of its file's exports a member is.
import path from 'node:path';
import type { Exports } from '../../exports';
import type { ExportSource } from '../../exports/source';
import { isScriptExtension, nfc, splitName } from '../../fs';
import { unicodeRegExp } from '../../lazy';
import { formatList } from '../../messages';
import type { Match } from '../files/scan';
import type { Module } from './values';

export type ImportedExport = Pick<
  Module,
  'importedName' | 'isType' | 'runs' | 'importedType' | 'missingExport' | 'unparsed'
>;

export interface Reader {
  readonly lookup: Exports;
  /** To a native ES module, all CommonJS is its own default. */
  isNativeImporter(): boolean;
  isNative(file: string): boolean;
}

const DEFAULT: ImportedExport = { importedName: 'default' };
const unlettered = unicodeRegExp(String.raw`[^\p{L}\p{M}\p{N}]`, 'g');
export const lettersOf = (name: string): string => nfc(name).replace(unlettered(), '').toLowerCase();

export const isScript = ({ entry }: Match): boolean => isScriptExtension(splitName(entry.name).ext.toLowerCase());

/** The names that a file goes by: an index file has its folder's too. */
function ownNames({ entry, base, relativePath }: Match): string[] {
  const { stem } = splitName(entry.name);
  return stem === 'index' ? [nfc(path.basename(path.dirname(path.join(base.folder, relativePath)))), stem] : [stem];
}

/** Of the exports that fit, the one under the file's name. With several and no reason to prefer one, there is none. */
function namesake(
  names: readonly string[],
  match: Match,
  key: string,
  fits: (name: string) => boolean,
): string | undefined {
  for (const own of ownNames(match)) {
    const found = names
      .filter((name) => lettersOf(name) === lettersOf(own) && (lettersOf(own) !== '' || name === own))
      .filter(fits);
    if (found.length > 0) return found.length === 1 ? found[0] : [key, own].find((name) => found.includes(name));
  }
  return undefined;
}

/** A file's exports that are values. */
export function listValueExports(file: string, lookup: Exports): string[] {
  return [...lookup.names(file)].filter((name) => lookup.origins(file, name).some((origin) => !origin.isType));
}

/** For a file with no export that fits. `shown` is its path for the message. */
export function describeMissingExport(shown: string, file: string, lookup: Exports): string {
  const { stem } = splitName(path.basename(file));
  const names = listValueExports(file, lookup);
  return (
    `${shown} has no default export, and no export named "${stem === 'index' ? path.basename(path.dirname(file)) : stem}". ` +
    (names.length > 0 ? `It exports ${formatList(names, 12)}.` : 'It exports nothing that can be seen.')
  );
}

/** The namesake of a file such as `export const Card = …`, whose text leaves no doubt. It spares a parse. */
function findPlainNamesake(match: Match, source: ExportSource): string | undefined {
  if (source.mayHaveDefault()) return undefined;
  const letters = lettersOf(ownNames(match)[0]!);
  const [name, ...rivals] = new Set(source.likelyExports()?.filter((word) => lettersOf(word) === letters));
  return letters && name && rivals.length === 0 && source.plainlyExports(name) ? name : undefined;
}

/** `withTypes` asks for the member's type too, even where its value is plain to see. */
export function chooseExport(match: Match, key: string, reader: Reader, withTypes = false): ImportedExport {
  const { lookup } = reader;
  const file = match.entry.real;
  if (!isScript(match) || (lookup.source(file).hasPlainDefault && !withTypes)) return DEFAULT;
  const plain = withTypes ? undefined : findPlainNamesake(match, lookup.source(file));
  if (plain !== undefined) return { importedName: plain };
  const { format, runs, failure } = lookup.summary(file);
  if (format === 'unknown') return { ...DEFAULT, unparsed: failure };
  if (format === 'commonjs') return DEFAULT;
  if (format === 'compiled' ? reader.isNativeImporter() : format === 'script' && !reader.isNative(file)) return DEFAULT;

  const pick = (isType: boolean): string | undefined => {
    const fits = (name: string): boolean => lookup.origins(file, name).some((origin) => origin.isType === isType);
    return fits('default') ? 'default' : namesake([...lookup.names(file)], match, key, fits);
  };
  const [value, type] = [pick(false), pick(true)];
  if (value !== undefined)
    return type === undefined || type === value ? { importedName: value } : { importedName: value, importedType: type };
  if (format === 'compiled') return DEFAULT;
  const holdsTypes =
    [...lookup.names(file)].some((name) => lookup.origins(file, name).length > 0) &&
    listValueExports(file, lookup).length === 0 &&
    !lookup.isOpen(file);
  return holdsTypes
    ? { importedName: type ?? '*', isType: true, runs }
    : { importedName: 'default', missingExport: true, importedType: type };
}
