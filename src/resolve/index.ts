// The one resolver: specifier → base → files → keys → values.
import path from 'node:path';
import { type Disk, realPath } from '../disk';

import { isInside, isRelative } from '../disk/paths';
import { attempt, WildcardError } from '../errors';
import type { Exports } from '../exports';
import { once } from '../lazy';
import { isString, listOf } from '../guards';
import { optionsOf, readQuery } from '../options';
import type { Located, Project } from '../project/project';
import { locateBare } from './base/bare';
import { literalPrefix, locate, namesFile } from './base/locate';
import { overridesFor } from './base/overrides';
import { FolderIndex, type IndexRequest, openIndex } from './folder-index';
import { parseGlob } from './glob/parse';
import { hasPattern, isForeign, splitSpecifier } from './glob/specifier';
import { type Form, pathsFrom } from './members/modules';
import { createLookup, type Offer, readerFor } from './members/reader';
import { Selector } from './members/select';
import { leavesOf, type Value, type Want } from './members/values';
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
  /** What will be selected. If that is only members by name, far less needs to be checked on disk. */
  readonly asks?: readonly { readonly want: Want }[];
}

export function located(project: Project): Located {
  const { importer } = project;
  if (importer !== undefined) return { ...project, importer };
  throw new WildcardError('A wildcard is relative to its file, so Babel must be given the "filename" option.');
}

const offer: Offer = (specifier, project, disk, lookup) =>
  resolveWildcard({ specifier, form: 'export', mayBeBare: true }, project, disk, lookup)?.select({ kind: 'offer' });

/**
 * Selects members by name from the index that all importers share, and checks only the files that it chose. It gives
 * `undefined` where that won't do: a name is missing, a file has changed, or the importer's own file has a bearing.
 */
function selectShared(selector: Selector, wants: readonly Want[], importer: string): Map<Want, Value> | undefined {
  const { index } = selector;
  const values = new Map(wants.map((want) => [want, selector.select(want)]));
  const leaves = [...values.values()].flatMap(leavesOf);
  const own = index.findMatch(realPath(importer));
  const chosen = leaves.map((leaf) => realPath(path.resolve(importer, '..', leaf.path)));
  // The importer may hide a folder of its name, and it shifts the numbers that go into the names of chunks.
  const ownMatters =
    own &&
    (index.scan.hasShadowed ||
      chosen.includes(own.entry.real) ||
      leaves.some((it) => 'load' in it && it.load === 'async'));
  if (ownMatters) return undefined;
  const defining = leaves.flatMap((leaf, at) =>
    leaf.kind === 'module' && leaf.joins ? index.lookup.origins(chosen[at]!, leaf.take).map((it) => it.file) : [],
  );
  return index.checkFiles([...chosen, ...defining]) ? values : undefined;
}

/** Gives `undefined` for an ordinary import. A wildcard that is met among another's members shares that one's `outer` lookup. */
export function resolveWildcard(request: Request, at: Project, disk: Disk, outer?: Exports): Wildcard | undefined {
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
  const indexRequest: IndexRequest = {
    bases,
    project,
    options,
    host: project.host,
    // A host's parameter, such as `?raw`, asks for the files as they are named.
    readsJsAsTs: /\.[cm]?tsx?$/.test(project.importer) && !rest && !/^(path|text)$/.test(options.load),
    createLookup: (own) => outer ?? createLookup(project, own, offer),
  };
  const findOverride = overridesFor(isPattern ? typed : `${typed}/*`, project, disk);
  const selectorFor = (index: FolderIndex): Selector => {
    const overrideOf: typeof findOverride = (it, below) => findOverride(bases[index.bases.indexOf(it)]!, below);
    const setting = { project, options, form, query: rest, disk, overrideOf };
    return new Selector(setting, index, readerFor(project, disk, index.lookup), base.specifier);
  };

  /** An index that leaves the importer out, with everything checked. */
  const exact = once((): Selector => {
    const importer = realPath(project.importer);
    if (outer) return selectorFor(new FolderIndex({ ...indexRequest, importer }, disk.reads, disk));
    const open = (own?: string): FolderIndex =>
      openIndex({ ...indexRequest, importer: own }, disk.reads, (it) => it.checkAll());
    const common = bases.some((it) => isInside(realPath(it.folder), importer)) ? undefined : open();
    return selectorFor(common && !common.findMatch(importer) ? common : open(importer));
  });
  const wants = request.asks?.map((ask) => ask.want) ?? [];
  const isByName = wants.length > 0 && wants.every((want) => want.kind === 'member');
  const shared = isByName
    ? attempt(() => selectorFor(openIndex(indexRequest, disk.reads, (it) => it.isCurrent())))
    : undefined;
  const selected = shared && attempt(() => selectShared(shared, wants, project.importer));
  const selector = shared && selected ? shared : exact();
  const { scan: found, lookup } = selector.index;

  return {
    bases: bases.map((it) => it.folder),
    pattern: base.pattern,
    exports: lookup,
    hostPrefix: isPattern && !base.isSure && isRelative(base.specifier) ? literalPrefix(typed) : undefined,
    files() {
      const own = selector.index.findMatch(realPath(project.importer));
      return found.matches.filter((match) => match !== own).map(pathsFrom(project));
    },
    passedOver: () =>
      exact().index.scan.passedOver.map((it) => ({
        path: `${it.base.specifier}/${it.relativePath}`,
        reason: it.reason,
      })),
    select: (want) => selected?.get(want) ?? exact().select(want),
    warnings(values, takesAll) {
      const modules = modulesOf(values);
      const promised = modules.filter((it) => selector.readsExports && (form === 'import()' || it.load === 'async'));
      return [
        emptyWarning(specifier, found),
        unfitWarning(specifier, modules),
        unparsedWarning(specifier, modules),
        suffixWarning(specifier, modules, found, project),
        takesAll ? testsWarning(specifier, found) : undefined,
        thenWarning(specifier, promised, project.importer, lookup),
      ].filter(isString);
    },
  };
}
