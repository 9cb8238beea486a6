// What a wildcard stands for, as plain data with no absolute path. Code, types, lint stubs and digests all come of it.
import { isComponentFile, isScriptFile } from '../../fs';
import { listOf } from '../../guards';

/** One export of one file. */
export interface Module {
  readonly kind: 'module';
  readonly specifier: string;
  /** The real file's path from the importer's folder. */
  readonly path: string;
  /** Its place in the order of loading. */
  readonly order: number;
  /** `*`, or an export's name. */
  readonly importedName: string;
  readonly load: 'eager' | 'lazy' | 'async';
  /** Its path below the base, for the name of its chunk. */
  readonly below: string;
  /** Only a type is imported. If `importedName` is `*`, this is a file of types, none of which has the file's name. */
  readonly isType?: boolean;
  /** A file of types that has other statements too, and so still loads. */
  readonly runs?: boolean;
  /** The type that goes by its name, where that is another export than the value. */
  readonly importedType?: string;
  /** The file has no export that fits, so `importedName` is only a guess. */
  readonly missingExport?: boolean;
  /** Why its exports couldn't be read, in which case `importedName` is only a guess. */
  readonly unparsed?: string;
  /** It may share a declaration with the other names that are taken from its file. */
  readonly joins?: boolean;
  /** Node loads it only `with { type: 'json' }`. */
  readonly isJson?: boolean;
}

export interface Members {
  readonly kind: 'object';
  readonly members: readonly (readonly [key: string, value: Value])[];
  /** Files, and folders of them, that export only types. They give no member. */
  readonly types?: readonly (readonly [key: string, value: Module | Members])[];
  /** The value that the members are attached to, under `mergeIndex`. */
  readonly entry?: Module;
  /** Data properties in place of getters, as other tools give. */
  readonly plain?: boolean;
}

/** webpack's context function. */
export interface WebpackContextValue {
  readonly kind: 'context';
  readonly id: string;
  /** A call gives a promise. */
  readonly promises: boolean;
  readonly entries: readonly { readonly key: string; readonly id: string; readonly module: Module }[];
}

/** The files' own exports in one object, under `shape=merge`. */
export interface Pool {
  readonly kind: 'pool';
  readonly modules: readonly Module[];
  /** Of the names that the importer reads, those that one file is known to export. */
  readonly members?: Members['members'];
  /** Where types are written out: the paths of the files that export no value. */
  readonly typeFiles?: readonly string[];
  /** Those that no file exports, each with the nearest name that one does. */
  readonly absent?: readonly (readonly [name: string, nearest: string | undefined])[];
}

export type Value =
  | Module
  | Members
  | { readonly kind: 'string'; readonly text: string; readonly path: string }
  | { readonly kind: 'array'; readonly items: readonly Value[] }
  /** A function that promises a value which is there already. */
  | { readonly kind: 'later'; readonly value: Value }
  | WebpackContextValue
  /** An optional context whose folder isn't there, which throws when it is reached. */
  | { readonly kind: 'missing'; readonly request: string }
  /** Files that load for their side effects alone. */
  | { readonly kind: 'effects'; readonly modules: readonly Module[] }
  | Pool;

/** How an importer uses a name. `none` means that no use of it as a value can be seen. Finding out is slow. */
export type Use = 'value' | 'type' | 'export' | 'none';

/** The part of a wildcard that an import asks for. */
export type Selection =
  | { readonly kind: 'array' | 'effects' }
  | { readonly kind: 'object'; readonly keysRead?: () => ReadonlySet<string> }
  | { readonly kind: 'member'; readonly key: string; readonly use: () => Use }
  /** The object, without the members that it would be an error to use. Tools use it to list the members. */
  | { readonly kind: 'list' };

type Leaf = Value & { readonly path: string };

function childrenOf(value: Exclude<Value, Leaf>): readonly Value[] {
  switch (value.kind) {
    case 'missing':
      return [];
    case 'later':
      return [value.value];
    case 'context':
      return value.entries.map((entry) => entry.module);
    case 'effects':
    case 'pool':
      return value.modules;
    case 'array':
      return value.items;
    case 'object':
      return [...listOf(value.entry), ...[...value.members, ...(value.types ?? [])].map(([, member]) => member)];
  }
}

/** One list is filled, since `flatMap` shows in the profile of a large folder. */
function collectLeaves(values: readonly Value[], leaves: Leaf[] = []): Leaf[] {
  for (const value of values) {
    if (value.kind === 'module' || value.kind === 'string') leaves.push(value);
    else collectLeaves(childrenOf(value), leaves);
  }
  return leaves;
}

export const leavesOf = (value: Value): readonly Leaf[] => collectLeaves([value]);

/** Whether its keys are all members. With an `entry`, it is that file's export, which has keys of its own. */
export const isWholeObject = (value: Value | undefined): value is Pool | (Members & { entry?: undefined }) =>
  value?.kind === 'pool' || (value?.kind === 'object' && !value.entry);

export const modulesOf = (values: readonly Value[]): Module[] =>
  collectLeaves(values).filter((leaf): leaf is Module => leaf.kind === 'module');

/** The files that a value passes on with `export *`: those that it merges, or those that hold only types. */
export function starredModulesOf(value: Value): readonly Module[] {
  if (value.kind !== 'object') return value.kind === 'pool' ? value.modules : [];
  return (value.types ?? []).flatMap(([, type]) => (type.kind === 'module' ? type : []));
}

const RUNS = /\.(css|s[ac]ss|less|styl(us)?|p(ost)?css|sss|mdx|coffee|civet|marko|node|wasm)$/i;

/** Whether a file is code or a stylesheet. To import anything else and not read it does nothing, or fails. */
export const hasEffects = ({ path }: Module): boolean =>
  isScriptFile(path.toLowerCase()) || isComponentFile(path) || RUNS.test(path);

/** The files that load up front, in order. */
export function eagerModulesOf(value: Value): Module[] {
  const isEager = ({ load, isType, runs }: Module): boolean => load === 'eager' && (!isType || runs === true);
  return modulesOf([value])
    .filter(isEager)
    .sort((a, b) => a.order - b.order);
}

/** The files that must load even if nothing reads them. `import './d/*'` asks for all of its own. */
export function runningModulesOf(value: Value): Module[] {
  return value.kind === 'effects' ? eagerModulesOf(value) : eagerModulesOf(value).filter(hasEffects);
}

/** Every file that a value loads, names or holds the text of. */
export function pathsOf(value: Value): string[] {
  return leavesOf(value).map((leaf) => leaf.path);
}
