import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ignoreUserError, messageOf } from '../../core/errors';
import { Disk, statKind } from '../../core/fs';
import { isRecord } from '../../core/guards';
import { cacheRoot } from '../../service';

/** Recognizes @babel/register's cache file, in which each key is a set of Babel's options as JSON. */
function isRegisterCache(file: string): boolean {
  try {
    const entries = Object.entries(JSON.parse(fs.readFileSync(file, 'utf8')));
    return (
      entries.length > 0 && entries.every(([key, value]) => key.startsWith('{') && isRecord(value) && 'mtime' in value)
    );
  } catch {
    return false;
  }
}

/** Where each host keeps Babel's output, unless it is told otherwise. */
function caches(root: string): [host: string, target: string][] {
  const local = (name: string): string => path.join(cacheRoot(root), name);
  const uid = process.getuid?.();
  const home = ignoreUserError(() => new Disk().list(os.homedir())) ?? [];
  const registered = home.filter(
    ({ name, kind, real }) => kind === 'file' && /^\.babel(\.\d[\w.-]*)?\.json$/.test(name) && isRegisterCache(real),
  );
  // Create React App gives webpack's cache no folder of its own.
  const packs = (ignoreUserError(() => new Disk().list(cacheRoot(root))) ?? []).filter(
    ({ name, real }) => name.startsWith('default-') && statKind(path.join(real, 'index.pack')) === 'file',
  );
  const inProject = (name: string): string => local(`../../${name}`);
  return [
    ['babel-loader', local('babel-loader')],
    ['webpack', local('webpack')],
    ...packs.map(({ spelling }): [string, string] => ['webpack', local(spelling)]),
    ['Next.js', inProject('.next/cache')],
    ['Next.js', inProject('.next/dev/cache')],
    ['Parcel', inProject('.parcel-cache')],
    ['Rspack', local('rspack')],
    ['@babel/register', local('@babel/register')],
    ...registered.map(({ spelling }): [string, string] => ['@babel/register', path.join(os.homedir(), spelling)]),
    ['Vitest', local('../.experimental-vitest-cache')],
    ['Vitest', local('../.vitest-cache')],
    ['Jest', path.join(os.tmpdir(), uid === undefined ? 'jest' : `jest_${uid.toString(36)}`)],
    ['Metro', path.join(os.tmpdir(), 'metro-cache')],
    ['babel-plugin-wildcard', local('babel-plugin-wildcard')],
  ];
}

export function clearCache(root: string): number {
  const found = caches(root).filter(([, target]) => statKind(target) !== 'missing');
  if (found.length === 0) console.log('There is no cache to remove.');
  let status = 0;
  for (const [host, target] of found) {
    try {
      fs.rmSync(target, { recursive: true, force: true });
      console.log(`Removed ${target} (${host})`);
    } catch (error) {
      console.error(`Can't remove ${target} (${host}): ${messageOf(error)}`);
      status = 1;
    }
  }
  return status;
}
