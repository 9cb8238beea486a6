// Which declarations each importer had at its last good save, so that they can stay while it doesn't parse.
import path from 'node:path';
import { ignoreAnyError } from '../../core/errors';
import { readSource, withSlashes } from '../../core/fs';
import { OUTPUT, SIGNATURE } from '../../service';

/** One wildcard's files: those in modules/node_modules whose names start with its hash, and its mirror. */
export interface Owned {
  readonly hash: string;
  /** From the root. */
  readonly mirror?: string;
}

/** By the importer's absolute path. */
export type Owners = Map<string, readonly Owned[]>;

export const ownersFile = (root: string): string => path.join(root, OUTPUT, 'modules', 'importers.json');

/** A record that is missing or damaged counts as empty. */
export function readOwners(root: string): Owners {
  const read = (): Owners => {
    const { importers }: { importers: Record<string, Owned[]> } = JSON.parse(readSource(ownersFile(root)) ?? '');
    return new Map(Object.entries(importers).map(([file, owned]) => [path.join(root, file), [...owned]]));
  };
  return ignoreAnyError(read) ?? new Map();
}

export function renderOwners(root: string, owners: Owners): string {
  const entries = [...owners].map(([file, owned]) => [withSlashes(path.relative(root, file)), owned] as const);
  return `${JSON.stringify({ '//': SIGNATURE, importers: Object.fromEntries(entries.sort()) })}\n`;
}

/** Gives a test for the files of these wildcards. */
export function createIsOwned(root: string, owned: readonly Owned[]): (file: string) => boolean {
  const hashes = new Set(owned.map(({ hash }) => hash));
  const mirrors = new Set(owned.flatMap(({ mirror }) => (mirror === undefined ? [] : path.join(root, mirror))));
  return (file) => mirrors.has(file) || hashes.has(path.basename(file).split(/[-.]/)[0]!);
}
