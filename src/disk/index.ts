import fs from 'node:fs';
import path from 'node:path';
import { codeOf, messageOf, WildcardError } from '../errors';
import { isRecord } from '../guards';
import { MAX_TEXT_MIB } from '../limits';
import { byCodeUnit, nfc, upwards } from './paths';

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

/** Anything with folders to walk: the disk, or a package's exported subpaths. */
export interface Tree {
  list(folder: string): readonly Entry[];
}

/** All that an answer rests on, for hosts to watch. */
export interface Reads {
  /** Folders whose listing matters. */
  readonly folders: Set<string>;
  /** Files whose contents matter. */
  readonly files: Set<string>;
  /** Paths of which it only matters whether they exist. */
  readonly probes: Set<string>;
}

const isAbsence = (error: unknown): boolean =>
  ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL', 'ERR_INVALID_ARG_VALUE'].includes(String(codeOf(error)));

export function kindOf(target: string): Kind {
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

function decode(bytes: Buffer, fatal: boolean): string {
  const mark = bytes.toString('hex', 0, 2);
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8', { fatal }).decode(
    bytes,
  );
}

function entryOf(prefix: string, item: fs.Dirent): Entry {
  const spelling = item.name;
  const name = nfc(spelling);
  const real = prefix + spelling;
  // Node decodes a name that isn't UTF-8 to one that it can't open again.
  if (spelling.includes('\ufffd') && kindOf(real) === 'missing') return { name, spelling, kind: 'unreadable', real };
  if (item.isFile()) return { name, spelling, kind: 'file', real };
  if (item.isDirectory()) return { name, spelling, kind: 'folder', real };
  return { name, spelling, kind: kindOf(real), real: realPath(real) };
}

const indexes = new WeakMap<readonly Entry[], Map<string, Entry>>();

export function byName(entries: readonly Entry[]): ReadonlyMap<string, Entry> {
  if (!indexes.has(entries)) indexes.set(entries, new Map(entries.map((entry) => [entry.name, entry])));
  return indexes.get(entries)!;
}

/** The only reader of folders. Each lives for one question or one pass, so no listing outlasts a change on disk. */
export class Disk implements Tree {
  readonly reads: Reads = { folders: new Set(), files: new Set(), probes: new Set() };

  constructor(
    private readonly listings = new Map<string, readonly Entry[]>(),
    private readonly documents = new Map<string, Record<string, unknown>>(),
  ) {}

  /** One that shares what this one has seen, but keeps its own record of reads. */
  fork(): Disk {
    return new Disk(this.listings, this.documents);
  }

  list(folder: string): readonly Entry[] {
    this.reads.folders.add(folder);
    return this.peek(folder);
  }

  /** Lists a folder without noting it, for callers that note the few names that matter with `probe`. */
  peek(folder: string): readonly Entry[] {
    let entries = this.listings.get(folder);
    if (entries) return entries;
    try {
      const prefix = path.join(realPath(folder), path.sep);
      entries = fs
        .readdirSync(folder, { withFileTypes: true })
        .map((item) => entryOf(prefix, item))
        .sort((a, b) => byCodeUnit(a.name, b.name));
    } catch (error) {
      if (!isAbsence(error)) throw unreadable(folder, error);
      entries = [];
    }
    this.listings.set(folder, entries);
    return entries;
  }

  probe(target: string): Kind {
    this.reads.probes.add(target);
    return kindOf(target);
  }

  /** The first file with one of these names, in the folder or above it. */
  findUp(folder: string, names: readonly string[]): string | undefined {
    for (const at of upwards(folder)) {
      const found = names.map((name) => path.join(at, name)).find((file) => kindOf(file) === 'file');
      if (found === undefined) continue;
      this.reads.files.add(found);
      return found;
    }
    return undefined;
  }

  /** UTF-8, or UTF-16 with a byte-order mark. The mark is dropped. */
  text(file: string): string {
    const bytes = this.bytes(file);
    try {
      const text = decode(bytes, true);
      // Unmarked UTF-16, UTF-32 and much binary data decode without complaint, but to NULs.
      if (!text.includes('\0')) return text;
    } catch {
      // Reported below.
    }
    throw new WildcardError(
      `${file} isn't valid text. Save it as UTF-8 (or UTF-16 with a byte-order mark), or leave it out with "exclude".`,
    );
  }

  json(file: string): Readonly<Record<string, unknown>> {
    this.reads.files.add(file);
    if (!this.documents.has(file)) this.documents.set(file, this.parsed(file));
    return this.documents.get(file)!;
  }

  private parsed(file: string): Record<string, unknown> {
    // Like Node, this puts up with an author's name in an old code page.
    const text = decode(this.bytes(file), false);
    try {
      const value: unknown = JSON.parse(text);
      return isRecord(value) ? value : {};
    } catch (error) {
      throw new WildcardError(`${file} isn't valid JSON, and must be mended: ${messageOf(error)}`);
    }
  }

  private bytes(file: string): Buffer {
    this.reads.files.add(file);
    try {
      if (fs.statSync(file).size <= MAX_TEXT_MIB * 2 ** 20) return fs.readFileSync(file);
    } catch (error) {
      throw unreadable(file, error);
    }
    throw new WildcardError(
      `${file} is over the limit of ${MAX_TEXT_MIB} MiB of text. Use load=path, or leave it out with "exclude".`,
    );
  }
}

export function unreadable(target: string, cause?: unknown): WildcardError {
  const advice = isAbsence(cause) ? 'It vanished during the build: build again' : 'Check its name and permissions';
  const code = cause === undefined ? '' : ` (${String(codeOf(cause))})`;
  return new WildcardError(`Can't read ${target}${code}. ${advice}, or leave it out with "exclude".`);
}
