// A generation's claims on disk. Many processes read and append at once, with no lock. Each generation has a number, and
// the highest is the current one. It has no folder, since Jest 29's watcher crashes on one that is soon removed.
//
//   7.seed     empty, and never changed. It is made last, and the generation comes from its inode and its time
//   7.claims   a line of JSON for each claim
//   7.count    a byte for each line, added after it, which shows a list that was cut short
import fs from 'node:fs';
import path from 'node:path';
import { codeOf, ignoreAnyError } from '../../core/errors';
import { hash } from '../../core/fs';
import { ownBuild } from '../../service';
import type { Claim } from './claims';

export interface GenerationRecord {
  /** The path of its files, without their extensions. */
  readonly stem: string;
  readonly generation: string;
  readonly claims: readonly Claim[];
}

export function findNewest(home: string): number {
  const names = ignoreAnyError(() => fs.readdirSync(home)) ?? [];
  return Math.max(0, ...names.filter((name) => /^\d{1,15}\.seed$/.test(name)).map((name) => parseInt(name)));
}

function withFile<Result>(file: string, flags: string | number, use: (descriptor: number) => Result): Result {
  const descriptor = fs.openSync(file, flags);
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** It is opened for writing, since a record that we can't add to would soon be incomplete. */
const readFile = (file: string): { text: string; stats: fs.BigIntStats } =>
  withFile(file, 'r+', (opened) => ({
    stats: fs.fstatSync(opened, { bigint: true }),
    text: fs.readFileSync(opened, 'utf8'),
  }));

/** Gives `undefined` for a record that is missing or damaged. */
export function readRecord(home: string, number: number): GenerationRecord | undefined {
  const stem = path.join(home, String(number));
  return ignoreAnyError(() => {
    const seed = readFile(`${stem}.seed`);
    const count = readFile(`${stem}.count`);
    const list = readFile(`${stem}.claims`);
    // What follows the last line end is still being written.
    const lines = list.text.split('\n').slice(0, -1);
    if (lines.length < count.text.length) return undefined;
    // A copy may lack claims that the host's cache rests on. No copy has these numbers, so it gives another generation.
    const identity = [seed.stats.ino, seed.stats.ctimeNs, count.stats.ino, list.stats.ino];
    const generation = hash([ownBuild(), stem, ...identity].join(), 32);
    return { stem, generation, claims: lines.map((line): Claim => JSON.parse(line)) };
  });
}

/** If another process has started this one first, nothing changes, so all the workers of a run share it. */
export function startRecord(home: string, number: number): void {
  fs.mkdirSync(home, { recursive: true });
  for (const ext of ['claims', 'count', 'seed']) withFile(path.join(home, `${number}.${ext}`), 'a', () => undefined);
  for (const name of fs.readdirSync(home)) {
    if (parseInt(name) < number) ignoreAnyError(() => fs.rmSync(path.join(home, name)));
  }
}

export function appendClaims({ stem }: GenerationRecord, claims: readonly Claim[]): void {
  const append = (file: string, text: string): void =>
    withFile(file, fs.constants.O_WRONLY | fs.constants.O_APPEND, (opened) => fs.writeFileSync(opened, text));
  try {
    append(`${stem}.claims`, claims.map((claim) => `${JSON.stringify(claim)}\n`).join(''));
    append(`${stem}.count`, '.'.repeat(claims.length));
  } catch (error) {
    // A record that has gone gives its generation to nobody. One that is incomplete, as on a full disk, must go too.
    if (codeOf(error) !== 'ENOENT') fs.rmSync(`${stem}.seed`, { force: true });
  }
}
