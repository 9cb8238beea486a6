// A named import under `shape=merge`: which one file to take the name from.
import path from 'node:path';
import { WildcardError } from '../../errors';
import type { Exports, Origin } from '../../exports';
import { isInside, splitName } from '../../fs';
import { formatList, nearest } from '../../messages';
import type { Match } from '../files/scan';
import type { FolderIndex } from '../folder-index';
import { isScript } from './choose-export';
import { displayPath } from './tree';
import type { Use } from './values';

export interface Exporter {
  readonly match: Match;
  readonly importedName: string;
  readonly isType?: boolean;
  /** The file's text left no doubt, so it wasn't parsed. */
  readonly isPlain?: boolean;
}

type ExportingMatch = { readonly match: Match; readonly origin: Origin };

/** The matched files that export a name, each with the binding that it gives. */
export function findExporters(name: string, index: FolderIndex): ExportingMatch[] {
  return index
    .findCandidates(name)
    .flatMap((match) => index.lookup.origins(match.entry.real, name).map((origin) => ({ match, origin })));
}

/** Whether skipping a folder's entry file, to reach a file inside it, could change the program. */
function isNeeded({ entry }: Match, defining: string, lookup: Exports): boolean {
  const folder = path.dirname(entry.real);
  const isEntry = ['index', path.basename(folder)].includes(splitName(entry.name).stem);
  if (!isEntry || entry.real === defining || !isInside(folder, defining)) return false;
  return lookup.summary(entry.real).acts || lookup.loads(defining, entry.real, (file) => isInside(folder, file));
}

function sharedDepth(one: string, other: string): number {
  const [a, b] = [path.dirname(one).split(path.sep), path.dirname(other).split(path.sep)];
  const differs = a.findIndex((name, at) => name !== b[at]);
  return differs < 0 ? a.length : differs;
}

/**
 * Of the files that pass a binding on, the one that loads least besides: the nearest to the definition by folder, then
 * by re-exports, then one that spells the name out, then the one with the fewest imports.
 */
function nearestToDefinition(found: readonly ExportingMatch[], name: string, lookup: Exports): Match {
  const ranked = found.map(({ match, origin }) => {
    const { values, types, loads } = lookup.summary(match.entry.real);
    const isSpeltOut = values.has(name) || types.has(name);
    return {
      match,
      rank: [-sharedDepth(match.entry.real, origin.file), origin.distance, isSpeltOut ? 0 : 1, loads.length],
    };
  });
  ranked.sort((a, b) => a.rank.map((rank, at) => rank - b.rank[at]!).find(Boolean) ?? 0);
  return ranked[0]!.match;
}

function guessExporter(name: string, scripts: readonly Match[], lookup: Exports, where: string): Exporter {
  const formatOf = (match: Match): string => lookup.summary(match.entry.real).format;
  const open = scripts.filter((match) => lookup.isOpen(match.entry.real));
  const opaque = scripts.filter(
    (match) => !/^(module|script)$/.test(formatOf(match)) && lookup.source(match.entry.real).mentions(name),
  );
  const all = open.length > 0 ? open : opaque;
  // An index that only re-exports another of these files doesn't count as a second source.
  const own = all.filter(
    ({ entry }) => !all.some((other) => other.entry !== entry && lookup.passesOn(entry.real, other.entry.real)),
  );
  const [only, ...others] = own.length > 0 ? own : all;
  if (only && others.length === 0) return { match: only, importedName: name };
  if (only) {
    throw new WildcardError(
      `"${name}" could come from any of ${formatList([only, ...others].map(displayPath))}, whose exports can't all be read. Import it from its own file.`,
    );
  }
  const names = scripts.flatMap((match) => [...lookup.names(match.entry.real)]).filter((other) => other !== 'default');
  const closest = nearest(name, names);
  throw new WildcardError(
    `No file in ${where} exports "${name}". ` +
      (closest === undefined
        ? 'With shape=merge, only named exports count: check the name, and the pattern.'
        : `Did you mean "${closest}"?`),
  );
}

export function chooseExporter(name: string, use: () => Use, index: FolderIndex, where: string): Exporter {
  const [{ matches }, { lookup }] = [index.scan, index];
  const [only, another] = index.findCandidates(name);
  if (only && !another && lookup.source(only.entry.real).plainlyDefines(name))
    return { match: only, importedName: name, isPlain: true };
  const all = findExporters(name, index);
  const [values, types] = [all.filter((other) => !other.origin.isType), all.filter((other) => other.origin.isType)];
  const hasOtherType = types.some((type) => !values.some((value) => value.origin.id === type.origin.id));
  const isType = values.length === 0 || (hasOtherType && use() === 'type');
  const found = isType ? types : values;
  const [first] = found;
  if (!first) return guessExporter(name, matches.filter(isScript), lookup, where);

  const definer = (id: string): Match =>
    matches.find((match) => id.startsWith(`${match.entry.real}\0`)) ??
    found.find((other) => other.origin.id === id)!.match;
  const rival = found.find((other) => other.origin.id !== first.origin.id);
  if (rival) {
    throw new WildcardError(
      `${displayPath(definer(first.origin.id))} and ${displayPath(definer(rival.origin.id))} both export "${name}". ` +
        'Rename one, import it from its own file, or leave one out with "exclude".',
    );
  }

  const { file } = first.origin;
  const [entry] = found
    .filter(({ match }) => !isType && isNeeded(match, file, lookup))
    .sort((a, b) => path.dirname(a.match.entry.real).length - path.dirname(b.match.entry.real).length);
  if (entry) return { match: entry.match, importedName: name };
  const defining = index.findCandidates(first.origin.name).find((match) => match.entry.real === file);
  if (!defining || first.origin.name === '*')
    return { match: nearestToDefinition(found, name, lookup), importedName: name, isType };
  return {
    match: defining,
    importedName: found.some((other) => other.match === defining) ? name : first.origin.name,
    isType,
  };
}
