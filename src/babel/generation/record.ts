// A generation's claims on disk. Many processes read and append at once, with no lock. Each generation has a numbered
// folder, and the highest number is the current one:
//
//   7/seed     random, and never changed
//   7/claims   a line of JSON for each claim
//   7/count    a byte for each line, added after it, which shows a list that was cut short
import fs from 'node:fs';
import path from 'node:path';
import { codeOf, ignoreAnyError } from '../../core/errors';
import { hash } from '../../core/fs';
import { crypto } from '../../core/lazy';
import { ownBuild } from '../../service';
import type { Claim } from './claims';

export interface GenerationRecord {
  readonly folder: string;
  readonly generation: string;
  readonly claims: readonly Claim[];
}

const listNumbers = (home: string): number[] => fs.readdirSync(home).map(Number).filter(Number.isSafeInteger);

export const findNewest = (home: string): number => Math.max(0, ...(ignoreAnyError(() => listNumbers(home)) ?? []));

/** It is opened for writing, since a record that we can't add to would soon be incomplete. */
function readFile(file: string): { text: string; stats: fs.BigIntStats } {
  const descriptor = fs.openSync(file, 'r+');
  try {
    return { stats: fs.fstatSync(descriptor, { bigint: true }), text: fs.readFileSync(descriptor, 'utf8') };
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Gives `undefined` for a record that is missing or damaged. */
export function readRecord(home: string, number: number): GenerationRecord | undefined {
  const folder = path.join(home, String(number));
  return ignoreAnyError(() => {
    const seed = readFile(path.join(folder, 'seed'));
    const count = readFile(path.join(folder, 'count'));
    const list = readFile(path.join(folder, 'claims'));
    // What follows the last line end is still being written.
    const lines = list.text.split('\n').slice(0, -1);
    if (lines.length < count.text.length) return undefined;
    // A copy may lack claims that the host's cache rests on. No copy has these numbers, so it gives another generation.
    const identity = [seed.stats.ino, seed.stats.ctimeNs, count.stats.ino, list.stats.ino];
    const generation = hash([ownBuild(), seed.text, ...identity].join(), 32);
    return { folder, generation, claims: lines.map((line): Claim => JSON.parse(line)) };
  });
}

/** If another process has started this one first, its record is kept, so that all the workers of a run share it. */
export function startRecord(home: string, number: number): void {
  fs.mkdirSync(home, { recursive: true });
  const seed = crypto().randomUUID();
  const draft = path.join(home, `new-${seed}`);
  fs.mkdirSync(draft);
  for (const [name, text] of Object.entries({ seed, count: '', claims: '' }))
    fs.writeFileSync(path.join(draft, name), text);
  ignoreAnyError(() => fs.renameSync(draft, path.join(home, String(number))));
  const older = listNumbers(home).filter((other) => other < number);
  for (const folder of [draft, ...older.map((other) => path.join(home, String(other)))])
    ignoreAnyError(() => fs.rmSync(folder, { recursive: true, force: true }));
}

export function appendClaims({ folder }: GenerationRecord, claims: readonly Claim[]): void {
  const append = (name: string, text: string): void =>
    fs.appendFileSync(path.join(folder, name), text, {
      flag: (fs.constants.O_WRONLY | fs.constants.O_APPEND) as never,
    });
  try {
    append('claims', claims.map((claim) => `${JSON.stringify(claim)}\n`).join(''));
    append('count', '.'.repeat(claims.length));
  } catch (error) {
    // A record that has gone gives its generation to nobody. One that is incomplete, as on a full disk, must go too.
    if (codeOf(error) !== 'ENOENT') fs.rmSync(path.join(folder, 'seed'), { force: true });
  }
}
