// Selects the part of a wildcard that an import asks for. Only the files that it needs are read.
import { ignoreUserError, WildcardError } from '../../errors';
import { isTypeScriptFile } from '../../fs';
import { nearest } from '../../messages';
import type { Options } from '../../options';
import type { Match, Scan } from '../files/scan';
import type { FolderIndex } from '../folder-index';
import { describeAbsent, findRespelling } from '../../advice';
import { chooseExporter, findExporters } from './barrel';
import {
  chooseExport,
  describeMissingExport,
  type ImportedExport,
  isScript,
  listValueExports,
  type Reader,
} from './choose-export';
import { createModuleFactory, type ImportSite, pathsFrom } from './modules';
import { type Branch, buildTree, displayPath } from './tree';
import type { Members, Module, Pool, Selection, Value } from './values';

type Named = Selection & { kind: 'member' };
const WHOLE: ImportedExport = { importedName: '*' };

const givesMember = (value: Value): boolean =>
  value.kind === 'object'
    ? value.members.length > 0 || value.entry !== undefined || !value.types
    : value.kind !== 'module' || !value.isType;

export class Selector {
  private readonly moduleOf;
  private readonly pathOf;
  private readonly scan: Scan;
  /** Whether each file's own exports decide what is taken from it. */
  readonly readsExports: boolean;

  constructor(
    private readonly site: ImportSite,
    readonly index: FolderIndex,
    private readonly reader: Reader,
    /** The base, for messages. */
    private readonly where: string,
    /** The whole specifier, likewise. */
    private readonly specifier: string,
  ) {
    const { context, options, form, query } = site;
    this.scan = index.scan;
    this.moduleOf = createModuleFactory(site);
    this.pathOf = pathsFrom(context);
    this.readsExports =
      options.import === undefined && form !== 'require' && !query && !/^(path|text)$/.test(options.load);
  }

  select(selection: Selection): Value {
    const { options, form } = this.site;
    const { matches } = this.scan;
    if (selection.kind === 'effects')
      return { kind: 'effects', modules: matches.map((match) => this.moduleOf(match, WHOLE, 'eager')) };
    // A named import or an export can't be a getter, so it loads eagerly even under load=lazy.
    const load = options.load === 'lazy' && (selection.kind === 'member' || form === 'export') ? 'eager' : options.load;
    if (selection.kind === 'array')
      return {
        kind: 'array',
        items: matches.map((match) => this.leafOf(match, { importedName: options.import ?? '*' }, load)),
      };
    if (options.shape === 'merge') return this.merged(selection, load);
    if (selection.kind === 'member') return this.member(selection, load);
    return this.valueOf(this.wholeTree(), '', load, selection.kind === 'list');
  }

  predictKey(match: Match): string {
    let [key, branch] = ['', buildTree([match], this.site.options)];
    while (branch.children) [key, branch] = [...branch.children][0]!;
    return key;
  }

  private chooseExport(match: Match, key: string, withTypes = false): ImportedExport {
    const { options, form } = this.site;
    if (this.readsExports) return chooseExport(match, key, this.reader, withTypes);
    return { importedName: options.import ?? (form === 'require' ? '*' : 'default') };
  }

  /** A file of types gives no member, and so clashes with none. */
  private wholeTree(): Branch {
    const { trees } = this.index;
    if (!trees.has(this.readsExports)) trees.set(this.readsExports, this.buildWholeTree());
    return trees.get(this.readsExports)!;
  }

  private buildWholeTree(): Branch {
    const { options } = this.site;
    const clashing = (branch: Branch): Match[] => [
      ...(branch.rivals ?? []),
      ...[...(branch.children?.values() ?? [])].flatMap(clashing),
    ];
    const tree = buildTree(this.scan.matches, options);
    const types = new Set(clashing(tree).filter((match) => this.chooseExport(match, '').isType));
    const values = this.scan.matches.filter((match) => !types.has(match));
    return types.size === 0 ? tree : buildTree(values, options);
  }

  private leafOf(match: Match, chosen: ImportedExport, load: Options['load']): Value {
    const path = (): string => this.pathOf(match);
    if (load === 'text') return { kind: 'string', text: this.site.disk.text(match.entry.real), path: path() };
    return load === 'path' ? { kind: 'string', text: path(), path: path() } : this.moduleOf(match, chosen, load);
  }

  /** With `lenient`, a member that is in error is left out. */
  private valueOf(branch: Branch, key: string, load: Options['load'], lenient = false): Value {
    if (branch.clash) throw new WildcardError(branch.clash);
    const entry = branch.match && this.leafOf(branch.match, this.chooseExport(branch.match, key), load);
    if (entry && !branch.children) return entry;
    if (entry && entry.kind !== 'module') {
      throw new WildcardError(
        `mergeIndex can't attach members to the string that load=${load} gives. Add mergeIndex=false.`,
      );
    }
    const members: [string, Value][] = [];
    const types: [string, Module | Members][] = entry?.isType ? [[key, entry]] : [];
    for (const [name, child] of branch.children ?? []) {
      const value = lenient ? ignoreUserError(() => this.valueOf(child, name, load)) : this.valueOf(child, name, load);
      if (value && givesMember(value)) members.push([name, value]);
      else if (value?.kind === 'module' || value?.kind === 'object') types.push([name, value]);
    }
    return {
      kind: 'object',
      members,
      entry: entry?.isType ? undefined : entry,
      types: types.length > 0 ? types : undefined,
    };
  }

  private merged(selection: Selection, load: Options['load']): Value {
    const { query, options } = this.site;
    if (load !== 'eager' || (options.load !== 'eager' && selection.kind !== 'member'))
      throw new WildcardError(`shape=merge must load the files to see their exports. Drop load=${options.load}.`);
    const { matches } = this.scan;
    if (selection.kind !== 'member') {
      const names = selection.kind === 'object' && !query ? [...(selection.keysRead?.() ?? [])] : [];
      const modules = matches.map((match) => this.moduleOf(match, WHOLE, 'eager'));
      const typeFiles = this.site.context.writesTypes
        ? matches.filter((match) => this.chooseExport(match, '').isType)
        : undefined;
      return { kind: 'pool', modules, typeFiles: typeFiles?.map(this.pathOf), ...this.pooled(names) };
    }
    if (query) {
      throw new WildcardError(
        `With ?${query}, only the host knows which file exports "${selection.key}". Use import * as.`,
      );
    }
    const { match, importedName, isType, isPlain } = chooseExporter(
      selection.key,
      selection.use,
      this.index,
      this.where,
    );
    return this.checked(selection, match, {
      ...this.moduleOf(match, { importedName, isType: isType || undefined }, 'eager'),
      unparsed: isPlain ? undefined : this.reader.lookup.summary(match.entry.real).failure,
      joins: true,
    });
  }

  /** Where each name that is read from a merged object comes from. A name that is in doubt is left to run time. */
  private pooled(names: readonly string[]): Pick<Pool, 'members' | 'absent'> {
    const [{ matches }, { lookup }] = [this.scan, this.reader];
    if (names.length === 0) return {};
    const members: [string, Module][] = [];
    const absent: [string, string | undefined][] = [];
    const isKnown = (match: Match): boolean =>
      isScript(match) && lookup.summary(match.entry.real).format === 'module' && !lookup.isOpen(match.entry.real);
    for (const name of names) {
      const exporters = name === 'default' ? [] : findExporters(name, this.index);
      const isValue = exporters.some(({ origin }) => !origin.isType);
      const exporter = isValue && ignoreUserError(() => chooseExporter(name, () => 'value', this.index, this.where));
      if (exporter)
        members.push([name, this.moduleOf(exporter.match, { importedName: exporter.importedName }, 'eager')]);
      else if (exporters.length === 0 && matches.every(isKnown)) {
        const all = matches
          .flatMap((match) => listValueExports(match.entry.real, lookup))
          .filter((other) => other !== 'default');
        absent.push([name, nearest(name, all)]);
      }
    }
    return { members, absent };
  }

  private member(selection: Named, load: Options['load']): Value {
    const { key, use } = selection;
    const branch = this.wholeTree().children?.get(key);
    if (!branch) return this.selectNonMember(selection);
    if (!branch.match || branch.children || branch.clash) return this.valueOf(branch, key, load);

    const { match } = branch;
    const found = this.chooseExport(match, key, this.site.context.writesTypes && use() === 'type');
    const asType =
      found.importedType !== undefined && use() === 'type'
        ? { importedName: found.importedType, isType: true }
        : undefined;
    // Where a file's only export of that name is a type, TypeScript lets the name be passed on as one.
    const passedOn =
      found.missingExport && found.importedType !== undefined && use() !== 'value'
        ? { importedName: found.importedType, isType: true }
        : undefined;
    const chosen = asType ?? passedOn ?? { ...found, runs: undefined };
    const value = this.leafOf(match, chosen, chosen.isType ? 'eager' : load);
    if (chosen.isType && chosen.importedName === '*' && use() !== 'value')
      return ignoreUserError(() => this.selectNonMember(selection)) ?? this.checked(selection, match, value);
    return this.checked(selection, match, value);
  }

  /** Refuses to bind a name that is used as a value, where the file has no value for it. */
  private checked({ key, use }: Named, match: Match, value: Value): Value {
    if (value.kind !== 'module' || !(value.missingExport ?? value.isType)) return value;
    const isTyped = isTypeScriptFile(this.site.context.importer);
    const isUsed =
      use() === 'value' ||
      (use() === 'export' && (value.missingExport === true || value.importedName === '*' || !isTyped));
    if (!isUsed) return use() === 'type' ? { ...value, missingExport: undefined } : value;
    if (value.isType) {
      throw new WildcardError(
        `"${key}" is used as a value, but ${displayPath(match)} has only a type for it. Use it as a type, or export a value.`,
      );
    }
    throw new WildcardError(
      `${describeMissingExport(displayPath(match), match.entry.real, this.reader.lookup)} ` +
        `For "${key}" to be the whole module, add import=* to the query. To import its names, add shape=merge.`,
    );
  }

  /** Selects a name that is no member's key. It may still be a type that a file of types passes through. */
  private selectNonMember(selection: Named): Value {
    const { key, use } = selection;
    const exporters = this.readsExports ? findExporters(key, this.index) : [];
    const typed = exporters.find(({ match }) => this.chooseExport(match, key).isType);
    const type = typed && use() !== 'value' && this.moduleOf(typed.match, { importedName: key, isType: true }, 'eager');
    if (type) return this.checked(selection, typed.match, type);
    const advice = this.adviseOnAbsent(key, [...(this.wholeTree().children?.keys() ?? [])]);
    throw new WildcardError(`No file in ${this.where} gives the member "${key}". ${advice}`);
  }

  /** `keys` are those of the object that lacks the key, and `above` has the keys that lead to that object. */
  adviseOnAbsent(key: string, keys: readonly string[], above: readonly string[] = []): string {
    const mayBeExport = this.readsExports && key !== 'default';
    const exporters = mayBeExport ? findExporters(key, this.index) : [];
    const exporter = exporters.find(({ match, origin }) => origin.file === match.entry.real) ?? exporters[0];
    return exporter && findRespelling(key, keys) === undefined
      ? `${displayPath(exporter.match)} exports it: add shape=merge to import the files' own names.`
      : describeAbsent({ key, keys, above, specifier: this.specifier, shape: this.site.options.shape }, this.index);
  }
}
