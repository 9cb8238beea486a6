// From what is wanted of a wildcard to its value. Only the files that are wanted are read.
import { attempt, nearest, some, WildcardError } from '../../errors';
import type { Options } from '../../options';
import type { Match, Scan } from '../files/scan';
import type { FolderIndex } from '../folder-index';
import { giverOf, giversOf } from './barrel';
import { modulesFor, pathsFrom, type Setting } from './modules';
import { isScript, type Reader, type Take, takeOf, valuesOf } from './take';
import { type Branch, buildTree, shownOf } from './tree';
import type { Members, Module, Pool, Value, Want } from './values';

type Named = Want & { kind: 'member' };
const WHOLE: Take = { take: '*' };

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
    private readonly setting: Setting,
    readonly index: FolderIndex,
    private readonly reader: Reader,
    /** The base, for messages. */
    private readonly where: string,
  ) {
    const { project, options, form, query } = setting;
    this.scan = index.scan;
    this.moduleOf = modulesFor(setting);
    this.pathOf = pathsFrom(project);
    this.readsExports =
      options.import === undefined && form !== 'require' && !query && !/^(path|text)$/.test(options.load);
  }

  select(want: Want): Value {
    const { options, form } = this.setting;
    const { matches, byNameOnly } = this.scan;
    if (want.kind === 'effects')
      return { kind: 'effects', modules: matches.map((it) => this.moduleOf(it, WHOLE, 'eager')) };
    // A binding can't be a getter.
    const load = options.load === 'lazy' && (want.kind === 'member' || form === 'export') ? 'eager' : options.load;
    if (want.kind === 'array')
      return { kind: 'array', items: matches.map((it) => this.leafOf(it, { take: options.import ?? '*' }, load)) };
    if (options.shape === 'merge') return this.merged(want, load);
    if (want.kind === 'member') return this.member(want, load);
    const keysRead = byNameOnly.length > 0 && want.kind === 'object' ? want.keysRead?.() : undefined;
    const named = keysRead ? byNameOnly.filter((it) => keysRead.has(this.keyOf(it))) : [];
    const tree = named.length > 0 ? buildTree([...matches, ...named], options) : this.wholeTree();
    return this.valueOf(tree, '', load, want.kind === 'offer');
  }

  private keyOf(match: Match): string {
    let [key, branch] = ['', buildTree([match], this.setting.options)];
    while (branch.children) [key, branch] = [...branch.children][0]!;
    return key;
  }

  private takeOf(match: Match, key: string, withTypes = false): Take {
    const { options, form } = this.setting;
    if (this.readsExports) return takeOf(match, key, this.reader, withTypes);
    return { take: options.import ?? (form === 'require' ? '*' : 'default') };
  }

  /** A file of types gives no member, and so clashes with none. */
  private wholeTree(): Branch {
    const { trees } = this.index;
    if (!trees.has(this.readsExports)) trees.set(this.readsExports, this.buildWholeTree());
    return trees.get(this.readsExports)!;
  }

  private buildWholeTree(): Branch {
    const { options } = this.setting;
    const clashing = (branch: Branch): Match[] => [
      ...(branch.rivals ?? []),
      ...[...(branch.children?.values() ?? [])].flatMap(clashing),
    ];
    const tree = buildTree(this.scan.matches, options);
    const types = new Set(clashing(tree).filter((match) => this.takeOf(match, '').isType));
    const values = this.scan.matches.filter((it) => !types.has(it));
    return types.size === 0 ? tree : buildTree(values, options);
  }

  private leafOf(match: Match, take: Take, load: Options['load']): Value {
    const path = (): string => this.pathOf(match);
    if (load === 'text') return { kind: 'string', text: this.setting.disk.text(match.entry.real), path: path() };
    return load === 'path' ? { kind: 'string', text: path(), path: path() } : this.moduleOf(match, take, load);
  }

  /** With `lenient`, a member that is in error is left out. */
  private valueOf(branch: Branch, key: string, load: Options['load'], lenient = false): Value {
    if (branch.clash) throw new WildcardError(branch.clash);
    const entry = branch.match && this.leafOf(branch.match, this.takeOf(branch.match, key), load);
    if (entry && !branch.children) return entry;
    if (entry && entry.kind !== 'module') {
      throw new WildcardError(
        `mergeIndex can't attach members to the string that load=${load} gives. Add mergeIndex=false.`,
      );
    }
    const members: [string, Value][] = [];
    const types: [string, Module | Members][] = entry?.isType ? [[key, entry]] : [];
    for (const [name, child] of branch.children ?? []) {
      const value = lenient ? attempt(() => this.valueOf(child, name, load)) : this.valueOf(child, name, load);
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

  private merged(want: Want, load: Options['load']): Value {
    const { query, options } = this.setting;
    if (load !== 'eager' || (options.load !== 'eager' && want.kind !== 'member'))
      throw new WildcardError(`shape=merge must load the files to see their exports. Drop load=${options.load}.`);
    const { matches } = this.scan;
    if (want.kind !== 'member') {
      const names = want.kind === 'object' && !query ? [...(want.keysRead?.(1) ?? [])] : [];
      const modules = matches.map((it) => this.moduleOf(it, WHOLE, 'eager'));
      const typeFiles = this.setting.project.writesTypes
        ? matches.filter((it) => this.takeOf(it, '').isType)
        : undefined;
      return { kind: 'pool', modules, typeFiles: typeFiles?.map(this.pathOf), ...this.pooled(names) };
    }
    if (query) {
      throw new WildcardError(`With ?${query}, only the host knows which file exports "${want.key}". Use import * as.`);
    }
    const { match, take, isType } = giverOf(want.key, want.use, matches, this.reader.lookup, this.where);
    return this.checked(want, match, {
      ...this.moduleOf(match, { take, isType: isType || undefined }, 'eager'),
      unparsed: this.reader.lookup.summary(match.entry.real).failure,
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
      const givers = name === 'default' ? [] : giversOf(name, matches, lookup);
      const isValue = givers.some(({ origin }) => !origin.isType);
      const giver = isValue && attempt(() => giverOf(name, () => 'value', matches, lookup, this.where));
      if (giver) members.push([name, this.moduleOf(giver.match, { take: giver.take }, 'eager')]);
      else if (givers.length === 0 && matches.every(isKnown)) {
        const all = matches.flatMap((match) => valuesOf(match.entry.real, lookup)).filter((it) => it !== 'default');
        absent.push([name, nearest(name, all)]);
      }
    }
    return { members, absent };
  }

  private member(want: Named, load: Options['load']): Value {
    const { key, use } = want;
    const find = (tree: Branch): Branch | undefined => tree.children?.get(key);
    const branch = find(this.wholeTree()) ?? find(buildTree(this.scan.byNameOnly, this.setting.options));
    if (!branch) return this.stray(want);
    if (!branch.match || branch.children || branch.clash) return this.valueOf(branch, key, load);

    const { match } = branch;
    const found = this.takeOf(match, key, this.setting.project.writesTypes && use() === 'type');
    const asType =
      found.typeTake !== undefined && use() === 'type' ? { take: found.typeTake, isType: true } : undefined;
    // Where a file's only export of that name is a type, TypeScript lets the name be passed on as one.
    const passedOn =
      found.unfit && found.typeTake !== undefined && use() !== 'value'
        ? { take: found.typeTake, isType: true }
        : undefined;
    const take = asType ?? passedOn ?? { ...found, runs: undefined };
    const value = this.leafOf(match, take, take.isType ? 'eager' : load);
    if (take.isType && take.take === '*' && use() !== 'value')
      return attempt(() => this.stray(want)) ?? this.checked(want, match, value);
    return this.checked(want, match, value);
  }

  /** Refuses to bind a name that is used as a value, where the file has no value for it. */
  private checked({ key, use }: Named, match: Match, value: Value): Value {
    if (value.kind !== 'module' || !(value.unfit ?? value.isType)) return value;
    const isTyped = /\.[cm]?tsx?$/.test(this.setting.project.importer);
    const isUsed =
      use() === 'value' || (use() === 'export' && (value.unfit === true || value.take === '*' || !isTyped));
    if (!isUsed) return use() === 'type' ? { ...value, unfit: undefined } : value;
    if (value.isType) {
      throw new WildcardError(
        `"${key}" is used as a value, but ${shownOf(match)} has only a type for it. Use it as a type, or export a value.`,
      );
    }
    const names = valuesOf(match.entry.real, this.reader.lookup);
    throw new WildcardError(
      `${shownOf(match)} has no default export, and no one export under its own name, to be "${key}". ` +
        (names.length > 0 ? `It exports ${some(names, 12)}. ` : 'It exports nothing that can be seen. ') +
        'Use import=* for the whole module, or shape=merge to import its names.',
    );
  }

  /** A name that is no key. It may still be one of the types that pass through. */
  private stray(want: Named): Value {
    const { key, use } = want;
    const { matches } = this.scan;
    const givers = this.readsExports ? giversOf(key, matches, this.reader.lookup) : [];
    const typed = givers.find(({ match }) => this.takeOf(match, key).isType);
    if (typed && use() !== 'value')
      return this.checked(want, typed.match, this.moduleOf(typed.match, { take: key, isType: true }, 'eager'));
    const closest = nearest(key, this.wholeTree().children?.keys() ?? []);
    const giver = givers.find(({ match, origin }) => origin.file === match.entry.real) ?? givers[0];
    const advice = giver
      ? `${shownOf(giver.match)} exports it: add shape=merge to import the files' own names.`
      : closest === undefined
        ? 'The pattern matches nothing: check it, and the "exts" option.'
        : `Did you mean "${closest}"?`;
    throw new WildcardError(`No file in ${this.where} gives the member "${key}". ${advice}`);
  }
}
