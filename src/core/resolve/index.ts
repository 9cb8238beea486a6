// The one resolver: specifier → base → files → keys → values.
import path from 'node:path';
import type { BabelContext, FileContext } from '../config';
import { ignoreUserError, WildcardError } from '../errors';
import type { Exports } from '../exports';
import { isInside, isRelative, isTypeScriptFile, realPath, type Disk } from '../fs';
import { listOf } from '../guards';
import { once } from '../lazy';
import { optionsOf, readQuery } from '../options';
import { locateBare } from './base/bare';
import { isOrdinaryBase, literalPrefix, locate } from './base/locate';
import { createOverrideFinder } from './base/overrides';
import { matchHypothetical } from './files/hypothetical';
import type { ListRules, Match } from './files/scan';
import { FolderIndex, type IndexRequest, openIndex } from './folder-index';
import { parseGlob } from './glob/parse';
import { hasPattern, isForeign, splitSpecifier } from './glob/specifier';
import { type Form, pathsFrom } from './members/modules';
import { createLookup, createReader, type ListMembers } from './members/reader';
import { Selector } from './members/select';
import { leavesOf, type Selection, type Value } from './members/values';
import type { Wildcard } from './wildcard';

export interface ResolveRequest {
  readonly specifier: string;
  readonly form: Form;
  /** Whether this syntax lets `./dir` mean `./dir/*`. */
  readonly mayBeBare?: boolean;
  /** It is `import * as`, and nothing else. */
  readonly isNamespace?: boolean;
  readonly list?: ListRules;
  /** What will be selected. If that is only members by name, far less needs to be checked on disk. */
  readonly bindings?: readonly { readonly selection: Selection }[];
}

export function requireFilename(context: BabelContext): FileContext {
  if (context.importer !== undefined) return context as FileContext;
  throw new WildcardError('A wildcard is relative to its file, so Babel must be given the "filename" option.');
}

const listMembers: ListMembers = (specifier, context, disk, lookup) =>
  resolveWildcard({ specifier, form: 'export', mayBeBare: true }, context, disk, lookup)?.select({ kind: 'list' });

/**
 * Selects members by name from the index that all importers share, and checks only the files that it chose. It gives
 * `undefined` where that won't do: a name is missing, a file has changed, or the importer's own file has a bearing.
 */
function selectByName(
  selector: Selector,
  selections: readonly Selection[],
  importer: string,
  own: Match | undefined,
): Map<Selection, Value> | undefined {
  const { index } = selector;
  const values = new Map(selections.map((selection) => [selection, selector.select(selection)]));
  const leaves = [...values.values()].flatMap(leavesOf);
  const chosen = leaves
    .map((leaf) => path.resolve(importer, '..', leaf.path))
    .map((file) => (index.findMatch(file) ? file : realPath(file)));
  // The importer may hide a folder of its name, and it shifts the numbers that go into the names of chunks.
  const ownMatters =
    own &&
    (index.scan.hasShadowed ||
      chosen.includes(own.entry.real) ||
      leaves.some((leaf) => 'load' in leaf && leaf.load === 'async'));
  if (ownMatters) return undefined;
  const defining = leaves.flatMap((leaf, at) =>
    leaf.kind === 'module' && leaf.joins && !index.lookup.source(chosen[at]!).plainlyDefines(leaf.importedName)
      ? index.lookup.origins(chosen[at]!, leaf.importedName).map((origin) => origin.file)
      : [],
  );
  // A subfolder's object has whatever is in it, so a new file in any folder may belong there.
  const hasObject = [...values.values()].some((value) => value.kind === 'object');
  if (hasObject && !index.checkFolders()) return undefined;
  return index.checkFiles([...chosen, ...defining]) ? values : undefined;
}

/** Gives `undefined` for an ordinary import. A wildcard that is met among another's members shares that one's `outer` lookup. */
export function resolveWildcard(
  request: ResolveRequest,
  at: BabelContext,
  disk: Disk,
  outer?: Exports,
): Wildcard | undefined {
  const { specifier, form, mayBeBare } = request;
  if (isForeign(specifier)) return undefined;
  const { path: typed, query } = splitSpecifier(specifier);
  const isPattern = hasPattern(typed);
  if (!isPattern && (!mayBeBare || at.importer === undefined)) return undefined;
  const context = requireFilename(at);
  // Its limits and its syntax are checked before any folder is read.
  if (isPattern) parseGlob(typed);
  const bases = isPattern
    ? locate(typed, context, disk)
    : listOf(locateBare(typed, context, disk, request.isNamespace));
  const [base] = bases;
  if (!base || (isPattern && isOrdinaryBase(base))) return undefined;

  const { settings, rest } = readQuery(query);
  const options = optionsOf(context.settings, settings);
  const indexRequest: IndexRequest = {
    bases,
    context,
    options,
    host: context.host,
    list: request.list,
    // A compiler that only copies files resolves nothing.
    suffixes: context.host.inPlace || context.host.platforms ? context.hostSettings.suffixes : undefined,
    // A host's parameter, such as `?raw`, asks for the files as they are named.
    readsJsAsTs: isTypeScriptFile(context.importer) && !rest && !/^(path|text)$/.test(options.load),
    createLookup: (own) => outer ?? createLookup(context, own, listMembers),
  };
  const prefix = isPattern ? literalPrefix(typed) : typed;
  const findOverride = createOverrideFinder(isPattern ? typed : `${typed}/*`, context, disk);
  const selectorFor = (index: FolderIndex): Selector => {
    const overrideOf: typeof findOverride = (indexed, below) =>
      findOverride(bases[index.bases.indexOf(indexed)]!, below);
    const site = { context, options, form, query: rest, disk, prefix, overrideOf };
    return new Selector(site, index, createReader(context, disk, index.lookup), base.specifier, specifier);
  };

  const importer = realPath(context.importer);
  const isInBase = (): boolean => bases.some(({ folder }) => isInside(realPath(folder), importer));

  /** The fast path, for members by name. It checks only the files that it chose. */
  function selectFast(): { selector: Selector; values: Map<Selection, Value> } | undefined {
    const selections = request.bindings?.map((binding) => binding.selection);
    if (!selections?.every((selection) => selection.kind === 'member')) return undefined;
    const selector = selectorFor(openIndex(indexRequest, disk, (index) => index.isCurrent()));
    const own = selector.index.findMatch(importer);
    // Members that are selected later come from the full path, so the two must agree on the index.
    if (selections.length === 0 && (isInBase() || own)) return undefined;
    const values = selectByName(selector, selections, context.importer, own);
    return values && { selector, values };
  }

  /** The full path. Its index leaves the importer out, and all that it has read is checked. */
  function openFull(): Selector {
    if (outer) return selectorFor(new FolderIndex({ ...indexRequest, importer }, disk, true));
    const open = (without?: string): FolderIndex =>
      openIndex({ ...indexRequest, importer: without }, disk, (index) => index.checkAll());
    const forAny = isInBase() ? undefined : open();
    return selectorFor(forAny && !forAny.findMatch(importer) ? forAny : open(importer));
  }

  const [fast, full] = [ignoreUserError(selectFast), once(openFull)];
  const selector = fast?.selector ?? full();
  const { scan: found, lookup } = selector.index;

  return {
    bases: bases.map((found) => found.folder),
    pattern: base.pattern,
    exports: lookup,
    hostPrefix: isPattern && !base.isSure && isRelative(base.specifier) ? prefix : undefined,
    files() {
      const own = selector.index.findMatch(importer);
      return found.matches.filter((match) => match !== own).map(pathsFrom(context));
    },
    passedOver: () =>
      full().index.scan.passedOver.map((file) => ({
        path: `${file.base.specifier}/${file.relativePath}`,
        reason: file.reason,
      })),
    predictKey(file) {
      const match = matchHypothetical(file, bases, indexRequest, disk);
      return match && selector.predictKey(match);
    },
    select: (selection) => fast?.values.get(selection) ?? full().select(selection),
    scanned: {
      specifier,
      importer: context.importer,
      form,
      isBare: !isPattern,
      query: { settings, rest },
      options,
      index: selector.index,
      readsExports: selector.readsExports,
      adviseOnAbsent: (key, keys, above) => full().adviseOnAbsent(key, keys, above),
    },
  };
}
