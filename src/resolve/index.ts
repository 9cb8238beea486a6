// The one resolver: specifier → base → files → keys → values.
import type { Disk } from '../disk';
import { isRelative } from '../disk/paths';
import { WildcardError } from '../errors';
import { isString, listOf } from '../guards';
import { optionsOf, readQuery } from '../options';
import type { Located, Project } from '../project/project';
import { locateBare } from './base/bare';
import { literalPrefix, locate, namesFile } from './base/locate';
import { overridesFor } from './base/overrides';
import { scan } from './files/scan';
import { parseGlob } from './glob/parse';
import { hasPattern, isForeign, splitSpecifier } from './glob/specifier';
import { type Form, pathsFrom } from './members/modules';
import { type Offer, readerFor } from './members/reader';
import { Selector } from './members/select';
import type { Reader } from './members/take';
import {
  emptyWarning,
  modulesOf,
  suffixWarning,
  testsWarning,
  thenWarning,
  unfitWarning,
  unparsedWarning,
} from './members/warnings';
import type { Wildcard } from './wildcard';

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

/** Gives `undefined` for an ordinary import. A wildcard that is met while reading another's members shares its reader. */
export function resolveWildcard(request: Request, at: Project, disk: Disk, outer?: Reader): Wildcard | undefined {
  const { specifier, form, mayBeBare } = request;
  if (isForeign(specifier)) return undefined;
  const { path: typed, query } = splitSpecifier(specifier);
  const isPattern = hasPattern(typed);
  if (!isPattern && (!mayBeBare || at.importer === undefined)) return undefined;
  const project = located(at);
  // Its limits and its syntax are checked before any folder is read.
  if (isPattern) parseGlob(typed);
  const bases = isPattern ? locate(typed, project, disk) : listOf(locateBare(typed, project, disk));
  const [base] = bases;
  if (!base || (isPattern && (!hasPattern(base.pattern) || namesFile(base)))) return undefined;

  const { settings, rest } = readQuery(query);
  const options = optionsOf(project.settings, settings);
  // A host's parameter, such as `?raw`, asks for the files as they are named.
  const found = scan(bases, project, rest ? { ...options, load: 'path' } : options);
  const offer: Offer = (inner, there, shared) =>
    resolveWildcard({ specifier: inner, form: 'export', mayBeBare: true }, there, disk, shared)?.select({
      kind: 'offer',
    });
  const reader = outer ?? readerFor(project, disk, offer);
  const overrideOf = overridesFor(isPattern ? typed : `${typed}/*`, project, disk);
  const selector = new Selector(
    { project, options, form, query: rest, disk, overrideOf },
    found,
    reader,
    base.specifier,
  );
  return {
    bases: bases.map((it) => it.folder),
    pattern: base.pattern,
    exports: reader.lookup,
    hostPrefix: isPattern && !base.isSure && isRelative(base.specifier) ? literalPrefix(typed) : undefined,
    files: () => found.matches.map(pathsFrom(project, disk)),
    passedOver: () =>
      found.passedOver.map((it) => ({ path: `${it.base.specifier}/${it.relativePath}`, reason: it.reason })),
    select: (want) => selector.select(want),
    warnings(values, takesAll) {
      const modules = modulesOf(values);
      const promised = modules.filter((it) => selector.readsExports && (form === 'import()' || it.load === 'async'));
      return [
        emptyWarning(specifier, found),
        unfitWarning(specifier, modules),
        unparsedWarning(specifier, modules),
        suffixWarning(specifier, modules, found, project),
        takesAll ? testsWarning(specifier, found) : undefined,
        thenWarning(specifier, promised, project.importer, reader.lookup),
      ].filter(isString);
    },
  };
}
