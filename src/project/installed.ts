// Where adapters find the user's packages, and keep files of their own.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { WildcardError } from '../errors';
import { kindOf } from '../disk';
import { upwards } from '../disk/paths';

/** Loads a module by a path that is only known at run time. */
export const load = createRequire(__filename);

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
  const owner = [...upwards(root)].find((folder) => kindOf(path.join(folder, 'package.json')) === 'file') ?? root;
  return path.join(owner, 'node_modules', '.cache');
}

let scratch: string | undefined;

/** A folder for files that are safe to delete. */
export function cacheFolder(root: string, name: string): string {
  const make = (parent: string): string => {
    const folder = path.join(parent, 'babel-plugin-wildcard', name);
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  };
  try {
    return make(cacheRoot(root));
  } catch {
    // The project is read-only.
    return make((scratch ??= fs.mkdtempSync(path.join(os.tmpdir(), 'babel-plugin-wildcard-'))));
  }
}
