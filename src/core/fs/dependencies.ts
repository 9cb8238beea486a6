// What a result was made from, for hosts to watch.

export interface Dependencies {
  /** Folders whose listing matters. */
  readonly folders: Set<string>;
  /** Files whose contents matter. */
  readonly files: Set<string>;
  /** Paths of which it only matters whether they exist. */
  readonly existence: Set<string>;
  /** The indexes that it used. Each keeps one list of its own dependencies for all its importers. */
  readonly shared: Set<SharedDependencies>;
}

export interface SharedDependencies {
  readonly dependencies: Dependencies;
  /** False once a change on disk has altered what the index would answer. */
  isCurrent(): boolean;
}

export const DEPENDENCY_KINDS = ['folders', 'files', 'existence'] as const;

export const emptyDependencies = (): Dependencies => ({
  folders: new Set(),
  files: new Set(),
  existence: new Set(),
  shared: new Set(),
});

export function mergeDependencies(into: Dependencies, from: Dependencies): void {
  for (const kind of DEPENDENCY_KINDS) for (const item of from[kind]) into[kind].add(item);
  for (const index of from.shared) into.shared.add(index);
}

/** Hands out each index's dependencies once, for a host that keeps a single list for the whole build. */
export class DependencyQueue {
  private readonly taken = new WeakMap<Set<string>, number>();

  /** An importer's own dependencies, and those of its indexes that no earlier importer was given. */
  take(dependencies: Dependencies): Dependencies {
    const all = emptyDependencies();
    for (const kind of DEPENDENCY_KINDS) {
      for (const item of dependencies[kind]) all[kind].add(item);
      for (const index of dependencies.shared) {
        const items = index.dependencies[kind];
        // These sets only grow, and keep their order.
        const count = this.taken.get(items) ?? 0;
        if (count < items.size) for (const item of [...items].slice(count)) all[kind].add(item);
        this.taken.set(items, items.size);
      }
    }
    return all;
  }
}

/** An importer's own dependencies, and all those of its indexes. */
export const flattenDependencies = (dependencies: Dependencies): Dependencies =>
  new DependencyQueue().take(dependencies);
