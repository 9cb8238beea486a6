// What a wildcard stands for, as plain data with no absolute path. Code, types, lint stubs and digests all come of it.

/** One export of one file. */
export interface Module {
  readonly kind: 'module';
  readonly specifier: string;
  /** The real file's path from the importer's folder. */
  readonly path: string;
  /** Its place in the order of loading. */
  readonly order: number;
  /** `*`, or an export's name. */
  readonly take: string;
  readonly load: 'eager' | 'lazy' | 'async';
}

export interface Members {
  readonly kind: 'object';
  readonly members: readonly (readonly [key: string, value: Value])[];
  /** The value that the members are attached to, under `mergeIndex`. */
  readonly entry?: Module;
}

export type Value =
  | Module
  | Members
  | { readonly kind: 'string'; readonly text: string; readonly path: string }
  | { readonly kind: 'array'; readonly items: readonly Value[] }
  /** The files' own exports in one object, under `shape=merge`. */
  | { readonly kind: 'pool'; readonly modules: readonly Module[] };

/** The part of a wildcard that a piece of syntax asks for. */
export type Want =
  { readonly kind: 'object' | 'array' | 'effects' } | { readonly kind: 'member'; readonly key: string };

export function modulesOf(value: Value): readonly Module[] {
  switch (value.kind) {
    case 'module':
      return [value];
    case 'string':
      return [];
    case 'pool':
      return value.modules;
    case 'array':
      return value.items.flatMap(modulesOf);
    case 'object':
      return [...(value.entry ? [value.entry] : []), ...value.members.flatMap(([, member]) => modulesOf(member))];
  }
}

/** The files that load up front, in order. */
export function eagerModulesOf(value: Value): Module[] {
  return modulesOf(value)
    .filter((module) => module.load === 'eager')
    .sort((a, b) => a.order - b.order);
}
