// From what is wanted of a wildcard to its value. Only the files that are wanted are spelt, read or checked.
import path from 'node:path';
import { attempt, nearest, WildcardError } from '../../errors';
import type { Options } from '../../options';
import type { Disk } from '../../disk';
import type { Base } from '../base/locate';
import { relativePath } from '../../disk/paths';
import type { Located } from '../../project/project';
import type { Match } from '../files/scan';
import { isNativeModule, type Loader, type Speller, spellerFor } from './spell';
import { type Branch, buildTree } from './tree';
import type { Module, Value, Want } from './values';

/** The syntax that holds a wildcard. */
export type Form = Loader | 'export';

export interface Matched {
  readonly project: Located;
  readonly options: Options;
  readonly base: Base;
  readonly matches: readonly Match[];
  /** The part of the query that is the host's. */
  readonly query: string;
  readonly disk: Disk;
}

export function hasRequire(project: Located, disk: Disk): boolean {
  return project.host.hasRequire ?? (project.output.commonJs || !isNativeModule(project, disk));
}

function assertRequire(project: Located, disk: Disk): void {
  if (hasRequire(project, disk)) return;
  const where = project.host.hasRequire === false ? `code built by ${project.host.name}` : 'a native ES module';
  throw new WildcardError(`load=lazy needs require(), which ${where} doesn't have. Use load=async.`);
}

/** Gives each match's real file, as a path from the importer's folder. */
export function pathsFrom({ importer }: Located, base: Base, disk: Disk): (match: Match) => string {
  const here = path.dirname(importer);
  const prefix = relativePath(here, base.folder);
  return ({ relativePath: below, entry }) => {
    if (base.tree !== disk) return relativePath(here, entry.real);
    const actual = entry.variants?.[0]?.spelling;
    return `${prefix}/${actual === undefined ? below : below.slice(0, -entry.spelling.length) + actual}`;
  };
}

export function selector({ project, options, base, matches, query, disk }: Matched, form: Form): (want: Want) => Value {
  const pathOf = pathsFrom(project, base, disk);
  const spellers: Partial<Record<Loader, Speller>> = {};
  let tree: Branch | undefined;
  let mayRequire = false;

  function moduleOf(match: Match, take: string, load: Module['load']): Module {
    if (load === 'lazy' && !mayRequire) assertRequire(project, disk);
    mayRequire ||= load === 'lazy';
    const loader = load === 'lazy' ? 'require' : load === 'async' ? 'import()' : form === 'export' ? 'import' : form;
    const speller = (spellers[loader] ??= spellerFor(project, options, loader, disk));
    const specifier = speller(base.specifier, match) + (query && `?${query}`);
    return { kind: 'module', specifier, path: pathOf(match), order: match.order, take, load };
  }

  function leafOf(match: Match, take: string, load: Options['load']): Value {
    if (load === 'text') return { kind: 'string', text: disk.text(match.entry.real), path: pathOf(match) };
    if (load === 'path') return { kind: 'string', text: pathOf(match), path: pathOf(match) };
    return moduleOf(match, take, load);
  }

  function valueOf(branch: Branch, take: string, load: Options['load']): Value {
    if (branch.clash) throw new WildcardError(branch.clash);
    const entry = branch.match && leafOf(branch.match, take, load);
    if (entry && !branch.children) return entry;
    if (entry && entry.kind !== 'module') {
      throw new WildcardError(
        `mergeIndex can't attach members to the string that load=${load} gives. Add mergeIndex=false.`,
      );
    }
    const members = Array.from(branch.children ?? [], ([key, child]) => [key, valueOf(child, take, load)] as const);
    return { kind: 'object', members, entry };
  }

  function offer(root: Branch, take: string, load: Options['load']): Value {
    const members = [...(root.children ?? [])].flatMap(([key, branch]): [string, Value][] => {
      const value = attempt(() => valueOf(branch, take, load));
      return value ? [[key, value]] : [];
    });
    return { kind: 'object', members };
  }

  function pool(want: Want): Value {
    if (want.kind === 'member') {
      throw new WildcardError(
        `With shape=merge, "${want.key}" is only known at run time. Use import * as, or a barrel with export *.`,
      );
    }
    if (options.load !== 'eager') {
      throw new WildcardError(`shape=merge must load the files to see their exports. Drop load=${options.load}.`);
    }
    return { kind: 'pool', modules: matches.map((match) => moduleOf(match, '*', 'eager')) };
  }

  return (want) => {
    if (want.kind === 'effects')
      return { kind: 'effects', modules: matches.map((match) => moduleOf(match, '*', 'eager')) };
    // A binding can't be a getter.
    const load = options.load === 'lazy' && (want.kind === 'member' || form === 'export') ? 'eager' : options.load;
    const take = options.import ?? (want.kind === 'array' || form === 'require' ? '*' : 'default');
    if (want.kind === 'array') return { kind: 'array', items: matches.map((match) => leafOf(match, take, load)) };
    if (options.shape === 'merge') return pool(want);
    tree ??= buildTree(matches, base, options);
    if (want.kind === 'offer') return offer(tree, take, load);
    if (want.kind !== 'member') return valueOf(tree, take, load);
    const branch = tree.children?.get(want.key);
    if (branch) return valueOf(branch, take, load);
    const closest = nearest(want.key, tree.children?.keys() ?? []);
    throw new WildcardError(
      `No file in ${base.specifier} gives the member "${want.key}". ` +
        (closest === undefined
          ? 'The pattern matches nothing: check it, and the "exts" option.'
          : `Did you mean "${closest}"?`),
    );
  };
}
