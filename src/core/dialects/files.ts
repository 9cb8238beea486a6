// What the dialects share: finding files by another tool's glob, and turning them into modules.
import path from 'node:path';
import type Micromatch from 'micromatch';
import type { FileContext } from '../config';
import { type Disk, type Listed, listFiles, relativePath } from '../fs';
import { micromatch } from '../lazy';
import { optionsOf } from '../options';
import type { Reason } from '../resolve/files/scan';
import { expandLists, parseGlob, unescapeGlob } from '../resolve/glob/parse';
import { createToSpecifier, type Loader, needsAttribute } from '../resolve/members/specifier';
import type { Module, Value } from '../resolve/members/values';
import type { Wildcard } from '../resolve/wildcard';

export interface DialectFile extends Listed {
  /** The path from the importer's folder to the base. */
  readonly prefix: string;
  readonly base: string;
  /** The path from the importer's folder. */
  readonly path: string;
}

export interface Rules {
  enter(relativePath: string, real: string): boolean;
  /** Why a file is left out, if it is. */
  judge(relativePath: string): Reason | undefined;
}

/** One call's search of the disk. */
export class Search {
  private readonly bases: string[] = [];
  private readonly passedOver: ReturnType<Wildcard['passedOver']>[number][] = [];

  constructor(
    readonly context: FileContext,
    readonly disk: Disk,
  ) {}

  list(base: string, { enter, judge }: Rules): DialectFile[] {
    this.bases.push(base);
    if (this.disk.checkExistence(base) !== 'folder') return [];
    const prefix = relativePath(path.dirname(this.context.importer), base);
    const accept = (below: string): boolean => {
      const reason = judge(below);
      if (reason) this.passedOver.push({ path: `${prefix}/${below}`, reason });
      return !reason;
    };
    const { maxFiles } = optionsOf(this.context.settings);
    const files = listFiles(this.disk, base, { enter: (below, entry) => enter(below, entry.real), accept, maxFiles });
    return files.map(({ relativePath: below, entry, siblings }) => ({
      relativePath: below,
      entry,
      siblings,
      prefix,
      base,
      path: `${prefix}/${below}`,
    }));
  }

  /** Gives each file's module. Its place in `files` is its place in the order of loading. */
  modules(
    loader: Loader,
    importedName: string,
    load: Module['load'],
    query = '',
  ): (file: DialectFile, order: number) => Module {
    const spell = createToSpecifier(this.context, optionsOf(this.context.settings), loader, this.disk);
    return (file, order) => {
      const specifier = spell(file.prefix, file) + (query && `?${query}`);
      const isJson =
        (!query && file.path.endsWith('.json') && needsAttribute(this.context, loader, this.disk)) || undefined;
      return {
        kind: 'module',
        specifier,
        path: file.path,
        order,
        importedName,
        load,
        below: file.relativePath,
        isJson,
      };
    };
  }

  result(files: readonly DialectFile[], value: () => Value, warning?: string): Wildcard {
    return {
      bases: this.bases,
      files: () => files.map((file) => file.path),
      passedOver: () => this.passedOver,
      warning,
      select: value,
    };
  }
}

export interface Glob {
  /** The literal folders that the pattern starts with, as typed. */
  readonly typedBase: string;
  readonly base: string;
  readonly test: (relativePath: string) => boolean;
  /** Whether a folder can hold a match. */
  readonly enter: (relativePath: string) => boolean;
}

/** These tools match with picomatch or its like, so their patterns go to it, quirks and all. */
export function compileGlob(from: string, pattern: string, options: Micromatch.Options, isVite = false): Glob {
  // This only holds the pattern to our limits.
  expandLists(parseGlob(pattern));
  const { makeRe, matcher, scan } = micromatch();
  const typedBase = /^(?:(?:\\.|[^\\/*?[{(|])*\/)*/s.exec(pattern)![0];
  const rest = pattern.slice(typedBase.length);
  const base = path.resolve(from, unescapeGlob(typedBase) || '.');
  if (rest === '') return { typedBase, base, test: () => false, enter: () => false };

  const { parts } = scan(rest, { parts: true });
  const segments = parts.join('/') === rest ? parts : [rest];
  const open = segments.findIndex((segment) => segment.includes('**') || segment.includes('/'));
  const tests = segments.slice(0, open < 0 ? -1 : open).map((segment) => matcher(segment || '/', options));
  const namesDot = options.dot === true || /(^|[/{,(|[])\\?\./.test(rest);
  const enter = (folder: string): boolean => {
    const names = folder.split('/');
    const name = names.at(-1)!;
    // Vite's walk tries `**` against the first folder below it, even where it could match none.
    if (isVite && !options.dot && names.length - 1 === open && segments[open] === '**' && name.startsWith('.'))
      return false;
    return tests[names.length - 1]?.(name) ?? (open >= 0 && (namesDot || !name.startsWith('.')));
  };
  const whole = makeRe(rest, options);
  // Left to itself, picomatch lets an extglob match a dotfile.
  const isHidden = (file: string): boolean => !namesDot && (file.startsWith('.') || file.includes('/.'));
  return { typedBase, base, test: (file) => (file === rest || whole.test(file)) && !isHidden(file), enter };
}
