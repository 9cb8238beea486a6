// Jest and @babel/register let us add one value to the keys of all files, and don't say which file a key is for. That
// value is the generation. It stays the same for as long as every claim that was made under it holds.
import fs from 'node:fs';
import path from 'node:path';
import type { Stamp } from '../../core/cache';
import { ignoreAnyError } from '../../core/errors';
import { crypto } from '../../core/lazy';
import { cacheFolder } from '../../service';
import { checker } from './checker';
import { type Claim, isWildcardClaim } from './claims';
import { appendClaims, findNewest, type GenerationRecord, readRecord, startRecord } from './record';
import { watcher } from './watcher';

/** Another process may add a claim to a new record before we have read it, and that claim may be broken by then. */
const TRIES = 3;
/** How many folders are looked at for each key, between two checks of everything. */
const GLANCE = 8;

const timeOf = (folder: string): number | undefined => ignoreAnyError(() => fs.statSync(folder).ctimeMs);

export class Generation {
  private readonly home = ignoreAnyError(() => cacheFolder(process.cwd(), 'generations'));
  private record: GenerationRecord | undefined;
  private value = '';
  private isFresh: Stamp | undefined;
  private recorded = new Set<string>();
  /** The wildcards' folders and their times, in the order in which they are due for a look. */
  private times = new Map<string, number | undefined>();

  /** With `isWatched`, the watcher gets each claim that a cached file may rest on, whichever process made it. */
  constructor(private readonly isWatched: boolean) {
    if (this.home) checker.load(path.join(this.home, 'proofs.json'));
  }

  /** Everything is checked once a second. A program may write a member and load it at once, so we glance in between. */
  current(): string {
    if (!this.isFresh?.() || this.hasChangedFolder()) this.check();
    return this.value;
  }

  /** Call it before the host stores the file that makes these claims. One that fails is only watched, as it isn't stored. */
  add(claims: readonly Claim[], hasFailed: boolean): void {
    const added = hasFailed ? [] : claims.filter(({ id }) => !this.recorded.has(id));
    if (added.length > 0 && this.record) appendClaims(this.record, added);
    this.note(added);
    if (this.isWatched) watcher.add(claims);
  }

  private hasChangedFolder(): boolean {
    let left = Math.min(GLANCE, this.times.size);
    for (const [folder, time] of this.times) {
      if (left-- === 0) break;
      if (timeOf(folder) !== time) return true;
      this.times.delete(folder);
      this.times.set(folder, time);
    }
    return false;
  }

  private check(): void {
    const { home, value: before, recorded } = this;
    this.record = home === undefined ? undefined : ignoreAnyError(() => this.findSoundRecord(home));
    // With nowhere to keep a record, nothing that is cached can be trusted.
    this.value = this.record?.generation ?? crypto().randomUUID();
    const claims = this.record?.claims ?? [];
    this.recorded = new Set();
    this.times = new Map();
    this.note(claims);
    if (this.isWatched) watcher.add(claims.filter(({ id }) => this.value !== before || !recorded.has(id)));
    this.isFresh = checker.cache.stamp();
  }

  private findSoundRecord(home: string): GenerationRecord | undefined {
    for (let tries = 0; tries < TRIES; tries++) {
      const number = findNewest(home);
      const record = readRecord(home, number);
      const isSound = record?.claims.every(checker.createCheck());
      checker.save(path.join(home, 'proofs.json'));
      if (isSound) return record;
      startRecord(home, number + 1);
    }
    return undefined;
  }

  private note(claims: readonly Claim[]): void {
    for (const claim of claims) {
      this.recorded.add(claim.id);
      for (const base of isWildcardClaim(claim) ? claim.bases : [])
        if (!this.times.has(base)) this.times.set(base, timeOf(base));
    }
  }
}
