// All that is remembered from one source to the next. A service owns one, and the Babel plugin has one of its own.
import { performance } from 'node:perf_hooks';
import type { PackageConfig } from './config/package-config';
import type { SharedContext, Surroundings } from './config/shared';
import type { ExportSource } from './exports/source';
import type { Listing } from './fs/listing';
import { Memo } from './fs/memo';
import type { FolderIndex } from './resolve/folder-index';

/** How long a check is trusted when nobody says that files may have changed. */
const MAX_AGE_MS = 1000;

/** Says whether what was checked against the disk when the stamp was made can still be trusted. */
export type Stamp = () => boolean;

export class Cache {
  // These are checked by their file's times at each use.
  readonly listings = new Memo<Listing>('isDirectory');
  readonly configNames = new Memo<string[]>('isDirectory');
  readonly configTexts = new Memo<string | undefined>('isFile');
  readonly documents = new Memo<Record<string, unknown>>('isFile');
  readonly textHashes = new Memo<string>('isFile');
  readonly packageConfigs = new Memo<PackageConfig>('isFile');
  readonly exportSources = new Memo<ExportSource>('isFile');

  // These are made from many files, and are checked once their stamp has expired.
  readonly surroundings = new Map<string, Surroundings>();
  readonly contexts = new Map<string, SharedContext>();
  readonly indexes = new Map<string, FolderIndex>();

  private round = 0;

  /** Says that any file may have changed, which expires every stamp. */
  invalidate(): void {
    this.round++;
  }

  stamp(): Stamp {
    const [round, time] = [this.round, performance.now()];
    return () => round === this.round && performance.now() - time < MAX_AGE_MS;
  }
}
