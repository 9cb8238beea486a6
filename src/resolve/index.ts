// The one resolver: specifier → base → files → keys → values.
import { quoted, WildcardError } from '../errors';
import { optionsOf, readQuery } from '../options';
import type { Disk } from '../disk';
import { parseGlob } from './glob/parse';
import { locate, locateBare, namesFile } from './base/locate';
import { splitName } from '../disk/paths';
import type { Located, Project } from '../project/project';
import { scan, type Scan } from './files/scan';
import { type Form, pathsFrom, selector } from './members/select';
import { hasPattern, isForeign, splitSpecifier } from './glob/specifier';
import type { Value, Want } from './members/values';

export interface Wildcard {
  /** The folders that it starts in. */
  readonly bases: readonly string[];
  /** What is left of the typed path below the base. A dialect has none. */
  readonly pattern?: string;
  /** The matched files, as paths from the importer's folder. */
  files(): readonly string[];
  /** What was seen and left, likewise. */
  passedOver(): readonly { readonly path: string; readonly reason: Scan['passedOver'][number]['reason'] }[];
  readonly warning?: string;
  select(want: Want): Value;
}

export interface Request {
  readonly specifier: string;
  readonly form: Form;
  /** Whether this syntax lets `./dir` mean `./dir/*`. */
  readonly mayBeBare?: boolean;
}

export function located(project: Project): Located {
  const { importer } = project;
  if (importer !== undefined) return { ...project, importer };
  throw new WildcardError('A wildcard is relative to its file, so Babel must be given the "filename" option.');
}

function warningOf(specifier: string, { matches, passedOver }: Scan): string | undefined {
  const missed = matches.length > 0 ? [] : passedOver.filter((file) => file.reason === 'extension');
  const exts = [...new Set(missed.map((file) => splitName(file.relativePath.split('/').at(-1)!).ext))];
  if (exts.length === 0) return undefined;
  return (
    `"${specifier}" matches nothing, as it passed over files with the extension ${quoted(exts)}. ` +
    'End the pattern with the extension, or add it to "exts".'
  );
}

/** Gives `undefined` for an ordinary import. */
export function resolveWildcard(
  { specifier, form, mayBeBare }: Request,
  at: Project,
  disk: Disk,
): Wildcard | undefined {
  if (isForeign(specifier)) return undefined;
  const { path: typed, query } = splitSpecifier(specifier);
  const isPattern = hasPattern(typed);
  if (!isPattern && (!mayBeBare || at.importer === undefined)) return undefined;
  const project = located(at);
  // Its limits and its syntax are checked before any folder is read.
  if (isPattern) parseGlob(typed);
  const base = isPattern ? locate(typed, project, disk) : locateBare(typed, project, disk);
  if (!base || (isPattern && (!hasPattern(base.pattern) || namesFile(base)))) return undefined;

  const { settings, rest } = readQuery(query);
  const options = optionsOf(project.settings, settings);
  const found = scan(base, project, options);
  return {
    bases: [base.folder],
    pattern: base.pattern,
    files: () => found.matches.map(pathsFrom(project, base, disk)),
    passedOver: () =>
      found.passedOver.map((it) => ({ path: `${base.specifier}/${it.relativePath}`, reason: it.reason })),
    warning: warningOf(specifier, found),
    select: selector({ project, options, base, matches: found.matches, query: rest, disk }, form),
  };
}
