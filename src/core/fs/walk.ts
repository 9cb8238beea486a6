import { WildcardError } from '../errors';
import { MAX_DEPTH } from '../limits';
import { count } from '../messages';
import type { Tree } from './disk';
import { type Entry, realPath, unreadable } from './listing';

export interface Folder<State> {
  /** The path below the base, as spelt on disk: empty, or ending in `/`. */
  readonly prefix: string;
  readonly entries: readonly Entry[];
  readonly state: State;
  /** Visits a subfolder. It says false, and doesn't, for a link back to a folder that the walk is inside. */
  descend(entry: Entry, state: State): boolean;
}

export interface Walk<State> {
  readonly tree: Tree;
  readonly base: string;
  readonly maxFiles: number;
  visit(folder: Folder<State>): void;
}

/** Follows links, cuts cycles and keeps the limits. The visitor chooses which folders are read. */
export function walk<State>({ tree, base, maxFiles, visit }: Walk<State>, start: State): void {
  const inside = new Set<string>();
  let walked = 0;

  function enter(folder: string, real: string, prefix: string, state: State): boolean {
    if (inside.has(real)) return false;
    if (inside.size > MAX_DEPTH) {
      throw new WildcardError(
        `${prefix} is over the limit of ${MAX_DEPTH} folder levels. Leave it out with "exclude".`,
      );
    }
    if (++walked > maxFiles) throw tooMany('walks', 'folders', maxFiles);
    inside.add(real);
    // Continuing from the real path avoids the system's limit on the number of links in one path.
    const descend = (entry: Entry, next: State): boolean =>
      enter(entry.real, entry.real, `${prefix}${entry.spelling}/`, next);
    visit({ prefix, entries: tree.list(folder), state, descend });
    inside.delete(real);
    return true;
  }

  enter(base, realPath(base), '', start);
}

export function tooMany(verb: string, things: string, maxFiles: number): WildcardError {
  return new WildcardError(
    `The pattern ${verb} more than ${count(maxFiles)} ${things}, the limit. Narrow it, use "exclude", or raise "maxFiles".`,
  );
}

export interface Listed {
  /** Below the base, as a specifier spells it. */
  readonly relativePath: string;
  readonly entry: Entry;
  /** The whole folder that it lies in. */
  readonly siblings: readonly Entry[];
}

export interface Filter {
  enter(relativePath: string, entry: Entry): boolean;
  accept(relativePath: string): boolean;
  readonly maxFiles: number;
}

/** The files below a base that a filter accepts, by none of our own rules. */
export function listFiles(tree: Tree, base: string, filter: Filter): Listed[] {
  const { maxFiles } = filter;
  const files: Listed[] = [];
  function visit({ prefix, entries, descend }: Folder<undefined>): void {
    for (const entry of entries) {
      const relativePath = prefix + entry.spelling;
      if (entry.kind === 'folder' && filter.enter(relativePath, entry)) descend(entry, undefined);
      if (entry.kind === 'unreadable' && filter.accept(relativePath)) throw unreadable(entry.real);
      if (entry.kind !== 'file' || !filter.accept(relativePath)) continue;
      if (files.push({ relativePath, entry, siblings: entries }) > maxFiles)
        throw tooMany('matches', 'files', maxFiles);
    }
  }
  walk({ tree, base, maxFiles, visit }, undefined);
  return files;
}
