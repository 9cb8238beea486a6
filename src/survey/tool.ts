// How the tools that have no host to ask (the command line, ESLint, Sass) find the user's Babel config.
import path from 'node:path';
import type { Question } from '.';
import type { AdapterNote } from '../context';
import { attempt } from '../errors';
import { Disk } from '../resolve/disk';
import { isInside, upwards } from '../resolve/paths';

const ROOT_CONFIG = /^babel\.config\.(json|[cm]?[jt]s)$/;
const OWN_CONFIG = /^\.babelrc(\.|$)/;

/** The folder that Babel is most likely run from, for the files in this one. An editor's may be anywhere. */
export function babelRoot(folder: string, disk = new Disk()): string {
  const has = (at: string, name: RegExp): boolean =>
    attempt(() => disk.peek(at).some((entry) => name.test(entry.name))) ?? false;
  const cwd = process.cwd();
  let nearestPackage: string | undefined;
  for (const at of upwards(folder)) {
    if (has(at, ROOT_CONFIG)) return at;
    if (!has(at, /^package\.json$/)) continue;
    nearestPackage ??= at;
    // A package with a .babelrc may still be built from a monorepo's root, with its config.
    const isConfigured =
      has(at, OWN_CONFIG) || attempt(() => disk.json(path.join(at, 'package.json')).babel) !== undefined;
    if (isConfigured) return isInside(cwd, folder) && has(cwd, ROOT_CONFIG) ? cwd : at;
  }
  return nearestPackage ?? cwd;
}

export function toolOptions(
  filename: string,
  root = babelRoot(path.dirname(filename)),
  host = 'tool',
): Question['options'] {
  const note: AdapterNote = { host };
  const caller = { name: 'babel-plugin-wildcard', supportsStaticESM: true, wildcard: JSON.stringify(note) };
  // The targets have no bearing on what a wildcard matches, and the search for them is slow.
  return { filename, cwd: root, caller, browserslistConfigFile: false };
}
