// Where adapters find the user's packages, and keep files of their own.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { WildcardError } from '../core/errors';
import { hash, statKind, upwards, withSlashes, writeIfChanged } from '../core/fs';
import { isString } from '../core/guards';
import { crypto, once } from '../core/lazy';
import { warnOnce } from '../core/warnings';
import { OUTPUT } from './generated';

/** Loads a module by a path that is only known at run time. */
export const load = createRequire(__filename);

export const ownVersion = (): string => load('../../package.json').version;

/** Stands for our code in a cache's key. The version wouldn't do, since people install from git. */
export const ownBuild = once((): string => {
  const folder = path.join(__dirname, '..');
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
  const digest = crypto().createHash('sha1');
  for (const name of names.map((it) => withSlashes(it)).sort()) digest.update(fs.readFileSync(path.join(folder, name)));
  return digest.digest('hex').slice(0, 16);
});

/** Resolves a package as the user's project would, or else as the packages in `via`, one inside the next, would. */
export function tryResolve(id: string, root: string, via: readonly string[] = []): string | undefined {
  const from = (file: string | undefined, name: string): string | undefined => {
    try {
      return file && createRequire(file).resolve(name);
    } catch {
      return undefined;
    }
  };
  const starts = [path.join(root, 'index.js'), require.main?.filename, __filename];
  const owners = starts.map((start) => via.reduce((file, name) => from(file, `${name}/package.json`) ?? file, start));
  return [starts[0], ...owners].map((file) => from(file, id)).find(Boolean);
}

export function resolveFrom(id: string, root: string, via?: readonly string[]): string {
  const found = tryResolve(id, root, via);
  if (found) return found;
  throw new WildcardError(`babel-plugin-wildcard can't find "${id}" from ${root}. Install it, or correct its name.`);
}

export function cacheRoot(root: string): string {
  const owner = [...upwards(root)].find((folder) => statKind(path.join(folder, 'package.json')) === 'file') ?? root;
  return path.join(owner, 'node_modules', '.cache');
}

/** For a project that is read-only. We run what we keep there, so it must be a folder that no one else can write to. */
function createScratchFolder(root: string): string {
  const uid = process.getuid?.();
  const folder = path.join(os.tmpdir(), `babel-plugin-wildcard-${uid ?? 'cache'}`);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = fs.lstatSync(folder);
  const isOurs = stats.isDirectory() && (uid === undefined || (stats.uid === uid && (stats.mode & 0o022) === 0));
  return path.join(isOurs ? folder : fs.mkdtempSync(`${folder}-`), hash(root));
}

/** A folder for files that are safe to delete. */
export function cacheFolder(root: string, name: string): string {
  const make = (folder: string): string => {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  };
  try {
    return make(path.join(cacheRoot(root), 'babel-plugin-wildcard', name));
  } catch {
    return make(path.join(createScratchFolder(root), name));
  }
}

/** The same, for tools that pay no heed to what is in node_modules. */
export function localFolder(root: string, name: string): string {
  const folder = path.join(root, OUTPUT, `.${name}`);
  try {
    writeIfChanged(path.join(folder, '.gitignore'), '*\n');
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  } catch {
    return cacheFolder(root, name);
  }
}

/** The version of a package, as the user's project would find it. */
export function readVersion(name: string, root: string): string | undefined {
  const manifests = [...upwards(root)].map((folder) => path.join(folder, 'node_modules', name, 'package.json'));
  const manifest = manifests.find((file) => statKind(file) === 'file') ?? tryResolve(`${name}/package.json`, root);
  const version = manifest && load(manifest).version;
  return isString(version) ? version : undefined;
}

export function isBefore(version: string, least: string): boolean {
  const [have, need] = [version, least].map((text) => text.split('.').map((part) => parseInt(part)));
  const at = need!.findIndex((part, i) => part !== have![i]);
  return at >= 0 && have![at]! < need![at]!;
}

/** Warns of a host that is too old. It isn't an error, since that version may have worked for this project so far. */
export function expectVersion(host: string, version: string | undefined, least: string): void {
  if (version !== undefined && isBefore(version, least))
    warnOnce(`This is ${host} ${version}, but wildcards need ${least} or later. Upgrade it.`);
}
