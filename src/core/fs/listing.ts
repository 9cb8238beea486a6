// Folder listings. A listing keeps its identity for as long as its entries are the same.
import fs from 'node:fs';
import path from 'node:path';
import type { Cache, Stamp } from '../cache';
import { codeOf, WildcardError } from '../errors';
import { derived } from '../lazy';
import { byCodeUnit, nfc } from './paths';

/** `special` is a pipe, socket or device; `unreadable` is a link or a name that the system won't follow. */
export type Kind = 'file' | 'folder' | 'special' | 'missing' | 'unreadable';

export interface Entry {
  /** The name in NFC, by which it is compared. */
  readonly name: string;
  /** The name as a specifier must spell it. */
  readonly spelling: string;
  readonly kind: Kind;
  /** Where it is, with every link followed. */
  readonly real: string;
}

export interface Listing {
  readonly entries: readonly Entry[];
  /** Absent for a folder with links, whose targets can change while its own times stay the same. */
  readonly isFresh?: Stamp;
}

const NO_ENTRIES: readonly Entry[] = [];

const isAbsence = (error: unknown): boolean =>
  ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL', 'ERR_INVALID_ARG_VALUE'].includes(String(codeOf(error)));

export function statKind(target: string): Kind {
  try {
    const stats = fs.statSync(target, { throwIfNoEntry: false });
    return !stats ? 'missing' : stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'special';
  } catch (error) {
    return isAbsence(error) ? 'missing' : 'unreadable';
  }
}

export function realPath(target: string): string {
  try {
    return fs.realpathSync.native(target);
  } catch {
    return target;
  }
}

export function unreadable(target: string, cause?: unknown): WildcardError {
  const advice = isAbsence(cause) ? 'It vanished during the build: build again' : 'Check its name and permissions';
  const code = cause === undefined ? '' : ` (${String(codeOf(cause))})`;
  return new WildcardError(`Can't read ${target}${code}. ${advice}, or leave it out with "exclude".`);
}

function readEntry(prefix: string, item: fs.Dirent): Entry {
  const spelling = item.name;
  const name = nfc(spelling);
  const real = prefix + spelling;
  // Node decodes a name that isn't UTF-8 to one that it can't open again.
  if (spelling.includes('\ufffd') && statKind(real) === 'missing') return { name, spelling, kind: 'unreadable', real };
  if (item.isFile()) return { name, spelling, kind: 'file', real };
  if (item.isDirectory()) return { name, spelling, kind: 'folder', real };
  return { name, spelling, kind: statKind(real), real: realPath(real) };
}

const isSameEntry = (a: Entry, b: Entry): boolean =>
  a.spelling === b.spelling && a.kind === b.kind && a.real === b.real;

function readListing(folder: string, cache: Cache, before: readonly Entry[] = NO_ENTRIES): Listing {
  try {
    const prefix = path.join(realPath(folder), path.sep);
    const items = fs.readdirSync(folder, { withFileTypes: true });
    const entries = items.map((item) => readEntry(prefix, item)).sort((a, b) => byCodeUnit(a.name, b.name));
    const isSame = entries.length === before.length && entries.every((entry, at) => isSameEntry(entry, before[at]!));
    return {
      entries: isSame ? before : entries,
      isFresh: items.some((item) => item.isSymbolicLink()) ? undefined : cache.stamp(),
    };
  } catch (error) {
    if (!isAbsence(error)) throw unreadable(folder, error);
    return { entries: NO_ENTRIES };
  }
}

export function listFolder(folder: string, cache: Cache): readonly Entry[] {
  const read = (_folder?: string, _size?: number, before?: Listing): Listing =>
    readListing(folder, cache, before?.entries);
  // FAT and some network drives don't update a folder's time, so that is trusted only while the stamp is fresh.
  return (cache.listings.get(folder, read, (listing) => listing.isFresh?.() === true) ?? read()).entries;
}

export const byName = derived(
  (entries: readonly Entry[]): ReadonlyMap<string, Entry> => new Map(entries.map((entry) => [entry.name, entry])),
);
