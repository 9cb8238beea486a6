// From matches to keys.
import path from 'node:path';
import { WildcardError } from '../../errors';
import { nfc, splitName } from '../../fs';
import type { Options } from '../../options';
import { describeFile, entryFile, type Level, type Match } from '../files/scan';
import { toKey } from './keys';

/** What one key holds: a file, a folder of further keys or, under `mergeIndex`, both. */
export interface Branch {
  /** The path below the base of the file or folder that gave the key. */
  readonly origin: string;
  match?: Match;
  children?: Map<string, Branch>;
  /** Two files want this key. That is an error only if the key is used. */
  clash?: string;
  rivals?: Match[];
}

/** Under `mergeIndex`, each entry file stands in for its folder. */
function mergeEntries(matches: readonly Match[], exts: readonly string[]): readonly Match[] {
  const folders = new Map<string, Match[]>();
  for (const match of matches) {
    const [parent, own] = [match.levels.at(-2), match.levels.at(-1)];
    if (!parent || own?.relativePath !== `${parent.relativePath}/${match.entry.spelling}`) continue;
    if (!folders.has(parent.relativePath)) folders.set(parent.relativePath, []);
    folders.get(parent.relativePath)!.push(match);
  }
  const entries = new Set<Match | undefined>();
  for (const files of folders.values()) {
    const names = files.map((match) => match.entry.name);
    const name = entryFile(names, files[0]!.levels.at(-2)!.name, [
      ...exts,
      ...names.map((file) => splitName(file).ext),
    ]);
    entries.add(files.find((match) => match.entry.name === name));
  }
  return matches.map((match) => (entries.has(match) ? { ...match, levels: match.levels.slice(0, -1) } : match));
}

export const displayPath = ({ base, relativePath }: Match): string => `${base.specifier}/${relativePath}`;

function clashOf(key: string, one: Match, other: Match, options: Options): string {
  const [a, b] = [splitName(one.relativePath), splitName(other.relativePath)];
  function findRemedy(): string {
    if (one.levels.length !== other.levels.length && options.shape === 'nested')
      return `shape=flat${options.mergeIndex ? '' : ' or mergeIndex'}`;
    if (options.shape === 'name' && path.posix.dirname(a.stem) !== path.posix.dirname(b.stem)) return 'shape=flat';
    if (a.stem === b.stem && one.levels.at(-1)?.isDirectory === false) return 'extInKey';
    return options.case === 'none' || a.stem === b.stem ? 'shape=path' : 'case=none';
  }
  return (
    `${displayPath(one)} and ${displayPath(other)} both give the key "${key}". ` +
    `Part them with ${findRemedy()}${options.rename ? ' or in "rename"' : ''}, or leave one out with "exclude".`
  );
}

function firstMatch(branch: Branch): Match {
  return branch.match ?? firstMatch(branch.children!.values().next().value!);
}

export function buildTree(matches: readonly Match[], options: Options): Branch {
  function nameOf({ name, isDirectory, captured }: Level): string {
    if (isDirectory) return captured ?? name;
    const { stem } = splitName(name);
    return (captured ?? stem) + (options.extInKey ? name.slice(stem.length) : '');
  }
  // A captured file stands for its folder, but nothing asked for other members to be attached to it.
  const mayAttach = options.mergeIndex || options.keyFrom !== 'capture';

  function keyAtLevel(level: Level, match: Match): string {
    const key =
      options.shape === 'path'
        ? nfc(displayPath(match))
        : toKey(options.shape === 'flat' ? match.levels.map(nameOf) : [nameOf(level)], options.case);
    if (!options.rename) return key;
    const renamed: unknown = options.rename(key, describeFile(match.base, level));
    if (typeof renamed === 'string' && renamed !== '') return renamed;
    throw new WildcardError(
      `"rename" must return a key, but gave ${JSON.stringify(renamed)} for ${level.relativePath}. To drop a file, use "exclude".`,
    );
  }

  const root: Branch = { origin: '', children: new Map() };
  for (const match of options.mergeIndex ? mergeEntries(matches, options.exts) : matches) {
    const levels = options.shape === 'nested' ? match.levels : match.levels.slice(-1);
    let branch = root;
    for (const level of levels) {
      const key = keyAtLevel(level, match);
      const isLast = level === levels.at(-1);
      // Under `mergeIndex`, job.js may be the entry of job/.
      const origin = options.mergeIndex && !level.isDirectory ? splitName(level.relativePath).stem : level.relativePath;
      const held = (branch.children ??= new Map()).get(key);
      if (held && (held.origin !== origin || (isLast && held.match) || (!mayAttach && (isLast || held.match)))) {
        held.clash ??= clashOf(key, firstMatch(held), match, options);
        (held.rivals ??= [firstMatch(held)]).push(match);
        break;
      }
      const child: Branch = held ?? { origin, match: undefined };
      if (!held) branch.children.set(key, child);
      branch = child;
      if (isLast) branch.match = match;
    }
  }
  return root;
}
