import fs from 'node:fs';
import path from 'node:path';
import { Cache } from '../cache';
import { messageOf, WildcardError } from '../errors';
import { isRecord } from '../guards';
import { MAX_TEXT_MIB } from '../limits';
import { decode } from './decode';
import { type Dependencies, emptyDependencies } from './dependencies';
import { type Entry, type Kind, listFolder, statKind, unreadable } from './listing';
import { upwards } from './paths';

/** Anything with folders to walk: the disk, or a package's exported subpaths. */
export interface Tree {
  list(folder: string): readonly Entry[];
}

/** Reads folders and files for one task, and notes each as a dependency. Within the task, what it has seen never changes. */
export class Disk implements Tree {
  readonly dependencies: Dependencies = emptyDependencies();

  constructor(
    /** A task that runs only once needn't share one. */
    readonly cache = new Cache(),
    readonly listings = new Map<string, readonly Entry[]>(),
    readonly kinds = new Map<string, Kind>(),
    private readonly documents = new Map<string, Record<string, unknown>>(),
    /** Each tsconfig as it was resolved, with the files that it was read from. */
    readonly tsconfigs = new Map<string, { readonly config: object; readonly sources: readonly string[] }>(),
  ) {}

  /** Returns a disk that sees what this one does, but keeps its own list of dependencies. */
  fork(): Disk {
    return new Disk(this.cache, this.listings, this.kinds, this.documents, this.tsconfigs);
  }

  list(folder: string): readonly Entry[] {
    this.dependencies.folders.add(folder);
    return this.peek(folder);
  }

  /**
   * Lists a folder without making it a dependency. The caller notes the few names that matter with `checkExistence`.
   */
  peek(folder: string): readonly Entry[] {
    if (!this.listings.has(folder)) this.listings.set(folder, listFolder(folder, this.cache));
    return this.listings.get(folder)!;
  }

  /** What is at a path, without noting it. */
  kind(target: string): Kind {
    if (!this.kinds.has(target)) this.kinds.set(target, statKind(target));
    return this.kinds.get(target)!;
  }

  checkExistence(target: string): Kind {
    this.dependencies.existence.add(target);
    return this.kind(target);
  }

  noteFile(file: string): void {
    this.dependencies.files.add(file);
  }

  /** The first file with one of these names, in the folder or above it. */
  findUp(folder: string, names: readonly string[]): string | undefined {
    for (const at of upwards(folder)) {
      const found = names.map((name) => path.join(at, name)).find((file) => this.kind(file) === 'file');
      if (found === undefined) continue;
      this.noteFile(found);
      return found;
    }
    return undefined;
  }

  /** UTF-8, or UTF-16 with a byte-order mark. The mark is dropped. */
  text(file: string): string {
    const bytes = this.bytes(file);
    try {
      const text = decode(bytes, { mayBeUtf16: true, fatal: true });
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
    this.noteFile(file);
    const parse = (): Record<string, unknown> => this.parsed(file);
    if (!this.documents.has(file)) this.documents.set(file, this.cache.documents.get(file, parse) ?? parse());
    return this.documents.get(file)!;
  }

  private parsed(file: string): Record<string, unknown> {
    // Like Node, this puts up with an author's name in an old code page.
    const text = decode(this.bytes(file), { mayBeUtf16: true });
    try {
      const value: unknown = JSON.parse(text);
      return isRecord(value) ? value : {};
    } catch (error) {
      throw new WildcardError(`${file} isn't valid JSON, and must be mended: ${messageOf(error)}`);
    }
  }

  private bytes(file: string): Buffer {
    this.noteFile(file);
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
