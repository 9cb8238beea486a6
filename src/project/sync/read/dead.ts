// Which of a list's paths lead nowhere any more. A path is dead only if nothing could answer to it.
import path from 'node:path';
import { ignoreUserError } from '../../../core/errors';
import {
  type Entry as FolderEntry,
  isInside,
  isScriptFile,
  nfc,
  splitName,
  statKind,
  withoutScriptExtension,
  withSlashes,
} from '../../../core/fs';
import { groupBy } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import { isTest } from '../../../core/resolve/files/unmeant';
import type { Wildcard } from '../../../core/resolve/wildcard';
import { OUTPUT } from '../../../service';
import { shown } from '../../workspace';
import type { ListedFile } from './entries';
import type { ListFile } from './file';
import { ownName } from './members';
import type { ModulePath } from './paths';
import { ALSO_TRIED, ASSET, canLoad, findFile, listTargets } from './targets';

/** A file that an entry names, that the pattern would match, and that isn't there. */
export interface DeletedFile extends ListedFile {
  readonly specifier: string;
  /** Its likely path below the base. */
  readonly below: string;
  readonly key: string;
  /** Why the path may be alive after all. */
  readonly doubt?: string;
}

/** Images, fonts, backups and source maps, which no tool loads for a path without their extension. */
const NEVER_TRIED = /\.(svg|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|bak|old|orig|swp|tmp|map)$|~$/i;
const STYLESHEET = /\.(css|s[ac]ss|less|styl|pcss)$/;

/** `map`, for Map.ts, map.ios.js and map.d.ts. */
function stemOf(name: string): string {
  const { stem } = splitName(nfc(name).toLowerCase());
  return stem.replace(/\.(d|ios|android|native|web|macos|windows)$/, '');
}

const indexByStem = derived((entries: readonly FolderEntry[]) =>
  groupBy(
    entries.filter(({ name, kind }) => kind !== 'folder' && !NEVER_TRIED.test(name) && !isTest(name)),
    ({ name }) => stemOf(name),
  ),
);

/** The files of a target's stem, and the index and the package.json of a folder of its name. */
function listAnswers(target: string, listFile: ListFile): string[] {
  const find = (folder: string, stem: string): string[] => {
    const entries = ignoreUserError(() => listFile.disk.peek(folder)) ?? [];
    return (indexByStem(entries).get(stem) ?? []).map(({ spelling }) => path.join(folder, spelling));
  };
  const stem = nfc(path.basename(withoutScriptExtension(target))).toLowerCase();
  const suffixes = ['', ...(listFile.compilerOptions?.moduleSuffixes ?? [])];
  const beside = suffixes.flatMap((suffix) => find(path.dirname(target), stem + suffix.toLowerCase()));
  return [...beside, ...find(target, 'index'), ...find(target, 'package')].filter((file) => canLoad(file, listFile));
}

/** Whether a file is there that the usual tools load for this path. */
export function isAlive(target: string, listFile: ListFile): boolean {
  if (statKind(target) === 'file') return true;
  const start = withoutScriptExtension(target);
  const isTried = (file: string): boolean => isScriptFile(file) || (start === target && ALSO_TRIED.test(file));
  // `./map` loads Map.ts only where the system ignores case.
  const asTyped = (file: string): string => start + file.slice(start.length);
  return listAnswers(target, listFile).some((file) => isTried(file) && statKind(asTyped(file)) === 'file');
}

/** TypeScript tries a path in each of the `rootDirs`. Ours holds only the types of wildcards. */
function listRootDirs({ compilerOptions }: ListFile): string[] {
  return (compilerOptions?.rootDirs ?? []).filter((folder) => !folder.includes(OUTPUT));
}

function withRootDirs(target: string, listFile: ListFile): string[] {
  const roots = listRootDirs(listFile);
  const tails = roots.filter((root) => isInside(root, target)).map((root) => path.relative(root, target));
  return [target, ...tails.flatMap((tail) => roots.map((root) => path.join(root, tail)))];
}

/** The files that a path may have led to. */
function guessFiles(target: string, { script }: ListFile): string[] {
  if (script.isTypeScript && /\.[cm]?js$/.test(target))
    return [target.replace(/js$/, 'ts'), target.replace(/js$/, 'tsx'), target];
  if (isScriptFile(target) || ASSET.test(target)) return [target];
  const namesTest = isTest(`${path.basename(target)}.js`);
  const exts = script.isTypeScript ? ['ts', 'tsx'] : ['js', 'jsx'];
  return exts.flatMap((ext) => [`${target}.${ext}`, ...(namesTest ? [] : [path.join(target, `index.${ext}`)])]);
}

interface Candidate {
  readonly modulePath: ModulePath;
  readonly guesses: readonly string[];
  readonly deleted: DeletedFile;
}

function findCandidate(modulePath: ModulePath, wildcard: Wildcard, listFile: ListFile): Candidate | undefined {
  const { specifier, holder } = modulePath;
  const own = findFile(specifier, listFile) === undefined ? listTargets(specifier, listFile) : [];
  const guesses = own.flatMap((target) => guessFiles(target, listFile));
  const file = guesses.find((guess) => wildcard.predictKey?.(guess) !== undefined);
  const targets = own.flatMap((target) => withRootDirs(target, listFile));
  if (file === undefined || targets.some((target) => isAlive(target, listFile))) return undefined;
  const answers = targets.flatMap((target) => listAnswers(target, listFile));
  const isBare = holder.type === 'ImportDeclaration' && holder.specifiers.length === 0;
  if (isBare && !isScriptFile(specifier) && answers.some((answer) => STYLESHEET.test(answer))) return undefined;

  // A script here has its name in another case, so it is the same file, renamed.
  const other = answers.find((answer) => !isScriptFile(answer));
  const unbuilt = listRootDirs(listFile).find((root) => targets.length > own.length && statKind(root) === 'missing');
  const doubt = other
    ? `it may mean ${shown(other)}`
    : unbuilt && `it may lead to ${shown(unbuilt)}, once that is built`;
  const base = wildcard.bases.find((folder) => isInside(folder, file))!;
  const below = withSlashes(path.relative(base, file));
  const deleted = { name: ownName(below), specifier, below, key: wildcard.predictKey!(file)!, doubt };
  return { modulePath, guesses, deleted };
}

/** By path, the file that is gone. One that git ignores may only have yet to be generated. */
export function findDeleted(
  paths: readonly ModulePath[],
  wildcard: Wildcard,
  listFile: ListFile,
): Map<ModulePath, DeletedFile> {
  const candidates = paths.flatMap((modulePath) => findCandidate(modulePath, wildcard, listFile) ?? []);
  // Beside TypeScript sources, git may ignore every script as their output. That says nothing about one path.
  const sampleOf = (file: string): string[] =>
    listFile.script.isTypeScript && /\.[cm]?js$/.test(file)
      ? [path.join(path.dirname(file), `any${path.extname(file)}`)]
      : [];
  const asked = candidates.flatMap(({ guesses }) => [...guesses, ...guesses.flatMap(sampleOf)]);
  const ignored = listFile.git.findIgnored(asked);
  const mayBeGenerated = (file: string): boolean =>
    ignored.has(file) && !sampleOf(file).some((sample) => ignored.has(sample));
  const dead = candidates.filter(({ guesses }) => !guesses.some(mayBeGenerated));
  // `./a` and `./a/index.js` are one file's paths.
  const alike = groupBy(dead, ({ deleted }) => withoutScriptExtension(deleted.below).replace(/\/index$/, ''));
  return new Map([...alike.values()].flatMap((own) => own.map(({ modulePath }) => [modulePath, own[0]!.deleted])));
}
